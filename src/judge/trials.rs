//! Runs a sheet's cases, in an order that keeps hidden ones hidden.

use super::{Verdict, verdict};
use crate::error::Result;
use crate::run::runner::{Runner, Voice};
use crate::sheet::{Case, DIVERGES, Origin, Sheet};

/// One case and what came of it.
pub struct Trial<'a> {
    pub case: &'a Case,
    /// `None` when it passed.
    pub verdict: Option<Verdict>,
    pub prints: String,
}

/// The trials of each group, in the sheet's order.
pub fn try_cases<'a>(sheet: &'a Sheet, runner: &mut Runner<'_>) -> Result<Vec<Vec<Trial<'a>>>> {
    let skipped = |case| Trial { case, verdict: Some(Verdict::Skipped), prints: String::new() };
    let mut groups: Vec<Vec<Trial<'a>>> =
        sheet.groups().map(|group| group.cases.iter().map(skipped).collect()).collect();
    let mut given_up = vec![false; groups.len()];
    for origin in [Origin::Public, Origin::Hidden] {
        let voice = if origin == Origin::Public { Voice::Loud } else { Voice::Quiet };
        for (trials, given_up) in groups.iter_mut().zip(&mut given_up).filter(|(_, given_up)| !**given_up) {
            let ending =
                |trial: &&mut Trial<'_>| trial.case.origin == origin && trial.case.expect != DIVERGES;
            *given_up = try_batch(sheet, runner, trials.iter_mut().filter(ending).collect(), voice)?;
        }
        // A process that has seen hidden calls could print them under a later case.
        runner.forget();
    }
    for (trials, _) in groups.iter_mut().zip(given_up).filter(|(_, given_up)| !given_up) {
        for trial in trials.iter_mut().filter(|trial| trial.case.expect == DIVERGES) {
            // Running into a limit is right here, so it must not count against later calls.
            try_batch(sheet, &mut runner.apart(), vec![trial], Voice::Loud)?;
        }
    }
    Ok(groups)
}

/// Whether the rest of the group is to be skipped.
fn try_batch(
    sheet: &Sheet,
    runner: &mut Runner<'_>,
    trials: Vec<&mut Trial<'_>>,
    voice: Voice,
) -> Result<bool> {
    let calls: Vec<&str> = trials.iter().map(|trial| trial.case.call.as_str()).collect();
    let replies = runner.ask(&calls, voice)?;
    let given_up = replies.last().is_some_and(|last| runner.gives_up_after(last));
    for (trial, reply) in trials.into_iter().zip(replies) {
        trial.verdict = verdict(&sheet.compare, &trial.case.call, &trial.case.expect, reply.outcome);
        trial.prints = reply.prints;
    }
    Ok(given_up)
}
