//! Makes a sheet of a course ready to grade.

use std::collections::BTreeMap;
use std::sync::Mutex;

use serde::Deserialize;

use super::live::{CourseGrader, Live};
use super::session::Solution;
use super::{answers, digest, mistakes, syntax};
use crate::batch;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::rust::Compiler;
use crate::rust::api::Api;
use crate::sheet::{Manifest, Material, Sheet};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SeedFile {
    seed: u64,
}

impl CourseGrader {
    /// Ready to grade.
    pub fn open(material: &Material, cache: Cache) -> Result<CourseGrader> {
        let mut grader = CourseGrader::load(material, cache)?;
        grader.require_right_expectations()?;
        grader.generate()?;
        Ok(grader)
    }

    /// With the written cases only.
    pub fn load(material: &Material, cache: Cache) -> Result<CourseGrader> {
        let compiler = Compiler::new(Api::read(material)?, cache)?;
        CourseGrader::live(material, compiler, None)
    }

    /// Given `notes`, the reference keeps its replies there.
    pub(super) fn live(
        material: &Material,
        compiler: Compiler,
        notes: Option<Mutex<BTreeMap<String, String>>>,
    ) -> Result<CourseGrader> {
        let program = compiler.reference(material)?;
        let (manifest, _) = Manifest::read(material)?;
        let solution = Solution {
            program,
            budget: manifest.limits.budget(),
            may_panic: !material.has(&material.public("api.rs")),
            notes,
            has_broken_mistake: false.into(),
        };
        let reference = Live {
            solution,
            mistakes: Vec::new(),
            variants: Vec::new(),
            jobs: batch::default_jobs(),
            fingerprints: Vec::new(),
            draws_unread_calls: !["generate.rs", "fairness.rs"]
                .iter()
                .any(|name| material.has(&material.private(name))),
            seed: 0,
            literals: syntax::literals(&material.document(&material.private("solution.rs"))?.text),
        };
        // The rest of the private half is checked against the sheet, which the solution helps to read.
        let mut grader = CourseGrader::new(material, reference, compiler)?;
        if !manifest.compare.checked.is_empty() && !material.has(&material.public("check.rs")) {
            material.document(&material.private("check.rs"))?;
        }
        grader.sheet.digest = digest::of_checker(material);
        grader.reference.seed = seed(material, &grader.sheet)?;
        let rewrites = mistakes::read(material, &grader.sheet)?;
        grader.sheet.mistakes = rewrites.described;
        grader.reference.mistakes = rewrites.mistakes;
        grader.reference.variants = rewrites.variants;
        grader.reference.fingerprints = answers::stored(&grader, material);
        Ok(grader)
    }

    /// Fails on the first `expect` that the reference fails.
    pub(super) fn require_right_expectations(&mut self) -> Result<()> {
        match self.settle_expectations()?.first() {
            Some(fault) => Err(Error::new(format!(
                "{fault}\nA right answer would lose points. Mend the case or the reference; `tme check` lists all such cases."
            ))),
            None => Ok(()),
        }
    }

    /// To be called after taking cases out of the sheet, so that the cache does not mix the two.
    pub fn narrowed(&mut self) {
        for group in self.sheet.groups() {
            self.key = self.key.and(group.generated.to_le_bytes());
            for case in &group.cases {
                self.key = self.key.and(&case.judgement.call);
            }
        }
    }
}

/// A `generate.rs` needs a seed. Calls that are drawn from the types can do without.
fn seed(material: &Material, sheet: &Sheet) -> Result<u64> {
    let path = material.private("seed.toml");
    let has_generated = sheet.groups().any(|group| group.generated > 0);
    if !has_generated || (sheet.draws_from_types && !material.has(&path)) {
        return Ok(0);
    }
    let file: SeedFile = material.document(&path)?.toml()?;
    Ok(file.seed)
}
