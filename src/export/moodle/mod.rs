//! What goes back to Moodle: the teacher's worksheet, filled in, and a zip of feedback.

mod join;
mod worksheet;

use std::collections::{BTreeMap, HashSet};
use std::io::{Seek, Write};

use unicode_normalization::UnicodeNormalization;
use zip::result::ZipResult;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::{grades, html};
use crate::report::{Report, Results, text, wording};
use worksheet::Row;
pub use worksheet::Worksheet;

pub struct Filled<'a> {
    /// As Moodle imports by default, whatever a spreadsheet made of it: UTF-8, with commas.
    pub worksheet: Vec<u8>,
    /// For the teacher: who is missing on either side, and the zeros.
    pub notices: Vec<String>,
    marked: Vec<(&'a Row, &'a Report)>,
}

impl Worksheet {
    /// Changes only the grade and the comment, and only where one submission has a mark.
    pub fn fill<'a>(&'a self, results: &'a Results) -> Filled<'a> {
        let claims = join::join(&self.rows, &results.submissions);
        let (mut table, mut marked) = (vec![self.header.clone()], Vec::new());
        let mut lists: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for (row, claims) in self.rows.iter().zip(&claims) {
            let mut list = |what: &'static str| {
                lists.entry(what).or_default().push(format!("{} ({})", row.name, row.participant));
            };
            let mut cells = row.cells.clone();
            match (&claims[..], claims.first().and_then(|report| scaled(report, row.maximum))) {
                ([], _) => list("on the worksheet without a submission, left as they were"),
                ([_], None) => list("without a mark, left as they were"),
                ([report], Some(grade)) => {
                    if report.sender.is_none() {
                        list("joined by name alone");
                    }
                    if grade == 0.0 {
                        list("zeros, to check after the upload, since Moodle may not store them");
                    }
                    if worksheet::number(&cells[self.grade_column]).is_some_and(|old| old != grade) {
                        list("had another grade, now replaced");
                    }
                    cells[self.grade_column] = grade.to_string();
                    if let Some(at) = self.comment_column {
                        cells[at] = comment(&cells[at], report);
                    }
                    marked.push((row, *report));
                }
                _ => list("with several submissions, left as they were"),
            }
            table.push(cells);
        }
        let joined: HashSet<&str> = claims.iter().flatten().map(|report| report.id.as_str()).collect();
        for report in results.submissions.iter().filter(|report| !joined.contains(report.id.as_str())) {
            lists.entry("graded, but not on the worksheet").or_default().push(report.id.clone());
        }
        let notices = lists.iter().map(|(what, who)| text::printable(&format!("{what}: {}", who.join(", "))));
        Filled { worksheet: grades::write(grades::BOM, b',', &table), notices: notices.collect(), marked }
    }
}

impl Filled<'_> {
    /// Each student's page, under the name that Moodle looks for.
    pub fn write_feedback(&self, results: &Results, out: impl Write + Seek) -> ZipResult<()> {
        let mut zip = ZipWriter::new(out);
        for (row, report) in &self.marked {
            let name: String =
                row.name.nfc().map(|c| if c.is_alphanumeric() { c } else { ' ' }).take(60).collect();
            let name = Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("Participant");
            let path = format!("{name}_{}_assignsubmission_file_/feedback.html", row.participant);
            zip.start_file(path, SimpleFileOptions::default().last_modified_time(zip::DateTime::DEFAULT))?;
            zip.write_all(html::student(results, report).as_bytes())?;
        }
        Ok(zip.finish()?.flush()?)
    }
}

/// The mark out of `maximum`, to the hundredth. Moodle skips a grade above the maximum.
fn scaled(report: &Report, maximum: f64) -> Option<f64> {
    let share = report.score?.as_f64() / report.max_score.as_f64().max(f64::MIN_POSITIVE);
    Some(((share * maximum * 100.0).round() / 100.0).min(maximum))
}

/// Our comment comes after the teacher's own, and replaces an earlier one of ours.
fn comment(old: &str, report: &Report) -> String {
    let end = wording::AUTOMATIC.iter().filter_map(|start| old.find(start)).min();
    let own = old[..end.unwrap_or(old.len())].trim_end();
    // Moodle shows a comment as HTML, and its reader takes `\"` for an escape.
    let ours = text::printable(&wording::summary(report));
    let ours = ours.replace('&', "&amp;").replace('<', "&lt;").replace('\\', "&#92;");
    format!("{own} {ours}").trim_start().to_owned()
}

/// Letters and digits alone, in lower case: all that survives in a file's name.
fn folded(text: &str) -> String {
    text.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
