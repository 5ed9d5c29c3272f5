//! A starter that is the solution.

use super::code::is_solved;
use crate::author::layout::lone_starters;
use crate::error::Result;
use crate::sheet::{Manifest, Material};

pub const ADVICE: &str = "Take out what students are to write";

pub fn leaks(material: &Material) -> Result<Vec<String>> {
    let solution = material.solution_path();
    let mut starters = Vec::new();
    if !material.is_package() {
        starters = lone_starters(material);
        starters.retain(|starter| is_solved_file(material, starter, &solution));
    } else if is_solved_package(material)? {
        starters.push(material.public("starter/"));
    }
    let leak = |starter| format!("{starter} is the solution: it has the code of {solution}. {ADVICE}");
    Ok(starters.iter().map(leak).collect())
}

/// Whether the solution changes none of the student's files, and adds none.
fn is_solved_package(material: &Material) -> Result<bool> {
    let (manifest, _) = Manifest::read(material)?;
    let folder = material.solution_path();
    let mut has_own_file = false;
    for solved in material.paths(format!("{folder}src/"), ".rs") {
        let name = &solved[folder.len()..];
        if manifest.fixed.iter().any(|fixed| fixed.get_ref() == name) {
            continue;
        }
        if !is_solved_file(material, &material.public(&format!("starter/{name}")), solved) {
            return Ok(false);
        }
        has_own_file = true;
    }
    Ok(has_own_file)
}

fn is_solved_file(material: &Material, starter: &str, solution: &str) -> bool {
    let Ok(starter) = material.document(starter) else { return false };
    let Ok(solution) = material.document(solution) else { return false };
    is_solved(&starter.text, &solution.text)
}
