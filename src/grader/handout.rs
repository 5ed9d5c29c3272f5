//! Grading in a handout, where a recording takes the reference's place.

use serde::{Deserialize, Serialize};

use super::Grader;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::judge::diagnosis::Fingerprint;
use crate::language::Language;
use crate::reference::{Recording, Reference};
use crate::rust::api::Api;
use crate::rust::rustc::Compiled;
use crate::rust::{Compiler, Source};
use crate::sheet::course::Material;
use crate::sheet::translation::Translations;
use crate::sheet::{Judgement, Manifest, Mistake, Origin};

/// What a handout knows of its sheet, beyond the public files and the recording.
#[derive(Serialize, Deserialize)]
pub struct Kit {
    api: Api,
    /// That in which the handout was made.
    pub language: Language,
    translations: Translations,
    mistakes: Vec<Described>,
    /// For each group that has no public case, its question, its name and some drawn calls.
    examples: Vec<(String, String, Vec<Judgement>)>,
}

/// All of a known mistake that a student may see: not its code.
#[derive(Serialize, Deserialize)]
struct Described {
    name: String,
    rule: Option<String>,
    explanation: String,
    fingerprint: Fingerprint,
}

impl Grader {
    pub fn recorded(material: &Material, recording: Recording, kit: Kit, cache: Cache) -> Result<Grader> {
        let (compiler, budget) =
            (Compiler::new(kit.api, cache)?, Manifest::read(material)?.0.limits.budget());
        let syntax = material.public_text("syntax.rs")?.map(|text| compiler.syntax(&text)).transpose()?;
        let mut grader = Grader::new(material, Reference::Recorded { recording, syntax, budget }, compiler)?;
        grader.sheet.translations = kit.translations;
        grader.settle_expectations()?;
        grader.public_checker = material.public_text("check.rs")?;
        for (id, name, examples) in kit.examples {
            let question = grader.sheet.questions.iter_mut().find(|question| question.id == id);
            let group =
                question.and_then(|question| question.groups.iter_mut().find(|group| group.name == name));
            group.into_iter().for_each(|group| group.add_drawn(examples.clone(), Origin::Public));
        }
        let parts = kit.mistakes.into_iter().map(|Described { name, rule, explanation, fingerprint }| {
            let source = Err(Error::new("a handout does not carry its code"));
            (Mistake { name, rule, explanation, source }, Some(fingerprint))
        });
        let fingerprints;
        (grader.sheet.mistakes, fingerprints) = parts.unzip();
        grader.fingerprints = super::Fingerprints::new(fingerprints);
        grader.checker_needs = grader.cases_of_what_the_checker_uses();
        Ok(grader)
    }

    /// Leaves the sheet as a handout has it, and gives what that needs.
    #[cfg(feature = "instructor")]
    pub fn kit(&mut self) -> Result<Kit> {
        const EXAMPLES: u16 = 24;
        let mut examples = Vec::new();
        for (question, group) in self.places() {
            let asked = &self.sheet.questions[question];
            let (id, crate::sheet::Group { name, generated, cases, .. }) =
                (asked.id.clone(), asked.groups[group].clone());
            if cases.is_empty() {
                // Not the seed of grading, whose cases stay unknown.
                let drawn = self.draw((question, group), !self.sheet.seed, generated.min(EXAMPLES))?;
                let neutral = |Judgement { call, expect }| Judgement {
                    expect: self.sheet.compare.canonical(&call, &expect),
                    call,
                };
                let drawn = Vec::from_iter(drawn.into_iter().map(neutral));
                self.sheet.questions[question].groups[group].add_drawn(drawn.clone(), Origin::Public);
                examples.push((id, name, drawn));
            }
        }
        if !examples.is_empty() {
            // What is stored says nothing of these.
            self.fingerprints = super::Fingerprints::new(vec![None; self.sheet.mistakes.len()]);
        }
        self.sheet.without_generated();
        self.narrowed();
        let indices = Vec::from_iter(0..self.sheet.mistakes.len());
        let mistakes = crate::batch::map(&indices, self.jobs, |index| {
            let Mistake { name, rule, explanation, .. } = self.sheet.mistakes[*index].clone();
            // Its probes are generated cases.
            Described {
                name,
                rule,
                explanation,
                fingerprint: Fingerprint { probes: Vec::new(), ..self.fingerprint(*index).clone() },
            }
        });
        let (api, translations) = (self.compiler.api.clone(), self.sheet.translations.clone());
        Ok(Kit { api, language: Language::current(), translations, mistakes, examples })
    }

    fn cases_of_what_the_checker_uses(&self) -> Vec<Judgement> {
        let cases = self.sheet.cases().map(|case| &case.judgement);
        cases
            .filter(|case| self.sheet.compare.is_used_by_checker(&case.call) && case.has_value())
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
