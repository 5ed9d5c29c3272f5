//! Cases that earn nothing: a student's own cases, and what they try by hand.

use super::build::Builder;
use super::cuts::Cuts;
use super::ready::{Grader, Reference};
use crate::error::Result;
use crate::judge::results::CaseResult;
use crate::judge::{Example, Judge};
use crate::report::{Failure, Line, Problem};
use crate::run::{Capture, Outcome, never};
use crate::rust::Source;
use crate::sheet::{Case, Judgement};

/// What came of one such case.
pub struct CaseOutcome {
    pub failure: Option<Failure>,
    pub prints: String,
}

/// What came of a call for which nothing is expected, written as it is shown.
pub struct TriedCall {
    pub call: String,
    pub outcome: Outcome,
    pub prints: String,
    pub lines: Vec<Line>,
}

impl<R: Reference> Grader<R> {
    /// One outcome for each of the `cases`, or none if `source` cannot be built.
    pub fn try_cases(&self, source: &Source, cases: &[&Case]) -> Result<Vec<CaseOutcome>> {
        let mut calls = cases.to_vec();
        calls.retain(|case| case.call().is_some());
        let needs_package = calls.len() < cases.len();
        let mut build = Builder { needs_package, ..self.builder() }.build(source)?;
        if !build.runs() {
            return Ok(Vec::new());
        }
        let source = &build.source.clone();
        let cuts = build.cuts.clone();
        let stand_in = R::stand_in(self, build.buildable())?;
        let mut judge = self.judge_beside(&mut build, stand_in.as_ref());
        let mut outcomes_of_calls = self.outcomes_of_calls(&mut judge, source, &cuts, &calls)?.into_iter();
        let mut outcomes = Vec::new();
        for case in cases {
            let outcome = match self.outcome_of_process(&mut judge, source, &cuts, case)? {
                Some(outcome) => outcome,
                None => outcomes_of_calls.next().expect("any other case is a call"),
            };
            outcomes.push(outcome);
        }
        Ok(outcomes)
    }

    /// `None` for a call.
    fn outcome_of_process(
        &self,
        judge: &mut Judge<'_>,
        source: &Source,
        cuts: &Cuts,
        case: &Case,
    ) -> Result<Option<CaseOutcome>> {
        let Some(processes) = &mut judge.processes else { return Ok(None) };
        let Some(observation) = processes.ask(case)? else { return Ok(None) };
        // A failure does not tell where its case is, so the sheet's first group stands in.
        let mut result = CaseResult::not_run(case, &self.sheet.questions[0], 0);
        result.verdict = observation.verdict;
        result.prints = observation.prints;
        result.lines = observation.lines;
        Ok(Some(CaseOutcome { failure: self.process_failure(&result, source, cuts), prints: result.prints }))
    }

    fn outcomes_of_calls(
        &self,
        judge: &mut Judge<'_>,
        source: &Source,
        cuts: &Cuts,
        cases: &[&Case],
    ) -> Result<Vec<CaseOutcome>> {
        if cases.is_empty() {
            return Ok(Vec::new());
        }
        let judgements: Vec<&Judgement> = cases.iter().map(|case| case.judgement()).collect();
        let answers = judge.ask_every(&judgements)?;

        let mut examples = Vec::new();
        for (case, answer) in cases.iter().zip(&answers) {
            if let Some(verdict) = &answer.verdict {
                let name = Some(case.name.as_str());
                examples.push(Example {
                    name,
                    judgement: case.judgement(),
                    verdict,
                    prints: &answer.prints,
                    blamed: None,
                });
            }
        }
        let mut failures = self.written_failures(judge, source, cuts, &examples)?.into_iter();
        let mut outcomes = Vec::new();
        for answer in answers {
            let failure = if answer.verdict.is_some() { failures.next() } else { None };
            outcomes.push(CaseOutcome { failure, prints: answer.prints });
        }
        Ok(outcomes)
    }

    /// The answers of `source`, and what kept all or part of it from running.
    pub fn try_calls(&self, source: &Source, calls: &[String]) -> Result<(Vec<TriedCall>, Option<Problem>)> {
        let mut build = self.builder().build(source)?;
        let source = &build.source.clone();
        let cuts = build.cuts.clone();
        let mut tried = Vec::new();
        if build.runs() {
            let mut judge = self.judge(&mut build);
            for call in calls {
                tried.push(self.try_call(&mut judge, source, &cuts, call)?);
            }
        }
        Ok((tried, build.problem))
    }

    fn try_call(&self, judge: &mut Judge<'_>, source: &Source, cuts: &Cuts, call: &str) -> Result<TriedCall> {
        let reply = judge.runner.ask(&[call], Capture::Prints, never)?.remove(0);
        let quoted_call = judge.reference.quoted(call)?;
        // A parser's answer is a tree, which its own syntax would hide.
        let quotes_answer = self.sheet.quote_answers || quoted_call != call;
        let mut lines = Vec::new();
        let outcome = match reply.outcome {
            Ok(answer) => {
                let shown = if quotes_answer { judge.reference.quoted(&answer)? } else { answer };
                Ok(self.sheet.written_answer(call, &shown))
            }
            Err(mut stop) => {
                cuts.mark(&mut stop);
                let traces = self.traces_of(source, &[(&stop, call)])?;
                lines = traces.lines(&stop);
                traces.drop_foreign_place(&mut stop);
                Err(stop)
            }
        };
        let call = self.sheet.written_call(&quoted_call);
        Ok(TriedCall { call, outcome, prints: reply.prints, lines })
    }
}
