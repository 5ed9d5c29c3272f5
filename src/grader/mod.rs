//! A sheet made ready, and the one way from a submission's source to its report.

#[cfg(not(feature = "handout"))]
mod answers;
mod expectations;
#[cfg(not(feature = "handout"))]
mod generated;
mod handout;
#[cfg(feature = "instructor")]
mod hidden;
mod lines;
mod mistakes;
mod trial;

use std::cell::RefCell;
use std::num::NonZeroUsize;

use crate::batch;
use crate::cache::policy::Kept;
use crate::cache::{BUILD, Cache, Key};
use crate::error::Result;
use crate::judge::{Curriculum, GroupResult, Judge};
use crate::reference::Reference;
use crate::report::intake::Cause;
use crate::report::{Problem, Report};
use crate::run::{Program, Role, Runner};
use crate::rust::api::Api;
use crate::rust::{self, Built, Compiler, Refusal, Source, diagnostic};
use crate::sheet::course::Material;
use crate::sheet::{Group, Judgement, Readers, Sheet};
#[cfg(feature = "instructor")]
pub use answers::ANSWERS;
pub use handout::Kit;
use mistakes::Fingerprints;

pub struct Grader {
    pub sheet: Sheet,
    pub reference: Reference,
    pub compiler: Compiler,
    /// That of submissions.
    pub role: Role,
    /// How many known mistakes may be built at once.
    pub jobs: NonZeroUsize,
    /// Whether a panic comes with all the lines that led to it.
    pub wants_backtraces: bool,
    curriculum: Curriculum,
    /// All that a report depends on, apart from the submission.
    key: Key,
    /// In a handout, the text of the sheet's public checker.
    public_checker: Option<String>,
    /// The cases that a student passes before that checker can use their functions.
    checker_needs: Vec<Judgement>,
    fingerprints: Fingerprints,
    /// Those of the solution, from which calls are drawn.
    #[cfg(not(feature = "handout"))]
    literals: Vec<crate::term::Term>,
}

enum Build {
    Whole(Program),
    /// With the outside crates that it tried to use.
    Repaired(Program, Problem, Vec<String>),
    Refused(Problem),
}

impl Grader {
    /// Ready to grade.
    #[cfg(feature = "instructor")]
    pub fn open(material: &Material, cache: Cache) -> Result<Grader> {
        let mut grader = Grader::load(material, cache)?;
        grader.require_right_expectations()?;
        grader.generate()?;
        Ok(grader)
    }

    /// With the written cases only.
    #[cfg(not(feature = "handout"))]
    pub fn load(material: &Material, cache: Cache) -> Result<Grader> {
        let compiler = Compiler::new(Api::read(material)?, cache)?;
        Grader::live(material, Reference::build(material, &compiler)?, compiler)
    }

    #[cfg(not(feature = "handout"))]
    pub fn live(material: &Material, reference: Reference, compiler: Compiler) -> Result<Grader> {
        let grader = Grader::new(material, reference, compiler)?;
        Ok(Grader { fingerprints: Fingerprints::new(answers::stored(&grader.sheet, material)), ..grader })
    }

    fn new(material: &Material, reference: Reference, compiler: Compiler) -> Result<Grader> {
        let mut sheet = {
            let session = RefCell::new(reference.session());
            let readers =
                Readers { quote: &|text| session.borrow_mut().parse(text), rust: rust::notation::read };
            Sheet::load(material, &compiler.api.signature, readers)?
        };
        let checker =
            [material.public("check.rs"), material.private("check.rs")].map(|path| material.document(&path));
        sheet.digest = checker.iter().flatten().fold(Key::default(), |key, file| key.and(&file.text)).hex();
        Ok(Grader {
            key: compiler.key.and(BUILD.unwrap_or_default()).and_files(&material.files),
            fingerprints: Fingerprints::new(Vec::new()),
            curriculum: Curriculum::of(&sheet),
            wants_backtraces: false,
            sheet,
            reference,
            compiler,
            role: Role::Unconfined,
            jobs: batch::default_jobs(),
            public_checker: None,
            #[cfg(not(feature = "handout"))]
            literals: material
                .document(&material.private("solution.rs"))
                .map(|solution| rust::syntax::literals(&solution.text))
                .unwrap_or_default(),
            checker_needs: Vec::new(),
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

    /// An `Err` is a fault of the grader, never of the student.
    pub fn grade(&self, id: &str, source: &Source) -> Result<Report> {
        let key = source
            .crates
            .iter()
            .fold(source.key(self.key.and([self.role as u8, self.wants_backtraces.into()])), Key::and);
        #[cfg(not(feature = "handout"))]
        if let Some(report) = self.compiler.cache.get(key).and_then(|json| serde_json::from_slice(&json).ok())
        {
            return Ok(Report { id: id.to_owned(), ..report });
        }
        match self.build(source)? {
            Build::Whole(program) => self.examine(id, source, &program, key, |report| report),
            Build::Repaired(program, problem, crates) => {
                self.examine(id, source, &program, key, |report| report.repaired(problem, crates))
            }
            Build::Refused(problem) => {
                Ok(Report { file: source.root.clone(), ..Report::not_run(id, &self.sheet, problem) })
            }
        }
    }

    fn build(&self, source: &Source) -> Result<Build> {
        Ok(Build::Refused(match self.compiler.submission(source, self.role, self.sheet.partial_build)? {
            Built::Whole(program) => return Ok(Build::Whole(program)),
            Built::Repaired(rust::Repaired { program, repairs, errors }) => {
                let (crates, errors) = (rust::outside_crates(source, &errors), diagnostic::rendered(&errors));
                let problem = Problem::PartlyBuilt { errors, repairs, penalty: self.sheet.build_penalty };
                return Ok(Build::Repaired(program, problem, crates));
            }
            Built::Refused(Refusal::Errors(errors)) => match rust::outside_crates(source, &errors) {
                crates if crates.is_empty() => {
                    let place = errors.iter().find_map(|error| error.places.first());
                    let at = place.map(|place| (place.file.clone(), place.line));
                    Problem::DoesNotCompile { errors: diagnostic::rendered(&errors), at }
                }
                crates => Problem::Intake(Cause::OutsideCrates { crates }),
            },
            Built::Refused(Refusal::NoSolution { trait_name }) => Problem::NoSolution { trait_name },
            Built::Refused(Refusal::DoesNotLink) => Problem::DoesNotLink,
            Built::Refused(Refusal::OverLimit) => Problem::CompilerLimit,
        }))
    }

    pub fn judge<'a>(&'a self, program: &'a Program) -> Judge<'a> {
        Judge {
            sheet: &self.sheet,
            runner: Runner::new(program, self.sheet.budget),
            reference: self.reference.session(),
            stand_in: None,
        }
    }

    /// Makes the report of a `program`, and offers it to the cache under `key`.
    fn examine(
        &self,
        id: &str,
        source: &Source,
        program: &Program,
        key: Key,
        finish: impl FnOnce(Report) -> Report,
    ) -> Result<Report> {
        let stand_in = self.stand_in(source)?;
        let mut judge = Judge { stand_in: stand_in.as_ref().map(Reference::session), ..self.judge(program) };
        let mut groups = judge.judge()?;
        judge.shrink_failures(&mut groups)?;
        let mut report =
            finish(Report::judged(id, &self.sheet, &groups, &judge.details(&groups, &self.curriculum)?));
        let traces = self.traces(source, &Vec::from_iter(groups.iter().flat_map(GroupResult::examples)))?;
        let reported = report.questions.iter_mut().flat_map(|question| &mut question.groups);
        reported.flat_map(|group| &mut group.failures).for_each(|failure| traces.add_lines(failure));
        report.file = source.root.clone();
        for mistake in self.diagnose(&mut judge, &groups)? {
            report.mistakes.push(mistake.name.clone());
            report.explanations.push(mistake.explanation.clone());
        }
        let mut provenance = judge.provenance();
        provenance.incidents.course_fault |= self.fingerprints.any_failed();
        if const { BUILD.is_some() } {
            let json = serde_json::to_vec(&report).expect("it is plain data");
            self.compiler.cache.keep(key, &json, id, Kept::Report, provenance);
        }
        Ok(report)
    }
}
