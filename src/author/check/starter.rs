//! The starter must compile, and earn no point.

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
    let document = material.document(&material.public("starter.rs"))?;
    let starter = Source::single("starter.rs", document.text);
    let faults = match grade(grader, &starter) {
        Ok(report) if report.score == Some(Points::ZERO) => Vec::new(),
        Ok(report) => vec![format!("`starter.rs` gets {}", wording::mark(&report))],
        Err(error) => vec![format!("`starter.rs`: {error}")],
    };
    if let Some(checker) = material.public_text("check.rs")? {
        let built = grader.compiler.around_checker(&starter, &checker)?;
        built.in_course("without the reference, as in a handout, check.rs")?;
    }
    Ok(Requirement { claim: "the starter gets 0".to_owned(), faults })
}

fn grade(grader: &CourseGrader, starter: &Source) -> Result<Report> {
    let report = grader.grade("starter", starter)?;
    // In ordinary Rust a starter may leave out what its driver calls, such as an `impl` for students to add.
    let is_ordinary_rust = matches!(grader.compiler.api.form, Form::Plain(_));
    if is_ordinary_rust && report.status == Status::PartlyBuilt {
        return Ok(report);
    }
    require_built(report)
}
