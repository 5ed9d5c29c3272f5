//! How strong a sheet's cases are: which mechanical changes of the solution do they miss?

use similar::TextDiff;

use super::mutate::mutants;
use crate::batch;
use crate::course::CourseGrader;
use crate::error::Result;
use crate::judge::{GroupResult, Judge};
use crate::report::wording::grading::count;
use crate::run::{Capture, Role};
use crate::rust::{Built, Source};
use crate::sheet::Material;
use crate::sheet::{DIVERGES, Judgement, Origin};

enum Fate {
    DoesNotCompile,
    Caught,
    /// Only by a generated case. This is that case, cut down, as a case file would have it.
    CaughtByChance(String),
    Survives,
}

/// A count, then each mutant that no written case notices.
pub fn report(grader: &CourseGrader, material: &Material) -> Result<String> {
    let solution = material.document(&material.private("solution.rs"))?;
    let mutants = mutants(&solution)?;
    let fates = batch::map(&mutants, grader.reference.jobs, |mutant| fate(grader, mutant))
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    let (mut details, mut built, mut by_chance, mut survivors) = (String::new(), 0, 0, 0);
    for (mutant, fate) in mutants.iter().zip(fates) {
        let diff = || {
            TextDiff::from_lines(&solution.text, mutant)
                .unified_diff()
                .context_radius(1)
                .header(&solution.path, "mutant")
                .to_string()
        };
        built += usize::from(!matches!(fate, Fate::DoesNotCompile));
        match fate {
            Fate::DoesNotCompile | Fate::Caught => {}
            Fate::CaughtByChance(case) => {
                by_chance += 1;
                details += &format!("\nOnly a generated case catches this:\n{}{case}", diff());
            }
            Fate::Survives => {
                survivors += 1;
                details += &format!("\nNo case notices this:\n{}", diff());
            }
        }
    }
    let (all, written) = (count(built, "mutant", "mutants"), built - by_chance - survivors);
    Ok(format!(
        "{all}: {written} caught by a written case, {by_chance} only by a generated one, {survivors} by none\n{details}"
    ))
}

fn fate(grader: &CourseGrader, mutant: &str) -> Result<Fate> {
    let source = Source::single("solution.rs", mutant);
    let Built::Whole(program) = grader.compiler.submission(&source, Role::Unconfined, false)? else {
        return Ok(Fate::DoesNotCompile);
    };
    let mut judge = grader.judge(&program);
    if fails_a_written_case(&mut judge)? {
        return Ok(Fate::Caught);
    }
    let mut groups = judge.judge()?;
    judge.shrink_failures(&mut groups)?;
    let offer = |result: &GroupResult<'_>| {
        let Judgement { call, expect } = &result.shrunk.as_ref()?.judgement;
        let value = |text: String| {
            if text.contains('\'') { toml::Value::from(text).to_string() } else { format!("'{text}'") }
        };
        let mut case = format!(
            "This public case would, in {} `{}`:\n[[group.case]]\n",
            result.question.id, result.group.name
        );
        case += &format!("name = {0}\ncall = {0}\n", value(grader.sheet.written_call(call)));
        if !grader.sheet.compare.is_checked(call) {
            case += &format!(
                "expect = {}\n",
                value(grader.sheet.written_answer(call, &grader.sheet.compare.canonical(call, expect)))
            );
        }
        Some(case)
    };
    let has_failed = groups.iter().any(|result| result.failures(Origin::Generated).next().is_some());
    Ok(if has_failed {
        Fate::CaughtByChance(groups.iter().find_map(offer).unwrap_or_default())
    } else {
        Fate::Survives
    })
}

/// Stops at the first group that has such a case.
fn fails_a_written_case(judge: &mut Judge<'_>) -> Result<bool> {
    for group in judge.sheet.groups() {
        let written = group.cases.iter().filter(|case| case.origin != Origin::Generated);
        let asked: Vec<&Judgement> = written.map(|case| &case.judgement).collect();
        let may_diverge = asked.iter().any(|judgement| judgement.expect == DIVERGES);
        let stops = judge.runner.stops;
        let answers = judge.ask(&asked, Capture::Nothing, |_| !may_diverge)?;
        if answers.iter().any(|answer| answer.verdict.is_some()) {
            return Ok(true);
        }
        judge.runner.stops = stops;
    }
    Ok(false)
}
