//! Grading in a handout, where a recording takes the reference's place.

use std::sync::OnceLock;

use super::Grader;
use super::mistakes::fingerprint_request;
use crate::error::Result;
use crate::run::cache::Cache;
use crate::run::compiler::Compiler;
use crate::run::hooks::Checker;
use crate::run::recording;
use crate::run::source::Source;
use crate::run::teacher::Teacher;
use crate::sheet::course::Material;
use crate::sheet::{DIVERGES, Judgement, Mistake};
use crate::term::Term;

const MISTAKES: &str = "tme_mistakes ()";

impl Grader {
    /// With the written cases only, and ready to give a [`Grader::recording`].
    pub fn recorder(material: &Material, cache: Cache) -> Result<Grader> {
        let compiler = Compiler::new(material, cache)?;
        let mut teacher = Teacher::build(material, &compiler)?;
        teacher.record();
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

    /// A handout has no reference, so its checker runs on functions that the student has got right.
    pub(super) fn stand_in(&self, source: &Source) -> Result<Option<Teacher>> {
        let Some((checker, cases)) = &self.stand_in else { return Ok(None) };
        let built = Teacher::stand_in(source, checker, &self.compiler, self.sheet.budget)?;
        Ok(built.ok().filter(|teacher| {
            let mut session = teacher.session();
            cases.iter().all(|Judgement { call, expect }| {
                session.answer(call).is_ok_and(|actual| self.sheet.compare.accepts(call, expect, &actual))
            })
        }))
    }
}
