//! GitHub Actions: annotations and a step summary. A student's text never becomes a command.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::{Problem, Report, Results, text, wording};
use crate::error::{Error, Result};

/// GitHub's own limits.
const ANNOTATIONS: usize = 10;
const MESSAGE_CHARS: usize = 4000;
const SUMMARY_BYTES: usize = 1_000_000;

pub fn is_running() -> bool {
    env::var_os("GITHUB_ACTIONS").is_some()
}

/// `text`, defused if it is going to GitHub's log.
pub fn for_log(text: &str) -> String {
    if is_running() { defuse(text) } else { text.to_owned() }
}

/// `::` starts a command after leading spaces, and `##[` anywhere.
pub fn defuse(text: &str) -> String {
    let line = |line: &str| {
        if line.trim_start().starts_with("::") { line.replacen("::", "\\::", 1) } else { line.to_owned() }
    };
    text::plain(text).split_inclusive('\n').map(line).collect::<String>().replace("##[", "##\\[")
}

/// One error for each failed group, as far as GitHub shows them. The code is in `folder`.
pub fn annotations(results: &Results, folder: &Path) -> String {
    let mut lines = Vec::new();
    for report in &results.submissions {
        let mut add = |place: Option<(&str, u32)>, title: &str, message: String| {
            let (file, line) = place.unwrap_or((&report.file, 1));
            let file = folder.join(file).to_string_lossy().replace('\\', "/");
            let properties = match results.submissions.len() {
                1 if !report.file.is_empty() => format!(
                    "file={},line={line},title={}",
                    property(file.trim_start_matches("./")),
                    property(title)
                ),
                _ => format!("title={}", property(&format!("{}: {title}", report.id))),
            };
            let message: String = defuse(&message).trim_end().chars().take(MESSAGE_CHARS).collect();
            lines.push(format!("::error {properties}::{}\n", data(&message)));
        };
        if let Some(problem) = &report.problem {
            add(place(problem), wording::status(report.status), text::problem(report));
        }
        for question in report.questions.iter().filter(|question| !question.optional) {
            if question.not_started() {
                add(None, &format!("{} {}", question.id, question.title), wording::not_started());
                continue;
            }
            for group in question.groups.iter().filter(|group| group.fails() && !group.dropped) {
                let line = group.failures.iter().find_map(|failure| failure.lines.first());
                let place = line.map(|line| (line.file.as_str(), line.number));
                add(place, &wording::group_heading(question, group), text::group(group));
            }
        }
    }
    lines.into_iter().take(ANNOTATIONS).collect()
}

fn place(problem: &Problem) -> Option<(&str, u32)> {
    match problem {
        Problem::DoesNotCompile { at, .. } => at.as_ref().map(|(file, line)| (file.as_str(), *line)),
        Problem::PartlyBuilt { repairs, .. } => {
            repairs.first().map(|repair| (repair.file.as_str(), repair.line))
        }
        _ => None,
    }
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(&defuse(&text::printable(text))).replace(':', "%3A").replace(',', "%2C")
}

/// Adds the marks, with `note` under them, to the step's summary if there is one.
pub fn publish_summary(results: &Results, note: &str) -> Result<()> {
    let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").map(PathBuf::from) else { return Ok(()) };
    let (heading, body) = match &results.submissions[..] {
        [only] => (format!("{}: {}", results.sheet, wording::mark(only)), marks_first(only)),
        _ => (results.sheet.clone(), text::class(results)),
    };
    // Indented, it is a block of code, which nothing in it can close.
    let mut summary = format!("## {heading}\n\n{note}\n\n");
    for line in text::plain(&body).lines() {
        if summary.len() + line.len() > SUMMARY_BYTES {
            summary += "    …\n";
            break;
        }
        summary += &format!("    {line}\n");
    }
    let file = fs::File::options().create(true).append(true).open(&path);
    file.and_then(|mut file| file.write_all(summary.as_bytes())).map_err(Error::io("write", &path))
}

fn marks_first(report: &Report) -> String {
    let decisions = text::printable(&wording::decisions(report).join(" "));
    format!("{}{decisions}\n{}", text::questions(report), text::failures(report))
}
