//! The sentences that only `tme` itself writes, and no handout.

use super::decisions::decisions;
use super::marks::{mark, question_mark};
use super::problem::{sentence, status_in};
use crate::language::{Language, say};
use crate::report::{Report, Status};

const ENGLISH_START: &str = "Automatic grading:";
const FRENCH_START: &str = "Correction automatique :";

/// What starts tme's part of a platform's comment, in each language.
pub const AUTOMATIC: [&str; 2] = [ENGLISH_START, FRENCH_START];

/// The feedback on one line, for a platform's comment box.
pub fn summary(report: &Report) -> String {
    let marked = report.questions.iter().filter(|question| !question.optional);
    let marks: Vec<String> =
        marked.map(|question| format!("{} {}", question.id, question_mark(question))).collect();
    let start = say!("{ENGLISH_START}", "{FRENCH_START}");
    let mut sentences = vec![format!("{start} {} ({}).", mark(report), marks.join(", "))];
    sentences.extend(decisions(report));
    if let Some(problem) = &report.problem {
        sentences.push(sentence(problem));
    }
    sentences.extend(report.explanations.iter().cloned());
    sentences.join(" ")
}

/// For the instructor's terminal, which is in English.
pub fn count(n: usize, one: &str, many: &str) -> String {
    let noun = if n == 1 { one } else { many };
    format!("{n} {noun}")
}

/// Cargo prints it, so it stays in the handout's own language.
pub fn no_other_crates() -> String {
    say!(
        "Only `std` and the sheet's API are available, here as at grading. Remove the other crates with `cargo remove`.",
        "Seules la bibliothèque `std` et l'API du sujet sont disponibles, ici comme à la correction. Retirez les autres crates avec `cargo remove`."
    )
}

impl Status {
    /// The name for a spreadsheet, which is in English whatever the reader's language.
    pub fn name(self) -> &'static str {
        status_in(Language::English, self)
    }
}
