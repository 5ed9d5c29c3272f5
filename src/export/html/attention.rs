//! The submissions that a teacher should look at before giving out marks.

use std::collections::{BTreeMap, BTreeSet};

use minijinja::{Value, context};

use crate::export::adjust::suggestion;
use crate::export::page_path::link;
use crate::language::say;
use crate::report::intake::Note;
use crate::report::{Report, Results, Status, wording};

/// The most urgent first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    NoMark,
    Refused,
    NotGraded,
    Late,
    PartlyBuilt,
    OtherCases,
    NoSandbox,
    Noted,
}

impl Reason {
    fn heading(self) -> String {
        match self {
            Reason::NoMark => say!("No mark: the grader failed", "Pas de note : le correcteur a échoué"),
            Reason::Refused => {
                say!("No mark: the work was not read", "Pas de note : le travail n'a pas été lu")
            }
            Reason::Late => say!("Late", "En retard"),
            Reason::NotGraded => {
                say!("Zero, since no case could run", "Zéro, car aucun cas n'a pu être exécuté")
            }
            Reason::PartlyBuilt => say!("Partly built", "Compilés en partie"),
            Reason::OtherCases => say!(
                "Graded with other cases than the latest run",
                "Corrigés avec d'autres cas que la dernière fois"
            ),
            Reason::NoSandbox => say!("Graded without the sandbox", "Corrigés sans bac à sable"),
            Reason::Noted => say!("Guesses and notes", "Suppositions et remarques"),
        }
    }
}

/// By reason, then by what the student is told, so that a sentence is not repeated for each.
pub fn of(results: &Results) -> Value {
    let mut found: BTreeMap<Reason, BTreeMap<String, BTreeSet<&str>>> = BTreeMap::new();
    for report in &results.submissions {
        for (reason, told) in reasons(results, report) {
            found.entry(reason).or_default().entry(told).or_default().insert(&report.id);
        }
    }
    let distinct = |ids: &mut dyn Iterator<Item = &BTreeSet<&str>>| BTreeSet::from_iter(ids.flatten()).len();
    let suggestions =
        BTreeMap::from_iter(results.submissions.iter().map(|report| (report.id.as_str(), report)));
    let entry = |reason: Reason, (told, ids): (&String, &BTreeSet<&str>)| {
        let pages = ids.iter().map(|id| context! { id => *id, link => link(id) });
        // These two are settled by grading again.
        let open = ids.iter().filter(|_| !matches!(reason, Reason::OtherCases | Reason::NoSandbox));
        let lines = Vec::from_iter(open.map(|id| suggestion(suggestions[id]))).join("\n");
        context! { told, pages => Value::from_iter(pages), lines }
    };
    let reasons = found.iter().map(|(reason, entries)| {
        context! {
            heading => reason.heading(),
            count => distinct(&mut entries.values()),
            entries => Value::from_iter(entries.iter().map(|found| entry(*reason, found))),
        }
    });
    context! {
        count => distinct(&mut found.values().flat_map(BTreeMap::values)),
        reasons => Value::from_iter(reasons),
    }
}

fn reasons(results: &Results, report: &Report) -> Vec<(Reason, String)> {
    let mut reasons = Vec::new();
    let is_open = report.adjustment.is_none() || report.score.is_none();
    if let Some(problem) = report.problem.as_ref().filter(|_| is_open) {
        let reason = match report.status {
            Status::GraderError => Reason::NoMark,
            _ if report.score.is_none() => Reason::Refused,
            Status::BuildFailed | Status::Empty | Status::Refused => Reason::NotGraded,
            Status::PartlyBuilt | Status::Graded => Reason::PartlyBuilt,
        };
        reasons.push((reason, wording::problem(problem).0));
    }
    reasons.extend((report.cases != results.cases).then_some((Reason::OtherCases, String::new())));
    reasons.extend((!report.sandbox).then_some((Reason::NoSandbox, String::new())));
    let notes = report.notes.iter().filter(|note| is_open && !matches!(note, Note::ChosenFile { .. }));
    reasons.extend(notes.map(|note| {
        (if *note == Note::Late { Reason::Late } else { Reason::Noted }, wording::intake::note(note))
    }));
    reasons
}
