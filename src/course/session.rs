//! One thread's line to the live reference.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use crate::cache::policy::{self, Kept};
use crate::error::{Error, Result};
use crate::reference::Session;
use crate::reference::program::{replies, roomy_runner};
use crate::reference::request::Request;
use crate::reference::session::{Asked, cause, unanswered};
use crate::reference::step::judgements;
use crate::run::{HASH_SEEDS, Outcome, Program, Reply, Runner, Stop};
use crate::sheet::{Budget, Compare, DIVERGES, Judgement, PANICS, Sheet};

/// How many steps a sample may take, for each millisecond that a student has: about a thousandth of it.
const STEPS_PER_MS: i64 = 20;

/// The solution and its helpers, as one program.
pub struct Solution {
    /// `None` for a sheet that has no call.
    pub program: Option<Program>,
    /// What a student gets.
    pub budget: Budget,
    /// Whether a panic is an answer, as in ordinary Rust, and not a bug.
    pub may_panic: bool,
    /// While a handout is made, its replies by request.
    pub notes: Option<Mutex<BTreeMap<String, String>>>,
    /// Whether a known mistake could not be run. Reports may then lack a diagnosis, so none is cached.
    pub has_broken_mistake: AtomicBool,
}

pub struct LiveSession<'a> {
    solution: &'a Solution,
    runner: Runner<'a>,
    /// For samples, with a small share of what a student gets.
    frugal: Runner<'a>,
    /// How many samples have run the reference into a limit.
    pub exhausted_samples: usize,
}

impl LiveSession<'_> {
    pub fn new(solution: &Solution) -> LiveSession<'_> {
        let Solution { program, budget, .. } = solution;
        let tight = Budget {
            time: (budget.time / 20).max(Duration::from_millis(50)),
            stack: budget.stack / 8,
            memory: budget.memory / 16,
            answer: budget.answer / 64,
        };
        LiveSession {
            solution,
            runner: roomy_runner(program.as_ref(), *budget),
            frugal: Runner::of(program.as_ref(), tight),
            exhausted_samples: 0,
        }
    }

    /// The reference's answer, which is `Diverges` when it runs out of stack, memory or time.
    pub fn answer(&mut self, call: &str) -> Result<String> {
        match self.ask(Request::Answer(call))? {
            Ok(answer) => Ok(answer),
            Err(stop) if stop.is_exhaustion() => Ok(DIVERGES.to_owned()),
            Err(Stop::Panic { .. }) if self.solution.may_panic => Ok(PANICS.to_owned()),
            Err(stop) => Err(unanswered(Request::Answer(call), &stop)),
        }
    }

    /// `count` cases of `generate.rs` for `question`, the same for the same `seed`.
    pub fn generate(
        &mut self,
        sheet: &Sheet,
        question: &str,
        seed: i64,
        count: u16,
    ) -> Result<Vec<Judgement>> {
        let cases = match self.term(Request::Generate(question, seed, count.into())) {
            Ok(list) => judgements(&list),
            Err(error) => {
                self.require_answers_to_draws(sheet, question, seed, count)?;
                return Err(error);
            }
        };
        if cases.len() < count.into() {
            return Err(Error::new(format!(
                "generate.rs gave only {} different fair calls for {question}, not {count}",
                cases.len()
            )));
        }
        Ok(cases)
    }

    /// Asks the calls of `generate.rs` one by one, to name the one on which the reference fails.
    fn require_answers_to_draws(
        &mut self,
        sheet: &Sheet,
        question: &str,
        seed: i64,
        count: u16,
    ) -> Result<()> {
        let drawn = self.term(Request::Draw(question, seed, 10 * i64::from(count)))?;
        for call in drawn.parts() {
            let call = call.to_string();
            let mut outcome = self.ask(Request::Fair(question, &call))?;
            if outcome.as_deref() == Ok("true") {
                outcome = self.ask(Request::Answer(&call))?;
            }
            if let Err(stop) = outcome {
                return Err(Error::new(format!(
                    "the reference fails on a call of generate.rs, `{:.2000}`: {}",
                    sheet.written_call(&call),
                    cause(&stop)
                )));
            }
        }
        Ok(())
    }

    fn sample(&mut self, calls: &[&str], hash_seed: u8) -> Result<Vec<Reply>> {
        let steps = STEPS_PER_MS * self.solution.budget.time.as_millis() as i64;
        let requests: Vec<Asked<'_>> = calls.iter().map(|call| Request::Sample(*call, steps)).collect();
        self.frugal.hash_seed = hash_seed;
        replies(&mut self.frugal, &requests)
    }

    /// Those of `cases` whose answer is the same in every order of a hash table.
    fn steady(&mut self, mut cases: Vec<Judgement>, compare: &Compare) -> Result<Vec<Judgement>> {
        for hash_seed in 1..HASH_SEEDS {
            let calls: Vec<&str> = cases.iter().map(|case| case.call.as_str()).collect();
            let replies = self.sample(&calls, hash_seed)?;
            let mut kept = Vec::new();
            for (case, reply) in cases.into_iter().zip(replies) {
                if reply.outcome.is_ok_and(|answer| compare.accepts(&case.call, &case.expect, &answer)) {
                    kept.push(case);
                }
            }
            cases = kept;
        }
        Ok(cases)
    }
}

impl Session for LiveSession<'_> {
    fn ask_all(&mut self, requests: &[Asked<'_>]) -> Result<Vec<Outcome>> {
        let replies = replies(&mut self.runner, requests)?;
        let outcomes: Vec<Outcome> = replies.into_iter().map(|reply| reply.outcome).collect();
        if let Some(notes) = &self.solution.notes {
            let mut notes = notes.lock().expect("nothing panics with it");
            for (request, outcome) in requests.iter().zip(&outcomes) {
                if let Ok(reply) = outcome {
                    notes.insert(request.to_string(), reply.clone());
                }
            }
        }
        Ok(outcomes)
    }

    fn is_live(&self) -> bool {
        true
    }

    fn is_repeatable(&self) -> bool {
        let is_sound = self
            .runner
            .provenance()
            .is_none_or(|provenance| policy::why_not(Kept::Report, provenance).is_none());
        is_sound && !self.solution.has_broken_mistake.load(Relaxed)
    }

    /// It leaves out the calls on which the reference panics, comes near a limit, or depends on the order of
    /// a hash table.
    fn samples(&mut self, question: &str, calls: &[String], compare: &Compare) -> Result<Vec<Judgement>> {
        let fair = self.fair(question, calls)?;
        let mut answered = Vec::new();
        let mut hashing = Vec::new();
        for (call, reply) in fair.iter().zip(self.sample(&fair, 0)?) {
            match reply.outcome {
                Ok(expect) => {
                    let case = Judgement { call: call.to_string(), expect };
                    if reply.hashed {
                        hashing.push(case.clone());
                    }
                    answered.push((case, reply.hashed));
                }
                Err(stop) if stop.is_exhaustion() => self.exhausted_samples += 1,
                Err(_) => {}
            }
        }
        let steady = self.steady(hashing, compare)?;
        let mut kept = Vec::new();
        for (case, is_hashing) in answered {
            if !is_hashing || steady.iter().any(|other| other.call == case.call) {
                kept.push(case);
            }
        }
        Ok(kept)
    }
}
