//! The submissions that a teacher should look at before giving out marks.

use std::collections::{BTreeMap, BTreeSet};

use minijinja::{Value, context};

use super::links::links;
use super::repair_cost;
use crate::export::adjustments::{late_penalty, mended_file, suggestion};
use crate::export::late::Delays;
use crate::export::page_path::file_name;
use crate::export::{findings, lookup};
use crate::judge::Verdict;
use crate::report::intake::Note;
use crate::report::wording::grading::class::{self as words, Concern};
use crate::report::{Adjustment, Report, Results, Status, wording};
use crate::run::Stop;

/// What the folder of results knows about its rows, beyond their reports.
pub struct Reminders {
    pub delays: Delays,
    /// The ids of the rows whose work has changed since their decision.
    pub outdated: Vec<String>,
}

/// The others are settled by grading again, or by editing a decision.
fn is_settled_by_a_new_decision(concern: Concern) -> bool {
    !matches!(concern, Concern::OtherCases | Concern::NoSandbox | Concern::OutdatedDecision)
}

/// One concern about one submission.
struct Alert<'a> {
    report: &'a Report,
    concern: Concern,
    /// What the student is told about it, which may be nothing.
    told: String,
}

pub fn of(results: &Results, reminders: &Reminders) -> Value {
    let mut alerts = Vec::new();
    for report in &results.submissions {
        if reminders.outdated.contains(&report.id) {
            alerts.push(outdated_decision(report));
        }
        alerts.extend(alerts_about(report, &results.cases, &reminders.delays));
    }
    let count = count_submissions(&alerts);
    let mut by_concern: BTreeMap<Concern, Vec<Alert<'_>>> = BTreeMap::new();
    for alert in alerts {
        by_concern.entry(alert.concern).or_default().push(alert);
    }
    let concerns: Value = by_concern.iter().map(|(concern, alerts)| section(*concern, alerts)).collect();
    context! { count, concerns, undecided => findings::count_undecided(results) }
}

fn count_submissions(alerts: &[Alert<'_>]) -> usize {
    let ids: BTreeSet<&String> = alerts.iter().map(|alert| &alert.report.id).collect();
    ids.len()
}

type ReportsById<'a> = BTreeMap<&'a str, &'a Report>;

/// The submissions that are told the same are listed together, so that the sentence is shown once.
fn section(concern: Concern, alerts: &[Alert<'_>]) -> Value {
    let mut by_sentence: BTreeMap<&str, ReportsById<'_>> = BTreeMap::new();
    for alert in alerts {
        let reports = by_sentence.entry(&alert.told).or_default();
        reports.insert(&alert.report.id, alert.report);
    }
    let entries: Value = if concern == Concern::CostlyRepair {
        alerts.iter().map(|alert| costly_repair(alert.report)).collect()
    } else {
        by_sentence.iter().map(|(told, reports)| entry(concern, told, reports)).collect()
    };
    context! { heading => concern.heading(), count => count_submissions(alerts), entries }
}

fn entry(concern: Concern, told: &str, reports: &ReportsById<'_>) -> Value {
    let mut suggestions = Vec::new();
    if concern == Concern::Late {
        suggestions = reports.values().map(|report| late_penalty(report)).collect();
    } else if is_settled_by_a_new_decision(concern) {
        suggestions = reports.values().map(|report| suggestion(report)).collect();
    }
    let advice: Vec<String> = Vec::new();
    context! { told, advice, pages => links(reports.keys().copied()), lines => suggestions.join("\n") }
}

/// Gives the lines to mend, and the way to grade a mended copy.
fn costly_repair(report: &Report) -> Value {
    let lost = wording::points(repair_cost::points_lost(report));
    let graded = format!("sources/{}", file_name(&report.id));
    let mended = format!("mended/{}", file_name(&report.id));
    let mut advice = report.problem.as_ref().map(wording::repairs).unwrap_or_default();
    advice.push(words::how_to_mend(&lost, &graded, &mended));
    context! { told => "", advice, pages => links([report.id.as_str()]), lines => mended_file(report, &mended) }
}

fn outdated_decision(report: &Report) -> Alert<'_> {
    let told = words::outdated_decision();
    Alert { report, concern: Concern::OutdatedDecision, told }
}

fn told_about(note: &Note, delay: Option<&String>) -> String {
    match (note, delay) {
        (Note::Late, Some(delay)) => words::late_by(delay),
        _ => wording::intake::note(note),
    }
}

fn alerts_about<'a>(report: &'a Report, latest_cases: &str, delays: &Delays) -> Vec<Alert<'a>> {
    let mut alerts = Vec::new();
    if report.cases != latest_cases {
        alerts.push(Alert { report, concern: Concern::OtherCases, told: String::new() });
    }
    if !report.sandbox {
        alerts.push(Alert { report, concern: Concern::NoSandbox, told: String::new() });
    }
    // A decision that leaves a mark shows that the teacher has looked at the rest.
    if report.adjustment.as_ref().is_some_and(Adjustment::is_personal) && report.score.is_some() {
        return alerts;
    }
    if let Some(problem) = &report.problem {
        let told = words::problem(problem);
        alerts.push(Alert { report, concern: concern_of_problem(report), told });
    }
    for concern in concerns_of_failures(report) {
        alerts.push(Alert { report, concern, told: String::new() });
    }
    for note in &report.notes {
        let concern = match note {
            // These follow from the teacher's own choices.
            Note::ChosenFile { .. } | Note::GradedCommit { .. } => continue,
            Note::Late | Note::LaterCommits { .. } => Concern::Late,
            Note::UntouchedStarter => Concern::Untouched,
            _ => Concern::Noted,
        };
        alerts.push(Alert { report, concern, told: told_about(note, delays.get(&report.id)) });
    }
    alerts
}

/// These failures may hide right work, as when a function was only renamed.
fn concerns_of_failures(report: &Report) -> BTreeSet<Concern> {
    let mut concerns = BTreeSet::new();
    let groups = lookup::groups(report).filter(|group| !group.dropped);
    for failure in groups.flat_map(|group| &group.failures) {
        let is_not_built = matches!(failure.verdict, Verdict::DoesNotCompile { .. } | Verdict::CompilerLimit);
        // Code that had to be repaired is listed for that already.
        if is_not_built && report.problem.is_none() {
            concerns.insert(Concern::CasesDoNotCompile);
        }
        if failure.verdict == Verdict::Stopped(Stop::Refused) {
            concerns.insert(Concern::RefusedOperation);
        }
    }
    concerns
}

fn concern_of_problem(report: &Report) -> Concern {
    if report.score.is_none() && report.status != Status::GraderError {
        return Concern::NotRead;
    }
    if repair_cost::is_high(report) {
        return Concern::CostlyRepair;
    }
    match report.status {
        Status::GraderError => Concern::GraderFailed,
        Status::BuildFailed | Status::Empty | Status::Refused => Concern::NothingRan,
        Status::PartlyBuilt | Status::Graded => Concern::PartlyBuilt,
    }
}
