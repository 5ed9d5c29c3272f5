//! What goes back to the platform: the teacher's own table of grades, filled in, and Moodle's zip of feedback.

mod join;
mod read;
mod written;

use std::collections::{BTreeMap, HashSet};
use std::io::{Seek, Write};

use unicode_normalization::UnicodeNormalization;
use zip::result::ZipResult;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::sources::Sources;
use super::{grades, html};
use crate::report::intake::Platform;
use crate::report::{Report, Results, text, wording};
pub use join::Claim;
pub use read::{Row, Worksheet};
pub use written::{WRITTEN, Written};

pub const NAME: &str = "worksheet.csv";

const MOODLE_ADVICE: &str = "when you upload worksheet.csv, tick \"Allow updating records that have been modified more recently in \
    Moodle than in the spreadsheet\": without it Moodle skips a regrade, and any French row that has a record";

pub struct Filled<'a> {
    /// As both platforms import by default, whatever a spreadsheet made of it: UTF-8, with commas.
    pub worksheet: Vec<u8>,
    /// For the teacher: who is missing on either side, what was left alone, and the zeros.
    pub notices: Vec<String>,
    /// By the number under which Moodle looks for each: a participant's, or a team's.
    pages: BTreeMap<u64, (&'a str, &'a Report)>,
}

impl Worksheet {
    pub fn takes_feedback(&self) -> bool {
        self.platform == Platform::Moodle
    }

    /// Changes only the grade and the comment, and only where one submission has a mark. A grade that tme
    /// did not write stays, unless it `overwrites`.
    pub fn fill<'a>(&'a self, results: &'a Results, written: &mut Written, overwrites: bool) -> Filled<'a> {
        let claims = self.join(&results.submissions);
        let (mut table, mut pages) = (self.head.clone(), BTreeMap::new());
        let mut lists: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        written.column = self.head[0][self.grade_column].clone();
        for (row, claims) in self.rows.iter().zip(&claims) {
            let mut list = |what: &'static str| {
                lists.entry(what).or_default().push(format!("{} ({})", row.name, row.number))
            };
            let (mut cells, is_by_hand) = (row.cells.clone(), written.is_by_hand(self, row));
            match (&claims[..], claims.first().and_then(|claim| scaled(claim.report, row.maximum))) {
                ([], _) => list("on the worksheet without a submission, left as they were"),
                ([_], None) => list("without a mark, left as they were"),
                ([_], Some(grade)) if is_by_hand && !overwrites => {
                    if row.grade != Some(grade) {
                        list(
                            "have a grade that tme did not write, left as they were (--overwrite replaces it)",
                        );
                    }
                }
                ([claim], Some(grade)) => {
                    if claim.is_by_name {
                        list("joined by name alone");
                    }
                    if grade == 0.0 && self.platform == Platform::Moodle {
                        list("zeros, to check after the upload, since Moodle may not store them");
                    }
                    if !cells[self.grade_column].trim().is_empty() && row.grade != Some(grade) {
                        list("had another grade, now replaced");
                    }
                    cells[self.grade_column] = grade.to_string();
                    written.add(row, grade);
                    if let Some(at) = self.comment_column {
                        cells[at] = comment(&cells[at], claim.report);
                    }
                }
                _ => list("with several submissions, left as they were"),
            }
            // A page that says "no mark" would contradict a grade given by hand.
            if let [claim] = &claims[..]
                && self.takes_feedback()
                && (claim.report.score.is_some() || !is_by_hand)
            {
                match (&row.group, claim.team) {
                    (None, _) => drop(pages.insert(row.number, (row.name.as_str(), claim.report))),
                    (Some(group), Some(team)) => drop(pages.insert(team, (group.as_str(), claim.report))),
                    (Some(_), None) => {
                        list("get no page in feedback.zip, since Moodle needs their team's number")
                    }
                }
            }
            table.push(cells);
        }
        let joined: HashSet<&str> = claims.iter().flatten().map(|claim| claim.report.id.as_str()).collect();
        for report in results.submissions.iter().filter(|report| !joined.contains(report.id.as_str())) {
            lists.entry("graded, but not on the worksheet").or_default().push(report.id.clone());
        }
        let notices = lists.iter().map(|(what, who)| text::printable(&format!("{what}: {}", who.join(", "))));
        let notices = notices.chain(self.takes_feedback().then(|| MOODLE_ADVICE.to_owned())).collect();
        Filled { worksheet: grades::write(grades::BOM, b',', &table), notices, pages }
    }
}

impl Filled<'_> {
    /// Each page, under the name that Moodle looks for.
    pub fn write_feedback(
        &self,
        results: &Results,
        sources: &Sources,
        out: impl Write + Seek,
    ) -> ZipResult<()> {
        let mut zip = ZipWriter::new(out);
        for (number, (name, report)) in &self.pages {
            let name: String =
                name.nfc().map(|c| if c.is_alphanumeric() { c } else { ' ' }).take(60).collect();
            let name = Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("Participant");
            let path = format!("{name}_{number}_assignsubmission_file_/feedback.html");
            zip.start_file(path, SimpleFileOptions::default().last_modified_time(zip::DateTime::DEFAULT))?;
            zip.write_all(html::student(results, report, sources).as_bytes())?;
        }
        Ok(zip.finish()?.flush()?)
    }
}

/// The mark out of `maximum`.
fn scaled(report: &Report, maximum: f64) -> Option<f64> {
    Some(written::scale(report.score?.as_f64(), report.max_score.as_f64(), maximum))
}

/// Our comment comes after the teacher's own, and replaces an earlier one of ours.
fn comment(old: &str, report: &Report) -> String {
    let end = wording::grading::AUTOMATIC.iter().filter_map(|start| old.find(start)).min();
    let own = old[..end.unwrap_or(old.len())].trim_end();
    // Moodle shows a comment as HTML, and its reader takes `\"` for an escape.
    let ours = text::printable(&wording::grading::summary(report));
    let ours = ours.replace('&', "&amp;").replace('<', "&lt;").replace('\\', "&#92;");
    format!("{own} {ours}").trim_start().to_owned()
}

/// Letters and digits alone, in lower case: all that survives in a file's name.
fn folded(text: &str) -> String {
    text.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The same for a person's name, whose words come in any order.
pub fn person(name: &str) -> String {
    let mut words =
        Vec::from_iter(name.nfc().collect::<String>().split(|c: char| !c.is_alphanumeric()).map(folded));
    words.retain(|word| !word.is_empty());
    words.sort();
    words.join(" ")
}
