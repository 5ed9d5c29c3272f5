//! The reference and its helpers, as one program that the grader consults.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cache::Key;
use super::compiler::{Built, Compiler, Program};
use super::hooks::{self, Checker};
use super::runner::{Record, Runner, Voice};
use super::source::Source;
use super::{Outcome, Stop, recording};
use crate::error::{Error, Result};
use crate::sheet::course::Material;
use crate::sheet::signature::Signature;
use crate::sheet::{Budget, Compare, DIVERGES, Judgement, Manifest};
use crate::term::Term;

/// One inference: a rule, and what it asks to be shown first.
#[derive(Debug, Clone)]
pub struct Step {
    pub rule: String,
    pub premises: Vec<Judgement>,
}

/// What a checker makes of an answer.
pub enum Ruling {
    Accepted,
    Rejected(String),
    /// Running the answer used up the checker's time, stack or memory.
    Exhausted,
    /// Only the reference can tell, and it is not here.
    Unknown,
}

pub struct Teacher {
    /// `None` in a handout, which knows only what was recorded.
    program: Option<(Program, Budget)>,
    /// False when a student's code stands in for the reference.
    trusted: bool,
    /// In a handout, all that it knows. While one is made, all that has been asked.
    recorded: Option<Mutex<BTreeMap<String, String>>>,
}

impl Teacher {
    pub fn build(material: &Material, compiler: &Compiler) -> Result<Teacher> {
        let budget = Manifest::read(material)?.0.limits.budget();
        let built = compiler.program(&hooks::reference(material)?, false)?;
        let program = built.map_err(|refusal| refusal.in_course(&material.private("")))?;
        Ok(Teacher::running(program, budget, true))
    }

    /// The sheet's public checker, on a student's own functions.
    pub fn stand_in(
        source: &Source,
        checker: &Checker,
        compiler: &Compiler,
        budget: Budget,
    ) -> Built<Teacher> {
        let built = compiler.program(&checker.around(source), false)?;
        Ok(built.map(|program| Teacher::running(program, budget, false)))
    }

    fn running(program: Program, budget: Budget, trusted: bool) -> Teacher {
        // The helpers do more than any one call, and `tme eval` is asked larger things than cases.
        let budget = Budget {
            time: budget.time * 5,
            stack: budget.stack * 8,
            memory: budget.memory * 4,
            answer: 64 << 20,
        };
        Teacher { program: Some((program, budget)), trusted, recorded: None }
    }

    pub fn recorded(text: &str) -> Teacher {
        let replies = recording::read(text).map(|(request, reply)| (request.to_owned(), reply.to_owned()));
        Teacher { program: None, trusted: false, recorded: Some(Mutex::new(replies.collect())) }
    }

    /// Keeps every reply from now on, for [`Teacher::recording`].
    pub fn record(&mut self) {
        self.recorded = Some(Mutex::default());
    }

    /// The recorded reply to `request`.
    pub fn recall(&self, request: &str) -> Option<String> {
        self.replies()?.get(request).cloned()
    }

    /// The recorded replies, without the reference's own wording of what `compare` leaves open.
    pub fn recording(&self, compare: &Compare) -> BTreeMap<String, String> {
        let neutral = |reply: &str| {
            let Step { rule, premises } = step(reply)?;
            let pair = |Judgement { call, expect }| {
                let expect = compare.canonical(&call, &expect);
                Term::Tuple(vec![Term::Str(call), Term::Str(expect)])
            };
            Some(
                Term::Tuple(vec![Term::Str(rule), Term::List(premises.into_iter().map(pair).collect())])
                    .to_string(),
            )
        };
        let mut replies = self.replies().as_deref().cloned().unwrap_or_default();
        // A checked answer may be most of a solution.
        replies.retain(|request, _| !request.starts_with("tme_check"));
        for (_, reply) in replies.iter_mut().filter(|(request, _)| request.starts_with("tme_rule")) {
            *reply = neutral(reply).unwrap_or_else(|| reply.clone());
        }
        replies
    }

    fn replies(&self) -> Option<MutexGuard<'_, BTreeMap<String, String>>> {
        Some(self.recorded.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// One thread's line to the teacher. The process starts when it is first needed.
    pub fn session(&self) -> Session<'_> {
        Session {
            teacher: self,
            runner: self.program.as_ref().map(|(program, budget)| Runner::new(program, *budget)),
        }
    }
}

pub struct Session<'a> {
    teacher: &'a Teacher,
    runner: Option<Runner<'a>>,
}

impl Session<'_> {
    pub fn signature(&mut self) -> Result<Signature> {
        let reply = self.term("tme_signature ()")?;
        Signature::read(&reply).ok_or_else(|| Error::new(format!("cannot read the API's types in `{reply}`")))
    }

    /// The term that a quotation spells.
    pub fn quote(&mut self, text: &str) -> Result<Term, String> {
        let request = format!("tme_parse {}", Term::Str(text.to_owned()));
        if self.runner.is_none() && self.teacher.recall(&request).is_none() {
            return Err(
                "a handout knows only the quotations that it came with: write this with constructors"
                    .to_owned(),
            );
        }
        let reply = self.term(&request).map_err(|error| error.to_string())?;
        match (reply.head(), reply.parts()) {
            (Some("Error"), [Term::Str(why)]) => Err(why.clone()),
            _ => Ok(reply),
        }
    }

    /// `call`, with quotations wherever the sheet has a concrete syntax.
    pub fn show(&mut self, call: &str) -> Result<String> {
        Ok(self.try_show(call)?.unwrap_or_else(|| call.to_owned()))
    }

    /// The same for any text, unless it is no term or a handout does not know it.
    pub fn try_show(&mut self, term: &str) -> Result<Option<String>> {
        Ok(match self.outcome(&format!("tme_show ({term})"))?.as_deref().map(str::parse) {
            Ok(Ok(Term::Str(shown))) => Some(shown),
            _ => None,
        })
    }

    /// What the sheet's checker makes of a student's `answer`.
    pub fn check(&mut self, call: &str, answer: &Term) -> Result<Ruling> {
        let request = format!("tme_check ({call}) ({answer})");
        if request.parse::<Term>().is_err() {
            return Ok(Ruling::Exhausted);
        }
        match &self.outcome(&request)? {
            Ok(reply) => Ok(match reply.parse() {
                Ok(Term::Str(why)) => Ruling::Rejected(why),
                _ => Ruling::Accepted,
            }),
            Err(_) if !self.teacher.trusted => Ok(Ruling::Unknown),
            Err(stop) if stop.is_exhaustion() => Ok(Ruling::Exhausted),
            Err(stop) => Err(failed(&request, stop)),
        }
    }

    /// The reference's answer, which is `Diverges` when it runs out of stack, memory or time.
    pub fn answer(&mut self, call: &str) -> Result<String> {
        match &self.outcome(call)? {
            Ok(answer) => Ok(answer.clone()),
            Err(stop) if stop.is_exhaustion() => Ok(DIVERGES.to_owned()),
            Err(stop) => Err(failed(call, stop)),
        }
    }

    /// The last step in the derivation of each call, where the sheet has one.
    pub fn steps(&mut self, calls: &[String]) -> Result<Vec<Option<Step>>> {
        let requests: Vec<String> = calls.iter().map(|call| format!("tme_rule ({call})")).collect();
        let step = |(request, outcome): (&String, Outcome)| match &outcome {
            Ok(reply) => Ok(step(reply)),
            Err(stop @ Stop::Panic { .. }) => Err(failed(request, stop)),
            Err(_) => Ok(None),
        };
        requests.iter().zip(self.outcomes(&requests)?).map(step).collect()
    }

    /// Those of `calls` that may be cases of `question`, with their answers.
    pub fn fair_judgements(&mut self, question: &str, calls: &[String]) -> Result<Vec<Judgement>> {
        let requests: Vec<String> =
            calls.iter().map(|call| format!("tme_fair \"{question}\" ({call})")).collect();
        let fair =
            calls.iter().zip(self.outcomes(&requests)?).filter(|(_, reply)| reply.as_deref() == Ok("true"));
        let fair: Vec<String> = fair.map(|(call, _)| call.clone()).collect();
        let answers = self.outcomes(&fair)?;
        let judgement = |(call, answer): (String, Outcome)| Some(Judgement { call, expect: answer.ok()? });
        Ok(fair.into_iter().zip(answers).filter_map(judgement).collect())
    }

    /// `count` cases for `question`, the same for the same `label`.
    pub fn generate(&mut self, question: &str, label: &str, count: u16) -> Result<Vec<Judgement>> {
        let seed =
            i64::from_str_radix(&Key::default().and(label).hex()[..15], 16).expect("these are hex digits");
        let cases = judgements(&self.term(&format!("tme_generate \"{question}\" {seed} {count}"))?);
        if cases.len() < count.into() {
            return Err(Error::new(format!(
                "generate.rs gave only {} different fair calls for {question}, not {count}",
                cases.len()
            )));
        }
        Ok(cases)
    }

    fn term(&mut self, request: &str) -> Result<Term> {
        match &self.outcome(request)? {
            Ok(reply) => reply.parse().map_err(|_| failed(request, &Stop::AnswerTooLarge)),
            Err(stop) => Err(failed(request, stop)),
        }
    }

    /// Whether the machine may be the cause of some reply.
    pub fn is_doubtful(&self) -> bool {
        self.runner.as_ref().is_some_and(|runner| runner.doubtful)
    }

    fn outcome(&mut self, request: &str) -> Result<Outcome> {
        Ok(self.outcomes(&[request.to_owned()])?.remove(0))
    }

    fn outcomes(&mut self, requests: &[String]) -> Result<Vec<Outcome>> {
        let Some(runner) = &mut self.runner else {
            return Ok(requests
                .iter()
                .map(|request| self.teacher.recall(request).ok_or(Stop::NotStarted))
                .collect());
        };
        let (asked, mut outcomes) = (Vec::from_iter(requests.iter().map(String::as_str)), Vec::new());
        while outcomes.len() < asked.len() {
            let replies = runner.ask(&asked[outcomes.len()..], Voice::Quiet, |_| true)?;
            outcomes.extend(replies.into_iter().map(|reply| reply.outcome));
            // The teacher's patience does not wear out.
            runner.record = Record::default();
        }
        if let Some(mut recorded) = self.teacher.replies() {
            recorded.extend(
                requests
                    .iter()
                    .zip(&outcomes)
                    .flat_map(|(request, outcome)| Some((request.clone(), outcome.clone().ok()?))),
            );
        }
        Ok(outcomes)
    }
}

fn step(reply: &str) -> Option<Step> {
    match reply.parse::<Term>().ok()?.parts() {
        [Term::Str(rule), premises] => Some(Step { rule: rule.clone(), premises: judgements(premises) }),
        _ => None,
    }
}

fn judgements(list: &Term) -> Vec<Judgement> {
    let judgement = |pair: &Term| match pair.parts() {
        [Term::Str(call), Term::Str(expect)] => {
            Some(Judgement { call: call.clone(), expect: expect.clone() })
        }
        _ => None,
    };
    list.parts().iter().filter_map(judgement).collect()
}

fn failed(request: &str, stop: &Stop) -> Error {
    let cause = match stop {
        Stop::Panic { message, file, line } => format!("it panicked at {file}:{line}: {message}"),
        Stop::AnswerTooLarge => "its answer is too large, or nested too deep".to_owned(),
        Stop::NotStarted => "it is not written, or this handout does not carry it".to_owned(),
        other => format!("{other:?}"),
    };
    Error::new(format!("the reference has no answer to `{request:.200}`: {cause}"))
}
