//! Varies a call a little. A written case carries the format of its input, which no type tells.

use super::Drawer;
use crate::sheet::signature::{Shape, Type};
use crate::term::Term;

impl<'a> Drawer<'a> {
    /// One of `calls`, changed in one to three places, with parts of the others.
    pub fn variation(&mut self, calls: &[Term]) -> Term {
        self.start_call();
        let mut others = Vec::new();
        for call in [(); 3].map(|()| self.rng.pick(calls)) {
            self.gather(&call, &Type::Call, &mut others);
        }
        let call = self.rng.pick(calls);
        (0..=self.rng.below(3)).fold(call, |call, _| self.varied(&call, &Type::Call, &others))
    }

    fn gather(&self, term: &Term, of: &'a Type, all: &mut Vec<(&'a Type, Term)>) {
        for (part, of) in self.signature.parts(term, of).unwrap_or_default() {
            self.gather(&part, of, all);
            all.push((of.owned(), part.into_owned()));
        }
    }

    pub(super) fn varied(&mut self, term: &Term, of: &'a Type, others: &[(&'a Type, Term)]) -> Term {
        let of = of.owned();
        let alike = Vec::from_iter(others.iter().filter(|(other, _)| *other == of).map(|(_, term)| term));
        let other = if alike.is_empty() { term } else { self.rng.pick(&alike) };
        if other != term && self.rng.chance(15) {
            return other.clone();
        }
        let typed = self.signature.parts(term, of).unwrap_or_default();
        let mut parts = Vec::from_iter(typed.iter().map(|(part, _)| Term::clone(part)));
        match (term, other, of) {
            (Term::Str(text), Term::Str(other), _) => return Term::Str(self.varied_text(text, other)),
            (Term::Char(c), ..) => return Term::Char(self.alike(*c, "")),
            (Term::Int(n), ..) if self.rng.chance(60) => {
                let near = Term::Int(self.rng.pick(&[
                    n.saturating_add(1),
                    n.saturating_sub(1),
                    n.saturating_mul(2),
                    n / 2,
                    n.saturating_neg(),
                ]));
                return if of.holds_integer(&near) { near } else { term.clone() };
            }
            (Term::List(_), _, Type::Collection(shape, _)) if !parts.is_empty() && self.rng.chance(45) => {
                self.rearrange(&mut parts, other.parts(), matches!(shape, Shape::Array(_)));
            }
            _ if parts.is_empty() && *of != Type::Call => {
                return self.value(of, 3).unwrap_or_else(|| term.clone());
            }
            _ if parts.is_empty() => {}
            _ => {
                let index = self.rng.below(parts.len());
                parts[index] = self.varied(&parts[index], typed[index].1, others);
            }
        }
        self.signature.rebuilt(term, of, parts)
    }

    /// Swaps, replaces, removes, repeats or adds an item. `items` is not empty.
    fn rearrange<T: Clone>(&mut self, items: &mut Vec<T>, others: &[T], keeps_length: bool) {
        let (at, elsewhere) = (self.rng.below(items.len()), self.rng.below(items.len()));
        let other = if others.is_empty() { items[elsewhere].clone() } else { self.rng.pick(others) };
        match self.rng.below(if keeps_length { 2 } else { 5 }) {
            0 => items.swap(at, elsewhere),
            1 => items[at] = other,
            2 => drop(items.remove(at)),
            3 => items.insert(at, items[at].clone()),
            _ => items.insert(at + 1, other),
        }
    }

    fn varied_text(&mut self, text: &str, other: &str) -> String {
        let mut characters = Vec::from_iter(text.chars());
        if characters.is_empty() {
            return self.string(3);
        }
        match self.rng.below(10) {
            0..=3 => {
                let at = self.rng.below(characters.len());
                characters[at] = self.alike(characters[at], &format!("{text}{other}"));
            }
            4 | 5 => self.rearrange(&mut characters, &Vec::from_iter(other.chars()), false),
            _ => {
                let gap = self.rng.pick(
                    &["\n", ";", ",", " ", " "]
                        .into_iter()
                        .filter(|gap| text.contains(gap) || *gap == " ")
                        .collect::<Vec<_>>(),
                );
                let (mut words, keeps_length) = (Vec::from_iter(text.split(gap)), self.rng.chance(60));
                self.rearrange(&mut words, &Vec::from_iter(other.split(gap)), keeps_length);
                return words.join(gap);
            }
        }
        String::from_iter(characters)
    }

    /// A character of the same kind as `c`, most often one that `nearby` has.
    fn alike(&mut self, c: char, nearby: &str) -> char {
        let kind = |c: char| (c.is_ascii_digit(), c.is_lowercase(), c.is_uppercase());
        let near = String::from_iter(nearby.chars().filter(|other| kind(*other) == kind(c)));
        match kind(c) {
            (true, ..) => self.one_of("0123456789"),
            _ if !near.is_empty() && self.rng.chance(70) => self.one_of(&near),
            (_, true, _) => self.one_of("abcdefghijklmnopqrstuvwxyzAé"),
            (_, _, true) => self.one_of("ABCDEFGHIJKLMNOPQRSTUVWXYZa"),
            _ => self.character(),
        }
    }
}
