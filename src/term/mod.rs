//! Terms: calls and answers, in OCaml's notation.
//!
//! This module is also linked into every student program, so it uses `std` alone.

mod parse;
mod print;

pub use parse::{Scope, SyntaxError};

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
    /// `_`
    Any,
}

impl Term {
    /// A constructor. A lone tuple is spread, since the notation cannot tell the two apart.
    pub fn ctor(name: &str, mut fields: Vec<Term>) -> Term {
        if let [Term::Tuple(items)] = &mut fields[..]
            && !items.is_empty()
        {
            fields = std::mem::take(items);
        }
        Term::Ctor(name.to_owned(), fields)
    }

    /// The `Ok` of a `Result`. It is left unwritten, as in OCaml, unless the value could then be misread.
    pub fn ok(value: Term) -> Term {
        if matches!(value.head(), Some("Ok" | "Error")) { Term::ctor("Ok", vec![value]) } else { value }
    }

    /// What a constructor holds, as one term.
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

    /// The same node around other parts.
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
