//! The text of a graded submission or class, which a handout never prints.

use super::text::{BOLD, failures, notes, printable, questions};
use super::{Report, wording};

/// One submission's feedback: the diagnosis, what failed, then the marks.
pub fn feedback(report: &Report) -> String {
    let total = wording::titled(&printable(&report.id), &wording::mark(report));
    let mut out = notes(report);
    out += &failures(report);
    out += &questions(report);
    out += &decisions(report);
    out += &format!("\n{BOLD}{total}{BOLD:#}\n");
    out
}

/// What the instructor decided, a sentence a line.
pub fn decisions(report: &Report) -> String {
    let sentences = wording::decisions(report);
    sentences.iter().map(|sentence| printable(sentence) + "\n").collect()
}
