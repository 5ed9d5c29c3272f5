//! Tells from their tokens alone which values some patterns can share.

use std::ops::Range;

use super::parts::{Arm, Outline};
use crate::rust::tokens::{self, Kind};

impl Outline<'_> {
    /// The place of the constructor or the literal that the pattern at `start` asks for first.
    /// That is `Some` in `&(Option::Some(x), _)`. There is none in `_`, in `(x, 0)` or in `1..5`.
    pub fn constructor(&self, start: usize) -> Option<usize> {
        let mut at = start;
        while matches!(self.word(at), "(" | "&" | ":") || self.is_before_path_separator(at) {
            at += 1;
        }
        let is_literal = self.tokens.get(at)?.kind == Kind::Literal && self.word(at + 1) != ".";
        if is_literal || self.word(at).starts_with(char::is_uppercase) { Some(at) } else { None }
    }

    fn is_before_path_separator(&self, at: usize) -> bool {
        self.word(at + 1) == ":" && self.word(at + 2) == ":"
    }

    /// Whether `pattern` has several parts with `|` between them.
    pub fn has_alternatives(&self, pattern: Range<usize>) -> bool {
        self.find_outermost(pattern, "|").is_some()
    }

    /// The later arms of the same `match` that might take the values of the `broken` pattern, were it gone.
    pub fn arms_that_overlap(&self, broken: &Range<usize>) -> Vec<&Arm> {
        let block = self.block_around(broken.start);
        let mut arms: Vec<&Arm> = self.arms.iter().filter(|arm| arm.span.start >= broken.end).collect();
        arms.retain(|arm| self.block_around(arm.span.start) == block && self.may_overlap(broken, arm));
        arms
    }

    fn may_overlap(&self, broken: &Range<usize>, arm: &Arm) -> bool {
        // `(0)` may be what is left of `Some(0)`, which `Some(n)` would answer for.
        let has_lost_constructor = self.word(broken.start) == "(" && self.word(arm.span.start) != "(";
        if has_lost_constructor && self.is_narrow(broken) {
            let has_fields = arm.pattern().any(|at| self.word(at) == "(");
            let lacks_constructor = self.constructor(arm.span.start).is_none();
            return has_fields || lacks_constructor;
        }
        let broken_starts = self.alternatives(broken.clone());
        for start in self.alternatives(arm.pattern()) {
            if broken_starts.iter().any(|&broken_start| self.start_alike(broken_start, start)) {
                return true;
            }
        }
        false
    }

    /// Whether `pattern` has a guard, a literal or a constructor, and so leaves some values to later arms.
    fn is_narrow(&self, pattern: &Range<usize>) -> bool {
        self.word(pattern.end) == "if" || pattern.clone().any(|at| self.constructor(at) == Some(at))
    }

    /// Where each part of `pattern` starts. Each line is a part, since broken text may hold several arms.
    fn alternatives(&self, pattern: Range<usize>) -> Vec<usize> {
        let mut starts = Vec::new();
        for at in self.outermost(pattern.clone()).filter(|&at| self.word(at) != "|") {
            if at == pattern.start || self.word(at - 1) == "|" || self.starts_line(at) {
                starts.push(self.past_keyword(at));
            }
        }
        starts
    }

    /// Skips a word of another language that stands before a constructor or a literal, as in `case Dime`.
    fn past_keyword(&self, at: usize) -> usize {
        let is_lowercase = self.word(at).starts_with(char::is_lowercase);
        let next_is_sign = self.tokens[at + 1].kind == Kind::Sign;
        if is_lowercase && !next_is_sign { at + 1 } else { at }
    }

    /// Whether the patterns at these two places may take the same value, as far as their constructors tell.
    fn start_alike(&self, broken: usize, sound: usize) -> bool {
        let Some(sound_name) = self.constructor(sound) else { return true };
        match self.constructor(broken) {
            Some(broken_name) => tokens::is_respelling(self.word(broken_name), self.word(sound_name)),
            None => self.word(sound) == "(",
        }
    }
}
