//! Lists, for the terminal, the rows whose notes call for a look.

use super::ledger::Ledger;
use crate::export::notices::NameLists;
use crate::report::intake::Note;
use crate::report::{Report, Results};

const LATER_COMMITS: &str = "with commits after the deadline, which were not graded";
const OUT_OF_ORDER: &str = "with a commit in time that builds on a late one, so a date is wrong";
const NOT_A_CLONE: &str = "not a git clone, or a clone inside an archive, so graded without the deadline";
const UNTOUCHED: &str = "the untouched starter, so look for the work elsewhere, such as on another branch";
const DEADLINE_LEFT_OUT: &str = "graded at a --deadline before, and now as they stand";

pub fn about(results: &Results, ledger: Option<&Ledger>) -> Vec<String> {
    // The feedback on a lone submission already shows that it is the starter.
    let is_class = results.submissions.len() > 1;
    let mut lists = NameLists::default();
    for report in &results.submissions {
        let id = &report.id;
        for note in &report.notes {
            match note {
                Note::LaterCommits { count } => lists.add(LATER_COMMITS, format!("{id} ({count})")),
                Note::DatesOutOfOrder { .. } => lists.add(OUT_OF_ORDER, id.clone()),
                Note::NotAClone => lists.add(NOT_A_CLONE, id.clone()),
                Note::UntouchedStarter if is_class => lists.add(UNTOUCHED, id.clone()),
                _ => {}
            }
        }
        let earlier = ledger.and_then(|ledger| ledger.row(id));
        if earlier.is_some_and(had_a_deadline) && !had_a_deadline(report) && report.score.is_some() {
            lists.add(DEADLINE_LEFT_OUT, id.clone());
        }
    }
    lists.notices()
}

fn had_a_deadline(report: &Report) -> bool {
    report.notes.iter().any(|note| matches!(note, Note::GradedCommit { .. } | Note::LaterCommits { .. }))
}
