//! What `cargo lab` shows of a report, and how much each part matters.

use super::finished::Finished;
use super::screen;
use crate::report::faults::Section;
use crate::report::text::{self, BOLD, Importance, TextBlock};
use crate::report::wording::failure::Label;
use crate::report::wording::{self, lab as words};
use crate::report::{Problem, Report};

/// How many of the student's own failing tests are named while the sheet is unfinished.
const OWN_FAILURES_NAMED: usize = 3;

/// The one thing to fix, the notices about `changed_files`, the tallies and the next step.
pub fn blocks(report: &Report, changed_files: &str) -> Vec<TextBlock> {
    let mut blocks = paragraphs(&text::notes(report), Importance::Notice);
    match &report.problem {
        Some(Problem::DoesNotCompile { errors, .. } | Problem::PartlyBuilt { errors, .. }) => {
            let first_error = errors.split("\n\n").next().unwrap_or_default();
            blocks.extend(error_blocks(&text::printable(first_error)));
            blocks.push(blank_line());
        }
        _ => blocks.extend(first_fault(report)),
    }
    blocks.extend(paragraphs(changed_files, Importance::Notice));
    if let Some(Problem::PartlyBuilt { .. }) = report.problem {
        // It comes before the tallies, so that no screen has room for them alone.
        blocks.push(Importance::Standing.block(wording::screen::repaired() + "\n"));
    }
    let total = words::total(report);
    let next_step = words::next_step(report);
    blocks.push(Importance::Standing.block(screen::tallies(report) + "\n"));
    blocks.push(Importance::Standing.block(format!("{BOLD}{total}{BOLD:#} {next_step}\n")));
    blocks
}

/// They are shown in full once the sheet's cases pass. Until then, a few failures are only named.
pub fn own_tests(mut tests: Vec<Finished>, report: &Report) -> Vec<TextBlock> {
    if report.unfinished().is_none() {
        return paragraphs(&screen::own_tests(&tests), Importance::Notice);
    }
    tests.retain(Finished::has_failed);
    tests.truncate(OWN_FAILURES_NAMED);
    vec![Importance::Notice.block(screen::test_lines(&tests))]
}

/// One of rustc's errors, in parts. A small screen drops its notes first, and then its help.
fn error_blocks(error: &str) -> Vec<TextBlock> {
    let mut blocks = Vec::new();
    let mut current = Importance::Cause.block("");
    for line in error.lines() {
        if let Some(importance) = part_started_by(line) {
            blocks.push(current);
            current = importance.block("");
        }
        current.text += line;
        current.text.push('\n');
    }
    blocks.push(current);
    blocks
}

/// rustc starts a part with its level: at the margin, as in `help: …`, or under the code, as in `  = note: …`.
/// A line of code starts with its number, so it is never taken for one.
fn part_started_by(line: &str) -> Option<Importance> {
    let heading = line.trim_start().strip_prefix("= ").unwrap_or(line);
    let (level, _message) = heading.split_once(':')?;
    match level {
        "help" => Some(Importance::Clue),
        "note" => Some(Importance::Detail),
        _ => None,
    }
}

fn first_fault(report: &Report) -> Vec<TextBlock> {
    let mut blocks = paragraphs(&text::problem(report), Importance::Cause);
    blocks.extend(paragraphs(&text::diagnoses(report), Importance::Cause));
    for section in screen::first_sections(report, 1) {
        blocks.extend(section_blocks(&section));
    }
    blocks
}

fn section_blocks(section: &Section<'_>) -> Vec<TextBlock> {
    let group = section.place.group;
    let heading = wording::group_heading(section.place.question, group);
    let mut blocks = vec![
        Importance::Evidence.block(format!("{BOLD}{heading}{BOLD:#}\n")),
        Importance::Detail.block(text::field(Label::Hint, &group.hint)),
    ];
    for fault in &section.faults {
        blocks.extend(text::failure_blocks(fault.failure));
        let mut also = String::new();
        for other in &fault.also {
            also += &format!("{}\n", wording::group_heading(other.question, other.group));
        }
        blocks.push(Importance::Detail.block(text::field(Label::SameFault, &also)));
    }
    if let Some(sentences) = wording::more_failures(group, &section.failures()) {
        blocks.push(Importance::Detail.block(format!("  {sentences}\n")));
    }
    blocks.push(blank_line());
    blocks
}

/// The first paragraph has the given `importance`. The others come after all that is needed to understand it.
fn paragraphs(text: &str, importance: Importance) -> Vec<TextBlock> {
    let mut blocks = Vec::new();
    for paragraph in text.split_terminator("\n\n") {
        let importance = if blocks.is_empty() { importance } else { Importance::Clue };
        blocks.push(importance.block(format!("{paragraph}\n")));
        blocks.push(blank_line());
    }
    blocks
}

fn blank_line() -> TextBlock {
    Importance::Spacing.block("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notes_are_dropped_before_help() {
        let error = "error: a\n1 | note: b\nnote: c\n --> d\n  = note: e\nhelp: f\n1 | g\n  = help: h";
        let blocks = error_blocks(error);
        let small = text::fitted(&blocks, 80, 5);
        assert_eq!(small.rows, ["error: a", "1 | note: b", "help: f", "1 | g", "  = help: h"]);
        assert_eq!(text::fitted(&blocks, 80, 8).rows.join("\n"), error);
    }
}
