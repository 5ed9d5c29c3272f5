//! The page of Markdown that GitHub shows for a step.

use std::env;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::report::{Report, Results, text, wording};

/// GitHub's own limit.
const SUMMARY_BYTES: usize = 1_000_000;

/// Adds the marks, with `note` above them, to the step's summary if there is one.
pub fn publish_summary(results: &Results, note: &str) -> Result<()> {
    let Some(path) = env::var_os("GITHUB_STEP_SUMMARY") else { return Ok(()) };
    let path = Path::new(&path);
    append(path, &summary(results, note)).map_err(Error::io("write", path))
}

fn summary(results: &Results, note: &str) -> String {
    let sheet = &results.sheet;
    let (heading, body) = match results.submissions.as_slice() {
        [only] => (wording::titled(sheet, &wording::mark(only)), marks_then_failures(only)),
        _ => (sheet.clone(), text::class(results)),
    };
    let mut summary = format!("## {heading}\n\n{note}\n\n");
    // Indented, the body is a block of code, which nothing in it can close.
    for line in text::plain(&body).lines() {
        if summary.len() + line.len() > SUMMARY_BYTES {
            summary += "    …\n";
            break;
        }
        summary += &format!("    {line}\n");
    }
    summary
}

fn marks_then_failures(report: &Report) -> String {
    let decisions = text::printable(&wording::decisions(report).join(" "));
    format!("{}{decisions}\n{}", text::questions(report), text::failures(report))
}

fn append(path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::options().create(true).append(true).open(path)?;
    file.write_all(text.as_bytes())
}
