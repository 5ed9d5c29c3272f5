//! A sheet made ready, and the one way from a submission's source to its report.

mod mistakes;
mod recorded;

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::batch;
use crate::error::{Error, Result};
use crate::judge::Judge;
use crate::judge::diagnosis::Fingerprint;
use crate::report::{Problem, Report, text};
use crate::run::BUILD;
use crate::run::cache::{self, Cache, Key};
use crate::run::compiler::{Compiler, Program, Refusal};
use crate::run::hooks::Checker;
use crate::run::runner::Runner;
use crate::run::source::Source;
use crate::run::teacher::Teacher;
use crate::sheet::course::Material;
use crate::sheet::{Group, Judgement, Sheet};

pub struct Grader {
    pub sheet: Sheet,
    pub teacher: Teacher,
    pub compiler: Compiler,
    /// All that a report depends on, apart from the submission.
    pub key: Key,
    /// Whether submissions are. The course's own code is trusted.
    pub sandboxed: bool,
    /// How many known mistakes may be built at once.
    pub jobs: NonZeroUsize,
    /// In a handout: the public checker, and the cases that a student passes before it can use
    /// their functions.
    stand_in: Option<(Checker, Vec<Judgement>)>,
    /// One for each known mistake, made when a submission first needs it.
    fingerprints: Vec<OnceLock<Fingerprint>>,
    /// Whether one of them could not be made.
    undiagnosed: AtomicBool,
}

impl Grader {
    /// Ready to grade.
    pub fn open(material: &Material, cache: Cache) -> Result<Grader> {
        let mut grader = Grader::load(material, cache)?;
        grader.sheet.require_expectations()?;
        grader.generate()?;
        Ok(grader)
    }

    /// With the written cases only.
    pub fn load(material: &Material, cache: Cache) -> Result<Grader> {
        let compiler = Compiler::new(material, cache)?;
        let teacher = Teacher::build(material, &compiler)?;
        Grader::with_teacher(material, compiler, teacher)
    }

    fn with_teacher(material: &Material, compiler: Compiler, teacher: Teacher) -> Result<Grader> {
        let mut sheet = {
            let session = RefCell::new(teacher.session());
            let signature = session.borrow_mut().signature()?;
            Sheet::load(material, signature, &|text| session.borrow_mut().quote(text))?
        };
        let checker =
            [material.public("check.rs"), material.private("check.rs")].map(|path| material.document(&path));
        sheet.digest = checker.iter().flatten().fold(Key::default(), |key, file| key.and(&file.text)).hex();
        let fingerprints = sheet.mistakes.iter().map(|_| OnceLock::new()).collect();
        let key = compiler.key.and(BUILD).and_files(&material.files);
        Ok(Grader {
            sheet,
            teacher,
            compiler,
            key,
            sandboxed: false,
            jobs: batch::default_jobs(),
            stand_in: None,
            fingerprints,
            undiagnosed: false.into(),
        })
    }

    /// To be called after taking cases out of the sheet, so that the cache does not mix the two.
    pub fn narrowed(&mut self) {
        let key = |key: Key, group: &Group| {
            group
                .cases
                .iter()
                .fold(key.and(group.generated.to_le_bytes()), |key, case| key.and(&case.judgement.call))
        };
        self.key = self.sheet.groups().fold(self.key, key);
    }

    /// Adds the generated cases. They depend on the seed alone, so the class has the same.
    pub fn generate(&mut self) -> Result<()> {
        let mut teacher = self.teacher.session();
        for question in &mut self.sheet.questions {
            for group in question.groups.iter_mut().filter(|group| group.generated > 0) {
                let label = format!("{} {} {}", self.sheet.seed, question.id, group.name);
                let judgements = teacher.generate(&question.id, &label, group.generated);
                group.add_generated(
                    judgements.map_err(|error| Error::new(format!("{}: {error}", group.place)))?,
                );
            }
        }
        let Sheet { budget, compare, partial_build, digest, .. } = &self.sheet;
        let mut digest = Key::default().and(format!("{budget:?} {compare:?} {partial_build} {digest}"));
        for question in &self.sheet.questions {
            for group in &question.groups {
                digest = digest.and(format!("{} {} {}", question.id, group.name, group.points));
                digest = group.cases.iter().fold(digest, |digest, case| {
                    digest.and(&case.judgement.call).and(&case.judgement.expect)
                });
            }
        }
        self.sheet.digest = digest.digest();
        Ok(())
    }

    /// Always gives a report: a fault of the grader is one without a mark.
    pub fn grade(&self, id: &str, source: &Source) -> Report {
        self.try_grade(id, source).unwrap_or_else(|error| self.fault(id, &error))
    }

    pub fn fault(&self, id: &str, error: &Error) -> Report {
        let message = text::plain(&error.to_string());
        Report::not_run(id, &self.sheet, Problem::GraderError { message })
    }

    pub fn try_grade(&self, id: &str, source: &Source) -> Result<Report> {
        let (cache, key) = (&self.compiler.cache, source.key(self.key.and([self.sandboxed.into()])));
        if let Some(report) = cache.get(key).and_then(|json| cache::from_json(&json)) {
            return Ok(Report { id: id.to_owned(), ..report });
        }
        let (report, doubtful) = self.build_and_examine(id, source)?;
        let report = Report { file: source.root.clone(), ..report };
        let repeatable = !doubtful && (self.sandboxed || !(source.reads_outside() || source.has_effects()));
        if let Some(json) = cache::to_json(&report).filter(|_| repeatable) {
            cache.put(key, json.as_bytes());
        }
        Ok(report)
    }

    /// The report, and whether the state of the machine may have shaped it.
    fn build_and_examine(&self, id: &str, source: &Source) -> Result<(Report, bool)> {
        let problem = match self.compiler.submission(source, self.sandboxed)? {
            Ok(program) => return self.examine(id, &program, self.stand_in(source)?.as_ref()),
            Err(Refusal::Errors(errors)) => Problem::DoesNotCompile { errors },
            Err(Refusal::NoSolution) => {
                Problem::NoSolution { trait_name: self.sheet.signature.trait_name.clone() }
            }
            Err(Refusal::OverLimit) => Problem::CompilerLimit,
        };
        #[cfg(feature = "instructor")]
        if matches!(problem, Problem::DoesNotCompile { .. })
            && self.sheet.partial_build
            && let Some((program, errors)) =
                crate::run::salvage::salvage(&self.compiler, source, self.sandboxed)?
        {
            let ((report, doubtful), problem) =
                (self.examine(id, &program, None)?, Problem::PartlyBuilt { errors });
            return Ok((Report { status: problem.status(), problem: Some(problem), ..report }, doubtful));
        }
        // What rustc said is cached anyway, and a limit that it ran into must be tried again.
        Ok((Report::not_run(id, &self.sheet, problem), true))
    }

    pub fn judge<'a>(&'a self, program: &'a Program) -> Judge<'a> {
        Judge {
            sheet: &self.sheet,
            runner: Runner::new(program, self.sheet.budget),
            teacher: self.teacher.session(),
            stand_in: None,
            exhausted_checks: 0,
        }
    }

    fn examine(&self, id: &str, program: &Program, stand_in: Option<&Teacher>) -> Result<(Report, bool)> {
        let mut judge = Judge { stand_in: stand_in.map(Teacher::session), ..self.judge(program) };
        let mut hearings = judge.hear()?;
        judge.shrink_failures(&mut hearings)?;
        let mut report = Report::heard(id, &mut judge, &hearings)?;
        for mistake in self.diagnose(&mut judge, &hearings)? {
            report.mistakes.push(mistake.name.clone());
            report.explanations.push(mistake.explanation.clone());
        }
        Ok((report, judge.is_doubtful() || self.undiagnosed.load(Relaxed)))
    }

    /// Builds a solution that the course itself holds.
    pub fn course_program(&self, what: &str, text: String) -> Result<Program> {
        self.compiler
            .submission(&Source::single("solution.rs", text), false)?
            .map_err(|refusal| refusal.in_course(what))
    }
}
