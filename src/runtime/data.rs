//! Conversions between Rust values and terms.

use crate::term::{MAX_DEPTH, MAX_SIZE, Term};

/// A type that can be an argument or an answer.
pub trait Data: Sized {
    /// This value as a term. Parts go through [`Room::put`].
    fn encode(&self, room: &mut Room) -> Term;

    /// The value that `term` stands for, if it has this type.
    fn from_term(term: &Term) -> Option<Self>;

    /// This value as a term. Panics past the limits on terms.
    fn to_term(&self) -> Term {
        Room::fit(self).expect("the value is too large for a term")
    }
}

/// How many more nodes and levels the term that is being built may have. Even a value that is small in
/// memory can exceed the limits, since a part that is shared through an `Rc` is written out each time.
pub struct Room {
    nodes: usize,
    depth: usize,
    /// Whether a limit was reached. The term is then thrown away.
    full: bool,
}

impl Room {
    /// `value` as a term, unless that is too large or too deep.
    pub fn fit(value: &impl Data) -> Option<Term> {
        let mut room = Room { nodes: MAX_SIZE, depth: MAX_DEPTH, full: false };
        let term = room.put(value);
        if room.full { None } else { Some(term) }
    }

    /// Encodes each item of a collection with `put`, and stops early once a limit is reached.
    pub(super) fn put_all<I>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        put: impl Fn(&mut Room, I) -> Term,
    ) -> Vec<Term> {
        let mut terms = Vec::new();
        for item in items {
            if self.full {
                break;
            }
            terms.push(put(self, item));
        }
        terms
    }

    /// Encodes a string, which counts for as many nodes as would fill the same memory.
    pub(super) fn put_text(&mut self, text: &str) -> Term {
        self.nodes = self.nodes.saturating_sub(text.len() / size_of::<Term>());
        Term::Str(text.to_owned())
    }

    /// Encodes one part of a value, and counts it. Past a limit, it gives `_` without looking at the part.
    pub fn put(&mut self, part: &impl Data) -> Term {
        if self.nodes == 0 || self.depth == 0 {
            self.full = true;
        }
        if self.full {
            return Term::Any;
        }
        self.nodes -= 1;
        self.depth -= 1;
        let term = part.encode(self);
        self.depth += 1;
        term
    }
}

/// Decodes a constructor's fields, as the tuple `T`.
pub fn fields<T: Data>(terms: &[Term]) -> Option<T> {
    match terms {
        [only] => T::from_term(only),
        _ => T::from_term(&Term::Tuple(terms.to_vec())),
    }
}

/// Decodes the next of a constructor's `arity` fields.
pub fn field<T: Data>(terms: &mut &[Term], arity: usize) -> Option<T> {
    // An only field that is a tuple was spread over all the terms: see `Term::ctor`.
    let count = if arity == 1 { terms.len() } else { 1 };
    let (taken, rest) = terms.split_at_checked(count)?;
    *terms = rest;
    fields(taken)
}

/// Decodes an argument. The grader has checked it against the sheet's own type.
#[track_caller]
pub fn argument<T: Data>(term: &Term) -> T {
    T::from_term(term).expect("an argument does not fit the type that the function takes")
}
