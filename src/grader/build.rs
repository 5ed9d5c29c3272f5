//! Builds a submission, with repairs if it needs them, and tells what came of it in the report's terms.

use std::slice;

use super::cuts::Cuts;
use crate::error::Result;
use crate::package::{BuiltPackage, TeacherCopy};
use crate::report::Problem;
use crate::report::intake::{Cause, ForeignCrates};
use crate::run::{Program, Role};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::rustc::Compiled;
use crate::rust::{self, Built, Compiler, Refusal, Repairs, Source, diagnostic};
use crate::sheet::{Budget, Points};

/// How submissions are built for one sheet.
#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub compiler: &'a Compiler,
    pub teacher: &'a TeacherCopy,
    pub role: Role,
    pub repairs: Repairs,
    /// What a repair costs.
    pub penalty: Points,
    /// The budget of one test or run.
    pub budget: Budget,
    /// Whether there are calls to answer.
    pub needs_program: bool,
    /// Whether there are tests or runs.
    pub needs_package: bool,
}

pub struct Build<'a> {
    /// The student's files among the teacher's, as they were handed in.
    pub source: Source,
    /// The same after the repairs, if there were any.
    pub repaired: Option<Source>,
    /// It answers calls.
    pub program: Option<Program>,
    /// It builds tests and the package's own program.
    pub package: Option<BuiltPackage<'a>>,
    /// What kept all or part of the code from being built.
    pub problem: Option<Problem>,
    /// The outside crates that a repair has cut, or that keep the package's program from being built.
    pub crates: Option<ForeignCrates>,
    pub cuts: Cuts,
}

impl Build<'_> {
    /// The files that were built.
    pub fn buildable(&self) -> &Source {
        self.repaired.as_ref().unwrap_or(&self.source)
    }

    /// Whether any case can be asked.
    pub fn runs(&self) -> bool {
        self.program.is_some() || self.package.is_some()
    }
}

impl<'a> Builder<'a> {
    pub fn build(&self, handed_in: &Source) -> Result<Build<'a>> {
        let source = self.teacher.around(handed_in);
        let mut build = Build {
            source,
            repaired: None,
            program: None,
            package: None,
            problem: None,
            crates: None,
            cuts: Cuts::default(),
        };
        let mut built = if self.needs_program { Some(self.program(&build.source)?) } else { None };
        if self.needs_package {
            let mut package = self.package(build.source.clone());
            // A lone file is compiled all the same, to learn its edition.
            let has_compiled = matches!(built, Some(Built::Whole(_))) && !self.teacher.package.is_one_file();
            if has_compiled || package.compiles()? {
                build.crates = self.crates_of_program(&mut package)?;
                build.package = Some(package);
            }
        }
        // Repairs are made in building the program that answers calls, even where there is none to answer.
        if built.is_none() && build.package.is_none() {
            built = Some(self.program(&build.source)?);
        }
        if let Some(built) = built {
            self.add_program(&mut build, built)?;
        }
        Ok(build)
    }

    fn package(&self, source: Source) -> BuiltPackage<'a> {
        BuiltPackage::new(self.compiler, self.teacher, source, self.role, self.budget)
    }

    fn program(&self, source: &Source) -> Result<Built> {
        self.compiler.submission(source, self.role, self.repairs)
    }

    fn add_program(&self, build: &mut Build<'a>, built: Built) -> Result<()> {
        match built {
            Built::Whole(program) => build.program = Some(program),
            Built::Repaired(rust::Repaired { program, source, repairs, errors }) => {
                build.cuts = Cuts::new(&build.source, &source, &repairs);
                build.repaired = Some(source);
                build.program = Some(program);
                build.crates = self.foreign_crates(&build.source, &errors);
                let errors = diagnostic::rendered(&self.without_foreign_crates(&build.source, errors));
                build.problem = Some(Problem::PartlyBuilt { errors, repairs, penalty: self.penalty });
            }
            Built::Refused(refusal) => {
                build.package = None;
                build.problem = Some(self.problem(&build.source, refusal));
                return Ok(());
            }
        }
        if self.needs_package && build.package.is_none() {
            let mut package = self.package(build.buildable().clone());
            package.unrepaired = Some(build.source.clone());
            // Whatever rustc still refuses, each test reports.
            package.compiles()?;
            build.package = Some(package);
        }
        Ok(())
    }

    /// The crates that `errors` say are missing, if there is any.
    fn foreign_crates(&self, source: &Source, errors: &[Diagnostic]) -> Option<ForeignCrates> {
        let package = &self.teacher.package;
        let mut crates = rust::outside_crates(source, errors);
        // An error in the path `itertools::nothing` starts with the name of a crate that may well be there.
        crates.retain(|name| !package.allowed_crates.contains(name));
        if crates.is_empty() {
            return None;
        }
        let allowed = if package.is_one_file() { None } else { Some(package.allowed_crates.clone()) };
        Some(ForeignCrates { crates, allowed })
    }

    /// Of a missing crate, rustc says to add it to the manifest. That is wrong for a package, which has its own message.
    fn without_foreign_crates(&self, source: &Source, mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
        if !self.teacher.package.is_one_file() {
            errors.retain(|error| self.foreign_crates(source, slice::from_ref(error)).is_none());
        }
        errors
    }

    /// The outside crates that the package's program lacks. The program is built now only if the code names a
    /// crate at all.
    fn crates_of_program(&self, built: &mut BuiltPackage<'a>) -> Result<Option<ForeignCrates>> {
        let package = &self.teacher.package;
        if package.is_one_file() || package.program.is_none() {
            return Ok(None);
        }
        let mut words = built.source.words();
        words.retain(|word| !package.allowed_crates.iter().any(|allowed| allowed == word));
        if !words.iter().any(|word| *word == "extern" || built.source.crates.contains(*word)) {
            return Ok(None);
        }
        let program = built.program()?;
        let Compiled::Refused(errors) = program.as_ref() else { return Ok(None) };
        Ok(self.foreign_crates(&built.source, errors))
    }

    fn problem(&self, source: &Source, refusal: Refusal) -> Problem {
        match refusal {
            Refusal::Errors(errors) => {
                if let Some(crates) = self.foreign_crates(source, &errors) {
                    return Problem::Intake(Cause::OutsideCrates(crates));
                }
                let first = errors.iter().find_map(|error| error.places.first());
                let at = first.map(|place| (place.file.clone(), place.line));
                Problem::DoesNotCompile { errors: diagnostic::rendered(&errors), at }
            }
            Refusal::NoSolution { trait_name } => Problem::NoSolution { trait_name },
            Refusal::DoesNotLink => Problem::DoesNotLink,
            Refusal::OverLimit => Problem::CompilerLimit { seconds: self.compiler.rustc.cpu_seconds },
        }
    }
}
