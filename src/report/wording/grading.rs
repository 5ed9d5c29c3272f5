//! The sentences that only `tme` itself writes, and no handout.

pub mod class;

use super::decisions::decisions;
use super::marks::{mark, question_mark};
use super::problem::{sentence, status_in};
use crate::language::{Language, say};
use crate::report::{Report, Status};

const ENGLISH_START: &str = "Automatic grading:";
const FRENCH_START: &str = "Correction automatique :";

/// What starts tme's part of a platform's comment, in each language.
pub const AUTOMATIC: [&str; 2] = [ENGLISH_START, FRENCH_START];

/// Words that a [`summary`] may hold, each with what earlier releases wrote there. The latest change comes first.
/// Comments in the former words are still on the platforms, and must not be taken for the teacher's.
const REWORDED: [(&str, &str); 10] = [
    (
        "It was mended, then graded in full",
        "The cases that reach what had to be cut fail; the rest was graded",
    ),
    (
        "Il a été réparé, puis noté en entier",
        "Les cas qui atteignent ce qu'il a fallu retirer échouent ; le reste a été noté",
    ),
    ("a ajusté la note :", "a modifié la note de"),
    ("a abandonné la compilation", "a renoncé à votre code"),
    ("L'outil de notation a échoué", "Le correcteur a échoué"),
    (" pt à votre note", " à votre note"),
    ("sans crate externe", "sans crate extérieure"),
    ("Impossible de savoir à quel fichier du paquet correspond", "On ne sait pas quel fichier du paquet est"),
    ("Vous ne pouvez utiliser que", "Vous ne pouvez utiliser que :"),
    ("le reste a été noté", "le reste a été corrigé"),
];

/// The ways in which earlier releases worded `summary`.
pub fn former_wordings(summary: &str) -> Vec<String> {
    let mut wordings = Vec::new();
    let mut text = summary.to_owned();
    for (today, before) in REWORDED {
        if text.contains(today) {
            text = text.replace(today, before);
            wordings.push(text.clone());
        }
    }
    wordings
}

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
        "Seules la bibliothèque `std` et l'API du sujet sont disponibles, ici comme à la notation. Retirez les autres crates avec `cargo remove`."
    )
}

impl Status {
    /// The name for a spreadsheet, which is in English whatever the reader's language.
    pub fn name(self) -> &'static str {
        status_in(Language::English, self)
    }
}
