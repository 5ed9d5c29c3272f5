//! Records, for a handout, all that blame and diagnosis can need of the reference about the public cases.

use std::collections::HashSet;
use std::sync::Mutex;

use super::live::CourseGrader;
use crate::cache::Cache;
use crate::error::Result;
use crate::grader::recorded::Examples;
use crate::grader::{HandoutKind, Kit};
use crate::judge::diagnosis::Fingerprint;
use crate::language::Language;
use crate::package::TeacherCopy;
use crate::reference::request::Request;
use crate::reference::{Session, Step};
use crate::run::Role;
use crate::rust::api::Form;
use crate::rust::package::TargetKind;
use crate::sheet::{Case, CaseKind, Compare, Material, Origin, TestCopy, loosely};
use crate::term::Term;

/// How many drawn calls stand for the cases of a group that has no public one.
const EXAMPLES: u16 = 24;

/// The text of the recording, and the rest of what a handout needs.
pub fn record(whole: &Material, cache: Cache) -> Result<(String, Kit)> {
    let material = &without_hidden_cases(whole);
    let mut grader = CourseGrader::live(material, cache.clone(), Role::Unconfined, Some(Mutex::default()))?;
    // A handout builds the public syntax by itself, so it must do without the solution.
    if let Some(text) = material.public_text("syntax.rs")? {
        grader.compiler.syntax(&text)?;
    }
    grader.require_right_expectations(material)?;
    let mut kit = grader.kit()?;
    if kit.examples.iter().any(|examples| examples.drawn.are_unread) {
        // What an unread call costs depends on whether its function has a written case, even a hidden one.
        kit.functions_with_written_cases =
            CourseGrader::load(whole, cache)?.sheet.functions_with_written_cases;
    }
    grader.ask_about_cases()?;

    let notes = grader.reference.solution.notes.take().unwrap_or_default();
    let mut recording = String::new();
    for (request, reply) in notes.into_inner().expect("nothing panics with it") {
        if let Some(reply) = public_reply(&grader.sheet.compare, &request, reply) {
            recording += &format!("{request}\t{reply}\n");
        }
    }
    Ok((recording, kit))
}

/// The files that are laid over a package stay, since a group's `tests` may name theirs.
fn without_hidden_cases(whole: &Material) -> Material {
    let mut material = whole.clone();
    for path in whole.case_files(Origin::Hidden) {
        material.files.remove(path);
    }
    material
}

impl CourseGrader {
    /// Leaves the sheet as a handout has it, and gives what that needs.
    fn kit(&mut self) -> Result<Kit> {
        let kind = self.handout_kind();
        self.drop_hidden_tests();
        let examples = self.examples()?;
        for added in &examples {
            added.add_to(&mut self.sheet);
        }
        if !examples.is_empty() {
            // What is stored says nothing of these.
            self.reference.forget_fingerprints();
        }
        self.sheet.without_generated();
        self.narrowed();
        let mut fingerprints = Vec::new();
        for fingerprint in self.all_fingerprints() {
            // Its probes are generated cases, which stay unknown.
            fingerprints.push(Fingerprint { probes: Vec::new(), ..fingerprint.clone() });
        }
        Ok(Kit {
            kind,
            api: self.compiler.api.clone(),
            teacher: self.public_copy(),
            tests: self.public_tests(),
            language: Language::current(),
            translations: self.sheet.translations.clone(),
            mistakes: self.sheet.mistakes.clone(),
            fingerprints,
            examples,
            functions_with_written_cases: self.sheet.functions_with_written_cases.clone(),
        })
    }

    fn handout_kind(&self) -> HandoutKind {
        let has_trait = matches!(self.compiler.api.form, Form::Trait(_));
        let has_only_calls = self.sheet.cases().all(|case| case.call().is_some());
        if has_trait || (has_only_calls && self.teacher.package.is_one_file()) {
            return HandoutKind::Calls;
        }
        let has_only_tests = self.sheet.cases().all(|case| matches!(case.kind, CaseKind::Test(_)));
        let draws_calls = self.sheet.groups().any(|group| group.generated > 0);
        if has_only_tests && !draws_calls { HandoutKind::Tests } else { HandoutKind::Package }
    }

    /// Without the hidden files, and without the names of those that are tests.
    fn public_copy(&self) -> TeacherCopy {
        let mut copy = TeacherCopy { hidden: None, ..self.teacher.clone() };
        let public = &self.teacher.public.files;
        copy.package
            .targets
            .retain(|target| target.kind != TargetKind::Tests || public.contains_key(&target.root));
        copy
    }

    fn drop_hidden_tests(&mut self) {
        for group in self.sheet.questions.iter_mut().flat_map(|question| &mut question.groups) {
            group.cases.retain(|case| case.origin != Origin::Hidden);
        }
    }

    /// Each without its hidden copy.
    fn public_tests(&self) -> Vec<Case> {
        let mut tests = Vec::new();
        for mut found in self.reference.tests.iter().cloned() {
            found.test.copies.retain(|copy| *copy != TestCopy::Hidden);
            if !found.test.copies.is_empty() {
                tests.push(found.case());
            }
        }
        tests
    }

    fn examples(&self) -> Result<Vec<Examples>> {
        // Not the seed of grading, whose cases stay unknown.
        let seed = !self.reference.seed;
        let mut examples = Vec::new();
        for question in &self.sheet.questions {
            for group in question.groups.iter().filter(|group| group.cases.is_empty() && group.generated > 0)
            {
                let mut drawn = self.draw(question, group, seed, group.generated.min(EXAMPLES))?;
                for judgement in &mut drawn.judgements {
                    judgement.expect = self.sheet.compare.canonical(&judgement.call, &judgement.expect);
                }
                examples.push(Examples { question: question.id.clone(), group: group.name.clone(), drawn });
            }
        }
        Ok(examples)
    }

    /// Asks how each case and each call of its derivation is written, so that the replies are noted.
    fn ask_about_cases(&self) -> Result<()> {
        let compare = &self.sheet.compare;
        let mut reference = self.reference.session();
        let mut level = Vec::new();
        for case in self.sheet.calls() {
            let call = &case.judgement().call;
            reference.show(&[call])?;
            if case.judgement().has_value() {
                if !compare.is_checked(call) {
                    reference.show(&[&compare.canonical(call, &case.judgement().expect)])?;
                }
                level.push(call.clone());
            }
        }
        let mut seen = HashSet::new();
        while !level.is_empty() {
            let steps = reference.steps(&level)?;
            level.clear();
            for premise in steps.into_iter().flatten().flat_map(|step| step.premises) {
                if seen.insert(premise.call.clone()) {
                    level.push(premise.call);
                }
            }
            let calls: Vec<&str> = level.iter().map(String::as_str).collect();
            reference.show(&calls)?;
        }
        Ok(())
    }
}

/// What students may have of a reply: no checked answer, which may be most of a solution, and none of the
/// reference's own wording of what `compare` leaves open.
fn public_reply(compare: &Compare, request: &str, reply: String) -> Option<String> {
    let asked: Term = request.parse().ok()?;
    match Request::from(&asked) {
        Request::Check(..) | Request::Generate(..) | Request::Draw(..) | Request::Fair(..) => None,
        // A case says what is expected, unless it can be read in two ways.
        Request::Answer(_) if loosely(&reply) == reply => None,
        Request::Answer(_) => Some(compare.canonical(request, &reply)),
        Request::Rule(_) => match Step::read(&reply) {
            Some(step) => Some(public_step(compare, step).to_string()),
            None => Some(reply),
        },
        Request::Sample(..) | Request::Parse(_) | Request::Show(_) => Some(reply),
    }
}

fn public_step(compare: &Compare, step: Step) -> Term {
    let mut premises = Vec::new();
    for premise in step.premises {
        let expect = compare.canonical(&premise.call, &premise.expect);
        premises.push(Term::Tuple(vec![Term::Str(premise.call), Term::Str(expect)]));
    }
    Term::Tuple(vec![Term::Str(step.rule), Term::List(premises)])
}
