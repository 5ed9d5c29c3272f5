//! All that must be known of a sheet's package before its cases are read.

use std::collections::BTreeMap;

use super::default_cases::default_cases;
use super::suite::{FoundTest, SuiteFinder};
use super::teacher;
use crate::cache::Cache;
use crate::course::kinds::CaseKinds;
use crate::error::{Error, Result};
use crate::grader::build::Builder;
use crate::package::{BuiltPackage, TeacherCopy};
use crate::report::wording;
use crate::run::Role;
use crate::rust::api::{Api, Form};
use crate::rust::{Compiler, Repairs};
use crate::sheet::{Budget, Manifest, Material, Points};

pub struct Prepared {
    pub compiler: Compiler,
    pub teacher: TeacherCopy,
    /// Empty unless the sheet counts some.
    pub tests: Vec<FoundTest>,
    /// Where the sheet has no case file, the text of those that stand in, by name.
    pub default_cases: BTreeMap<String, String>,
}

/// `role` is that of submissions: the tests are tried as theirs will be.
pub fn prepare(material: &Material, cache: Cache, role: Role) -> Result<Prepared> {
    let api = Api::read(material)?;
    let has_trait = matches!(api.form, Form::Trait(_));
    let mut teacher = teacher::read(material, &cache)?;
    let compiler = Compiler::new(api, &teacher.package, &teacher.public.files, cache)?;
    let kinds = CaseKinds::of(material);
    if has_trait {
        if kinds.has_tests {
            let api = material.public("api.rs");
            return Err(Error::new(format!("a sheet with {api} has calls only: it cannot count `tests`")));
        }
        return Ok(Prepared { compiler, teacher, tests: Vec::new(), default_cases: BTreeMap::new() });
    }

    let (manifest, _) = Manifest::read(material)?;
    let budget = manifest.limits.process_budget();
    let starter = teacher.around(&material.starter()?);
    teacher.starter_compiles = BuiltPackage::new(&compiler, &teacher, starter, role, budget).compiles()?;

    let mut prepared = Prepared { compiler, teacher, tests: Vec::new(), default_cases: BTreeMap::new() };
    if kinds.has_tests || !kinds.has_case_file {
        let filters = if kinds.has_case_file { kinds.test_filters } else { vec!["*".to_owned()] };
        prepared.tests = prepared.find_tests(material, role, budget, &filters)?;
    }
    if !kinds.has_case_file {
        require_a_failing_test(&prepared.tests, material)?;
        let starter = prepared.teacher.around(&material.starter()?);
        prepared.default_cases = default_cases(&prepared.tests, &starter.files);
    }
    Ok(prepared)
}

impl Prepared {
    fn find_tests(
        &self,
        material: &Material,
        role: Role,
        budget: Budget,
        filters: &[String],
    ) -> Result<Vec<FoundTest>> {
        let Prepared { compiler, teacher, .. } = self;
        let builder = Builder {
            compiler,
            teacher,
            role,
            repairs: Repairs::None,
            penalty: Points::ZERO,
            budget,
            needs_program: false,
            needs_package: true,
        };
        if let Some(problem) = builder.build(&material.solution()?)?.problem {
            let (_sentence, errors) = wording::problem(&problem);
            return Err(Error::new(format!(
                "the solution in {} does not compile:\n{errors}",
                material.private("")
            )));
        }
        // What does not compile in the starter is cut, as it would be in a submission.
        let starter = Builder { repairs: Repairs::CutsOnly, ..builder }.build(&material.starter()?)?;
        let starter = starter.package.map(|package| package.source);
        SuiteFinder { compiler, teacher, budget, role, filters }.find(material, starter)
    }
}

fn require_a_failing_test(tests: &[FoundTest], material: &Material) -> Result<()> {
    let cases = material.public("cases/");
    if tests.is_empty() {
        return Err(Error::new(format!(
            "{cases} has no case file, and the sheet has no #[test] that could stand for one"
        )));
    }
    if tests.iter().all(|test| test.passes_on_the_starter) {
        return Err(Error::new(format!(
            "the starter already passes every test, so none is worth a point. \
             Add a test that it fails, or a case file in {cases}"
        )));
    }
    Ok(())
}
