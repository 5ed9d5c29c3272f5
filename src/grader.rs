//! A sheet made ready, and the one way from a submission's source to its report.

use std::cell::RefCell;
use std::sync::OnceLock;
use std::thread;

use crate::error::{Error, Result};
use crate::judge::diagnosis::Fingerprint;
use crate::judge::{self, Hearing, Judge, Verdict};
use crate::report::{Problem, Report, text};
use crate::run::cache::{Cache, Key};
use crate::run::compiler::{Compiler, Program, Refusal, Source};
use crate::run::hooks::Checker;
use crate::run::recording;
use crate::run::runner::Runner;
use crate::run::teacher::Teacher;
use crate::sheet::course::Material;
use crate::sheet::{DIVERGES, Group, Judgement, Manifest, Mistake, Origin, Sheet};
use crate::term::Term;

const MISTAKES: &str = "tme_mistakes ()";

pub struct Grader {
    pub sheet: Sheet,
    pub teacher: Teacher,
    pub compiler: Compiler,
    /// All that a report depends on, apart from the submission.
    pub key: Key,
    /// Whether submissions are. The course's own code is trusted.
    pub sandboxed: bool,
    /// In a handout: the public checker, and the cases that a student passes before it can use
    /// their functions.
    stand_in: Option<(Checker, Vec<Judgement>)>,
    /// One for each known mistake, made when a submission first needs it.
    fingerprints: Vec<OnceLock<Fingerprint>>,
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
        let (manifest, _) = Manifest::read(material)?;
        let compiler = Compiler::new(material, cache)?;
        let teacher = Teacher::build(material, &compiler, manifest.limits.budget())?;
        Grader::with_teacher(material, compiler, teacher)
    }

    /// For a handout: the reference is replaced by the text that [`Grader::recording`] gave.
    pub fn recorded(material: &Material, recording: &str, cache: Cache) -> Result<Grader> {
        let mut grader =
            Grader::with_teacher(material, Compiler::new(material, cache)?, Teacher::recorded(recording))?;
        grader.sheet.require_expectations()?;
        let cases = grader.sheet.groups().flat_map(|group| &group.cases).map(|case| &case.judgement);
        let used = cases
            .filter(|case| grader.sheet.compare.is_used_by_checker(&case.call) && case.expect != DIVERGES);
        grader.stand_in = Checker::public(material)?.map(|checker| (checker, used.cloned().collect()));
        let listed = grader.teacher.recall(MISTAKES).and_then(|list| list.parse::<Term>().ok());
        grader.sheet.mistakes =
            listed.iter().flat_map(Term::parts).filter_map(Mistake::from_description).collect();
        grader.fingerprints.resize_with(grader.sheet.mistakes.len(), OnceLock::new);
        Ok(grader)
    }

    /// What the reference has been asked so far, and the known mistakes without their code.
    pub fn recording(&self) -> String {
        let mut replies = self.teacher.recording(&self.sheet.compare);
        replies.insert(
            MISTAKES.to_owned(),
            Term::List(self.sheet.mistakes.iter().map(Mistake::description).collect()).to_string(),
        );
        for (index, mistake) in self.sheet.mistakes.iter().enumerate() {
            replies.insert(fingerprint_request(mistake), self.fingerprint(index).write());
        }
        recording::write(&replies)
    }

    fn with_teacher(material: &Material, compiler: Compiler, teacher: Teacher) -> Result<Grader> {
        let sheet = {
            let session = RefCell::new(teacher.session());
            let signature = session.borrow_mut().signature()?;
            Sheet::load(material, signature, &|text| session.borrow_mut().quote(text))?
        };
        let fingerprints = sheet.mistakes.iter().map(|_| OnceLock::new()).collect();
        let key = compiler.key.and(option_env!("TME_BUILD").unwrap_or_default()).and_files(&material.files);
        Ok(Grader { sheet, teacher, compiler, key, sandboxed: false, stand_in: None, fingerprints })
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
        let Sheet { budget, compare, partial_build, .. } = &self.sheet;
        let mut digest = Key::default().and(format!("{budget:?} {compare:?} {partial_build}"));
        for question in &self.sheet.questions {
            for group in &question.groups {
                digest = digest.and(format!("{} {} {}", question.id, group.name, group.points));
                digest = group.cases.iter().fold(digest, |digest, case| {
                    digest.and(&case.judgement.call).and(&case.judgement.expect)
                });
            }
        }
        self.sheet.digest = digest.hex()[..16].to_owned();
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
        Ok(Report { file: source.root.clone(), ..self.build_and_examine(id, source)? })
    }

    fn build_and_examine(&self, id: &str, source: &Source) -> Result<Report> {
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
            let problem = Problem::PartlyBuilt { errors };
            return Ok(Report {
                status: problem.status(),
                problem: Some(problem),
                ..self.examine(id, &program, None)?
            });
        }
        Ok(Report::not_run(id, &self.sheet, problem))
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

    /// A handout has no reference, so its checker runs on functions that the student has got right.
    fn stand_in(&self, source: &Source) -> Result<Option<Teacher>> {
        let Some((checker, cases)) = &self.stand_in else { return Ok(None) };
        let built = Teacher::stand_in(source, checker, &self.compiler, self.sheet.budget)?;
        Ok(built.ok().filter(|teacher| {
            let mut session = teacher.session();
            cases.iter().all(|Judgement { call, expect }| {
                session.answer(call).is_ok_and(|actual| self.sheet.compare.accepts(call, expect, &actual))
            })
        }))
    }

    fn examine(&self, id: &str, program: &Program, stand_in: Option<&Teacher>) -> Result<Report> {
        let mut judge = Judge { stand_in: stand_in.map(Teacher::session), ..self.judge(program) };
        let mut hearings = judge.hear()?;
        judge.shrink_failures(&mut hearings)?;
        let mut report = Report::heard(id, &mut judge, &hearings)?;
        for mistake in self.diagnose(&mut judge, &hearings)? {
            report.mistakes.push(mistake.name.clone());
            report.explanations.push(mistake.explanation.clone());
        }
        Ok(report)
    }

    /// Only the mistakes of a blamed rule are candidates, so most are never built.
    fn diagnose(&self, judge: &mut Judge<'_>, hearings: &[Hearing<'_>]) -> Result<Vec<&Mistake>> {
        let blamed = judge::blamed_rules(hearings);
        let mut failures = hearings.iter().flat_map(|hearing| hearing.failures(Origin::Public));
        let unexplained = failures
            .any(|trial| trial.culprit.is_none() && trial.verdict.as_ref().is_some_and(Verdict::is_fault));
        let suspected = |index: &usize| match &self.sheet.mistakes[*index].rule {
            Some(rule) if !blamed.is_empty() => blamed.contains(rule),
            _ => unexplained || !blamed.is_empty(),
        };
        let suspects: Vec<usize> = (0..self.sheet.mistakes.len()).filter(suspected).collect();
        let known: Vec<&Fingerprint> = suspects.iter().map(|index| self.fingerprint(*index)).collect();
        let found = judge.diagnose(hearings, &known)?;
        Ok(found.into_iter().map(|index| &self.sheet.mistakes[suspects[index]]).collect())
    }

    /// A mistake that cannot be run matches nothing: no mark depends on it.
    pub fn fingerprint(&self, index: usize) -> &Fingerprint {
        let mistake = &self.sheet.mistakes[index];
        self.fingerprints[index].get_or_init(|| {
            self.run_mistake(mistake).unwrap_or_else(|_| {
                eprintln!(
                    "warning: the known mistake `{}` cannot be diagnosed; `tme check` says why",
                    mistake.name
                );
                Fingerprint::default()
            })
        })
    }

    fn run_mistake(&self, mistake: &Mistake) -> Result<Fingerprint> {
        let request = fingerprint_request(mistake);
        let (cache, key) = (&self.compiler.cache, self.key.and(&request));
        let written = self.teacher.recall(&request).or_else(|| String::from_utf8(cache.get(key)?).ok());
        if let Some(known) = written.as_deref().and_then(Fingerprint::read) {
            return Ok(known);
        }
        let program = self.course_program(&mistake.name, mistake.source.clone()?)?;
        let fingerprint = Fingerprint::of(&self.sheet.compare, &self.judge(&program).hear()?);
        cache.put(key, fingerprint.write().as_bytes());
        Ok(fingerprint)
    }

    /// Builds a solution that the course itself holds.
    pub fn course_program(&self, what: &str, text: String) -> Result<Program> {
        self.compiler
            .submission(&Source::single("solution.rs", text), false)?
            .map_err(|refusal| refusal.in_course(what))
    }
}

fn fingerprint_request(mistake: &Mistake) -> String {
    format!("tme_fingerprint {}", Term::Str(mistake.name.clone()))
}

/// A thread with room to recurse over the deepest term, whatever the platform's default.
pub fn deep_thread() -> thread::Builder {
    thread::Builder::new().stack_size(64 << 20)
}

/// Runs `work` on a [`deep_thread`].
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let thread = deep_thread().spawn_scoped(scope, work);
        let thread = thread.map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
        thread.join().unwrap_or_else(|_| Err(Error::new("tme stopped on a bug of its own")))
    })
}
