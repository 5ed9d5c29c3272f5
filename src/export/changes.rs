//! The mark that a row gets from `add` and `set`.

use crate::report::{Adjustment, Change, Problem, Report};
use crate::sheet::Points;

const WHOLE_IN_PERCENT: f64 = 100.0;

/// Gives `report`, which is as the grader left it, the changes of `adjustment`.
pub fn apply(report: &mut Report, mut adjustment: Adjustment) {
    let has_no_mark = report.problem.as_ref().is_some_and(Problem::leaves_no_mark);
    let earned = if has_no_mark { None } else { report.score };
    // A mark that is set replaces all that comes before it.
    if adjustment.change.set.is_some() {
        adjustment.team = Change::default();
    }
    let set = adjustment.change.set.or(adjustment.team.set);
    if set.is_some() || earned.is_none() {
        adjustment.everyone = Change::default();
    }
    if !adjustment.is_personal() && adjustment.everyone.is_empty() {
        return;
    }
    report.earned = earned;
    report.score = set.or(earned).map(|start| changed(start, &adjustment).min(report.max_score));
    report.adjustment = Some(adjustment);
}

/// Each share is one of `start`, so the order of the changes does not matter.
fn changed(start: Points, adjustment: &Adjustment) -> Points {
    let mut mark = start.as_f64();
    for change in [&adjustment.everyone, &adjustment.team, &adjustment.change] {
        mark += change.add.unwrap_or(0.0);
        mark += start.as_f64() * change.percent.unwrap_or(0.0) / WHOLE_IN_PERCENT;
    }
    Points::rounded(mark)
}
