//! Terms: calls and answers, in OCaml's notation.
//!
//! This module is also linked into every student program, so it uses `std` alone.

mod parse;
mod print;

pub use parse::{Misreading, MisreadingKind, Scope, SyntaxError, Wanted};

/// How deeply a term may nest. Every recursion over terms relies on this bound.
pub const MAX_DEPTH: usize = 1000;

/// How many nodes a term may have.
pub const MAX_SIZE: usize = 1_000_000;

/// A call, an answer, or a pattern of answers.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    /// `-3`
    Int(i64),
    /// `true`
    Bool(bool),
    /// `"x"`
    Str(String),
    /// `(a, b)`
    Tuple(Vec<Term>),
    /// `[a; b]`
    List(Vec<Term>),
    /// `Name (a, b)`
    Ctor(String, Vec<Term>),
    /// `name a b`
    Call(String, Vec<Term>),
    /// An integer outside `i64`: whether it is negative, and its magnitude.
    Wide(bool, u128),
    /// `1.5`, as the bits of an `f64`.
    Float(u64),
    /// `'x'`
    Char(char),
    /// `_`
    Any,
}

impl Term {
    /// A constructor. If its only field is a tuple, the parts of that tuple become its fields, since
    /// the notation writes both as `Name (a, b)`.
    pub fn ctor(name: &str, mut fields: Vec<Term>) -> Term {
        if let [Term::Tuple(items)] = &mut fields[..]
            && !items.is_empty()
        {
            fields = std::mem::take(items);
        }
        Term::Ctor(name.to_owned(), fields)
    }

    /// An integer, from its sign and its magnitude.
    pub fn integer(is_negative: bool, magnitude: u128) -> Term {
        if let Ok(positive) = i128::try_from(magnitude) {
            let signed = if is_negative { -positive } else { positive };
            if let Ok(small) = i64::try_from(signed) {
                return Term::Int(small);
            }
        }
        Term::Wide(is_negative, magnitude)
    }

    /// The sign and the magnitude of an integer.
    pub fn as_integer(&self) -> Option<(bool, u128)> {
        match *self {
            Term::Int(n) => Some((n < 0, n.unsigned_abs().into())),
            Term::Wide(is_negative, magnitude) => Some((is_negative, magnitude)),
            _ => None,
        }
    }

    /// A float. All NaNs become the same one, so that they are equal as terms.
    pub fn float(x: f64) -> Term {
        let x = if x.is_nan() { f64::NAN } else { x };
        Term::Float(x.to_bits())
    }

    /// An `f32`, with the digits that it prints: 0.1 stays 0.1.
    pub fn single(x: f32) -> Term {
        Term::float(x.to_string().parse().unwrap_or(f64::NAN))
    }

    /// The `Ok` of a `Result`. It is left unwritten, as in OCaml, unless the value could then be misread.
    pub fn ok(value: Term) -> Term {
        match value.head() {
            Some("Ok" | "Error") => Term::ctor("Ok", vec![value]),
            _ => value,
        }
    }

    /// What a constructor holds, as one term: its only field, or else the tuple of its fields.
    pub fn fields(&self) -> Term {
        match self.parts() {
            [only] => only.clone(),
            parts => Term::Tuple(parts.to_vec()),
        }
    }

    /// The name of a constructor or of a called function.
    pub fn head(&self) -> Option<&str> {
        match self {
            Term::Ctor(name, _) | Term::Call(name, _) => Some(name),
            _ => None,
        }
    }

    /// The terms directly inside this one.
    pub fn parts(&self) -> &[Term] {
        match self {
            Term::Tuple(parts) | Term::List(parts) => parts,
            Term::Ctor(_, parts) | Term::Call(_, parts) => parts,
            _ => &[],
        }
    }

    /// This term with `parts` in place of its own: `Some 1` with the part `2` is `Some 2`.
    pub fn with_parts(&self, parts: Vec<Term>) -> Term {
        match self {
            Term::Tuple(_) => Term::Tuple(parts),
            Term::List(_) => Term::List(parts),
            Term::Ctor(name, _) => Term::Ctor(name.clone(), parts),
            Term::Call(name, _) => Term::Call(name.clone(), parts),
            leaf => leaf.clone(),
        }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Term::size).sum::<usize>()
    }

    fn depth(&self) -> usize {
        1 + self.parts().iter().map(Term::depth).max().unwrap_or(0)
    }
}
