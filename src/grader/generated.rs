//! The generated cases. They depend on the sheet and its seed alone, so the whole class has the same.

use std::collections::{BTreeMap, HashSet};

use super::Grader;
use crate::cache::Key;
use crate::draw::Drawer;
use crate::error::{Error, Result};
use crate::reference::Session;
use crate::sheet::signature::Constructor;
use crate::sheet::{Compare, Group, Judgement, Origin, Points, function, spelled};
use crate::term::Term;

/// Calls are drawn in rounds, each of which varies the rare ones of the last.
const ROUNDS: usize = 8;
/// After this many calls that run the reference into a limit, no more extreme numbers are drawn.
const EXHAUSTIONS: usize = 4;

impl Grader {
    /// Adds them to the sheet, and sets its digest.
    pub fn generate(&mut self) -> Result<()> {
        for (question, group) in self.places() {
            let count = self.sheet.questions[question].groups[group].generated;
            let drawn = self.draw((question, group), self.sheet.seed, count)?;
            self.sheet.questions[question].groups[group].add_drawn(drawn, Origin::Generated);
        }
        let sheet = &self.sheet;
        let mut digest = Key::default()
            .and(format!("{:?} {:?} {} {}", sheet.budget, sheet.compare, sheet.partial_build, sheet.digest));
        if sheet.build_penalty > Points::ZERO {
            digest = digest.and(sheet.build_penalty.to_string());
        }
        for question in &sheet.questions {
            for group in &question.groups {
                digest = digest.and(format!("{} {} {}", question.id, group.name, group.points));
                digest = group.cases.iter().fold(digest, |digest, case| {
                    digest.and(&case.judgement.call).and(spelled(&case.judgement.expect))
                });
            }
        }
        self.key = self.key.and(digest.hex());
        self.sheet.digest = digest.digest();
        Ok(())
    }

    /// The indices of each group: of its question, and in it.
    pub fn places(&self) -> Vec<(usize, usize)> {
        let questions = self.sheet.questions.iter().enumerate();
        questions
            .flat_map(|(rank, question)| (0..question.groups.len()).map(move |group| (rank, group)))
            .collect()
    }

    /// Up to `count` cases for the group at `place`.
    pub fn draw(&self, place: (usize, usize), seed: u64, count: u16) -> Result<Vec<Judgement>> {
        let question = &self.sheet.questions[place.0];
        let (group, reference) = (&question.groups[place.1], &mut self.reference.session());
        let label = Key::default().and(format!("{seed} {} {}", question.id, group.name));
        let seed = i64::from_str_radix(&label.hex()[..15], 16).expect("these are hex digits");
        let drawn = match count {
            0 => Ok(Vec::new()),
            _ if self.sheet.draws_from_types => {
                self.draw_from_types(reference, &question.id, group, seed as u64, count.into())
            }
            _ => reference.generate(&question.id, seed, count, &|call| self.sheet.written_call(call)),
        };
        drawn.map_err(|error| Error::new(format!("{}: {error}", group.place)))
    }

    fn draw_from_types(
        &self,
        reference: &mut Session<'_>,
        question: &str,
        group: &Group,
        seed: u64,
        count: usize,
    ) -> Result<Vec<Judgement>> {
        let written = Vec::from_iter(group.cases.iter().map(|case| function(&case.judgement.call)));
        let is_asked = |known: &&Constructor| match &group.functions[..] {
            [] => written.is_empty() || written.contains(&known.tag.as_str()),
            named => named.contains(&known.tag),
        };
        let functions = Vec::from_iter(self.sheet.signature.functions.iter().filter(is_asked));
        let mut drawer = Drawer::new(&self.sheet.signature, &self.literals, seed);
        let mut lists = Vec::new();
        for function in &functions {
            let sampler =
                Sampler { reference, question, compare: &self.sheet.compare, drawer: &mut drawer, function };
            let taken = group.cases.iter().map(|case| case.judgement.call.clone()).collect();
            lists.push(sampler.sample(
                self.public_calls(&function.tag),
                taken,
                count.div_ceil(functions.len()),
            )?);
        }
        let drawn = Vec::from_iter(in_turn(lists).take(count));
        if drawn.is_empty() && group.cases.is_empty() {
            return Err(Error::new(
                "the reference panics or comes near a limit on every call that was drawn. Write a case or two: they show the input's format, and are varied",
            ));
        }
        Ok(drawn)
    }

    /// A hidden case is never varied, since a generated one may be shown.
    fn public_calls(&self, tag: &str) -> Vec<Term> {
        self.sheet
            .cases_from(Origin::Public)
            .map(|case| &case.judgement.call)
            .filter(|call| function(call) == tag)
            .flat_map(|call| call.parse())
            .collect()
    }
}

struct Sampler<'s, 'r, 'a> {
    reference: &'s mut Session<'r>,
    question: &'s str,
    compare: &'s Compare,
    drawer: &'s mut Drawer<'a>,
    function: &'a Constructor,
}

impl Sampler<'_, '_, '_> {
    /// Calls that the reference answers cheaply: the smallest first, then each kind of answer in turn.
    fn sample(self, written: Vec<Term>, mut tried: HashSet<String>, wanted: usize) -> Result<Vec<Judgement>> {
        let (mut smallest, mut by_kind) = (Vec::new(), BTreeMap::<String, Vec<Judgement>>::new());
        let (mut calls, mut exhaustions) = (self.drawer.small_calls(self.function), 0);
        for round in 0..ROUNDS {
            let fresh =
                Vec::from_iter(calls.iter().map(Term::to_string).filter(|call| tried.insert(call.clone())));
            let mut samples = self.reference.samples(self.question, &fresh, self.compare)?;
            exhaustions += samples.exhaustions;
            if round == 0 {
                smallest = samples.kept.drain(..samples.kept.len().min(wanted.div_ceil(6))).collect();
            }
            samples
                .kept
                .into_iter()
                .for_each(|judgement| by_kind.entry(kind(&judgement.expect)).or_default().push(judgement));
            let mut counts = Vec::from_iter(by_kind.values().map(Vec::len));
            counts.sort();
            let (all, commonest) = (counts.iter().sum::<usize>(), counts.pop().unwrap_or(0));
            if round >= 2 && all >= wanted && (all - commonest) * 3 >= wanted {
                break;
            }
            let rare = by_kind
                .values()
                .flat_map(|alike| alike.iter().rev().take(8))
                .flat_map(|judgement| judgement.call.parse());
            let rare: Vec<Term> = rare.collect();
            self.drawer.is_bold = exhaustions < EXHAUSTIONS;
            let draw = |_| {
                let like = [(&written, 45), (&rare, 35)]
                    .into_iter()
                    .find(|(calls, percent)| !calls.is_empty() && self.drawer.chance(*percent));
                match like {
                    Some((calls, _)) => Some(self.drawer.variation(calls)),
                    None => self.drawer.call(self.function),
                }
            };
            calls = (0..wanted.max(50)).filter_map(draw).collect();
        }
        Ok(smallest.into_iter().chain(in_turn(by_kind.into_values().collect())).collect())
    }
}

/// What an answer is like: its constructors, and whether it is empty, zero or false.
fn kind(answer: &str) -> String {
    fn of(term: &Term, depth: usize) -> String {
        match term {
            Term::Ctor(name, fields) if depth < 2 => {
                format!("{name} {}", fields.first().map(|field| of(field, depth + 1)).unwrap_or_default())
            }
            Term::Bool(_) | Term::Int(0) => term.to_string(),
            Term::Str(text) if text.is_empty() => "empty".to_owned(),
            Term::List(items) if items.is_empty() => "empty".to_owned(),
            _ => String::new(),
        }
    }
    answer.parse().map(|term| of(&term, 0)).unwrap_or_default()
}

/// The first of each list, then the second of each, and so on.
fn in_turn<T>(lists: Vec<Vec<T>>) -> impl Iterator<Item = T> {
    let mut ranked = Vec::from_iter(lists.into_iter().flat_map(|list| list.into_iter().enumerate()));
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, item)| item)
}
