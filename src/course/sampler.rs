//! Chooses, among calls drawn from the types, some that the reference answers cheaply and in varied ways.

use std::collections::{BTreeMap, HashSet};

use super::session::LiveSession;
use crate::draw::Drawer;
use crate::error::Result;
use crate::reference::Session;
use crate::sheet::signature::Constructor;
use crate::sheet::{Compare, Group, Judgement};
use crate::term::Term;

/// Calls are drawn in rounds, each of which varies the rare ones of the last.
const ROUNDS: usize = 8;
const LEAST_ROUNDS: usize = 3;
const LEAST_CALLS_A_ROUND: usize = 50;
/// How many of the latest calls with each kind of answer may be varied.
const VARIED_OF_A_KIND: usize = 8;
/// How often, in percent, a new call varies a written one. Failing that, how often it varies a drawn one.
const LIKE_WRITTEN: usize = 45;
const LIKE_DRAWN: usize = 35;
/// After this many calls that run the reference into a limit, no more extreme numbers are drawn.
const EXHAUSTIONS: usize = 4;

/// Cases by the [`kind`] of their answer.
type ByKind = BTreeMap<String, Vec<Judgement>>;

pub struct Sampler<'a> {
    pub reference: LiveSession<'a>,
    pub drawer: Drawer<'a>,
    pub compare: &'a Compare,
    pub question: &'a str,
    pub group: &'a Group,
}

impl<'a> Sampler<'a> {
    /// Cases of `function`: the smallest first, then each kind of answer in turn. `written` calls are varied.
    pub fn sample(
        &mut self,
        function: &'a Constructor,
        written: &[Term],
        wanted: usize,
    ) -> Result<Vec<Judgement>> {
        let mut tried: HashSet<String> =
            self.group.calls().map(|case| case.judgement().call.clone()).collect();
        let mut smallest = Vec::new();
        let mut by_kind = ByKind::new();
        let mut calls = self.drawer.small_calls(function);
        self.reference.exhausted_samples = 0;
        for round in 1..=ROUNDS {
            let mut fresh: Vec<String> = calls.iter().map(Term::to_string).collect();
            fresh.retain(|call| tried.insert(call.clone()));
            for case in self.reference.samples(self.question, &fresh, self.compare)? {
                if round == 1 && smallest.len() < wanted.div_ceil(6) {
                    smallest.push(case);
                } else {
                    by_kind.entry(kind(&case.expect)).or_default().push(case);
                }
            }
            if round >= LEAST_ROUNDS && is_enough(&by_kind, wanted) {
                break;
            }
            self.drawer.draws_extremes = self.reference.exhausted_samples < EXHAUSTIONS;
            calls = self.draw(function, written, &latest_calls(&by_kind), wanted.max(LEAST_CALLS_A_ROUND));
        }
        smallest.extend(in_turn(by_kind.into_values().collect()));
        Ok(smallest)
    }

    fn draw(
        &mut self,
        function: &'a Constructor,
        written: &[Term],
        drawn: &[Term],
        count: usize,
    ) -> Vec<Term> {
        let mut calls = Vec::new();
        for _ in 0..count {
            if !written.is_empty() && self.drawer.chance(LIKE_WRITTEN) {
                calls.push(self.drawer.variation(written));
            } else if !drawn.is_empty() && self.drawer.chance(LIKE_DRAWN) {
                calls.push(self.drawer.variation(drawn));
            } else if let Some(call) = self.drawer.call(function) {
                calls.push(call);
            }
        }
        calls
    }
}

/// Whether there are as many as `wanted`, and a third of that without the commonest kind of answer.
fn is_enough(by_kind: &ByKind, wanted: usize) -> bool {
    let all: usize = by_kind.values().map(Vec::len).sum();
    let commonest = by_kind.values().map(Vec::len).max().unwrap_or(0);
    all >= wanted && (all - commonest) * 3 >= wanted
}

/// A few calls of each kind, so that a rare kind is varied as often as a common one.
fn latest_calls(by_kind: &ByKind) -> Vec<Term> {
    let mut calls = Vec::new();
    for alike in by_kind.values() {
        for case in alike.iter().rev().take(VARIED_OF_A_KIND) {
            if let Ok(call) = case.call.parse() {
                calls.push(call);
            }
        }
    }
    calls
}

/// What an answer is like: its outer constructors, and whether it is empty, zero or false.
fn kind(answer: &str) -> String {
    match answer.parse() {
        Ok(term) => kind_of_term(&term, 0),
        Err(_) => String::new(),
    }
}

fn kind_of_term(term: &Term, depth: usize) -> String {
    match term {
        Term::Ctor(name, fields) if depth < 2 => {
            let inner = fields.first().map(|field| kind_of_term(field, depth + 1));
            format!("{name} {}", inner.unwrap_or_default())
        }
        Term::Bool(_) | Term::Int(0) => term.to_string(),
        Term::Str(text) if text.is_empty() => "empty".to_owned(),
        Term::List(items) if items.is_empty() => "empty".to_owned(),
        _ => String::new(),
    }
}

/// The first of each list, then the second of each, and so on.
pub fn in_turn(lists: Vec<Vec<Judgement>>) -> Vec<Judgement> {
    let longest = lists.iter().map(Vec::len).max().unwrap_or(0);
    let mut merged = Vec::new();
    for rank in 0..longest {
        for list in &lists {
            if let Some(case) = list.get(rank) {
                merged.push(case.clone());
            }
        }
    }
    merged
}
