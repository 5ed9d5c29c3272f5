//! What counts as the same answer.

use toml::Spanned;

use super::document::Document;
use super::manifest::CompareEntry;
use super::notation::Notation;
use crate::error::{Result, suggest};
use crate::term::Term;

/// What a sheet leaves open in its answers.
#[derive(Debug, Clone, Default)]
pub struct Compare {
    /// Constructors whose fields are free, such as a message.
    ignore: Vec<String>,
    /// Functions whose answer is a set.
    sets: Vec<String>,
    /// Answers that pass for a call that does not end.
    diverges: Vec<Term>,
    /// Functions whose answer is judged by the sheet's checker.
    checked: Vec<String>,
    /// The functions of the solution that the checker calls.
    checker_uses: Vec<String>,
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
            if signature.answers.values().all(|answer| signature.check(&term, answer).is_err()) {
                return Err(document.error(text.span(), "no function can give this answer"));
            }
            Ok(term)
        };
        let ctors = signature.types.values().flat_map(|ctors| ctors.keys());
        Ok(Compare {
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
        let open =
            || open_before("_") || self.ignore.iter().any(|name| open_before(name)) || self.is_set(call);
        expect == actual
            || open()
                && (self.normal(call, expect).zip(self.normal(call, actual)))
                    .is_some_and(|(expect, actual)| matches(&expect, &actual))
    }

    pub fn is_set(&self, call: &str) -> bool {
        self.sets.iter().any(|set| set == super::function(call))
    }

    /// Whether `actual` is a way of saying that the call does not end.
    pub fn gives_up(&self, actual: &str) -> bool {
        actual.parse().is_ok_and(|actual| self.diverges.iter().any(|pattern| matches(pattern, &actual)))
    }

    /// `answer` without what is left open: equal answers have one spelling.
    pub fn canonical(&self, call: &str, answer: &str) -> String {
        self.normal(call, answer).map_or_else(|| answer.to_owned(), |term| term.to_string())
    }

    fn normal(&self, call: &str, answer: &str) -> Option<Term> {
        if self.is_checked(call) {
            return Some(Term::Any);
        }
        let mut answer = self.blank(&answer.parse().ok()?);
        if let Term::List(items) = &mut answer
            && self.is_set(call)
        {
            items.sort();
            items.dedup();
        }
        Some(answer)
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

fn matches(pattern: &Term, term: &Term) -> bool {
    let all = |patterns: &[Term], terms: &[Term]| {
        patterns.len() == terms.len()
            && patterns.iter().zip(terms).all(|(pattern, term)| matches(pattern, term))
    };
    match (pattern, term) {
        (Term::Any, _) => true,
        (Term::Ctor(left, patterns), Term::Ctor(right, terms)) => {
            left == right && (*patterns == [Term::Any] || all(patterns, terms))
        }
        (Term::List(patterns), Term::List(terms)) | (Term::Tuple(patterns), Term::Tuple(terms)) => {
            all(patterns, terms)
        }
        _ => pattern == term,
    }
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
