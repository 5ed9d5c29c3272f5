//! Applies the instructor's decisions to the rows. This can be undone, so a decision that is taken out of
//! `adjustments.toml` leaves nothing behind.

use std::collections::BTreeMap;
use std::mem;

use toml::Spanned;

use super::adjustments::{Adjustments, Decision, GroupNames};
use super::dropping::drop_groups;
use super::ruling::{self, Rulings};
use super::subjects::{Subject, Subjects};
use super::{added_rows, changes, lookup};
use crate::report::intake::Note;
use crate::report::{Adjustment, Change, Report, Results};

/// Puts back the rows as the grader gave them.
pub fn undo(results: &mut Results) {
    let adjusted = mem::take(&mut results.submissions);
    results.submissions = adjusted.into_iter().filter_map(as_graded).collect();
    results.submissions.append(&mut results.removed);
    results.submissions.sort_by(|one, other| one.id.cmp(&other.id));
}

/// Gives `None` for a member of a team, or a student who handed in nothing, since the grader made no such row.
fn as_graded(mut report: Report) -> Option<Report> {
    if let Some(adjustment) = report.adjustment.take() {
        if adjustment.work_of.is_some() || adjustment.is_absent {
            return adjustment.own.map(|own| *own);
        }
        report.score = report.earned;
    }
    drop_groups(&mut report, &[]);
    Rulings::default().apply(&mut report);
    Some(report)
}

/// Gives what the instructor should know. The decisions must have been checked against these rows.
pub fn apply(adjustments: &Adjustments, subjects: &Subjects, results: &mut Results) -> Vec<String> {
    let notices = ruling::unused_calls(adjustments, &results.submissions);
    let model = lookup::latest(results).or(results.submissions.first()).cloned();
    let groups = GroupNames::of_results(results);
    let dropped: Vec<&str> =
        adjustments.decisions.drop.iter().flat_map(|name| groups.meant_by(name.get_ref())).collect();
    let mut rows = lookup::by_id(mem::take(&mut results.submissions));
    results.removed = take_rows(&mut rows, &adjustments.decisions.remove);
    let own_rows = lookup::by_id(take_rows(&mut rows, adjustments.decisions.partners()));

    let mut adjuster = Adjuster { adjustments, subjects, own_rows, added: Vec::new(), notices };
    let rulings = Rulings::of(adjustments);
    for report in rows.values_mut() {
        rulings.apply(report);
        drop_groups(report, &dropped);
        adjuster.add_partners(report);
        adjuster.add_members(report);
        changes::apply(report, adjuster.adjustment_of(&report.id));
    }
    if let Some(model) = &model {
        adjuster.add_absent_students(model);
    }
    rows.extend(lookup::by_id(adjuster.added));
    let mut notices = adjuster.notices;
    notices.extend(without_effect(adjustments, subjects, &rows));
    results.submissions = rows.into_values().collect();
    notices
}

struct Adjuster<'a> {
    adjustments: &'a Adjustments,
    subjects: &'a Subjects,
    /// What the partners handed in themselves.
    own_rows: BTreeMap<String, Report>,
    added: Vec<Report>,
    notices: Vec<String>,
}

impl Adjuster<'_> {
    fn adjustment_of(&self, row: &str) -> Adjustment {
        let change = self.change_of(row);
        Adjustment { change, everyone: self.adjustments.decisions.everyone.change(), ..Adjustment::default() }
    }

    fn change_of(&self, row: &str) -> Change {
        let entry = entry_of(row, self.adjustments, self.subjects);
        entry.and_then(|entry| self.adjustments.of(entry)).map(Decision::change).unwrap_or_default()
    }

    fn add_partners(&mut self, leader: &Report) {
        let id = &leader.id;
        let Some(decision) = self.adjustments.of(id) else { return };
        if !was_graded_as_decided(leader, decision) {
            self.notices.push(format!("`{id}` was not graded from its `file`: grade it again"));
        }
        for partner in &decision.also {
            let partner = partner.get_ref();
            let own_row = self.own_rows.remove(partner);
            let has_own_row = own_row.is_some();
            let has_own_entry = self.adjustments.of(partner).is_some();
            let adjustment = self.adjustment_of(if has_own_entry { partner } else { id });
            let row = added_rows::partner(partner, own_row, leader, adjustment);
            if !has_own_row && !row.is_other_name_of(leader) {
                self.notices.push(format!("`{partner}` handed in nothing, and gets the mark of `{id}`"));
            }
            self.added.push(row);
        }
    }

    fn add_members(&mut self, report: &Report) {
        for (id, subject) in self.subjects {
            if let Subject::Member { team, student } = subject
                && *team == report.id
            {
                let adjustment = Adjustment { team: self.change_of(team), ..self.adjustment_of(id) };
                self.added.push(added_rows::member(id, student, report, adjustment));
            }
        }
    }

    fn add_absent_students(&mut self, model: &Report) {
        for (id, subject) in self.subjects {
            if let Subject::Absent { student } = subject {
                self.added.push(added_rows::absent(id, student, model, self.adjustment_of(id)));
            }
        }
    }
}

/// The entry that applies to a row: the one with its id, or else one that names it as the worksheet does.
fn entry_of<'a>(row: &'a str, adjustments: &Adjustments, subjects: &'a Subjects) -> Option<&'a str> {
    if adjustments.of(row).is_some() {
        return Some(row);
    }
    let (entry, _subject) = subjects.iter().find(|(entry, subject)| subject.row_id(entry) == row)?;
    Some(entry)
}

/// A notice for each entry that could not be applied.
fn without_effect(
    adjustments: &Adjustments,
    subjects: &Subjects,
    rows: &BTreeMap<String, Report>,
) -> Vec<String> {
    let mut notices = Vec::new();
    for (id, decision) in &adjustments.decisions.student {
        let id = id.get_ref();
        let Some(row) = subjects.get(id).and_then(|subject| rows.get(subject.row_id(id))) else {
            notices.push(format!(
                "`{id}` has no one submission, so its entry is not applied: `remove` the stray ones"
            ));
            continue;
        };
        if entry_of(&row.id, adjustments, subjects) != Some(id) {
            notices
                .push(format!("`{id}` is `{}`, whose other entry is applied instead: keep only one", row.id));
        } else if decision.add.is_some() && row.score.is_none() {
            notices.push(format!("`{id}` has no mark to add to: give it `set` or `file`"));
        }
    }
    notices
}

/// Takes the rows with these ids out of `rows`.
fn take_rows<'a>(
    rows: &mut BTreeMap<String, Report>,
    ids: impl IntoIterator<Item = &'a Spanned<String>>,
) -> Vec<Report> {
    let mut taken = Vec::new();
    for id in ids {
        if let Some(row) = rows.remove(id.get_ref()) {
            taken.push(row);
        }
    }
    taken
}

/// This is false when the decision names a `file`, and the row was graded from another.
pub fn was_graded_as_decided(report: &Report, decision: &Decision) -> bool {
    let Some(file) = &decision.file else { return true };
    report.notes.contains(&Note::ChosenFile { file: file.get_ref().clone() })
}
