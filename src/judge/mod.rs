//! Decides each case, outside the student's process. No wording lives here.

mod blame;
pub mod diagnosis;
mod shrink;
mod trials;
mod verdict;

use std::collections::BTreeSet;

pub use blame::Culprit;
pub use verdict::Verdict;

use crate::error::Result;
use crate::run::runner::Runner;
use crate::run::teacher::Session;
use crate::sheet::{Case, Group, Judgement, Origin, Points, Sheet, is_error};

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
    /// In a handout, the sheet's checker on the student's own functions.
    pub stand_in: Option<Session<'a>>,
    /// How often an answer has run the checker into a limit.
    pub exhausted_checks: usize,
}

impl<'a> Judge<'a> {
    /// Runs every case, blames the failures, and decides each group, in the sheet's order.
    pub fn hear(&mut self) -> Result<Vec<Hearing<'a>>> {
        let mut hearings = self.try_cases()?;
        self.blame_failures(&mut hearings)?;
        self.charge(&mut hearings)?;
        Ok(hearings)
    }

    /// One mistake costs once: a generated case counts only if its rule has cost nothing yet.
    fn charge(&mut self, hearings: &mut [Hearing<'_>]) -> Result<()> {
        let mut paid: BTreeSet<String> = BTreeSet::new();
        for hearing in hearings.iter().filter(|hearing| hearing.group.points > Points::ZERO) {
            let written = hearing.failures(Origin::Public).chain(hearing.failures(Origin::Hidden));
            paid.extend(
                written.filter_map(|trial| trial.rule().or(hearing.group.rule.as_deref())).map(str::to_owned),
            );
        }
        for hearing in hearings.iter_mut().filter(|hearing| hearing.passes) {
            let mut passes = true;
            for trial in hearing.failures(Origin::Generated) {
                passes = passes
                    && match trial.rule() {
                        Some(rule) => paid.contains(rule),
                        // Blame ran out of budget: the student has the benefit of the doubt.
                        None => self.uses_any(&trial.case.judgement.call, &Vec::from_iter(&paid))?,
                    };
            }
            hearing.passes = passes;
            if !passes && hearing.group.points > Points::ZERO {
                paid.extend(hearing.failures(Origin::Generated).filter_map(Trial::rule).map(str::to_owned));
            }
        }
        Ok(())
    }

    /// Whether the machine, and not the program, may be the cause of something that was heard.
    pub fn is_doubtful(&self) -> bool {
        self.runner.doubtful || self.teacher.is_doubtful()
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
