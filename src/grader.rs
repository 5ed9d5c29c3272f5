//! A sheet made ready, and the one way from a submission's source to its report.

use std::cell::RefCell;
use std::thread;

use crate::error::{Error, Result};
use crate::judge::{self, Trial, Verdict};
use crate::report::{Failure, GroupReport, Problem, QuestionReport, Report, Status};
use crate::run::cache::Cache;
use crate::run::compiler::{Compiler, Refusal, Source};
use crate::run::runner::Runner;
use crate::run::teacher::{Session, Teacher};
use crate::sheet::course::Material;
use crate::sheet::{Group, Manifest, Origin, Points, Question, Sheet};

pub struct Grader {
    pub sheet: Sheet,
    pub teacher: Teacher,
    pub compiler: Compiler,
}

impl Grader {
    pub fn open(material: &Material, cache: Cache) -> Result<Grader> {
        let manifest = Manifest::read(&material.document(&material.public("sheet.toml"))?)?;
        let compiler = Compiler::new(material, cache)?;
        let teacher = Teacher::build(material, &compiler, manifest.limits.budget())?;
        let sheet = {
            let session = RefCell::new(teacher.session());
            let signature = session.borrow_mut().signature()?;
            Sheet::load(material, signature, &|text| session.borrow_mut().quote(text))?
        };
        Ok(Grader { sheet, teacher, compiler })
    }

    /// Always gives a report: a fault of the grader is one without a mark.
    pub fn grade(&self, id: &str, source: &Source) -> Report {
        self.try_grade(id, source).unwrap_or_else(|error| self.fault(id, &error))
    }

    pub fn fault(&self, id: &str, error: &Error) -> Report {
        let message = anstream::adapter::strip_str(&error.to_string()).to_string();
        self.not_run(id, Problem::GraderError { message })
    }

    /// The report of a submission of which no case ran.
    pub fn not_run(&self, id: &str, problem: Problem) -> Report {
        let zero = (problem.status() != Status::GraderError).then_some(Points::ZERO);
        let question = |question| QuestionReport { score: zero, ..question_report(question, Vec::new()) };
        let report = report(id, self.sheet.questions.iter().map(question).collect());
        Report { status: problem.status(), problem: Some(problem), ..report }
    }

    fn try_grade(&self, id: &str, source: &Source) -> Result<Report> {
        let program = match self.compiler.submission(source)? {
            Ok(program) => program,
            Err(refusal) => return Ok(self.not_run(id, self.problem(refusal))),
        };
        let mut runner = Runner::new(&program, self.sheet.budget);
        let mut teacher = self.teacher.session();
        let mut trials = judge::try_cases(&self.sheet, &mut runner)?.into_iter();
        let mut questions = Vec::new();
        for question in &self.sheet.questions {
            let groups = question.groups.iter().zip(&mut trials);
            let groups = groups.map(|(group, trials)| group_report(group, trials, &mut teacher));
            questions.push(question_report(question, groups.collect::<Result<_>>()?));
        }
        Ok(report(id, questions))
    }

    fn problem(&self, refusal: Refusal) -> Problem {
        match refusal {
            Refusal::Errors(errors) => Problem::DoesNotCompile { errors },
            Refusal::NoSolution => {
                Problem::NoSolution { trait_name: self.sheet.signature.trait_name.clone() }
            }
            Refusal::OverLimit => Problem::CompilerLimit,
        }
    }
}

fn report(id: &str, questions: Vec<QuestionReport>) -> Report {
    Report {
        id: id.to_owned(),
        status: Status::Graded,
        score: questions.iter().map(|question| question.score).sum(),
        max_score: questions.iter().map(|question| question.max_score).sum(),
        questions,
        blamed_rules: Vec::new(),
        mistakes: Vec::new(),
        problem: None,
    }
}

fn question_report(question: &Question, groups: Vec<GroupReport>) -> QuestionReport {
    QuestionReport {
        id: question.id.clone(),
        title: question.title.clone(),
        score: Some(groups.iter().map(|group| group.score).sum()),
        max_score: question.groups.iter().map(|group| group.points).sum(),
        optional: question.optional,
        groups,
    }
}

fn group_report(group: &Group, trials: Vec<Trial<'_>>, teacher: &mut Session<'_>) -> Result<GroupReport> {
    let (cases, passed) = (trials.len(), trials.iter().filter(|trial| trial.verdict.is_none()).count());
    let (mut public, hidden): (Vec<_>, Vec<_>) =
        trials.into_iter().partition(|trial| trial.case.origin == Origin::Public);
    public.sort_by_key(|trial| (trial.verdict == Some(Verdict::Skipped), trial.case.call.len()));
    let mut failures = Vec::new();
    for Trial { case, verdict, prints } in public {
        if let Some(verdict) = verdict {
            let (call, expected) = (teacher.show(&case.call)?, case.expect.clone());
            failures.push(Failure { case: case.name.clone(), call, expected, verdict, prints });
        }
    }
    Ok(GroupReport {
        name: group.name.clone(),
        score: if passed == cases { group.points } else { Points::ZERO },
        max_score: group.points,
        cases,
        passed,
        hint: if passed == cases { String::new() } else { group.hint.clone() },
        rule: group.rule.clone().filter(|_| passed != cases),
        failures,
        hidden_failures: (1..)
            .zip(hidden)
            .filter(|(_, trial)| trial.verdict.is_some())
            .map(|(rank, _)| rank)
            .collect(),
    })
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
