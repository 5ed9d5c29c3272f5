//! The comment that tme puts beside a grade in Moodle.

use std::collections::BTreeSet;

use super::numbers::{number, scale};
use super::own_words::teachers_words;
use crate::report::wording::grading::{AUTOMATIC, former_wordings, summary};
use crate::report::{Report, text};

pub fn of(report: &Report) -> String {
    escaped(&text::printable(&summary(report)))
}

/// Puts `ours` in the place of tme's earlier comment, which is one of `known`, or else at the end. What the
/// teacher typed inside the earlier one comes after it.
pub fn replaced(old: &str, known: &BTreeSet<String>, ours: &str) -> String {
    let Some(earlier) = from_opening(old) else {
        let both = format!("{} {ours}", old.trim_end());
        return both.trim_start().to_owned();
    };
    let before = &old[..old.len() - earlier.len()];
    let former = former_wordings(ours);
    let our_texts: Vec<&str> = known.iter().chain(&former).map(|text| without_opening(text)).collect();
    let after = teachers_words(without_opening(earlier), &our_texts);
    format!("{before}{ours}{after}")
}

/// The end of `cell`, from the opening words of tme's comment.
pub fn from_opening(cell: &str) -> Option<&str> {
    let start = AUTOMATIC.iter().filter_map(|opening| cell.find(opening)).min()?;
    Some(&cell[start..])
}

fn without_opening(comment: &str) -> &str {
    AUTOMATIC.iter().find_map(|opening| comment.strip_prefix(opening)).unwrap_or(comment)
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
