//! What a row loses because its code had to be repaired.

use crate::export::lookup;
use crate::judge::Verdict;
use crate::report::{Failure, GroupReport, Line, Problem, Report};
use crate::rust::{Action, Repair, tokens};
use crate::sheet::Points;

/// The penalty, and the groups that fail only on code that was cut. A group of which only hidden cases fail is
/// left out, since the report does not say why they do.
pub fn points_lost(report: &Report) -> Points {
    let Some(Problem::PartlyBuilt { repairs, penalty, .. }) = &report.problem else { return Points::ZERO };
    let mut losses = vec![*penalty];
    if repairs.iter().any(takes_code_away) {
        let lost_groups = lookup::groups(report).filter(|group| is_lost_to_a_cut(group));
        losses.extend(lost_groups.map(|group| group.max_score));
    }
    let lost: Points = losses.into_iter().sum();
    lost.min(report.max_score)
}

/// Whether that is over a quarter of the sheet's points.
pub fn is_high(report: &Report) -> bool {
    4 * points_lost(report).hundredths > report.max_score.hundredths
}

fn takes_code_away(repair: &Repair) -> bool {
    !matches!(repair.action, Action::Spaces | Action::Punctuation | Action::Imported)
}

fn is_lost_to_a_cut(group: &GroupReport) -> bool {
    if group.dropped || group.score == group.max_score {
        return false;
    }
    let failures: Vec<&Failure> =
        group.failures.iter().filter(|failure| failure.verdict != Verdict::Skipped).collect();
    !failures.is_empty() && failures.into_iter().all(reaches_a_cut)
}

/// What is cut becomes a `todo!()`, on a line where the student wrote none.
fn reaches_a_cut(failure: &Failure) -> bool {
    failure.verdict.is_not_started() && !failure.lines.iter().any(has_todo)
}

fn has_todo(line: &Line) -> bool {
    tokens::words(&line.text).windows(2).any(|pair| matches!(pair, ["todo" | "unimplemented", "!"]))
}
