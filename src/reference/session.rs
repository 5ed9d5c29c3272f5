//! Puts requests to the reference, and reads its replies.

use super::request::Request;
use super::step::Step;
use crate::error::{Error, Result};
use crate::language::say;
use crate::run::{Outcome, Stop};
use crate::sheet::{Compare, Judgement};
use crate::term::Term;

/// A request about printed terms.
pub type Asked<'a> = Request<'a, &'a str>;

/// What a checker makes of an answer.
pub enum Ruling {
    Accepted,
    Rejected(String),
    /// Running the answer used up the checker's time, stack or memory.
    Exhausted,
    /// Only the live reference can tell.
    Unknown,
}

/// One thread's line to a reference, live or recorded. A process starts when it is first needed.
pub trait Session {
    /// One outcome for each request.
    fn ask_all(&mut self, requests: &[Asked<'_>]) -> Result<Vec<Outcome>>;

    /// The live reference has a reply to everything, so a missing one is a fault of the course.
    fn is_live(&self) -> bool;

    /// Whether every reply so far would be the same another time.
    fn is_repeatable(&self) -> bool {
        true
    }

    /// Those of some drawn calls that may be cases of a question, with their answers. It takes the live
    /// reference to tell.
    fn samples(&mut self, _question: &str, _calls: &[String], _compare: &Compare) -> Result<Vec<Judgement>> {
        Ok(Vec::new())
    }

    fn ask(&mut self, request: Asked<'_>) -> Result<Outcome> {
        Ok(self.ask_all(&[request])?.remove(0))
    }

    /// The reply to a request that must have one.
    fn term(&mut self, request: Asked<'_>) -> Result<Term> {
        match self.ask(request)? {
            Ok(reply) => reply.parse().map_err(|_| unanswered(request, &Stop::AnswerTooLarge)),
            Err(stop) => Err(unanswered(request, &stop)),
        }
    }

    /// The term that a quotation spells.
    fn parse(&mut self, text: &str) -> Result<Term, String> {
        match self.term(Request::Parse(text)) {
            Ok(Term::Str(why)) => Err(why),
            Ok(list) => Ok(list.fields()),
            Err(error) if self.is_live() => Err(error.to_string()),
            Err(_) => Err(say!(
                "this handout knows only the quotations that it came with: write this with constructors",
                "ce projet ne sait lire que les expressions entre accolades qu'il contient déjà : écrivez celle-ci avec des constructeurs"
            )),
        }
    }

    /// Each term with quotations wherever the sheet has a concrete syntax, unless a recording lacks it.
    fn show(&mut self, terms: &[&str]) -> Result<Vec<Option<String>>> {
        let requests: Vec<Asked<'_>> = terms.iter().map(|term| Request::Show(*term)).collect();
        let mut shown = Vec::new();
        for outcome in self.ask_all(&requests)? {
            let reply = outcome.ok().and_then(|reply| reply.parse().ok());
            shown.push(match reply {
                Some(Term::Str(text)) => Some(text),
                _ => None,
            });
        }
        Ok(shown)
    }

    /// `term` with its quotations. It stays as it is if the reference cannot write them.
    fn quoted(&mut self, term: &str) -> Result<String> {
        let shown = self.show(&[term])?.remove(0);
        Ok(shown.unwrap_or_else(|| term.to_owned()))
    }

    /// What the sheet's checker makes of a student's `answer`.
    fn check(&mut self, call: &str, answer: &Term) -> Result<Ruling> {
        let answer = answer.to_string();
        let request = Request::Check(call, answer.as_str());
        // With the call beside it, the answer may be too large for a term.
        if request.to_string().parse::<Term>().is_err() {
            return Ok(Ruling::Exhausted);
        }
        match self.ask(request)? {
            Ok(reply) => match reply.parse() {
                Ok(Term::Str(why)) => Ok(Ruling::Rejected(why)),
                _ => Ok(Ruling::Accepted),
            },
            Err(_) if !self.is_live() => Ok(Ruling::Unknown),
            Err(stop) if stop.is_exhaustion() => Ok(Ruling::Exhausted),
            Err(stop) => Err(unanswered(request, &stop)),
        }
    }

    /// What the reference does on each call. A recording knows few of them.
    fn outcomes(&mut self, calls: &[&str]) -> Result<Vec<Outcome>> {
        let requests: Vec<Asked<'_>> = calls.iter().map(|call| Request::Answer(*call)).collect();
        self.ask_all(&requests)
    }

    /// The last step in the derivation of each call, where the sheet has one.
    fn steps(&mut self, calls: &[String]) -> Result<Vec<Option<Step>>> {
        let requests: Vec<Asked<'_>> = calls.iter().map(|call| Request::Rule(call.as_str())).collect();
        let mut steps = Vec::new();
        for (request, outcome) in requests.iter().zip(self.ask_all(&requests)?) {
            match outcome {
                Ok(reply) => steps.push(Step::read(&reply)),
                Err(stop @ Stop::Panic { .. }) => return Err(unanswered(*request, &stop)),
                Err(_) => steps.push(None),
            }
        }
        Ok(steps)
    }

    /// Those of `calls` that the sheet's `fairness.rs` allows in `question`.
    fn fair<'c>(&mut self, question: &str, calls: &'c [String]) -> Result<Vec<&'c str>> {
        let requests: Vec<Asked<'_>> =
            calls.iter().map(|call| Request::Fair(question, call.as_str())).collect();
        let mut fair = Vec::new();
        for (call, outcome) in calls.iter().zip(self.ask_all(&requests)?) {
            if outcome.as_deref() == Ok("true") {
                fair.push(call.as_str());
            }
        }
        Ok(fair)
    }

    /// Those that are fair and that the reference answers, with their answers.
    fn fair_judgements(&mut self, question: &str, calls: &[String]) -> Result<Vec<Judgement>> {
        let fair = self.fair(question, calls)?;
        let mut judgements = Vec::new();
        for (call, outcome) in fair.iter().zip(self.outcomes(&fair)?) {
            if let Ok(expect) = outcome {
                judgements.push(Judgement { call: call.to_string(), expect });
            }
        }
        Ok(judgements)
    }
}

pub fn unanswered(request: Asked<'_>, stop: &Stop) -> Error {
    Error::new(format!("the reference has no answer to `{:.200}`: {}", request.to_string(), cause(stop)))
}

/// What an author can do about a solution that was stopped in this way, if it is by a limit.
pub fn advice(stop: &Stop) -> Option<&'static str> {
    match stop {
        Stop::TimeLimit => Some(
            "The solution ran into the time limit. Code is built without optimisation unless sheet.toml has \
             `optimise = true`: set that, raise `time_ms` under [limits], or make the case smaller",
        ),
        Stop::MemoryLimit => Some(
            "The solution ran into the memory limit. Raise `memory_mib` under [limits] in sheet.toml, \
             or make the case smaller",
        ),
        Stop::StackOverflow => Some(
            "The solution ran into the limit on the stack. Raise `stack_mib` under [limits] in sheet.toml, \
             or make the case smaller",
        ),
        _ => None,
    }
}

/// Why the reference gave no answer.
pub fn cause(stop: &Stop) -> String {
    match stop {
        Stop::Panic { message, file, line } => format!("it panicked at {file}:{line}: {message}"),
        Stop::AnswerTooLarge => "its answer is too large, or nested too deep".to_owned(),
        Stop::NotStarted { .. } => "it is not written, or this handout does not carry it".to_owned(),
        Stop::StackOverflow => "it overflowed its stack".to_owned(),
        Stop::TimeLimit => "it ran out of time".to_owned(),
        Stop::MemoryLimit => "it ran out of memory".to_owned(),
        Stop::EarlyExit { code } => format!("it exited with code {code}"),
        Stop::Refused => "it asked for a socket or a process".to_owned(),
        Stop::Crash { .. } => "it crashed".to_owned(),
    }
}
