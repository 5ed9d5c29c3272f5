//! The sentences about what the instructor decided.

use super::marks::no_mark;
use super::spelling::{decimal, points};
use crate::language::say;
use crate::report::{Adjustment, Change, Report};
use crate::sheet::Points;

pub fn dropped() -> String {
    say!("counts for nobody", "ne compte pour personne")
}

/// What the instructor decided, as far as it bears on this mark.
pub fn decisions(report: &Report) -> Vec<String> {
    let mut sentences = Vec::new();
    for question in &report.questions {
        for group in question.groups.iter().filter(|group| group.dropped) {
            sentences.push(dropped_group(&question.id, &group.name));
        }
    }
    if let Some(adjustment) = &report.adjustment {
        sentences.extend(adjusted(adjustment, report.earned));
    }
    sentences
}

fn dropped_group(question: &str, group: &str) -> String {
    say!(
        "The group {question} {group} counts for nobody: its points go to the others.",
        "Le groupe {question} {group} ne compte pour personne : ses points sont reportés sur les autres."
    )
}

fn adjusted(adjustment: &Adjustment, earned: Option<Points>) -> Vec<String> {
    let mut sentences = Vec::new();
    if let Some(origin) = origin(adjustment) {
        sentences.push(origin);
    }
    let earned = earned.map_or_else(no_mark, points);
    let everyones = say!("everyone's mark", "la note de tous");
    let teams = say!("the team's mark", "la note de l'équipe");
    let own = say!("the mark", "la note");
    sentences.extend(changed(&adjustment.everyone, &everyones, &earned));
    match adjustment.team.set {
        Some(mark) => sentences.extend(set_for_team(mark, &adjustment.team)),
        None => sentences.extend(changed(&adjustment.team, &teams, &earned)),
    }
    sentences.extend(changed(&adjustment.change, &own, &earned));
    add_full_stops(&mut sentences);
    sentences
}

/// A reason is as the teacher typed it, and must not run into the next sentence.
fn add_full_stops(sentences: &mut [String]) {
    let Some((_last, others)) = sentences.split_last_mut() else { return };
    for sentence in others {
        if sentence.ends_with(char::is_alphanumeric) {
            sentence.push('.');
        }
    }
}

/// Whose work this is, unless it is the student's own.
fn origin(adjustment: &Adjustment) -> Option<String> {
    if adjustment.is_absent {
        return Some(say!("No work was handed in.", "Aucun travail n'a été rendu."));
    }
    let id = adjustment.work_of.as_ref()?;
    if adjustment.is_member {
        return Some(say!(
            "This is the work handed in by your team, {id}.",
            "Il s'agit du travail rendu par votre équipe, {id}."
        ));
    }
    Some(say!(
        "This is the work handed in by your partner, {id}.",
        "Il s'agit du travail rendu par votre binôme, {id}."
    ))
}

fn set_for_team(mark: Points, change: &Change) -> Vec<String> {
    let mark = points(mark);
    let sentence = say!(
        "Your teacher set the team's mark to {mark} by hand.",
        "Votre enseignant a fixé la note de l'équipe à {mark} à la main."
    );
    with_reason(vec![sentence], change)
}

/// `whose` names the mark, as in `the team's mark`.
fn changed(change: &Change, whose: &str, earned: &str) -> Vec<String> {
    let mut sentences = Vec::new();
    if change.set.is_some() {
        sentences.push(say!(
            "Your teacher set this mark by hand.",
            "Votre enseignant a fixé cette note à la main."
        ));
    } else if let Some(amount) = amount(change) {
        sentences.push(say!(
            "Your teacher changed {whose} by {amount} (the code earned {earned}).",
            "Votre enseignant a ajusté {whose} : {amount} (le code obtient {earned})."
        ));
    }
    with_reason(sentences, change)
}

fn amount(change: &Change) -> Option<String> {
    if let Some(percent) = change.percent {
        let percent = decimal(&format!("{percent:+}"));
        return Some(say!("{percent}%", "{percent} %"));
    }
    change.add.map(|add| decimal(&format!("{add:+}")))
}

fn with_reason(mut sentences: Vec<String>, change: &Change) -> Vec<String> {
    let reason = &change.reason;
    if !reason.is_empty() {
        sentences.push(say!("Reason: {reason}", "Motif : {reason}"));
    }
    sentences
}
