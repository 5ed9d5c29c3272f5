//! A question, and its groups of cases.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::case::{Case, CaseKind, Judgement, Origin};
use super::points::Points;
use crate::term::Term;

#[derive(Debug, Clone)]
pub struct Question {
    pub id: String,
    pub title: String,
    /// An optional question is reported, but is outside the mark.
    pub optional: bool,
    pub groups: Vec<Group>,
}

/// Cases that earn their points together.
#[derive(Debug, Clone)]
pub struct Group {
    pub name: String,
    /// `file:line`
    pub place: String,
    pub rule: Option<String>,
    pub points: Points,
    pub hint: String,
    /// Whether it earns its points in proportion to the written cases that pass, and not all or nothing.
    pub is_partial: bool,
    /// Whether it has only `lints` or a `forbid`. It then counts once another group has earned something.
    pub has_lints_alone: bool,
    /// How many generated cases it asks for.
    pub generated: u16,
    /// The functions that its generated cases may call, if it names any.
    #[allow(dead_code, reason = "a handout draws no call")]
    pub functions: Vec<String>,
    /// The names that its public file defines.
    pub defines: BTreeMap<String, Term>,
    pub cases: Vec<Case>,
}

/// The generated cases of a group.
#[derive(Clone, Serialize, Deserialize)]
pub struct Drawn {
    pub judgements: Vec<Judgement>,
    pub are_unread: bool,
}

impl Group {
    /// Its cases that are calls.
    pub fn calls(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| case.call().is_some())
    }

    /// Adds cases that were drawn. In a handout they are public, and numbered from 1.
    pub fn add_drawn(&mut self, drawn: Drawn, origin: Origin) {
        for (index, judgement) in drawn.judgements.into_iter().enumerate() {
            let name = match origin {
                Origin::Generated => "generated".to_owned(),
                Origin::Public | Origin::Hidden => (index + 1).to_string(),
            };
            self.cases.push(Case {
                name,
                place: self.place.clone(),
                origin,
                is_unread: drawn.are_unread,
                kind: CaseKind::Call(judgement),
            });
        }
    }
}
