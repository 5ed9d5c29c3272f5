//! The sentences that only the HTML pages have.

use super::{ACTUAL, CALL, DIFF, EXPECTED, HINT, PRINTS, RULE};

/// The fixed words of a student's page, by the name that its template gives them.
pub const WORDS: [(&str, &str); 14] = [
    ("language", "en"),
    ("marks", "Marks"),
    ("question", "Question"),
    ("mark", "Mark"),
    ("cases", "Cases"),
    ("marking", "A group earns its points when all its cases pass. Hidden cases are counted, never shown."),
    ("leads_to", crate::report::text::LEADS_TO),
    ("hint", HINT),
    ("call", CALL),
    ("expected", EXPECTED),
    ("actual", ACTUAL),
    ("diff", DIFF),
    ("prints", PRINTS),
    ("rule", RULE),
];

pub fn graded_file(file: &str) -> String {
    format!("Graded from {file}")
}
