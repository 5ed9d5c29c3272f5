//! The sentences about what the instructor decided.

use super::marks::no_mark;
use super::spelling::{decimal, points};
use crate::language::say;
use crate::report::{Adjustment, Report};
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
    let Adjustment { add, set, reason, work_of, .. } = adjustment;
    let mut sentences = Vec::new();
    if let Some(id) = work_of {
        sentences.push(say!(
            "This is the work handed in by your partner, {id}.",
            "Il s'agit du travail rendu par votre binôme, {id}."
        ));
    }
    if set.is_some() {
        sentences.push(say!(
            "Your teacher set this mark by hand.",
            "Votre enseignant a fixé cette note à la main."
        ));
    } else if let Some(add) = add {
        let change = decimal(&format!("{add:+}"));
        let earned = earned.map_or_else(no_mark, points);
        sentences.push(say!(
            "Your teacher changed the mark by {change} (the code earned {earned}).",
            "Votre enseignant a modifié la note de {change} (le code obtient {earned})."
        ));
    }
    if !reason.is_empty() {
        sentences.push(say!("Reason: {reason}", "Motif : {reason}"));
    }
    sentences
}
