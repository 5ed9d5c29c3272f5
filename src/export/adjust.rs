//! Applies the instructor's decisions to the rows. This can be undone, so a decision that is taken out of
//! `adjustments.toml` leaves nothing behind.

use std::collections::BTreeMap;
use std::mem;

use toml::Spanned;

use super::adjustments::{Adjustments, Decision};
use super::dropping::drop_groups;
use super::lookup;
use super::ruling::{self, Rulings};
use crate::report::intake::{Note, Sender};
use crate::report::{Adjustment, Problem, Report, Results};
use crate::sheet::Points;

/// Puts back the rows as the grader gave them.
pub fn undo(results: &mut Results) {
    let adjusted = mem::take(&mut results.submissions);
    results.submissions = adjusted.into_iter().filter_map(as_graded).collect();
    results.submissions.append(&mut results.removed);
    results.submissions.sort_by(|one, other| one.id.cmp(&other.id));
}

/// Gives `None` for a partner who handed in nothing, since the grader made no such row.
fn as_graded(mut report: Report) -> Option<Report> {
    if let Some(adjustment) = report.adjustment.take() {
        if adjustment.work_of.is_some() {
            return adjustment.own.map(|own| *own);
        }
        report.score = report.earned;
    }
    drop_groups(&mut report, &[]);
    Rulings::default().apply(&mut report);
    Some(report)
}

/// Gives what the instructor should know. The decisions must have been checked against these rows.
pub fn apply(adjustments: &Adjustments, results: &mut Results) -> Vec<String> {
    let mut notices = ruling::unused_calls(adjustments, &results.submissions);
    let mut rows = lookup::by_id(mem::take(&mut results.submissions));
    results.removed = take_rows(&mut rows, &adjustments.decisions.remove);
    let mut own_rows = lookup::by_id(take_rows(&mut rows, adjustments.decisions.partners()));

    let rulings = Rulings::of(adjustments);
    let mut partner_rows = Vec::new();
    for (id, report) in &mut rows {
        rulings.apply(report);
        drop_groups(report, &adjustments.decisions.drop);
        let Some(decision) = adjustments.of(id) else { continue };
        if !was_graded_as_decided(report, decision) {
            notices.push(format!("`{id}` was not graded from its `file`: grade it again"));
        }
        for partner in &decision.also {
            let partner = partner.get_ref();
            let own_row = own_rows.remove(partner);
            if own_row.is_none() {
                notices.push(format!("`{partner}` handed in nothing, and gets the mark of `{id}`"));
            }
            let partner_decision = adjustments.of(partner).unwrap_or(decision);
            partner_rows.push(partner_row(partner, own_row, report, partner_decision));
        }
        decide(report, decision);
        if decision.add.is_some() && report.score.is_none() {
            notices.push(format!("`{id}` has no mark to add to: give it `set` or `file`"));
        }
    }
    rows.extend(lookup::by_id(partner_rows));
    results.submissions = rows.into_values().collect();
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
fn was_graded_as_decided(report: &Report, decision: &Decision) -> bool {
    let Some(file) = &decision.file else { return true };
    report.notes.contains(&Note::ChosenFile { file: file.get_ref().clone() })
}

/// A copy of the row of the `leader`, who handed in the work. The partner's own row is kept inside it,
/// for [`undo`].
fn partner_row(id: &str, own_row: Option<Report>, leader: &Report, decision: &Decision) -> Report {
    let mut row = leader.clone();
    row.id = id.to_owned();
    row.sender = match &own_row {
        Some(own_row) => own_row.sender.clone(),
        None => sender_of(id, leader),
    };
    decide(&mut row, decision);
    let adjustment = row.adjustment.get_or_insert_default();
    adjustment.work_of = Some(leader.id.clone());
    adjustment.own = own_row.map(Box::new);
    row
}

/// A partner who handed in nothing is on the leader's platform, and has an id such as `Full Name_456`.
fn sender_of(id: &str, leader: &Report) -> Option<Sender> {
    let platform = leader.sender.as_ref()?.platform;
    let (name, number) = id.rsplit_once('_')?;
    let number = number.parse().ok()?;
    Some(Sender { platform, name: name.to_owned(), number: Some(number) })
}

/// Applies `add`, `set` and `reason`.
fn decide(report: &mut Report, decision: &Decision) {
    let add = decision.add.clone().map(Spanned::into_inner);
    let set = decision.set.clone().map(Spanned::into_inner);
    if add.is_none() && set.is_none() && decision.reason.is_empty() {
        return;
    }
    let has_no_mark = report.problem.as_ref().is_some_and(Problem::leaves_no_mark);
    report.earned = if has_no_mark { None } else { report.score };
    let bonus = add.unwrap_or(0.0);
    let with_bonus = report.earned.map(|earned| Points::rounded(earned.as_f64() + bonus));
    let score = set.or(with_bonus);
    report.score = score.map(|score| score.min(report.max_score));
    report.adjustment =
        Some(Adjustment { add, set, reason: decision.reason.clone(), ..Adjustment::default() });
}
