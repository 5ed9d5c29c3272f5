//! The starter must earn no point. Unless mending it is the exercise, it must compile.

use super::review::Requirement;
use super::rewrites::require_built;
use crate::course::CourseGrader;
use crate::error::Result;
use crate::report::{Report, Status, wording};
use crate::rust::Source;
use crate::rust::api::Form;
use crate::sheet::{Material, Points};

/// Fails if a public checker does not compile around the starter, as it must in a handout.
pub fn gets_nothing(grader: &CourseGrader, material: &Material) -> Result<Requirement> {
    let starter = material.starter()?;
    let name = if material.is_package() { "starter/" } else { "starter.rs" };
    let faults = match grade(grader, &starter) {
        Ok(report) if report.score == Some(Points::ZERO) => Vec::new(),
        Ok(report) => vec![format!("`{name}` gets {}{}", wording::mark(&report), passed_tests(grader))],
        Err(error) => vec![format!("`{name}`: {error}")],
    };
    if let Some(checker) = material.public_text("check.rs")? {
        let built = grader.compiler.around_checker(&grader.teacher.around(&starter), &checker)?;
        built.in_course("without the reference, as in a handout, check.rs")?;
    }
    Ok(Requirement { claim: "the starter gets 0".to_owned(), faults })
}

/// In a `partial` group, each of these earns something.
fn passed_tests(grader: &CourseGrader) -> String {
    let mut lines = String::new();
    for test in grader.reference.tests.iter().filter(|test| test.passes_on_the_starter) {
        lines += &format!(
            "\nit passes {}: put that in a group that is not `partial`, with a test that it fails",
            test.name
        );
    }
    lines
}

fn grade(grader: &CourseGrader, starter: &Source) -> Result<Report> {
    let report = grader.grade("starter", starter)?;
    // In ordinary Rust a starter may leave out what its driver calls, such as an `impl` for students to add.
    let is_ordinary_rust = matches!(grader.compiler.api.form, Form::Plain(_));
    let may_be_broken = grader.builder().needs_package || !grader.teacher.package.is_one_file();
    let is_to_be_mended = may_be_broken && !grader.teacher.starter_compiles;
    if (is_ordinary_rust && report.status == Status::PartlyBuilt) || is_to_be_mended {
        return Ok(report);
    }
    require_built(report)
}
