//! Grading in a handout, where a recording takes the reference's place.

use serde::{Deserialize, Serialize};

use super::Grader;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::judge::diagnosis::Fingerprint;
use crate::reference::{Recording, Reference};
use crate::rust::rustc::Compiled;
use crate::rust::{Compiler, Source};
use crate::sheet::course::Material;
use crate::sheet::{DIVERGES, Judgement, Mistake};

/// All of a known mistake that a student may see: not its code.
#[derive(Serialize, Deserialize)]
struct Described {
    name: String,
    rule: Option<String>,
    explanation: String,
    fingerprint: Fingerprint,
}

impl Grader {
    /// `mistakes` is what [`Grader::describe_mistakes`] gave.
    pub fn recorded(
        material: &Material,
        recording: Recording,
        mistakes: &[u8],
        cache: Cache,
    ) -> Result<Grader> {
        let mut grader =
            Grader::new(material, Reference::Recorded(recording), Compiler::new(material, cache)?)?;
        grader.settle_expectations()?;
        grader.public_checker = material.public_checker()?;
        let described: Vec<Described> = serde_json::from_slice(mistakes).unwrap_or_default();
        let parts = described.into_iter().map(|Described { name, rule, explanation, fingerprint }| {
            let source = Err(Error::new("a handout does not carry its code"));
            (Mistake { name, rule, explanation, source }, fingerprint)
        });
        let fingerprints;
        (grader.sheet.mistakes, fingerprints) = parts.unzip();
        grader.fingerprints = super::Fingerprints::known(fingerprints);
        grader.checker_needs = grader.cases_of_what_the_checker_uses();
        Ok(grader)
    }

    #[cfg(feature = "instructor")]
    pub fn describe_mistakes(&self) -> Vec<u8> {
        let indices = Vec::from_iter(0..self.sheet.mistakes.len());
        let described = crate::batch::map(&indices, self.jobs, |index| {
            let Mistake { name, rule, explanation, .. } = self.sheet.mistakes[*index].clone();
            Described { name, rule, explanation, fingerprint: self.fingerprint(*index).clone() }
        });
        serde_json::to_vec(&described).expect("it is plain data")
    }

    fn cases_of_what_the_checker_uses(&self) -> Vec<Judgement> {
        let cases = self.sheet.groups().flat_map(|group| &group.cases).map(|case| &case.judgement);
        cases
            .filter(|case| self.sheet.compare.is_used_by_checker(&case.call) && case.expect != DIVERGES)
            .cloned()
            .collect()
    }

    /// A handout has no reference, so its checker runs on functions that the student has got right.
    pub(super) fn stand_in(&self, source: &Source) -> Result<Option<Reference>> {
        let Some(checker) = &self.public_checker else { return Ok(None) };
        let Compiled::Done(program) = self.compiler.around_checker(source, checker)? else { return Ok(None) };
        let stand_in = Reference::StandIn { program, budget: self.sheet.budget };
        let mut session = stand_in.session();
        let is_right = self.checker_needs.iter().all(|Judgement { call, expect }| {
            session.answer(call).is_ok_and(|actual| self.sheet.compare.accepts(call, expect, &actual))
        });
        drop(session);
        Ok(is_right.then_some(stand_in))
    }
}
