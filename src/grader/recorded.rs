//! Grading in a handout, where a recording takes the reference's place.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::ready::{Grader, Reference};
use crate::cache::Cache;
use crate::error::Result;
use crate::judge::diagnosis::Fingerprint;
use crate::language::Language;
use crate::package::TeacherCopy;
use crate::reference::program::StandIn;
use crate::reference::request::Request;
use crate::reference::{Recording, Session};
use crate::run::Program;
use crate::rust::api::Api;
use crate::rust::rustc::Compiled;
use crate::rust::{Compiler, Source};
use crate::sheet::translation::Translations;
use crate::sheet::{
    Budget, Case, Drawn, Group, Judgement, Manifest, Material, Mistake, Origin, Sheet, Suite,
};

pub type HandoutGrader = Grader<Recorded>;

/// What a handout knows of its sheet, beyond the public files and the recording.
#[derive(Serialize, Deserialize)]
pub struct Kit {
    pub kind: HandoutKind,
    pub api: Api,
    /// Without its hidden layer.
    pub teacher: TeacherCopy,
    /// The teacher's public tests.
    pub tests: Vec<Case>,
    /// The language in which the handout was made.
    pub language: Language,
    pub translations: Translations,
    /// All of the known mistakes that a student may see: not their code.
    pub mistakes: Vec<Mistake>,
    /// One for each of `mistakes`.
    pub fingerprints: Vec<Fingerprint>,
    pub examples: Vec<Examples>,
    /// Hidden ones count, so that a handout charges what grading does.
    pub functions_with_written_cases: BTreeSet<String>,
}

/// How a handout is laid out.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum HandoutKind {
    /// For a sheet of one file whose cases are all calls: a project of ours, around the student's `src/lib.rs`.
    Calls,
    /// For a sheet that has only tests: its package, and no runner.
    Tests,
    /// For any other sheet: its package, with the runner beside it.
    Package,
}

impl Kit {
    /// Where the crate with the student's code starts, in the handout.
    pub fn root(&self) -> &str {
        let package = &self.teacher.package;
        if !package.is_one_file() {
            return &package.main_target().root;
        }
        let is_program = self.kind != HandoutKind::Calls && package.program.is_some();
        if is_program { "src/main.rs" } else { "src/lib.rs" }
    }
}

/// Some drawn calls, for a group that has no public case.
#[derive(Serialize, Deserialize)]
pub struct Examples {
    pub question: String,
    pub group: String,
    pub drawn: Drawn,
}

/// The reference, as a handout has it.
pub struct Recorded {
    recording: Recording,
    /// Reads and writes quotations, if the sheet's syntax is public.
    syntax: Option<Program>,
    budget: Budget,
    /// One for each of the sheet's known mistakes.
    fingerprints: Vec<Fingerprint>,
    /// The text of the sheet's public checker.
    checker: Option<String>,
    /// The cases that a student passes before that checker can use their functions.
    checker_needs: Vec<Judgement>,
}

impl HandoutGrader {
    pub fn recorded(
        material: &Material,
        recording: Recording,
        mut kit: Kit,
        cache: Cache,
    ) -> Result<HandoutGrader> {
        let root = kit.root().to_owned();
        if kit.teacher.package.is_one_file() {
            // Feedback must name the file that the student has, and not `starter.rs`.
            for tests in &mut kit.teacher.public.unit_tests {
                tests.file = root.clone();
            }
        }
        let compiler = Compiler::new(kit.api, &kit.teacher.package, &kit.teacher.public.files, cache)?;
        let (manifest, _) = Manifest::read(material)?;
        let syntax = match material.public_text("syntax.rs")? {
            Some(text) => Some(compiler.syntax(&text)?),
            None => None,
        };
        let reference = Recorded {
            recording,
            syntax,
            budget: manifest.limits.budget(),
            fingerprints: kit.fingerprints,
            checker: material.public_text("check.rs")?,
            checker_needs: Vec::new(),
        };
        let suite =
            Suite { tests: &kit.tests, is_whole: false, has_program: kit.teacher.package.program.is_some() };
        let mut grader = Grader::new(material, reference, compiler, kit.teacher, suite)?;
        grader.sheet.translations = kit.translations;
        grader.sheet.mistakes = kit.mistakes;
        grader.sheet.functions_with_written_cases = kit.functions_with_written_cases;
        grader.settle_expectations()?;
        for examples in &kit.examples {
            examples.add_to(&mut grader.sheet);
        }
        drop_empty_groups(&mut grader.sheet);
        grader.reference.checker_needs = checker_needs(&grader.sheet);
        Ok(grader)
    }
}

impl Examples {
    /// As public cases of their group.
    pub fn add_to(&self, sheet: &mut Sheet) {
        for question in sheet.questions.iter_mut().filter(|question| question.id == self.question) {
            for group in question.groups.iter_mut().filter(|group| group.name == self.group) {
                group.add_drawn(self.drawn.clone(), Origin::Public);
            }
        }
    }
}

/// A group whose tests are all hidden would earn its points for nothing.
fn drop_empty_groups(sheet: &mut Sheet) {
    for question in &mut sheet.questions {
        question.groups.retain(has_something_to_judge);
    }
    sheet.questions.retain(|question| !question.groups.is_empty());
}

fn has_something_to_judge(group: &Group) -> bool {
    group.has_lints_alone || group.cases.iter().any(|case| case.lint().is_none())
}

/// The cases of the functions that the checker calls.
fn checker_needs(sheet: &Sheet) -> Vec<Judgement> {
    let mut needs = Vec::new();
    for case in sheet.calls() {
        if sheet.compare.is_used_by_checker(&case.judgement().call) && case.judgement().has_value() {
            needs.push(case.judgement().clone());
        }
    }
    needs
}

impl Reference for Recorded {
    fn consult(&self) -> Box<dyn Session + '_> {
        Box::new(self.recording.replay(self.syntax.as_ref(), self.budget))
    }

    fn fingerprints<'g>(grader: &'g HandoutGrader, indices: &[usize]) -> Vec<&'g Fingerprint> {
        indices.iter().map(|index| &grader.reference.fingerprints[*index]).collect()
    }

    /// There is one once the student has got right the functions that the checker calls.
    fn stand_in(grader: &HandoutGrader, source: &Source) -> Result<Option<Program>> {
        let Some(checker) = &grader.reference.checker else { return Ok(None) };
        let mut compiled = grader.compiler.around_checker(source, checker)?;
        // The code may lack a function of the sheet. A checker that calls none can do with a package's starter.
        let needs_no_function = grader.sheet.compare.checker_uses.is_empty();
        let has_starter = !grader.teacher.package.is_one_file();
        if needs_no_function && has_starter && matches!(compiled, Compiled::Refused(_)) {
            let starter = Source { files: grader.teacher.starter.clone(), ..source.clone() };
            compiled = grader.compiler.around_checker(&grader.teacher.around(&starter), checker)?;
        }
        let Compiled::Done(program) = compiled else { return Ok(None) };
        let is_ready = passes_all(&program, &grader.sheet, &grader.reference.checker_needs);
        Ok(is_ready.then_some(program))
    }
}

fn passes_all(program: &Program, sheet: &Sheet, cases: &[Judgement]) -> bool {
    let mut session = StandIn::new(program, sheet.budget);
    for Judgement { call, expect } in cases {
        let Ok(Ok(actual)) = session.ask(Request::Answer(call)) else { return false };
        if !sheet.compare.accepts(call, expect, &actual) {
            return false;
        }
    }
    true
}
