//! A starter that earns full marks is a solution, whatever its text.

use super::starter::ADVICE;
use crate::author::layout;
use crate::course::CourseGrader;
use crate::error::Result;
use crate::rust::Source;
use crate::sheet::{Material, Points};

/// A sentence for each starter that earns full marks, in any language.
pub fn solved_starters(grader: &CourseGrader, material: &Material) -> Result<Vec<String>> {
    let mut leaks = solved_translations(grader, material)?;
    let path = material.public(if material.is_package() { "starter/" } else { "starter.rs" });
    let has_starter = material.is_package() || material.has(&path);
    if has_starter && earns_full_marks(grader, &material.starter()?)? {
        leaks.insert(0, leak(&path));
    }
    Ok(leaks)
}

/// The same for the translations alone, such as `starter.fr.rs`.
pub fn solved_translations(grader: &CourseGrader, material: &Material) -> Result<Vec<String>> {
    let mut leaks = Vec::new();
    if material.is_package() {
        return Ok(leaks);
    }
    for path in layout::lone_starters(material) {
        if path == material.public("starter.rs") || !material.has(&path) {
            continue;
        }
        let translation = Source::single("starter.rs", material.document(&path)?.text);
        if earns_full_marks(grader, &translation)? {
            leaks.push(leak(&path));
        }
    }
    Ok(leaks)
}

fn earns_full_marks(grader: &CourseGrader, starter: &Source) -> Result<bool> {
    let report = grader.grade("starter", starter)?;
    Ok(report.max_score != Points::ZERO && report.score == Some(report.max_score))
}

fn leak(path: &str) -> String {
    format!("{path} is a solution: it earns full marks. {ADVICE}")
}
