//! What grading needs: the sheet, its reference, the teacher's copy of its package and a compiler.

use std::cell::RefCell;
use std::collections::HashSet;

use super::build::{Build, Builder};
use crate::cache::{BUILD, Key};
use crate::error::Result;
use crate::judge::diagnosis::Fingerprint;
use crate::judge::{Curriculum, Judge, ProcessJudge};
use crate::package::TeacherCopy;
use crate::reference::Session;
use crate::run::{Program, Role, Runner};
use crate::rust::{self, Compiler, Repairs, Source};
use crate::sheet::{CaseKind, Material, Readers, Sheet, Suite};

/// What knows the right answers: the solution itself in a course, a recording of it in a handout.
pub trait Reference: Sized + Sync {
    fn consult(&self) -> Box<dyn Session + '_>;

    /// How the sheet's known mistakes at these `indices` go wrong.
    fn fingerprints<'g>(grader: &'g Grader<Self>, indices: &[usize]) -> Vec<&'g Fingerprint>;

    /// A program that runs the sheet's checker on the functions of `source`, if the reference cannot run it.
    fn stand_in(grader: &Grader<Self>, source: &Source) -> Result<Option<Program>>;
}

pub struct Grader<R> {
    pub sheet: Sheet,
    pub reference: R,
    pub compiler: Compiler,
    pub teacher: TeacherCopy,
    /// The role with which submissions are built and run.
    pub role: Role,
    /// Whether a panic comes with all the lines that led to it.
    pub wants_backtraces: bool,
    /// All that a report depends on, apart from the submission.
    pub key: Key,
    pub(super) curriculum: Curriculum,
}

impl<R: Reference> Grader<R> {
    /// With the written cases only.
    pub fn new(
        material: &Material,
        reference: R,
        compiler: Compiler,
        teacher: TeacherCopy,
        suite: Suite<'_>,
    ) -> Result<Grader<R>> {
        let sheet = load_sheet(material, &reference, &compiler, suite)?;
        Ok(Grader {
            key: compiler.key.and(BUILD.unwrap_or_default()).and_files(&material.files),
            curriculum: Curriculum::of(&sheet),
            sheet,
            reference,
            compiler,
            teacher,
            role: Role::Unconfined,
            wants_backtraces: false,
        })
    }

    /// It builds what the sheet's cases need, and no more.
    pub fn builder(&self) -> Builder<'_> {
        Builder {
            compiler: &self.compiler,
            teacher: &self.teacher,
            role: self.role,
            repairs: self.repairs(),
            penalty: self.sheet.build_penalty,
            budget: self.sheet.process_budget,
            needs_program: !self.sheet.signature.functions.is_empty(),
            needs_package: self.sheet.cases().any(|case| case.call().is_none()),
        }
    }

    fn repairs(&self) -> Repairs {
        if !self.sheet.partial_build {
            Repairs::None
        } else if !self.teacher.starter_compiles {
            Repairs::CutsOnly
        } else if self.sheet.cases().any(|case| matches!(case.kind, CaseKind::Run(_))) {
            Repairs::AllButStdout
        } else {
            Repairs::All
        }
    }

    /// The judge takes the package out of `build`, and builds its crates as cases need them.
    pub fn judge<'a, 'g: 'a>(&'a self, build: &'a mut Build<'g>) -> Judge<'a> {
        let mut processes = None;
        if let Some(package) = build.package.take() {
            let mut judge = ProcessJudge::new(package, self.sheet.process_budget);
            let tests = self.sheet.cases().filter(|case| matches!(case.kind, CaseKind::Test(_)));
            judge.package.expect_tests(tests.map(|case| case.name.as_str()));
            processes = Some(judge);
        }
        Judge {
            sheet: &self.sheet,
            runner: Runner::of(build.program.as_ref(), self.sheet.budget),
            processes,
            reference: self.reference.consult(),
            stand_in: None,
            over_limit: HashSet::new(),
        }
    }
}

/// The cases may hold quotations, which the reference reads.
fn load_sheet(
    material: &Material,
    reference: &impl Reference,
    compiler: &Compiler,
    suite: Suite<'_>,
) -> Result<Sheet> {
    let session = RefCell::new(reference.consult());
    let readers = Readers { quote: &|text| session.borrow_mut().parse(text), rust: rust::notation::read };
    Sheet::load(material, &compiler.api.signature, readers, suite)
}
