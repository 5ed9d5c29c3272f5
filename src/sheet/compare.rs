//! What counts as the same answer.

use std::collections::BTreeSet;

use toml::Spanned;

use super::document::Document;
use super::manifest::CompareEntry;
use super::notation::Notation;
use crate::error::{Result, suggest};
use crate::term::Term;

/// What a sheet leaves open in its answers.
#[derive(Debug, Clone, Default)]
pub struct Compare {
    /// How far apart two floats may be, relative to the larger or to 1. `None` in an API without floats.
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

impl Compare {
    pub(super) fn read(
        entry: &CompareEntry,
        document: &Document,
        notation: &Notation<'_>,
    ) -> Result<Compare> {
        let among = |names: &[Spanned<String>], what: &str, known: Vec<&String>| {
            let check = |name: &Spanned<String>| {
                if known.contains(&name.get_ref()) {
                    return Ok(name.get_ref().clone());
                }
                let hint = suggest(name.get_ref(), known.iter().map(|known| known.as_str()));
                Err(document.error(name.span(), format!("unknown {what} `{}`; {hint}", name.get_ref())))
            };
            names.iter().map(check).collect::<Result<Vec<String>>>()
        };
        let signature = notation.signature;
        let pattern = |text: &Spanned<String>| {
            let term = notation
                .term(text.get_ref())
                .map_err(|bad| document.error_in(text, bad.span, &bad.message))?;
            let answer = signature
                .answers
                .values()
                .find_map(|answer| signature.value(&term, answer, notation.style).ok());
            answer.ok_or_else(|| document.error(text.span(), "no function can give this answer"))
        };
        let ctors = signature.types.values().flatten().map(|constructor| &constructor.tag);
        if let Some(bad) =
            entry.tolerance.as_ref().filter(|tolerance| !(0.0..1.0).contains(tolerance.get_ref()))
        {
            return Err(document.error(bad.span(), "a tolerance is at least 0 and less than 1"));
        }
        let default = signature.float_bits.map(|bits| if bits == 32 { 1e-4 } else { 1e-9 });
        Ok(Compare {
            tolerance: default
                .map(|default| entry.tolerance.as_ref().map_or(default, |given| *given.get_ref())),
            ignore: among(&entry.ignore, "constructor", ctors.collect())?,
            sets: among(&entry.sets, "function", signature.answers.keys().collect())?,
            checked: among(&entry.checked, "function", signature.answers.keys().collect())?,
            checker_uses: among(&entry.checker_uses, "function", signature.answers.keys().collect())?,
            diverges: entry.diverges.iter().map(pattern).collect::<Result<_>>()?,
        })
    }

    pub fn is_checked(&self, call: &str) -> bool {
        self.checked.iter().any(|function| function == super::function(call))
    }

    pub fn is_used_by_checker(&self, call: &str) -> bool {
        self.checker_uses.iter().any(|function| function == super::function(call))
    }

    /// Whether `actual` is the answer to `call` that `expect` describes.
    pub fn accepts(&self, call: &str, expect: &str, actual: &str) -> bool {
        // Most wrong answers differ before anything that is left open, and need no parsing.
        let agreed = expect.bytes().zip(actual.bytes()).take_while(|(left, right)| left == right).count();
        let open_before = |word: &str| expect.find(word).is_some_and(|at| at <= agreed);
        let open = || {
            open_before("_")
                || self.ignore.iter().any(|name| open_before(name))
                || self.is_set(call)
                || self.tolerance.is_some()
        };
        expect == actual
            || open()
                && (self.normal(call, expect).zip(self.normal(call, actual)))
                    .is_some_and(|(expect, actual)| self.matches(&expect, &actual, self.is_set(call)))
    }

    pub fn is_set(&self, call: &str) -> bool {
        self.sets.iter().any(|set| set == super::function(call))
    }

    /// Whether `actual` is a way of saying that the call does not end.
    pub fn gives_up(&self, actual: &str) -> bool {
        actual
            .parse()
            .is_ok_and(|actual| self.diverges.iter().any(|pattern| self.matches(pattern, &actual, false)))
    }

    /// `answer` without what is left open: equal answers have one spelling.
    pub fn canonical(&self, call: &str, answer: &str) -> String {
        self.normal(call, answer).map_or_else(|| answer.to_owned(), |term| term.to_string())
    }

    fn normal(&self, call: &str, answer: &str) -> Option<Term> {
        if self.is_checked(call) {
            return Some(Term::Any);
        }
        let answer = self.blank(&answer.parse().ok()?);
        Some(if self.is_set(call) { as_sets(&answer) } else { answer })
    }

    /// With `sets`, the outermost lists are compared in any order.
    fn matches(&self, pattern: &Term, term: &Term, sets: bool) -> bool {
        let all = |patterns: &[Term], terms: &[Term], sets: bool| {
            patterns.len() == terms.len()
                && patterns.iter().zip(terms).all(|(pattern, term)| self.matches(pattern, term, sets))
        };
        match (pattern, term) {
            (Term::Any, _) => true,
            (Term::Float(left), Term::Float(right)) => {
                let (left, right) = (f64::from_bits(*left), f64::from_bits(*right));
                let room = self.tolerance.unwrap_or(0.0) * left.abs().max(right.abs()).max(1.0);
                pattern == term || room.is_finite() && (left - right).abs() <= room
            }
            (Term::Ctor(left, patterns), Term::Ctor(right, terms)) => {
                left == right && (*patterns == [Term::Any] || all(patterns, terms, sets && left != "Error"))
            }
            (Term::List(patterns), Term::List(terms)) if sets => {
                patterns == terms
                    || patterns
                        .iter()
                        .all(|pattern| terms.iter().any(|term| self.matches(pattern, term, false)))
                        && terms
                            .iter()
                            .all(|term| patterns.iter().any(|pattern| self.matches(pattern, term, false)))
            }
            (Term::List(patterns), Term::List(terms)) | (Term::Tuple(patterns), Term::Tuple(terms)) => {
                all(patterns, terms, sets)
            }
            _ => pattern == term,
        }
    }

    fn blank(&self, term: &Term) -> Term {
        match term {
            Term::Ctor(name, fields) if !fields.is_empty() && self.ignore.contains(name) => {
                term.with_parts(vec![Term::Any])
            }
            _ => term.with_parts(term.parts().iter().map(|part| self.blank(part)).collect()),
        }
    }
}

/// `term` with its outermost lists sorted and without repeats, wherever they lie but in an error.
fn as_sets(term: &Term) -> Term {
    match term {
        Term::List(items) => Term::List(BTreeSet::from_iter(items).into_iter().cloned().collect()),
        _ if term.head() == Some("Error") => term.clone(),
        _ => term.with_parts(term.parts().iter().map(as_sets).collect()),
    }
}

/// `answer` as a case may also spell it: with no `Ok` at all, and `Diverges` for a call that does not end.
pub fn loosely(answer: &str) -> String {
    fn without_ok(term: &Term) -> Term {
        match (term.head(), term.parts()) {
            (Some("Ok"), [value]) if matches!(value.head(), Some("Ok" | "Error")) => without_ok(value),
            (_, parts) => term.with_parts(parts.iter().map(without_ok).collect()),
        }
    }
    answer.parse().map_or_else(|_| super::spelled(answer).to_owned(), |term| without_ok(&term).to_string())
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
