//! The text of a graded submission or class, which a handout never prints.

use super::text::{BOLD, failures, notes, printable, questions};
use super::{Report, wording};

/// One submission's feedback: the diagnosis, what failed, then the marks.
pub fn feedback(report: &Report) -> String {
    let total =
        format!("\n{BOLD}{}{BOLD:#}\n", wording::titled(&printable(&report.id), &wording::mark(report)));
    notes(report) + &failures(report) + &questions(report) + &decisions(report) + &total
}

pub fn decisions(report: &Report) -> String {
    wording::decisions(report).iter().map(|sentence| format!("{}\n", printable(sentence))).collect()
}
