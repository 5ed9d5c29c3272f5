//! What a row loses because its code had to be repaired.

use crate::export::lookup;
use crate::judge::Verdict;
use crate::report::{GroupReport, Problem, Report};
use crate::sheet::Points;

/// The penalty, and what its groups lose to code that was cut.
pub fn points_lost(report: &Report) -> Points {
    let Some(Problem::PartlyBuilt { penalty, .. }) = &report.problem else { return Points::ZERO };
    let to_cuts: Points = lookup::groups(report).map(lost_to_cuts).sum();
    let lost = Points { hundredths: penalty.hundredths + to_cuts.hundredths };
    lost.min(report.max_score)
}

/// Whether that is over a quarter of the sheet's points.
pub fn is_high(report: &Report) -> bool {
    4 * points_lost(report).hundredths > report.max_score.hundredths
}

/// The report does not say why hidden cases fail, so they are taken to fail as the others do. A group of which
/// only hidden cases fail is left out.
fn lost_to_cuts(group: &GroupReport) -> Points {
    let failed = group.failures.iter().filter(|failure| failure.verdict != Verdict::Skipped).count();
    let cut = group.failures.iter().filter(|failure| is_due_to_a_repair(&failure.verdict)).count();
    let is_lost_anyway = cut < failed && !group.partial;
    if group.dropped || cut == 0 || is_lost_anyway {
        return Points::ZERO;
    }
    group.max_score.less(group.score).share(cut, failed)
}

/// Lints are only checked on code that compiles as it is.
fn is_due_to_a_repair(verdict: &Verdict) -> bool {
    verdict.is_cut() || matches!(verdict, Verdict::NotLinted { .. })
}
