//! How strong a sheet's cases are: which mechanical changes of the solution do they miss?

use similar::TextDiff;

use crate::batch;
use crate::error::Result;
use crate::grader::Grader;
use crate::judge::GroupResult;
use crate::report::wording::count;
use crate::run::Role;
use crate::rust::mutants::mutants;
use crate::rust::{Built, Source};
use crate::sheet::course::Material;
use crate::sheet::{Judgement, Origin};

enum Fate {
    DoesNotCompile,
    Caught,
    /// Only by a generated case. This is that case, cut down, as a case file would have it.
    CaughtByChance(String),
    Survives,
}

/// A count, then each mutant that no written case notices.
pub fn report(grader: &Grader, material: &Material) -> Result<String> {
    let solution = material.document(&material.private("solution.rs"))?;
    let mutants = mutants(&solution)?;
    let fates = batch::map(&mutants, grader.jobs, |mutant| fate(grader, mutant))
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

fn fate(grader: &Grader, mutant: &str) -> Result<Fate> {
    let source = Source::single("solution.rs", mutant);
    let Built::Whole(program) = grader.compiler.submission(&source, Role::Unconfined, false)? else {
        return Ok(Fate::DoesNotCompile);
    };
    let mut judge = grader.judge(&program);
    if judge.fails_a_written_case()? {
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
