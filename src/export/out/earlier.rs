//! The rows that earlier runs left in the folder of results, and how new rows join them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::error::{Error, Result};
use crate::export::notices::add_list;
use crate::export::sources::Sources;
use crate::export::{adjust, lookup, results_file};
use crate::report::{Report, Results, Status, wording};
use crate::sheet::Points;

/// The results in `folder`, if it has any. They must be those of `sheet`.
pub fn read(folder: &Path, sheet: &str) -> Result<Option<Results>> {
    if !folder.join(results_file::NAME).exists() {
        return Ok(None);
    }
    let earlier = results_file::read(folder)?;
    if earlier.sheet != sheet {
        let folder = folder.display();
        let message = format!("{folder} holds the results of `{}`: choose another --out", earlier.sheet);
        return Err(Error::new(message));
    }
    Ok(Some(earlier))
}

/// A new row replaces the earlier one with its id. But if the grader failed on the new one, an earlier
/// mark stays, and so does the code that earned it.
pub fn join(mut earlier: Results, new: Results, sources: &mut Sources, notices: &mut Vec<String>) -> Results {
    adjust::undo(&mut earlier);
    let mut rows = lookup::by_id(earlier.submissions);
    let mut kept = rows.len();
    for report in &new.submissions {
        let had_mark = rows.get(&report.id).is_some_and(|old| old.score.is_some());
        if report.status == Status::GraderError && had_mark {
            sources.by_id.remove(&report.id);
            continue;
        }
        let mut row = report.clone();
        // A file sent by mail and named after a row is still the work of that row's student.
        if row.sender.is_none() {
            row.sender = rows.get(&row.id).and_then(|old| old.sender.clone());
        }
        let replaced = rows.insert(row.id.clone(), row);
        if replaced.is_some() {
            kept -= 1;
        }
    }
    if kept > 0 {
        notices.push(format!("kept {} from an earlier run", wording::grading::count(kept, "row", "rows")));
    }
    let stale = graded_with_other_cases(&rows, &new.cases);
    add_list(notices, "graded with other cases, so worth grading again", &stale);

    let mut joined = new.with(rows.into_values().collect());
    joined.take_translations(&earlier.translations);
    // A shard that is mixed with other rows can no longer be merged.
    if joined.submissions.len() == new.submissions.len() && stale.is_empty() {
        joined.shard = new.shard;
    }
    joined
}

fn graded_with_other_cases(rows: &BTreeMap<String, Report>, cases: &str) -> Vec<String> {
    let stale = rows.values().filter(|row| row.cases != cases);
    stale.map(|row| row.id.clone()).collect()
}

/// The marks that the folder showed before this run.
#[derive(Default)]
pub struct EarlierMarks {
    by_id: BTreeMap<String, Option<Points>>,
}

impl EarlierMarks {
    pub fn of(earlier: &Results) -> EarlierMarks {
        let by_id = earlier.submissions.iter().map(|report| (report.id.clone(), report.score)).collect();
        EarlierMarks { by_id }
    }

    /// Each mark that is different in `results`, as in `ada (12 to 14)`.
    pub fn changes(&self, results: &Results) -> Vec<String> {
        let mut changes = Vec::new();
        for report in &results.submissions {
            if let Some(&old) = self.by_id.get(&report.id)
                && old != report.score
            {
                changes.push(format!("{} ({} to {})", report.id, shown(old), shown(report.score)));
            }
        }
        changes
    }

    pub fn ids_gone_from(&self, results: &Results) -> Vec<&String> {
        let present: BTreeSet<&String> = results.submissions.iter().map(|report| &report.id).collect();
        self.by_id.keys().filter(|id| !present.contains(id)).collect()
    }
}

fn shown(mark: Option<Points>) -> String {
    match mark {
        Some(mark) => mark.to_string(),
        None => "no mark".to_owned(),
    }
}
