//! Lines that the instructor can paste into `adjustments.toml`.

use crate::intake::AS;
use crate::report::intake::{Cause, Note};
use crate::report::wording::grading::class as words;
use crate::report::{Problem, Report};

/// The table that would settle what is open about `report`.
pub fn suggestion(report: &Report) -> String {
    format!("[student.{}]\n{}", key(&report.id), decision(report))
}

/// The table that has `path` graded in place of what was handed in.
pub fn mended_file(report: &Report, path: &str) -> String {
    format!("[student.{}]\nfile = {}\n", key(&report.id), quoted(path))
}

/// The table that puts `report` on the worksheet's row with the id `student`, whose name is another.
pub fn same_student(report: &Report, student: &str) -> String {
    format!("[student.{}]\nalso = [{}]", key(&report.id), quoted(student))
}

/// The table that takes a point for lateness. Work without a mark needs one first.
pub fn late_penalty(report: &Report) -> String {
    if report.score.is_none() {
        return suggestion(report);
    }
    format!("[student.{}]\n{}", key(&report.id), lateness(report))
}

fn lateness(report: &Report) -> String {
    let reason =
        if report.notes.contains(&Note::Late) { words::handed_in_late() } else { words::late_commits() };
    format!("add = -1\nreason = {}\n", quoted(&reason))
}

fn decision(report: &Report) -> String {
    if let Some(Problem::Intake(Cause::SeveralCandidates { files })) = &report.problem {
        return choice_among(files);
    }
    if let Some(Problem::Intake(Cause::UnplacedFile { file, places })) = &report.problem {
        let placings: Vec<String> = places.iter().map(|place| format!("{file}{AS}{place}")).collect();
        return choice_among(&placings);
    }
    if report.score.is_some() && report.notes.contains(&Note::Late) {
        return lateness(report);
    }
    if report.problem.is_none() {
        for note in &report.notes {
            if let Note::SetAside { files } = note {
                return choice_among(files);
            }
        }
    }
    let score = report.score.unwrap_or_default();
    let reason = words::marked_by_hand();
    format!("set = {score}\nreason = {}\n", quoted(&reason))
}

/// Chooses the first file, and offers the others as comments.
fn choice_among(files: &[String]) -> String {
    let first = files.first().map_or("", String::as_str);
    let mut lines = format!("file = {}\n", quoted(first));
    for other in files.iter().skip(1) {
        lines += &format!("# file = {}\n", quoted(other));
    }
    lines
}

/// `id` as a key of TOML, which needs quotes around anything unusual.
fn key(id: &str) -> String {
    let is_bare = id.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if is_bare { id.to_owned() } else { quoted(id) }
}

/// A string of TOML, on one line.
pub fn quoted(text: &str) -> String {
    // TOML reads the strings of JSON, but these leave some control characters as they are.
    let json = serde_json::Value::from(text).to_string();
    let mut escaped = String::new();
    for character in json.chars() {
        if character.is_control() {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}
