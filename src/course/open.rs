//! Makes a sheet of a course ready to grade.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::thread;

use serde::Deserialize;

use super::kinds::CaseKinds;
use super::live::{CourseGrader, Live};
use super::package::{self, Prepared};
use super::session::Solution;
use super::{answers, digest, mistakes, syntax};
use crate::batch;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::package::TeacherCopy;
use crate::report::{text, wording};
use crate::run::{Program, Role};
use crate::rust::Compiler;
use crate::sheet::{Case, Manifest, Material, Sheet, Suite};
use crate::stack::deep_thread;

const LOSES_POINTS: &str =
    "A right answer would lose points. Mend the case or the reference; `tme check` lists all such cases.";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SeedFile {
    seed: u64,
}

/// While a handout is made, the reference keeps its replies here.
type Notes = Mutex<BTreeMap<String, String>>;

impl CourseGrader {
    /// Ready to grade submissions that have this `role`.
    pub fn open(material: &Material, cache: Cache, role: Role) -> Result<CourseGrader> {
        let mut grader = CourseGrader::live(material, cache, role, None)?;
        grader.require_right_expectations(material)?;
        grader.generate()?;
        Ok(grader)
    }

    /// With the written cases only, and no sandbox.
    pub fn load(material: &Material, cache: Cache) -> Result<CourseGrader> {
        CourseGrader::live(material, cache, Role::Unconfined, None)
    }

    /// With the written cases only.
    pub fn live(material: &Material, cache: Cache, role: Role, notes: Option<Notes>) -> Result<CourseGrader> {
        let (manifest, _) = Manifest::read(material)?;
        let Prepared { compiler, teacher, tests, default_cases } = package::prepare(material, cache, role)?;
        let mut material = material.clone();
        for (name, text) in &default_cases {
            material.files.insert(material.public(&format!("cases/{name}")), text.clone().into_bytes());
        }
        let material = &material;
        let cases: Vec<Case> = tests.iter().map(|test| test.case()).collect();
        let suite = Suite { tests: &cases, is_whole: true, has_program: teacher.package.program.is_some() };
        let reference =
            Live { tests, default_cases, ..bare_reference(material, &compiler, &teacher, notes)? };

        // The rest of the private half is checked against the sheet, which the solution helps to read.
        let mut grader = CourseGrader::new(material, reference, compiler, teacher, suite)?;
        grader.role = role;
        if !manifest.compare.checked.is_empty() && !material.has(&material.public("check.rs")) {
            material.document(&material.private("check.rs"))?;
        }
        grader.require_known_paths(material)?;
        grader.sheet.digest = digest::of_teachers_code(material, &grader.sheet, &grader.teacher);
        grader.reference.seed = seed(material, &grader.sheet)?;
        let rewrites = mistakes::read(material, &grader.sheet, &grader.teacher)?;
        grader.sheet.mistakes = rewrites.described;
        grader.reference.mistakes = rewrites.mistakes;
        grader.reference.variants = rewrites.variants;
        grader.reference.fingerprints = answers::stored(&grader, material);
        Ok(grader)
    }

    /// Fails on the first case that the solution fails.
    pub(super) fn require_right_expectations(&mut self, material: &Material) -> Result<()> {
        if let Some(fault) = self.settle_expectations()?.first() {
            return Err(Error::new(format!("{fault}\n{LOSES_POINTS}")));
        }
        if !self.builder().needs_package {
            return Ok(());
        }
        let report = self.grade("solution", &material.solution()?)?;
        if report.problem.is_none() && report.score == Some(report.max_score) {
            return Ok(());
        }
        let mark = wording::mark(&report);
        let failures = text::failures(&report);
        Err(Error::new(format!(
            "the solution in {} gets {mark}\n{failures}{LOSES_POINTS}",
            material.private("")
        )))
    }

    /// To be called after taking cases out of the sheet, so that the cache does not mix the two.
    pub fn narrowed(&mut self) {
        for group in self.sheet.groups() {
            self.key = self.key.and(group.generated.to_le_bytes());
            for case in &group.cases {
                self.key = self.key.and(case.identity());
            }
        }
    }
}

/// The reference, without what must be checked against the sheet.
fn bare_reference(
    material: &Material,
    compiler: &Compiler,
    teacher: &TeacherCopy,
    notes: Option<Notes>,
) -> Result<Live> {
    let (manifest, _) = Manifest::read(material)?;
    let has_calls = CaseKinds::of(material).has_calls;
    let solution = Solution {
        program: if has_calls { Some(build_programs(material, compiler, teacher)?) } else { None },
        budget: manifest.limits.budget(),
        may_panic: !material.has(&material.public("api.rs")),
        notes,
        has_broken_mistake: false.into(),
    };
    let is_vouched_for =
        material.has(&material.private("generate.rs")) || material.has(&material.private("fairness.rs"));
    Ok(Live {
        solution,
        mistakes: Vec::new(),
        variants: Vec::new(),
        jobs: batch::processors(),
        fingerprints: Vec::new(),
        draws_unread_calls: !is_vouched_for,
        seed: 0,
        literals: syntax::literals(&material.solution()?.texts().join("\n")),
        tests: Vec::new(),
        default_cases: BTreeMap::new(),
    })
}

/// Gives the reference's program. Meanwhile, another processor builds what submissions will need.
fn build_programs(material: &Material, compiler: &Compiler, teacher: &TeacherCopy) -> Result<Program> {
    thread::scope(|scope| {
        // Without this thread, the first submission does that work.
        let _ = deep_thread().spawn_scoped(scope, || compiler.has_small_programs());
        compiler.reference(material, teacher)
    })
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
