//! Applies the instructor's decisions to the rows. It can be undone, so a decision that goes leaves nothing behind.

use std::collections::BTreeMap;

use super::adjustments::{Adjustments, Decision, group_name, is_same_group, quoted, to_paste};
use crate::language::say;
use crate::report::intake::{Cause, Note, Platform, Sender};
use crate::report::{Adjustment, Problem, QuestionReport, Report, Results};
use crate::sheet::Points;

/// The rows as the grader gave them.
pub fn undo(results: &mut Results) {
    let graded = |mut report: Report| match report.adjustment.take() {
        Some(Adjustment { work_of: Some(_), own, .. }) => own.map(|own| *own),
        adjustment => {
            report.score = if adjustment.is_some() { report.earned } else { report.score };
            drop_groups(&mut report, &|_| false);
            Some(report)
        }
    };
    results.submissions =
        results.submissions.drain(..).filter_map(graded).chain(results.removed.drain(..)).collect();
    results.submissions.sort_by(|one, other| one.id.cmp(&other.id));
}

/// The decisions must have been checked against these rows. Gives what the instructor should know.
pub fn apply(adjustments: &Adjustments, results: &mut Results) -> Vec<String> {
    let (decisions, mut notices) = (&adjustments.decisions, Vec::new());
    let mut rows =
        BTreeMap::from_iter(results.submissions.drain(..).map(|report| (report.id.clone(), report)));
    results.removed = decisions.remove.iter().filter_map(|id| rows.remove(id.get_ref())).collect();
    let partners = decisions.student.values().flat_map(|decision| &decision.also);
    let mut own = BTreeMap::from_iter(partners.filter_map(|id| rows.remove_entry(id.get_ref())));
    let is_dropped = |name: &str| decisions.drop.iter().any(|dropped| is_same_group(dropped.get_ref(), name));
    let mut shared = Vec::new();
    for (id, report) in &mut rows {
        drop_groups(report, &is_dropped);
        let Some(decision) = adjustments.of(id) else { continue };
        let chosen = report
            .notes
            .iter()
            .find_map(|note| if let Note::ChosenFile { file } = note { Some(file) } else { None });
        if decision.file.as_ref().is_some_and(|file| Some(file.get_ref()) != chosen) {
            notices.push(format!("`{id}` was not graded from its `file`: grade it again"));
        }
        for partner in decision.also.iter().map(|partner| partner.get_ref()) {
            let own = own.remove(partner).map(Box::new);
            notices.extend(
                own.is_none().then(|| format!("`{partner}` handed in nothing, and gets the mark of `{id}`")),
            );
            let sender = own.as_ref().map_or_else(|| sender_of(partner, report), |own| own.sender.clone());
            let mut copy = Report { id: partner.clone(), sender, ..report.clone() };
            decide(&mut copy, adjustments.of(partner).unwrap_or(decision));
            copy.adjustment =
                Some(Adjustment { work_of: Some(id.clone()), own, ..copy.adjustment.unwrap_or_default() });
            shared.push((partner.clone(), copy));
        }
        decide(report, decision);
        if decision.add.is_some() && report.score.is_none() {
            notices.push(format!("`{id}` has no mark to add to: give it `set` or `file`"));
        }
    }
    results.submissions = BTreeMap::from_iter(rows.into_iter().chain(shared)).into_values().collect();
    notices
}

fn decide(report: &mut Report, Decision { add, set, reason, .. }: &Decision) {
    let (add, set) = (add.as_ref().map(|add| *add.get_ref()), set.as_ref().map(|set| *set.get_ref()));
    if add.is_some() || set.is_some() || !reason.is_empty() {
        report.earned =
            report.score.filter(|_| !report.problem.as_ref().is_some_and(Problem::leaves_no_mark));
        let added = report.earned.map(|earned| Points::rounded(earned.as_f64() + add.unwrap_or(0.0)));
        report.score = set.or(added).map(|score| score.min(report.max_score));
        report.adjustment = Some(Adjustment { add, set, reason: reason.clone(), ..Adjustment::default() });
    }
}

/// A partner who handed in nothing is on the same platform, and an id ends with its number there.
fn sender_of(id: &str, leader: &Report) -> Option<Sender> {
    let platform = leader.sender.as_ref().map_or(Platform::Moodle, |sender| sender.platform);
    let (name, number) = id.rsplit_once('_').filter(|_| leader.sender.is_some())?;
    Some(Sender { platform, name: name.to_owned(), number: Some(number.parse().ok()?) })
}

/// Each question keeps its points. One with no group left gets the share that the others earn.
fn drop_groups(report: &mut Report, is_dropped: &dyn Fn(&str) -> bool) {
    let mut has_changed = false;
    for question in &mut report.questions {
        for group in &mut question.groups {
            let dropped = is_dropped(&group_name(&question.id, &group.name));
            has_changed |= std::mem::replace(&mut group.dropped, dropped) != dropped;
        }
    }
    if !has_changed {
        return;
    }
    let share = |question: &QuestionReport| {
        let kept = || question.groups.iter().filter(|group| !group.dropped);
        let most: Points = kept().map(|group| group.max_score).sum();
        (most > Points::ZERO)
            .then(|| kept().map(|group| group.score).sum::<Points>().as_f64() / most.as_f64())
    };
    let weighed =
        report.questions.iter().filter_map(|question| Some((share(question)?, question.max_score.as_f64())));
    let (earned, most) =
        weighed.fold((0.0, 0.0), |(earned, most), (share, points)| (earned + share * points, most + points));
    for question in &mut report.questions {
        let share = share(question).unwrap_or(if most > 0.0 { earned / most } else { 0.0 });
        question.score = Some(Points::rounded(share * question.max_score.as_f64()));
    }
    let penalty =
        if let Some(Problem::PartlyBuilt { penalty, .. }) = report.problem { penalty } else { Points::ZERO };
    report.score = report
        .questions
        .iter()
        .map(|question| question.score)
        .sum::<Option<Points>>()
        .map(|sum| crate::judge::total(sum, penalty));
    report.earned = report.score;
}

/// The lines that would settle what is open about `report`.
pub fn suggestion(report: &Report) -> String {
    let choice = |files: &[String]| {
        let others =
            String::from_iter(files.iter().skip(1).map(|file| format!("# file = {}\n", quoted(file))));
        format!("file = {}\n{others}", quoted(files.first().map_or("", String::as_str)))
    };
    let set_aside = report
        .notes
        .iter()
        .find_map(|note| if let Note::SetAside { files } = note { Some(files) } else { None });
    let lines = match (&report.problem, set_aside) {
        (Some(Problem::Intake(Cause::SeveralCandidates { files })), _) => choice(files),
        _ if report.score.is_some() && report.notes.contains(&Note::Late) => {
            format!("add = -1\nreason = {}\n", quoted(&say!("handed in late", "rendu en retard")))
        }
        (None, Some(files)) => choice(files),
        _ => format!(
            "set = {}\nreason = {}\n",
            report.score.unwrap_or_default(),
            quoted(&say!("marked by hand", "corrigé à la main"))
        ),
    };
    to_paste(&report.id, &lines)
}
