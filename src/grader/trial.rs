//! Calls that earn nothing: a student's own cases, and what they try by hand.

use super::{Build, Grader};
use crate::error::Result;
use crate::judge::{Details, Example, Judge, Verdict};
use crate::reference::Reference;
use crate::report::{Failure, Line, Problem};
use crate::run::{Reply, Voice};
use crate::rust::Source;
use crate::sheet::{Case, DIVERGES, Judgement};

/// What came of one such case.
pub struct Trial {
    pub failure: Option<Failure>,
    pub prints: String,
}

/// What came of a call for which nothing is expected, as it is shown.
pub struct Answer {
    pub call: String,
    /// An answer is a `WrongAnswer` here.
    pub verdict: Verdict,
    pub prints: String,
    pub lines: Vec<Line>,
}

impl Grader {
    /// Nothing, if `source` gives no program.
    pub fn try_cases(&self, source: &Source, cases: &[&Case]) -> Result<Vec<Trial>> {
        let (Build::Whole(program) | Build::Repaired(program, ..)) = self.build(source)? else {
            return Ok(Vec::new());
        };
        let stand_in = self.stand_in(source)?;
        let mut judge = Judge { stand_in: stand_in.as_ref().map(Reference::session), ..self.judge(&program) };
        let results = judge.each_alone(&Vec::from_iter(cases.iter().map(|case| &case.judgement)))?;
        let examples = Vec::from_iter(cases.iter().zip(&results).map(|(case, (verdict, prints))| {
            Some(Example {
                name: Some(&case.name),
                judgement: &case.judgement,
                verdict: verdict.as_ref()?,
                prints,
                blamed: None,
            })
        }));
        let mut failures =
            self.write(&mut judge, source, &Vec::from_iter(examples.iter().flatten().copied()))?.into_iter();
        let trial = |(verdict, prints): &(Option<Verdict>, String)| Trial {
            failure: verdict.as_ref().and_then(|_| failures.next()),
            prints: prints.clone(),
        };
        Ok(results.iter().map(trial).collect())
    }

    /// The answers of `source`, and what kept all or part of it from running.
    pub fn try_calls(&self, source: &Source, calls: &[String]) -> Result<(Vec<Answer>, Option<Problem>)> {
        let (program, problem) = match self.build(source)? {
            Build::Whole(program) => (program, None),
            Build::Repaired(program, problem, _) => (program, Some(problem)),
            Build::Refused(problem) => return Ok((Vec::new(), Some(problem))),
        };
        let mut judge = self.judge(&program);
        let replies =
            judge.runner.ask(&Vec::from_iter(calls.iter().map(String::as_str)), Voice::Loud, |_| false)?;
        let asked = Vec::from_iter(
            calls.iter().map(|call| Judgement { call: call.clone(), expect: DIVERGES.to_owned() }),
        );
        let verdict = |reply: &Reply| {
            reply.outcome.clone().map_or_else(Verdict::Stopped, |actual| Verdict::WrongAnswer { actual })
        };
        let verdicts = Vec::from_iter(replies.iter().map(verdict));
        let example = |rank: usize| Example {
            name: None,
            judgement: &asked[rank],
            verdict: &verdicts[rank],
            prints: &replies[rank].prints,
            blamed: None,
        };
        let written = self.write(&mut judge, source, &Vec::from_iter((0..replies.len()).map(example)))?;
        let answer = |Failure { call, verdict, prints, lines, .. }| Answer { call, verdict, prints, lines };
        Ok((written.into_iter().map(answer).collect(), problem))
    }

    fn write(
        &self,
        judge: &mut Judge<'_>,
        source: &Source,
        examples: &[Example<'_>],
    ) -> Result<Vec<Failure>> {
        let judgements = Vec::from_iter(examples.iter().map(|example| example.judgement));
        let quotations =
            judge.quotations(&judgements, examples.iter().filter_map(|example| example.verdict.answer()))?;
        let (details, traces) =
            (Details { quotations, ..Details::default() }, self.traces(source, examples)?);
        let mut failures =
            Vec::from_iter(examples.iter().map(|example| Failure::of(*example, &self.sheet, &details)));
        failures.iter_mut().for_each(|failure| traces.add_lines(failure));
        Ok(failures)
    }
}
