//! The sentences that only `tme` itself writes, and no handout.

use super::{decisions, mark, problem, question_mark};
use crate::language::{Language, say};
use crate::report::{Report, Status};

/// Starts tme's part of a platform's comment, in each language.
pub const AUTOMATIC: [&str; 2] = ["Automatic grading:", "Correction automatique :"];

/// The feedback on one line, for a platform's comment box.
pub fn summary(report: &Report) -> String {
    let marked = report.questions.iter().filter(|question| !question.optional);
    let marks: Vec<String> =
        marked.map(|question| format!("{} {}", question.id, question_mark(question))).collect();
    let start = AUTOMATIC[Language::current() as usize];
    let mut sentences = vec![format!("{start} {} ({}).", mark(report), marks.join(", "))];
    sentences.extend(decisions(report));
    sentences.extend(report.problem.iter().map(|found| problem(found).0));
    sentences.extend(report.explanations.iter().cloned());
    sentences.join(" ")
}

/// For the instructor's terminal, which is in English.
pub fn count(n: usize, one: &str, many: &str) -> String {
    format!("{n} {}", if n == 1 { one } else { many })
}

/// Cargo prints it, so it stays in the handout's own language.
pub fn no_other_crates() -> String {
    say!(
        "Only `std` and the sheet's API are available, here as at grading. Remove the other crates with `cargo remove`.",
        "Seules la bibliothèque `std` et l'API du sujet sont disponibles, ici comme à la correction. Retirez les autres crates avec `cargo remove`."
    )
}

impl Status {
    /// As a spreadsheet has it, in every language.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }
}
