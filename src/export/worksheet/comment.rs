//! The comment that tme puts beside a grade in Moodle.

use super::numbers::{number, scale};
use crate::report::wording::grading::{AUTOMATIC, summary};
use crate::report::{Report, text};

/// tme's comment comes after the teacher's own, and replaces an earlier one of tme's.
pub fn updated(old: &str, report: &Report) -> String {
    let start_of_ours = AUTOMATIC.iter().filter_map(|opening| old.find(opening)).min();
    let teachers = match start_of_ours {
        Some(start) => &old[..start],
        None => old,
    };
    let ours = escaped(&text::printable(&summary(report)));
    let both = format!("{} {ours}", teachers.trim_end());
    both.trim_start().to_owned()
}

/// Moodle shows a comment as HTML, and its reader of CSV takes `\"` for an escape.
fn escaped(comment: &str) -> String {
    comment.replace('&', "&amp;").replace('<', "&lt;").replace('\\', "&#92;")
}

/// The grade that tme's own comment states, scaled to `maximum`. That comment has a score such as
/// `14 / 20` just after its opening words.
pub fn grade_in(comment: &str, maximum: f64) -> Option<f64> {
    let (_teachers, ours) = AUTOMATIC.iter().find_map(|opening| comment.split_once(opening))?;
    let words: Vec<&str> = ours.split_whitespace().collect();
    let [score, "/", out_of, ..] = words[..] else { return None };
    Some(scale(number(score)?, number(out_of)?, maximum))
}
