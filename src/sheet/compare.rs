//! What counts as the same answer.

use std::collections::BTreeSet;

use super::printed::function;
use crate::term::Term;

/// What a sheet leaves open in its answers.
#[derive(Debug, Clone, Default)]
pub struct Compare {
    /// How far apart two floats may be, as a share of the larger one, or of 1 if both are smaller than that.
    /// It is `None` when the API has no floats.
    pub tolerance: Option<f64>,
    /// Constructors whose fields are free, such as a message.
    pub ignore: Vec<String>,
    /// Functions whose answer is a set.
    pub sets: Vec<String>,
    /// Answers that pass for a call that does not end.
    pub diverges: Vec<Term>,
    /// Functions whose answer is judged by the sheet's checker.
    pub checked: Vec<String>,
    /// The functions of the solution that the checker calls.
    pub checker_uses: Vec<String>,
}

/// How the outermost lists of an answer are compared. A list inside another is always compared in order.
#[derive(Clone, Copy, PartialEq)]
enum Lists {
    InOrder,
    AsSets,
}

impl Compare {
    pub fn is_checked(&self, call: &str) -> bool {
        calls_one_of(call, &self.checked)
    }

    pub fn is_used_by_checker(&self, call: &str) -> bool {
        calls_one_of(call, &self.checker_uses)
    }

    pub fn is_set(&self, call: &str) -> bool {
        calls_one_of(call, &self.sets)
    }

    /// Whether `actual` is the answer to `call` that `expect` describes.
    pub fn accepts(&self, call: &str, expect: &str, actual: &str) -> bool {
        if expect == actual {
            return true;
        }
        if self.is_plainly_wrong(call, expect, actual) {
            return false;
        }
        let Some(pattern) = self.normalised(call, expect) else { return false };
        let Some(answer) = self.normalised(call, actual) else { return false };
        let lists = if self.is_set(call) { Lists::AsSets } else { Lists::InOrder };
        self.matches(&pattern, &answer, lists)
    }

    /// Whether `actual` is a way of saying that the call does not end.
    pub fn gives_up(&self, actual: &str) -> bool {
        let Ok(answer) = actual.parse() else { return false };
        self.diverges.iter().any(|pattern| self.matches(pattern, &answer, Lists::InOrder))
    }

    /// `answer` without what is left open, so that equal answers have one spelling.
    pub fn canonical(&self, call: &str, answer: &str) -> String {
        match self.normalised(call, answer) {
            Some(term) => term.to_string(),
            None => answer.to_owned(),
        }
    }

    /// Most wrong answers differ from `expect` before anything that is left open, and need no parsing.
    /// `(2, 5)` is plainly not `(1, _)`.
    fn is_plainly_wrong(&self, call: &str, expect: &str, actual: &str) -> bool {
        if self.is_set(call) || self.tolerance.is_some() {
            return false;
        }
        let pairs = expect.bytes().zip(actual.bytes());
        let first_difference = pairs.take_while(|(left, right)| left == right).count();
        let precedes_difference = |word: &str| expect.find(word).is_some_and(|at| at <= first_difference);
        let follows_wildcard = precedes_difference("_");
        let follows_ignored_name = self.ignore.iter().any(|name| precedes_difference(name));
        !follows_wildcard && !follows_ignored_name
    }

    /// Reads `answer`, with `_` for all that is free and with its sets sorted. `None` if it is not a term.
    fn normalised(&self, call: &str, answer: &str) -> Option<Term> {
        if self.is_checked(call) {
            return Some(Term::Any);
        }
        let term: Term = answer.parse().ok()?;
        let term = self.without_ignored_fields(&term);
        if self.is_set(call) { Some(as_sets(&term)) } else { Some(term) }
    }

    fn without_ignored_fields(&self, term: &Term) -> Term {
        if let Term::Ctor(name, fields) = term
            && !fields.is_empty()
            && self.ignore.contains(name)
        {
            return term.with_parts(vec![Term::Any]);
        }
        let parts = term.parts().iter().map(|part| self.without_ignored_fields(part));
        term.with_parts(parts.collect())
    }

    fn matches(&self, pattern: &Term, term: &Term, lists: Lists) -> bool {
        match (pattern, term) {
            (Term::Any, _) => true,
            (Term::Float(left), Term::Float(right)) => {
                left == right || self.are_close(f64::from_bits(*left), f64::from_bits(*right))
            }
            (Term::Ctor(expected, patterns), Term::Ctor(name, terms)) if expected == name => {
                let takes_any_fields = *patterns == [Term::Any];
                // What an error holds is not a set.
                let lists = if name == "Error" { Lists::InOrder } else { lists };
                takes_any_fields || self.match_in_order(patterns, terms, lists)
            }
            (Term::List(patterns), Term::List(terms)) if lists == Lists::AsSets => {
                patterns == terms || self.match_as_sets(patterns, terms)
            }
            (Term::List(patterns), Term::List(terms)) | (Term::Tuple(patterns), Term::Tuple(terms)) => {
                self.match_in_order(patterns, terms, lists)
            }
            _ => pattern == term,
        }
    }

    fn are_close(&self, left: f64, right: f64) -> bool {
        let scale = left.abs().max(right.abs()).max(1.0);
        let allowed = self.tolerance.unwrap_or(0.0) * scale;
        allowed.is_finite() && (left - right).abs() <= allowed
    }

    fn match_in_order(&self, patterns: &[Term], terms: &[Term], lists: Lists) -> bool {
        if patterns.len() != terms.len() {
            return false;
        }
        patterns.iter().zip(terms).all(|(pattern, term)| self.matches(pattern, term, lists))
    }

    /// Each pattern must match a term, and each term a pattern.
    fn match_as_sets(&self, patterns: &[Term], terms: &[Term]) -> bool {
        let is_present = |pattern| terms.iter().any(|term| self.matches(pattern, term, Lists::InOrder));
        let is_expected = |term| patterns.iter().any(|pattern| self.matches(pattern, term, Lists::InOrder));
        patterns.iter().all(is_present) && terms.iter().all(is_expected)
    }
}

fn calls_one_of(call: &str, functions: &[String]) -> bool {
    functions.iter().any(|name| name == function(call))
}

/// `term` with its outermost lists sorted and without repeats. An error is left as it is.
fn as_sets(term: &Term) -> Term {
    if let Term::List(items) = term {
        let set: BTreeSet<Term> = items.iter().cloned().collect();
        return Term::List(set.into_iter().collect());
    }
    if term.head() == Some("Error") {
        return term.clone();
    }
    term.with_parts(term.parts().iter().map(as_sets).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_sheet_leaves_open_is_free() {
        let compare = Compare { ignore: vec!["Note".into()], sets: vec!["set".into()], ..Compare::default() };
        for (call, expect, actual, same) in [
            ("f 1", "Error (Note \"a\")", "Error (Note \"b\")", true),
            ("f 1", "Error (Name \"a\")", "Error (Name \"b\")", false),
            ("f 1", "Error (Note _)", "Error (Name \"b\")", false),
            ("f 1", "Pair _", "Pair (1, 2)", true),
            ("f 1", "Pair (_, 3)", "Pair (1, 2)", false),
            ("f 1", "[1; 2]", "[2; 1]", false),
            ("f 1", "[_]", "[2; 1]", false),
            ("set 1", "[1; 2]", "[2; 1; 2]", true),
            ("set 1", "[1; 2]", "[2]", false),
            ("set 1", "Some [1; 2]", "Some [2; 1; 2]", true),
            ("set 1", "Some [1; 2]", "Some [1; 3]", false),
            ("set 1", "([1; 2], 3)", "([2; 1], 3)", true),
            ("set 1", "[[1; 2]]", "[[2; 1]]", false),
            ("set 1", "[(_, 2); (1, 3)]", "[(5, 2); (1, 3)]", true),
            ("set 1", "Error [1; 2]", "Error [2; 1]", false),
            ("f 1", "Pair (1, 2)", "_", false),
            ("f 1", "Pair (1, 2)", "Pair _", false),
            ("f 1", "1", "((", false),
            ("f 1", "Some (Pair (1, _))", "Some (Pair (1, 2))", true),
            ("f 1", "Some _", "Some (-1)", true),
            ("f 1", "(Note \"a\", 1)", "(Note \"b\", 2)", false),
        ] {
            assert_eq!(compare.accepts(call, expect, actual), same, "{expect} against {actual}");
        }
    }
}
