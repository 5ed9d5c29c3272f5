//! Sets up the grader for code that is not trusted.

use std::env;
use std::path::{Path, PathBuf};

use super::plan::GradingPlan;
use crate::author::user_cache;
use crate::cache::Cache;
use crate::course::{Course, CourseGrader};
use crate::error::{Error, Result};
use crate::run::Role;
use crate::sandbox;
use crate::sheet::Material;

pub fn open(plan: &GradingPlan<'_>, course: &Course, material: &Material) -> Result<CourseGrader> {
    if plan.uses_sandbox {
        require_sandbox()?;
    }
    let cache = if plan.uses_cache { user_cache::open()? } else { Cache::default() };
    let role = if plan.uses_sandbox { Role::Sandboxed } else { Role::Unconfined };
    let mut grader = CourseGrader::open(material, cache, role)?;
    grader.reference.jobs = plan.jobs;
    if plan.uses_sandbox {
        require_privacy(plan, course, &grader)?;
    }
    Ok(grader)
}

fn require_sandbox() -> Result<()> {
    let Some(missing) = sandbox::missing() else { return Ok(()) };
    let advice = "With --no-sandbox, submissions run with your own rights.";
    Err(Error::new(format!("the sandbox needs {missing}, which this machine lacks.\n{advice}")))
}

/// Fails if something private lies where the sandbox lets a submission read.
fn require_privacy(plan: &GradingPlan<'_>, course: &Course, grader: &CourseGrader) -> Result<()> {
    // This program carries the built-in course, with its solutions.
    let this_program = env::current_exe().unwrap_or_default();
    let mut private: Vec<&Path> = plan.paths.iter().map(PathBuf::as_path).collect();
    private.push(&this_program);
    if let Some(results) = &plan.out.out {
        private.push(results);
    }
    if let Course::Folder(folder) = course {
        private.push(folder);
    }
    private.push(grader.compiler.scratch.path());
    sandbox::check_hidden(&private, &grader.compiler.rustc.tools)
}
