//! Puts requests to the reference, and reads its replies.

use std::time::Duration;

use super::request::Request;
use super::{Recording, Reference};
use crate::cache::policy::{self, Kept};
use crate::error::{Error, Result};
use crate::language::say;
use crate::run::{HASH_SEEDS, Outcome, Record, Reply, Runner, Stop, Voice};
use crate::sheet::{Budget, Compare, DIVERGES, Judgement};
use crate::term::Term;

/// How many steps a sample may take, for each millisecond that a student has: about a thousandth of it.
const STEPS_PER_MS: i64 = 20;

type Asked<'a> = Request<'a, &'a str>;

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
    /// Only the live reference can tell.
    Unknown,
}

/// What came of calls that were drawn at random.
pub struct Samples {
    pub kept: Vec<Judgement>,
    /// How many others ran the reference into a limit.
    pub exhaustions: usize,
}

pub struct Session<'a> {
    reference: &'a Reference,
    /// `None` for a recording that is all there is.
    runner: Option<Runner<'a>>,
    /// For samples: a small share of what a student gets, and how many steps they may take.
    frugal: Option<(Runner<'a>, i64)>,
}

impl<'a> Session<'a> {
    pub(super) fn new(reference: &'a Reference) -> Session<'a> {
        let runner = match reference {
            Reference::Recorded { syntax: None, .. } => None,
            // The helpers do more than any one call, and `tme eval` is asked larger things than cases.
            Reference::Live { program, budget, .. }
            | Reference::StandIn { program, budget }
            | Reference::Recorded { syntax: Some(program), budget, .. } => {
                let Budget { time, stack, memory, .. } = *budget;
                let roomy = Budget { time: time * 5, stack: stack * 8, memory: memory * 4, answer: 64 << 20 };
                Some(Runner::new(program, roomy))
            }
        };
        let frugal = match reference {
            Reference::Live { program, budget, .. } => {
                let Budget { time, stack, memory, answer } = *budget;
                let tight = Budget {
                    time: (time / 20).max(Duration::from_millis(50)),
                    stack: stack / 8,
                    memory: memory / 16,
                    answer: answer / 64,
                };
                Some((Runner::new(program, tight), STEPS_PER_MS * time.as_millis() as i64))
            }
            _ => None,
        };
        Session { reference, runner, frugal }
    }

    /// The term that a quotation spells.
    pub fn parse(&mut self, text: &str) -> Result<Term, String> {
        let reply = self.term(Request::Parse(text)).map_err(|error| match self.reference {
            Reference::Recorded { .. } => say!(
                "this handout knows only the quotations that it came with: write this with constructors",
                "ce projet ne connaît que ses propres citations : écrivez ceci avec des constructeurs"
            ),
            _ => error.to_string(),
        })?;
        match reply {
            Term::Str(why) => Err(why),
            list => Ok(list.fields()),
        }
    }

    /// Each term with quotations wherever the sheet has a concrete syntax, unless a recording lacks it.
    pub fn show(&mut self, terms: &[&str]) -> Result<Vec<Option<String>>> {
        let shown = |outcome: Outcome| match outcome.ok()?.parse() {
            Ok(Term::Str(shown)) => Some(shown),
            _ => None,
        };
        Ok(self.ask_all(terms.iter().copied().map(Request::Show))?.into_iter().map(shown).collect())
    }

    /// What the sheet's checker makes of a student's `answer`.
    pub fn check(&mut self, call: &str, answer: &Term) -> Result<Ruling> {
        let answer = answer.to_string();
        let request = Request::Check(call, &answer);
        if request.to_string().parse::<Term>().is_err() {
            return Ok(Ruling::Exhausted);
        }
        match &self.ask(request)? {
            Ok(reply) => Ok(match reply.parse() {
                Ok(Term::Str(why)) => Ruling::Rejected(why),
                _ => Ruling::Accepted,
            }),
            Err(_) if !matches!(self.reference, Reference::Live { .. }) => Ok(Ruling::Unknown),
            Err(stop) if stop.is_exhaustion() => Ok(Ruling::Exhausted),
            Err(stop) => Err(failed(request, stop)),
        }
    }

    /// The reference's answer, which is `Diverges` when it runs out of stack, memory or time.
    pub fn answer(&mut self, call: &str) -> Result<String> {
        match self.ask(Request::Answer(call))? {
            Ok(answer) => Ok(answer),
            Err(stop) if stop.is_exhaustion() => Ok(DIVERGES.to_owned()),
            Err(Stop::Panic { .. }) if matches!(self.reference, Reference::Live { may_panic: true, .. }) => {
                Ok(crate::sheet::PANICS.to_owned())
            }
            Err(stop) => Err(failed(Request::Answer(call), &stop)),
        }
    }

    /// What the reference does on each call. A recording knows few of them.
    pub fn outcomes(&mut self, calls: &[&str]) -> Result<Vec<Outcome>> {
        self.ask_all(calls.iter().copied().map(Request::Answer))
    }

    /// The last step in the derivation of each call, where the sheet has one.
    pub fn steps(&mut self, calls: &[String]) -> Result<Vec<Option<Step>>> {
        let requests = calls.iter().map(|call| Request::Rule(call.as_str()));
        let step = |(request, outcome): (Asked<'_>, Outcome)| match &outcome {
            Ok(reply) => Ok(Step::read(reply)),
            Err(stop @ Stop::Panic { .. }) => Err(failed(request, stop)),
            Err(_) => Ok(None),
        };
        requests.clone().zip(self.ask_all(requests)?).map(step).collect()
    }

    /// Those of `calls` that may be cases of `question`, with their answers.
    pub fn fair_judgements(&mut self, question: &str, calls: &[String]) -> Result<Vec<Judgement>> {
        let fair = self.fair(question, calls)?;
        let answers = self.outcomes(&fair)?;
        let judgement =
            |(call, answer): (&str, Outcome)| Some(Judgement { call: call.to_owned(), expect: answer.ok()? });
        Ok(fair.into_iter().zip(answers).filter_map(judgement).collect())
    }

    fn fair<'c>(&mut self, question: &str, calls: &'c [String]) -> Result<Vec<&'c str>> {
        let replies = self.ask_all(calls.iter().map(|call| Request::Fair(question, call.as_str())))?;
        Ok(calls
            .iter()
            .zip(replies)
            .filter(|(_, reply)| reply.as_deref() == Ok("true"))
            .map(|(call, _)| call.as_str())
            .collect())
    }

    /// The same, without the calls on which the reference panics, comes near a limit, or depends on
    /// the order of a hash table.
    pub fn samples(&mut self, question: &str, calls: &[String], compare: &Compare) -> Result<Samples> {
        let fair = self.fair(question, calls)?;
        let Some((runner, steps)) = &mut self.frugal else {
            return Ok(Samples { kept: Vec::new(), exhaustions: 0 });
        };
        let mut ask = |calls: &[&str], seed: u8| {
            runner.hash_seed = seed;
            replies(
                runner,
                &Vec::from_iter(calls.iter().map(|call| Request::Sample(call, *steps).to_string())),
            )
        };
        let mut first = ask(&fair, 0)?;
        let exhaustions =
            first.iter().filter(|reply| reply.outcome.as_ref().is_err_and(Stop::is_exhaustion)).count();
        for seed in 1..HASH_SEEDS {
            let hashing =
                fair.iter().zip(&mut first).filter(|(_, reply)| reply.hashed && reply.outcome.is_ok());
            let (again, firsts): (Vec<&str>, Vec<_>) = hashing.unzip();
            for ((call, first), other) in again.iter().zip(firsts).zip(ask(&again, seed)?) {
                if !matches!((&first.outcome, &other.outcome), (Ok(one), Ok(other)) if compare.accepts(call, one, other))
                {
                    first.outcome = Err(Stop::MISSING);
                }
            }
        }
        let judgement = |(call, reply): (&str, Reply)| {
            Some(Judgement { call: call.to_owned(), expect: reply.outcome.ok()? })
        };
        Ok(Samples { kept: fair.into_iter().zip(first).filter_map(judgement).collect(), exhaustions })
    }

    /// `count` cases of `generate.rs` for `question`, the same for the same `seed`. `written` spells a call.
    #[cfg(not(feature = "handout"))]
    pub fn generate(
        &mut self,
        question: &str,
        seed: i64,
        count: u16,
        written: &dyn Fn(&str) -> String,
    ) -> Result<Vec<Judgement>> {
        let generated = self.term(Request::Generate(question, seed, count.into())).or_else(|error| {
            for call in self
                .term(Request::Draw(question, seed, 10 * i64::from(count)))?
                .parts()
                .iter()
                .map(Term::to_string)
            {
                let outcome = match self.ask(Request::Fair(question, &call))? {
                    Ok(fair) if fair == "true" => self.ask(Request::Answer(&call))?,
                    other => other,
                };
                if let Err(stop) = outcome {
                    return Err(Error::new(format!(
                        "the reference fails on a call of generate.rs, `{:.2000}`: {}",
                        written(&call),
                        cause(&stop)
                    )));
                }
            }
            Err(error)
        });
        let cases = judgements(&generated?);
        if cases.len() < count.into() {
            return Err(Error::new(format!(
                "generate.rs gave only {} different fair calls for {question}, not {count}",
                cases.len()
            )));
        }
        Ok(cases)
    }

    /// Whether every reply so far would be the same another time.
    pub fn is_repeatable(&self) -> bool {
        self.runner.as_ref().is_none_or(|runner| policy::why_not(Kept::Report, runner.provenance()).is_none())
    }

    fn term(&mut self, request: Asked<'_>) -> Result<Term> {
        match &self.ask(request)? {
            Ok(reply) => reply.parse().map_err(|_| failed(request, &Stop::AnswerTooLarge)),
            Err(stop) => Err(failed(request, stop)),
        }
    }

    fn ask(&mut self, request: Asked<'_>) -> Result<Outcome> {
        Ok(self.ask_all([request])?.remove(0))
    }

    fn ask_all<'r>(&mut self, requests: impl IntoIterator<Item = Asked<'r>>) -> Result<Vec<Outcome>> {
        if let Reference::Recorded { recording, .. } = self.reference {
            return self.recorded(recording, requests);
        }
        let lines: Vec<String> = requests.into_iter().map(|request| request.to_string()).collect();
        let runner = self.runner.as_mut().expect("only a recording has none");
        let outcomes = Vec::from_iter(replies(runner, &lines)?.into_iter().map(|reply| reply.outcome));
        if let Reference::Live { notes: Some(notes), .. } = self.reference {
            let replies = lines
                .into_iter()
                .zip(&outcomes)
                .flat_map(|(line, outcome)| Some((line, outcome.clone().ok()?)));
            notes.lock().expect("nothing panics with it").0.extend(replies);
        }
        Ok(outcomes)
    }

    fn recorded<'r>(
        &mut self,
        recording: &Recording,
        requests: impl IntoIterator<Item = Asked<'r>>,
    ) -> Result<Vec<Outcome>> {
        let (mut outcomes, mut ranks, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
        for (rank, request) in requests.into_iter().enumerate() {
            let line = request.to_string();
            outcomes.push(recording.0.get(&line).cloned().ok_or(Stop::MISSING));
            if outcomes[rank].is_err() && matches!(request, Request::Parse(_) | Request::Show(_)) {
                ranks.push(rank);
                unknown.push(line);
            }
        }
        if let Some(syntax) = &mut self.runner {
            ranks
                .into_iter()
                .zip(replies(syntax, &unknown)?)
                .for_each(|(rank, reply)| outcomes[rank] = reply.outcome);
        }
        Ok(outcomes)
    }
}

fn replies(runner: &mut Runner<'_>, lines: &[String]) -> Result<Vec<Reply>> {
    let (asked, mut replies) = (Vec::from_iter(lines.iter().map(String::as_str)), Vec::new());
    while replies.len() < asked.len() {
        replies.extend(runner.ask(&asked[replies.len()..], Voice::Quiet, |_| true)?);
        // The reference's time does not shrink after a limit, as a submission's does.
        runner.record = Record::default();
    }
    Ok(replies)
}

impl Step {
    pub(super) fn read(reply: &str) -> Option<Step> {
        match reply.parse::<Term>().ok()?.parts() {
            [Term::Str(rule), premises] => Some(Step { rule: rule.clone(), premises: judgements(premises) }),
            _ => None,
        }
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

fn failed(request: Asked<'_>, stop: &Stop) -> Error {
    Error::new(format!("the reference has no answer to `{:.200}`: {}", request.to_string(), cause(stop)))
}

fn cause(stop: &Stop) -> String {
    match stop {
        Stop::Panic { message, file, line } => format!("it panicked at {file}:{line}: {message}"),
        Stop::AnswerTooLarge => "its answer is too large, or nested too deep".to_owned(),
        Stop::NotStarted { .. } => "it is not written, or this handout does not carry it".to_owned(),
        Stop::StackOverflow => "it overflowed its stack".to_owned(),
        Stop::TimeLimit => "it ran out of time".to_owned(),
        Stop::MemoryLimit => "it ran out of memory".to_owned(),
        other => format!("{other:?}"),
    }
}
