//! Moodle's zip of feedback, which holds each student's page.

use std::collections::BTreeMap;
use std::io::{self, Seek, Write};

use unicode_normalization::UnicodeNormalization;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::names::ANONYMOUS;
use crate::export::html;
use crate::export::sources::Sources;
use crate::report::{Report, Results};

pub const FEEDBACK: &str = "feedback.zip";

/// The most characters of a name that go in the name of a folder.
const LONGEST_NAME: usize = 60;

#[derive(Default)]
pub struct FeedbackPages<'a> {
    /// Moodle looks for a page under the number of a participant, or of a team.
    by_number: BTreeMap<u64, Recipient<'a>>,
}

/// A student or a team.
struct Recipient<'a> {
    name: &'a str,
    report: &'a Report,
}

impl<'a> FeedbackPages<'a> {
    pub fn add(&mut self, number: u64, name: &'a str, report: &'a Report) {
        self.by_number.insert(number, Recipient { name, report });
    }

    pub fn write_zip(&self, results: &Results, sources: &Sources, out: impl Write + Seek) -> io::Result<()> {
        // With a fixed date, the same results always give the same bytes.
        let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::DEFAULT);
        let mut zip = ZipWriter::new(out);
        for (number, recipient) in &self.by_number {
            let name = safe_name(recipient.name);
            let page = html::student(results, recipient.report, sources);
            zip.start_file(format!("{name}_{number}_assignsubmission_file_/feedback.html"), options)?;
            zip.write_all(page.as_bytes())?;
        }
        zip.finish()?.flush()
    }
}

/// Keeps letters and digits only, since `_` and `/` have a meaning in the path. It is never empty.
fn safe_name(name: &str) -> String {
    let short: String = name.nfc().take(LONGEST_NAME).collect();
    let spaced = short.replace(|c: char| !c.is_alphanumeric(), " ");
    let safe = spaced.trim();
    if safe.is_empty() { ANONYMOUS.to_owned() } else { safe.to_owned() }
}
