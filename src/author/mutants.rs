//! How strong a sheet's cases are: which mechanical changes of the solution do they miss?

use similar::TextDiff;

use super::mutate::mutants;
use super::toml_string::toml_string;
use crate::batch;
use crate::course::CourseGrader;
use crate::error::Result;
use crate::judge::{GroupResult, Judge};
use crate::report::wording::grading::count;
use crate::run::Capture;
use crate::rust::Source;
use crate::sheet::document::Document;
use crate::sheet::{DIVERGES, Judgement, Material, Origin, Sheet};

enum Fate {
    DoesNotCompile,
    /// A written case catches the mutant.
    Caught,
    /// Only a generated case catches it. The `offer` is that case, cut down, as a case file would have it.
    CaughtByChance {
        offer: String,
    },
    Survives,
}

/// A count, then each mutant that no written case notices.
pub fn report(grader: &CourseGrader, material: &Material) -> Result<String> {
    let solution = material.document(&material.private("solution.rs"))?;
    let mutants = mutants(&solution)?;
    let fates = batch::map(&mutants, grader.reference.jobs, |mutant| fate(grader, mutant));
    let mut caught = 0;
    let mut by_chance = 0;
    let mut survivors = 0;
    let mut details = String::new();
    for (mutant, fate) in mutants.iter().zip(fates) {
        match fate? {
            Fate::DoesNotCompile => {}
            Fate::Caught => caught += 1,
            Fate::CaughtByChance { offer } => {
                by_chance += 1;
                details +=
                    &format!("\nOnly a generated case catches this:\n{}{offer}", diff(&solution, mutant));
            }
            Fate::Survives => {
                survivors += 1;
                details += &format!("\nNo case notices this:\n{}", diff(&solution, mutant));
            }
        }
    }
    let all = count(caught + by_chance + survivors, "mutant", "mutants");
    Ok(format!(
        "{all}: {caught} caught by a written case, {by_chance} only by a generated one, {survivors} by none\n{details}"
    ))
}

fn diff(solution: &Document, mutant: &str) -> String {
    let diff = TextDiff::from_lines(solution.text.as_str(), mutant);
    diff.unified_diff().context_radius(1).header(&solution.path, "mutant").to_string()
}

fn fate(grader: &CourseGrader, mutant: &str) -> Result<Fate> {
    let source = Source::single("solution.rs", mutant);
    let Ok(mut build) = grader.build_own("a mutant", &source) else { return Ok(Fate::DoesNotCompile) };
    let mut judge = grader.judge(&mut build);
    if fails_a_written_case(&mut judge)? {
        return Ok(Fate::Caught);
    }
    let mut groups = judge.judge()?;
    judge.shrink_failures(&mut groups)?;
    let fails_a_generated_case = groups.iter().any(|result| result.failures(Origin::Generated).count() > 0);
    if !fails_a_generated_case {
        return Ok(Fate::Survives);
    }
    let offer = groups.iter().find_map(|result| offer(&grader.sheet, result));
    Ok(Fate::CaughtByChance { offer: offer.unwrap_or_default() })
}

/// Stops at the first group that has such a case.
fn fails_a_written_case(judge: &mut Judge<'_>) -> Result<bool> {
    for group in judge.sheet.groups() {
        if let Some(processes) = &mut judge.processes {
            // A lint says nothing of what the code does.
            for case in group.cases.iter().filter(|case| case.lint().is_none()) {
                if processes.ask(case)?.is_some_and(|observation| observation.verdict.is_some()) {
                    return Ok(true);
                }
            }
        }
        let written = group.calls().filter(|case| case.origin != Origin::Generated);
        let asked: Vec<&Judgement> = written.map(|case| case.judgement()).collect();
        // One call that is stopped is enough to catch the mutant, unless a case expects just that.
        let one_stop_is_enough = asked.iter().all(|judgement| judgement.expect != DIVERGES);
        let earlier_stops = judge.runner.stops;
        let answers = judge.ask(&asked, Capture::Nothing, |_| one_stop_is_enough)?;
        if answers.iter().any(|answer| answer.verdict.is_some()) {
            return Ok(true);
        }
        // Any stop in this group was expected, so it does not count against the mutant.
        judge.runner.stops = earlier_stops;
    }
    Ok(false)
}

/// The group's shrunk failure, if it has one, as a case to paste in a file.
fn offer(sheet: &Sheet, result: &GroupResult<'_>) -> Option<String> {
    let Judgement { call, expect } = &result.shrunk.as_ref()?.judgement;
    let written_call = toml_string(&sheet.written_call(call));
    let mut offer = format!("This public case would, in {} `{}`:\n", result.question.id, result.group.name);
    offer += &format!("[[group.case]]\nname = {written_call}\ncall = {written_call}\n");
    if !sheet.compare.is_checked(call) {
        let answer = sheet.compare.canonical(call, expect);
        let answer = sheet.written_answer(call, &answer);
        offer += &format!("expect = {}\n", toml_string(&answer));
    }
    Some(offer)
}
