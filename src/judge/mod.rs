//! Decides each case, outside the student's process. No wording lives here.

mod blame;
pub mod diagnosis;
mod shrink;
mod trials;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

pub use blame::Culprit;

use crate::error::Result;
use crate::run::runner::{Record, Runner, Voice};
use crate::run::teacher::Session;
use crate::run::{Outcome, Stop};
use crate::sheet::{Case, DIVERGES, Group, Judgement, Origin, Points, Sheet, is_error};

/// Why a case did not pass.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Verdict {
    WrongAnswer {
        actual: String,
    },
    /// An earlier case of the group ran into a limit.
    Skipped,
    #[serde(untagged)]
    Stopped(Stop),
}

impl Verdict {
    pub const NOT_STARTED: Verdict = Verdict::Stopped(Stop::NotStarted);

    /// Whether the code did something wrong, as opposed to nothing.
    pub fn is_fault(&self) -> bool {
        !matches!(self, Verdict::Skipped | Verdict::Stopped(Stop::NotStarted))
    }
}

/// One case and what came of it.
pub struct Trial<'a> {
    pub case: &'a Case,
    /// `None` when it passed.
    pub verdict: Option<Verdict>,
    pub prints: String,
    pub culprit: Option<Culprit>,
}

/// One group and what came of it.
pub struct Hearing<'a> {
    pub group: &'a Group,
    pub trials: Vec<Trial<'a>>,
    pub passes: bool,
    /// A failing generated case, cut down, when no public case shows why the group fails.
    pub shrunk: Option<Shrunk>,
}

pub struct Shrunk {
    pub judgement: Judgement,
    pub verdict: Verdict,
    pub prints: String,
    pub culprit: Option<Culprit>,
}

/// Examines one program.
pub struct Judge<'a> {
    pub sheet: &'a Sheet,
    pub runner: Runner<'a>,
    pub teacher: Session<'a>,
}

impl<'a> Judge<'a> {
    /// Runs every case, blames the failures, and decides each group, in the sheet's order.
    pub fn hear(&mut self) -> Result<Vec<Hearing<'a>>> {
        let mut hearings = self.try_cases()?;
        self.blame_failures(&mut hearings)?;
        charge(&mut hearings);
        Ok(hearings)
    }

    /// Gives each group that fails without a public case to show a small generated one.
    pub fn shrink_failures(&mut self, hearings: &mut [Hearing<'_>]) -> Result<()> {
        let questions =
            self.sheet.questions.iter().flat_map(|question| question.groups.iter().map(|_| &question.id));
        let mut shown: BTreeSet<String> = BTreeSet::new();
        for hearing in hearings.iter() {
            shown.extend(hearing.failures(Origin::Public).filter_map(Trial::rule).map(str::to_owned));
        }
        for (hearing, question) in hearings.iter_mut().zip(questions) {
            if hearing.passes || hearing.failures(Origin::Public).next().is_some() {
                continue;
            }
            let known = |trial: &Trial<'_>| trial.rule().is_some_and(|rule| shown.contains(rule));
            let smallest = hearing.failures(Origin::Generated).min_by_key(|trial| {
                (known(trial), is_error(&trial.case.judgement.expect), trial.case.judgement.call.len())
            });
            hearing.shrunk = smallest.map(|trial| self.shrink(question, trial)).transpose()?;
            shown.extend(
                hearing.shrunk.iter().flat_map(|shrunk| &shrunk.culprit).map(|culprit| culprit.rule.clone()),
            );
        }
        Ok(())
    }

    /// Asks each call. There are fewer results than calls when the runner gave up.
    fn ask(
        &mut self,
        asked: &[&Judgement],
        voice: Voice,
        enough: impl Fn(Record) -> bool,
    ) -> Result<Vec<(Option<Verdict>, String)>> {
        let calls: Vec<&str> = asked.iter().map(|judgement| judgement.call.as_str()).collect();
        let replies = self.runner.ask(&calls, voice, enough)?;
        Ok(asked
            .iter()
            .zip(replies)
            .map(|(asked, reply)| (self.verdict(asked, reply.outcome), reply.prints))
            .collect())
    }

    /// `None` when `outcome` is the expected one.
    fn verdict(&self, Judgement { call, expect }: &Judgement, outcome: Outcome) -> Option<Verdict> {
        let compare = &self.sheet.compare;
        match outcome {
            Ok(actual) if expect == DIVERGES && compare.gives_up(&actual) => None,
            Ok(actual) if expect != DIVERGES && compare.accepts(call, expect, &actual) => None,
            Ok(mut actual) => {
                // Enough to show where it goes wrong; a class of runaway answers would fill the memory.
                if let Some((end, _)) = actual.char_indices().nth(expect.len() + 1000) {
                    actual.replace_range(end.., "…");
                }
                Some(Verdict::WrongAnswer { actual })
            }
            Err(stop) if expect == DIVERGES && stop.is_exhaustion() => None,
            Err(stop) => Some(Verdict::Stopped(stop)),
        }
    }
}

/// One mistake costs once: a generated case counts only if its rule has cost nothing yet.
fn charge(hearings: &mut [Hearing<'_>]) {
    let mut paid: BTreeSet<String> = BTreeSet::new();
    for hearing in hearings.iter().filter(|hearing| hearing.group.points > Points::ZERO) {
        let written = hearing.failures(Origin::Public).chain(hearing.failures(Origin::Hidden));
        paid.extend(
            written.filter_map(|trial| trial.rule().or(hearing.group.rule.as_deref())).map(str::to_owned),
        );
    }
    for hearing in hearings.iter_mut().filter(|hearing| hearing.passes) {
        let is_new = |trial: &Trial<'_>| trial.rule().is_none_or(|rule| !paid.contains(rule));
        let passes = !hearing.failures(Origin::Generated).any(is_new);
        hearing.passes = passes;
        if !passes && hearing.group.points > Points::ZERO {
            paid.extend(hearing.failures(Origin::Generated).filter_map(Trial::rule).map(str::to_owned));
        }
    }
}

/// The rules that the program gets wrong, in the order in which the sheet meets them.
pub fn blamed_rules(hearings: &[Hearing<'_>]) -> Vec<String> {
    let (mut trials, mut seen) =
        (Vec::from_iter(hearings.iter().flat_map(|hearing| &hearing.trials)), BTreeSet::new());
    trials.sort_by_key(|trial| trial.case.origin == Origin::Generated);
    let culprits =
        trials.into_iter().flat_map(|trial| &trial.culprit).filter(|culprit| culprit.verdict.is_fault());
    culprits.filter(|culprit| seen.insert(&culprit.rule)).map(|culprit| culprit.rule.clone()).collect()
}

impl<'a> Hearing<'a> {
    /// The cases of one origin that ran and did not pass.
    pub fn failures(&self, origin: Origin) -> impl Iterator<Item = &Trial<'a>> {
        let failed =
            |trial: &Trial<'_>| trial.verdict.as_ref().is_some_and(|verdict| *verdict != Verdict::Skipped);
        self.trials.iter().filter(move |trial| trial.case.origin == origin && failed(trial))
    }
}

impl Trial<'_> {
    /// The blamed rule.
    pub fn rule(&self) -> Option<&str> {
        self.culprit.as_ref().map(|culprit| culprit.rule.as_str())
    }
}
