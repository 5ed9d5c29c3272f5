//! How strong a sheet's cases are: which mechanical changes of the solution do they miss?

use std::time::{Duration, Instant};

use similar::TextDiff;

use super::mutate::{MainChanges, mutants};
use super::toml_string::toml_string;
use crate::batch;
use crate::course::CourseGrader;
use crate::course::solved::{SolvedCode, SolvedFile};
use crate::error::Result;
use crate::judge::{GroupResult, Judge, ProcessJudge, Verdict};
use crate::report::wording::grading::count;
use crate::run::Capture;
use crate::rust::Source;
use crate::sheet::{Budget, Case, CaseKind, DIVERGES, Judgement, Material, Origin, Sheet};

/// In a test or a run, a mutant may take this many times as long as the solution, or else the shortest time.
const TIMES_SLOWER: u32 = 10;
const SHORTEST_TIME: Duration = Duration::from_millis(500);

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

/// The solution, with other text in one of its files.
struct Mutant<'a> {
    file: &'a SolvedFile,
    text: String,
}

/// A count, then each mutant that no written case notices.
pub fn report(grader: &CourseGrader, material: &Material) -> Result<String> {
    let solution = SolvedCode::of(&material.solution()?, &grader.teacher);
    let Some(budget) = budget_of_a_mutant(grader, &solution.source)? else {
        return Ok("no mutant was tried: the solution itself must first pass every test and run\n".to_owned());
    };
    let mutants = all_mutants(&solution, &grader.sheet)?;
    let fates = batch::map(&mutants, grader.reference.jobs, |mutant| {
        fate(grader, &mutant.in_place(&solution.source), budget)
    });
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
                    &format!("\nOnly a generated case catches this:\n{}{offer}", mutant.diff(material));
            }
            Fate::Survives => {
                survivors += 1;
                details += &format!("\nNo case notices this:\n{}", mutant.diff(material));
            }
        }
    }
    let all = count(caught + by_chance + survivors, "mutant", "mutants");
    Ok(format!(
        "{all}: {caught} caught by a written case, {by_chance} only by a generated one, {survivors} by none\n{details}"
    ))
}

fn all_mutants<'a>(solution: &'a SolvedCode, sheet: &Sheet) -> Result<Vec<Mutant<'a>>> {
    let has_runs = sheet.cases().any(|case| matches!(case.kind, CaseKind::Run(_)));
    let main = if has_runs { MainChanges::Made } else { MainChanges::LeftOut };
    let mut all = Vec::new();
    for file in &solution.files {
        for text in mutants(file, main)? {
            all.push(Mutant { file, text });
        }
    }
    Ok(all)
}

impl Mutant<'_> {
    fn in_place(&self, solution: &Source) -> Source {
        let mut source = solution.clone();
        source.files.insert(self.file.path.clone(), self.text.clone().into_bytes());
        source
    }

    fn diff(&self, material: &Material) -> String {
        let diff = TextDiff::from_lines(&self.file.text, &self.text);
        let path = material.shown_in_solution(&self.file.path);
        diff.unified_diff().context_radius(1).header(&path, "mutant").to_string()
    }
}

/// What a mutant gets for each test or run. Many mutants loop, so their time follows that of the solution's
/// slowest case, and not the sheet's limit. It is `None` if the solution fails one.
fn budget_of_a_mutant(grader: &CourseGrader, solution: &Source) -> Result<Option<Budget>> {
    let mut budget = grader.sheet.process_budget;
    let mut build = grader.build_own("the solution", solution)?;
    let Some(mut processes) = grader.judge(&mut build).processes else { return Ok(Some(budget)) };
    let mut slowest = Duration::ZERO;
    for case in tests_and_runs(&grader.sheet) {
        // A case is asked twice, since the first time may also build its crate.
        if verdict(&mut processes, case)?.is_some() {
            return Ok(None);
        }
        let start = Instant::now();
        processes.ask(case)?;
        slowest = slowest.max(start.elapsed());
    }
    budget.time = (slowest * TIMES_SLOWER).max(SHORTEST_TIME).min(budget.time);
    Ok(Some(budget))
}

fn fate(grader: &CourseGrader, mutant: &Source, budget: Budget) -> Result<Fate> {
    let Ok(mut build) = grader.build_own("a mutant", mutant) else { return Ok(Fate::DoesNotCompile) };
    let mut judge = grader.judge(&mut build);
    // The calls come first, since their program is built already.
    if fails_a_written_call(&mut judge)? {
        return Ok(Fate::Caught);
    }
    if let Some(processes) = &mut judge.processes {
        processes.budget = budget;
        match first_verdict(processes, &grader.sheet)? {
            // The change may be in a program, which is only built now.
            Some(Verdict::DoesNotCompile { .. } | Verdict::CompilerLimit) => return Ok(Fate::DoesNotCompile),
            Some(_) => return Ok(Fate::Caught),
            None => {}
        }
    }
    if grader.sheet.cases_from(Origin::Generated).next().is_none() {
        return Ok(Fate::Survives);
    }
    fate_among_generated_cases(&mut judge)
}

fn fate_among_generated_cases(judge: &mut Judge<'_>) -> Result<Fate> {
    let mut groups = judge.judge()?;
    judge.shrink_failures(&mut groups)?;
    let fails_a_generated_case = groups.iter().any(|result| result.failures(Origin::Generated).count() > 0);
    if !fails_a_generated_case {
        return Ok(Fate::Survives);
    }
    let offer = groups.iter().find_map(|result| offer(judge.sheet, result));
    Ok(Fate::CaughtByChance { offer: offer.unwrap_or_default() })
}

/// A lint says nothing of what the code does.
fn tests_and_runs(sheet: &Sheet) -> impl Iterator<Item = &Case> {
    sheet.cases().filter(|case| matches!(case.kind, CaseKind::Test(_) | CaseKind::Run(_)))
}

/// That of the first test or run that fails. No other is asked.
fn first_verdict(processes: &mut ProcessJudge<'_>, sheet: &Sheet) -> Result<Option<Verdict>> {
    for case in tests_and_runs(sheet) {
        if let Some(verdict) = verdict(processes, case)? {
            return Ok(Some(verdict));
        }
    }
    Ok(None)
}

/// `None` if `case` passes.
fn verdict(processes: &mut ProcessJudge<'_>, case: &Case) -> Result<Option<Verdict>> {
    let observation = processes.ask(case)?;
    Ok(observation.and_then(|observation| observation.verdict))
}

/// Stops at the first group that has such a case.
fn fails_a_written_call(judge: &mut Judge<'_>) -> Result<bool> {
    for group in judge.sheet.groups() {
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
