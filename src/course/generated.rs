//! The generated cases. They depend on the sheet and its seed alone, so the whole class has the same.

use super::digest;
use super::live::CourseGrader;
use super::sampler::{Sampler, in_turn};
use crate::batch;
use crate::cache::Key;
use crate::draw::Drawer;
use crate::error::{Error, Result};
use crate::sheet::signature::{Constructor, Signature};
use crate::sheet::{Case, Drawn, Group, Judgement, Origin, Question, Sheet, function};
use crate::term::Term;

/// How many functions that calls cannot reach are listed, when there is none that they can.
const REASONS_SHOWN: usize = 5;

impl CourseGrader {
    /// Adds them to the sheet, and sets its digest.
    pub fn generate(&mut self) -> Result<()> {
        let mut places = Vec::new();
        for question in &self.sheet.questions {
            for group in &question.groups {
                places.push((question, group));
            }
        }
        let drawn = batch::map(&places, self.reference.jobs, |(question, group)| {
            self.draw(question, group, self.reference.seed, group.generated)
        });
        let groups = self.sheet.questions.iter_mut().flat_map(|question| &mut question.groups);
        for (group, cases) in groups.zip(drawn) {
            group.add_drawn(cases?, Origin::Generated);
        }
        let digest = digest::of_sheet(&self.sheet);
        self.key = self.key.and(digest.hex());
        self.sheet.digest = digest::short(digest);
        Ok(())
    }

    /// Up to `count` cases for `group`.
    pub(super) fn draw(&self, question: &Question, group: &Group, seed: u64, count: u16) -> Result<Drawn> {
        let are_unread = self.reference.draws_unread_calls;
        if count == 0 {
            return Ok(Drawn { judgements: Vec::new(), are_unread });
        }
        // Each group has a seed of its own, so that changing one leaves the others' cases alone.
        let label = Key::default().and(format!("{seed} {} {}", question.id, group.name));
        let seed = i64::from_str_radix(&label.hex()[..15], 16).expect("these are hex digits");
        let drawn = if self.sheet.draws_from_types {
            self.draw_from_types(&question.id, group, seed as u64, count.into())
        } else {
            self.reference.session().generate(&self.sheet, &question.id, seed, count)
        };
        let judgements = drawn.map_err(|error| Error::new(format!("{}: {error}", group.place)))?;
        Ok(Drawn { judgements, are_unread })
    }

    fn draw_from_types(
        &self,
        question: &str,
        group: &Group,
        seed: u64,
        count: usize,
    ) -> Result<Vec<Judgement>> {
        let functions = self.functions_drawn_by(group);
        if functions.is_empty() {
            return Err(self.nothing_to_draw());
        }
        let mut sampler = Sampler {
            reference: self.reference.session(),
            drawer: Drawer::new(&self.sheet.signature, &self.reference.literals, seed),
            compare: &self.sheet.compare,
            question,
            group,
        };
        let mut lists = Vec::new();
        for function in &functions {
            let share = count.div_ceil(functions.len());
            lists.push(sampler.sample(function, &self.public_calls(function), share)?);
        }
        let mut drawn = in_turn(lists);
        drawn.truncate(count);
        if drawn.is_empty() && group.cases.is_empty() {
            return Err(Error::new(
                "the reference panics or comes near a limit on every call that was drawn. Write a case or two: they show the input's format, and are varied",
            ));
        }
        Ok(drawn)
    }

    fn nothing_to_draw(&self) -> Error {
        let mut message = "no call can be drawn: the student writes no `pub fn` of plain data".to_owned();
        for (path, reason) in self.sheet.signature.paths.out_of_reach.iter().take(REASONS_SHOWN) {
            message += &format!("\n`{path}`: {reason}");
        }
        Error::new(message)
    }

    /// Those that the group names. Else those that its written cases call. Else all.
    fn functions_drawn_by(&self, group: &Group) -> Vec<&Constructor> {
        let tags: Vec<&str> = if group.functions.is_empty() {
            group.calls().map(|case| function(&case.judgement().call)).collect()
        } else {
            group.functions.iter().map(String::as_str).collect()
        };
        let all = self.sheet.asked_functions();
        all.filter(|known| tags.is_empty() || tags.contains(&known.tag.as_str())).collect()
    }

    /// A hidden case is never varied, since a generated one may be shown.
    fn public_calls(&self, asked: &Constructor) -> Vec<Term> {
        let mut calls = Vec::new();
        for case in self.sheet.calls().filter(|case| case.origin == Origin::Public) {
            if function(&case.judgement().call) == asked.tag
                && let Ok(call) = case.judgement().call.parse()
            {
                calls.push(call);
            }
        }
        calls
    }
}

impl Sheet {
    /// Those that the sheet is about, without the spare ones.
    pub fn asked_functions(&self) -> impl Iterator<Item = &Constructor> {
        let Signature { functions, paths, .. } = &self.signature;
        functions.iter().filter(|function| !paths.spare.contains(&function.tag))
    }

    pub fn cases_from(&self, origin: Origin) -> impl Iterator<Item = &Case> {
        self.cases().filter(move |case| case.origin == origin)
    }
}
