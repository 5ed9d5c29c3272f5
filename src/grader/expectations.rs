//! Holds each written `expect` against the reference, so that a wrong one never costs a right answer.

use super::ready::{Grader, Reference};
use crate::error::{Error, Result};
use crate::reference::session::{advice, cause};
use crate::run::{Outcome, Stop};
use crate::sheet::{Case, CaseKind, Compare, DIVERGES, Judgement, PANICS, Sheet, loosely, spelled};

/// How a case's `expect` stands to the reference's answer.
enum Agreement {
    Right,
    /// It can be read in two ways, as `Error "x"` can for a `Result` whose value has such a constructor.
    /// This is the reference's reading.
    Means(String),
    /// The reference gives `actual`. There is some advice if that is because of a limit.
    Wrong {
        actual: String,
        advice: Option<&'static str>,
    },
}

impl<R: Reference> Grader<R> {
    /// Takes the reference's reading of each `expect`. Gives an error for each one that the reference fails.
    pub fn settle_expectations(&mut self) -> Result<Vec<Error>> {
        self.sheet.require_expectations()?;
        let agreements = self.agreements()?;
        let mut faults = Vec::new();
        for (case, agreement) in self.sheet.calls().zip(&agreements) {
            if let Agreement::Wrong { actual, advice } = agreement {
                faults.push(disagreement(&self.sheet, case, actual, *advice));
            }
        }
        let groups = self.sheet.questions.iter_mut().flat_map(|question| &mut question.groups);
        let calls = groups.flat_map(|group| &mut group.cases).filter(|case| case.call().is_some());
        for (case, agreement) in calls.zip(agreements) {
            if let (Agreement::Means(expect), CaseKind::Call(judgement)) = (agreement, &mut case.kind) {
                judgement.expect = expect;
            }
        }
        Ok(faults)
    }

    /// One for each call, in order.
    fn agreements(&self) -> Result<Vec<Agreement>> {
        let compare = &self.sheet.compare;
        let mut calls: Vec<&str> = self.sheet.calls().map(|case| case.judgement().call.as_str()).collect();
        calls.retain(|call| !compare.is_checked(call));
        let mut reference = self.reference.consult();
        let mut outcomes = reference.outcomes(&calls)?.into_iter();

        let mut agreements = Vec::new();
        for case in self.sheet.calls() {
            let outcome = if compare.is_checked(&case.judgement().call) { None } else { outcomes.next() };
            let agreement = match outcome {
                Some(outcome) if outcome.is_ok() || reference.is_live() => {
                    agreement(compare, case.judgement(), outcome)
                }
                // The checker judges it, or a recording has nothing to add to it.
                _ => Agreement::Right,
            };
            agreements.push(agreement);
        }
        Ok(agreements)
    }
}

fn agreement(compare: &Compare, judgement: &Judgement, outcome: Outcome) -> Agreement {
    let Judgement { call, expect } = judgement;
    let advice = outcome.as_ref().err().and_then(advice);
    let actual = match outcome {
        Ok(answer) if expect == DIVERGES && compare.gives_up(&answer) => return Agreement::Right,
        Ok(answer) => answer,
        Err(stop) if stop.is_exhaustion() => DIVERGES.to_owned(),
        Err(Stop::Panic { .. }) if spelled(expect) == spelled(PANICS) => PANICS.to_owned(),
        Err(Stop::Panic { message, file, line }) => format!("a panic at {file}:{line}: {message}"),
        Err(stop) => format!("no answer: {}", cause(&stop)),
    };
    if compare.accepts(call, expect, &actual) {
        return Agreement::Right;
    }
    let loose_answer = loosely(&actual);
    let is_loose_spelling = loosely(expect) == *expect && loose_answer != actual;
    if is_loose_spelling && compare.accepts(call, expect, &loose_answer) {
        Agreement::Means(compare.canonical(call, &actual))
    } else {
        Agreement::Wrong { actual, advice }
    }
}

fn disagreement(sheet: &Sheet, case: &Case, actual: &str, advice: Option<&str>) -> Error {
    let Case { place, name, .. } = case;
    let judgement = case.judgement();
    let expect = sheet.written_answer(&judgement.call, &judgement.expect);
    let actual = sheet.written_answer(&judgement.call, actual);
    let fault = format!("{place}: `{name}` expects {expect:.300}, but the reference gives {actual:.300}");
    match advice {
        Some(advice) => Error::new(format!("{fault}\n{advice}")),
        None => Error::new(fault),
    }
}
