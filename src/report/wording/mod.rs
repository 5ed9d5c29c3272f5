//! Every sentence that a student reads, in each language.

pub mod failure;
#[cfg(feature = "instructor")]
pub mod grading;
pub mod intake;
pub mod lab;
pub mod problem;

pub use problem::{problem, repairs, status};

use super::{Adjustment, Failure, GroupReport, QuestionReport, Report};
use crate::language::{Language, say};
use crate::sheet::Points;

pub fn not_started() -> String {
    say!("not started", "pas commencé")
}

pub fn unchecked() -> String {
    say!("checked at grading", "vérifié à la correction")
}

pub fn no_mark() -> String {
    say!("no mark", "pas de note")
}

pub fn diagnosis(mistake: &str) -> String {
    say!(
        "Your answers match a known mistake: {mistake}",
        "Vos réponses correspondent à une erreur connue : {mistake}"
    )
}

pub fn points(points: Points) -> String {
    points.to_string().replace('.', &say!(".", ","))
}

fn out_of(score: Points, most: Points) -> String {
    format!("{} / {}", points(score), points(most))
}

pub fn mark(report: &Report) -> String {
    report.score.map_or_else(no_mark, |score| out_of(score, report.max_score))
}

/// `name: text`, as the language spaces it.
pub fn titled(name: &str, text: &str) -> String {
    say!("{name}: {text}", "{name} : {text}")
}

/// What the instructor decided, as far as it bears on this mark.
pub fn decisions(report: &Report) -> Vec<String> {
    let mut sentences = Vec::new();
    for question in &report.questions {
        sentences.extend(question.groups.iter().filter(|group| group.dropped).map(|group| {
            say!(
                "The group {} {} counts for nobody: its points go to the others.",
                "Le groupe {} {} ne compte pour personne : ses points sont reportés sur les autres.",
                question.id,
                group.name
            )
        }));
    }
    let Some(Adjustment { add, set, reason, work_of, .. }) = &report.adjustment else { return sentences };
    sentences.extend(work_of.iter().map(|id| {
        say!(
            "This is the work handed in by your partner, {id}.",
            "Il s'agit du travail rendu par votre binôme, {id}."
        )
    }));
    let earned = report.earned.map_or_else(no_mark, points);
    sentences.extend(match (set, add) {
        (Some(_), _) => {
            Some(say!("Your teacher set this mark by hand.", "Votre enseignant a fixé cette note à la main."))
        }
        (_, Some(add)) => {
            let change = format!("{add:+}").replace('.', &say!(".", ","));
            Some(say!(
                "Your teacher changed the mark by {change} (the code earned {earned}).",
                "Votre enseignant a modifié la note de {change} (le code obtient {earned})."
            ))
        }
        _ => None,
    });
    sentences.extend((!reason.is_empty()).then(|| say!("Reason: {reason}", "Motif : {reason}")));
    sentences
}

pub fn dropped() -> String {
    say!("counts for nobody", "ne compte pour personne")
}

pub fn question_mark(question: &QuestionReport) -> String {
    match question.score {
        _ if question.optional => say!("optional", "facultatif"),
        Some(score) => out_of(score, question.max_score),
        None => no_mark(),
    }
}

pub fn progress(question: &QuestionReport) -> String {
    let generated = |count: fn(&GroupReport) -> usize| question.groups.iter().map(count).sum::<usize>();
    let (passed, cases) = question.tally();
    let mut parts = vec![match (cases, generated(|group| group.generated.cases)) {
        _ if question.not_started() => return not_started(),
        (0, 0) => return String::new(),
        (0, all) => {
            let (passed, s) = (all - generated(|group| group.generated.failed), s(all));
            return say!(
                "{passed} of {all} generated case{s} pass",
                "cas générés réussis : {passed} sur {all}"
            );
        }
        _ if question.unchecked() == cases => return unchecked(),
        _ => {
            let (all_s, s) = (s(cases), s(passed));
            say!("{passed} of {cases} case{all_s} pass", "{passed} cas réussi{s} sur {cases}")
        }
    }];
    let (skipped, left) = (question.skipped(), question.unchecked());
    parts.extend((skipped > 0).then(|| say!("{skipped} not run", "{skipped} sans exécution")));
    parts.extend((left > 0).then(|| say!("{left} checked at grading", "{left} à vérifier à la correction")));
    let counted = generated(|group| if group.passes() { 0 } else { group.generated.failed });
    parts.extend(match (counted, generated(|group| group.generated.failed)) {
        (_, 0) => None,
        (0, free) => {
            Some(say!("{} at no further cost", "{}, sans autre perte de points", generated_failures(free)))
        }
        (_, all) => Some(generated_failures(all)),
    });
    parts.join(&say!("; ", " ; "))
}

pub fn group_heading(question: &QuestionReport, group: &GroupReport) -> String {
    let rule = group.rule.as_ref().map_or(String::new(), |rule| format!(" ({rule})"));
    let mark = if question.optional { question_mark(question) } else { out_of(group.score, group.max_score) };
    titled(&format!("{} {}{rule}", question.id, group.name), &mark)
}

/// The failures of a group beyond those that are shown, and its cases that did not run.
pub fn more_failures(group: &GroupReport, shown: &[&Failure]) -> Option<String> {
    let (skipped, hidden) = (group.skipped(), group.hidden_failures.len());
    let public = group.failures.len() + group.hidden_skipped.len() - skipped - shown.len();
    let mut counts = Vec::new();
    counts.extend((public > 0).then(|| say!("{public} public case{}", "{public} cas public{}", s(public))));
    counts.extend((hidden > 0).then(|| say!("{hidden} hidden case{}", "{hidden} cas caché{}", s(hidden))));
    let failed = (!counts.is_empty()).then(|| match shown {
        [] => say!("Not passed: {}.", "En échec : {}.", counts.join(", ")),
        _ => say!("Also not passed: {}.", "Également en échec : {}.", counts.join(", ")),
    });
    let skipped = (skipped > 0).then(|| {
        say!(
            "Not run, after that limit: {skipped} case{}.",
            "Après cette limite, {skipped} cas non exécuté{}.",
            s(skipped)
        )
    });
    Some(Vec::from_iter(failed.into_iter().chain(skipped)).join(" ")).filter(|text| !text.is_empty())
}

pub fn generated_failures(n: usize) -> String {
    say!("{n} generated failure{}", "{n} cas généré{} en échec", s(n))
}

/// The ending of a plural. Zero is singular in French.
pub fn s(n: usize) -> &'static str {
    if n == 1 || n == 0 && Language::current() == Language::French { "" } else { "s" }
}
