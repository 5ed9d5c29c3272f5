//! Which rows of a folder of results are shown after a run.

use std::collections::BTreeSet;
use std::mem;

use crate::report::{Report, Results, Status};

/// Of `all` the folder's rows, those that were just `graded` and their partners'. A fault of the grader is
/// shown even where the folder keeps an earlier mark.
pub fn of_this_run(mut all: Results, graded: Results) -> Results {
    let mut ids = BTreeSet::new();
    let mut grader_errors = Vec::new();
    for report in graded.submissions {
        if report.status == Status::GraderError {
            grader_errors.push(report);
        } else {
            ids.insert(report.id);
        }
    }
    let mut rows = mem::take(&mut all.submissions);
    // Those who handed in nothing are shown with a class, but not with one student's feedback.
    let is_class = ids.len() > 1;
    rows.retain(|row| {
        ids.contains(&row.id) || is_partner_of(row, &ids) || (is_class && row.is_of_absent_student())
    });
    rows.extend(grader_errors);
    rows.sort_by(|one, other| one.id.cmp(&other.id));
    Results { shard: graded.shard, ..all.with(rows) }
}

/// Whether `row` has its mark from the work of one of `ids`.
fn is_partner_of(row: &Report, ids: &BTreeSet<String>) -> bool {
    let Some(adjustment) = &row.adjustment else { return false };
    adjustment.work_of.iter().any(|id| ids.contains(id))
}
