//! Conversions between Rust values and terms.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::List;
use crate::term::{MAX_DEPTH, MAX_SIZE, Term};

/// The constructors of each named type, with the types of their fields.
pub type Types = BTreeMap<&'static str, Vec<Term>>;

/// A type that can be an argument or an answer.
pub trait Data: Sized {
    /// This value as a term. Parts go through [`Room::put`].
    fn encode(&self, room: &mut Room) -> Term;

    /// The value that `term` stands for, if it has this type.
    fn from_term(term: &Term) -> Option<Self>;

    /// This type as a term. The named types that it uses are added to `types`.
    fn describe(types: &mut Types) -> Term;

    /// This value as a term. Panics past the limits on terms.
    fn to_term(&self) -> Term {
        Room::fit(self).expect("the value is too large for a term")
    }
}

/// What is left of the limits on a term. Shared parts can unfold to any size.
pub struct Room {
    nodes: usize,
    depth: usize,
    full: bool,
}

impl Room {
    /// `value` as a term, unless that is too large or too deep.
    pub fn fit(value: &impl Data) -> Option<Term> {
        let mut room = Room { nodes: MAX_SIZE, depth: MAX_DEPTH, full: false };
        let term = room.put(value);
        (!room.full).then_some(term)
    }

    /// Encodes one part of a value.
    pub fn put(&mut self, part: &impl Data) -> Term {
        self.full |= self.nodes == 0 || self.depth == 0;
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
    let (taken, rest) = terms.split_at_checked(if arity == 1 { terms.len() } else { 1 })?;
    *terms = rest;
    fields(taken)
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Data for $integer {
            fn encode(&self, room: &mut Room) -> Term {
                let fitted = i64::try_from(i128::try_from(*self).unwrap_or(i128::MAX));
                room.full |= fitted.is_err();
                Term::Int(fitted.unwrap_or(0))
            }

            fn from_term(term: &Term) -> Option<Self> {
                let Term::Int(n) = term else { return None };
                i128::from(*n).try_into().ok()
            }

            fn describe(_: &mut Types) -> Term {
                let bounds = [Self::MIN as i128, Self::MAX as i128];
                let bounds = bounds.map(|n| Term::Int(n.min(i64::MAX.into()) as i64));
                Term::ctor("Int", bounds.into())
            }
        }
    )*};
}
integers!(i64, i32, u64, u32, usize);

impl Data for bool {
    fn encode(&self, _: &mut Room) -> Term {
        Term::Bool(*self)
    }

    fn from_term(term: &Term) -> Option<Self> {
        if let Term::Bool(b) = term { Some(*b) } else { None }
    }

    fn describe(_: &mut Types) -> Term {
        Term::ctor("Bool", Vec::new())
    }
}

impl Data for String {
    fn encode(&self, room: &mut Room) -> Term {
        room.nodes = room.nodes.saturating_sub(self.len() / size_of::<Term>());
        Term::Str(self.clone())
    }

    fn from_term(term: &Term) -> Option<Self> {
        if let Term::Str(text) = term { Some(text.clone()) } else { None }
    }

    fn describe(_: &mut Types) -> Term {
        Term::ctor("Str", Vec::new())
    }
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        impl<T: Data> Data for $pointer<T> {
            fn encode(&self, room: &mut Room) -> Term {
                T::encode(self, room)
            }

            fn from_term(term: &Term) -> Option<Self> {
                T::from_term(term).map($pointer::new)
            }

            fn describe(types: &mut Types) -> Term {
                T::describe(types)
            }
        }
    )*};
}
pointers!(Rc, Box);

macro_rules! lists {
    ($($list:ident),*) => {$(
        impl<T: Data> Data for $list<T> {
            fn encode(&self, room: &mut Room) -> Term {
                let mut terms = Vec::new();
                for item in self {
                    if room.full {
                        break;
                    }
                    terms.push(room.put(item));
                }
                Term::List(terms)
            }

            fn from_term(term: &Term) -> Option<Self> {
                let Term::List(terms) = term else { return None };
                let mut items = Vec::new();
                for term in terms {
                    items.push(T::from_term(term)?);
                }
                Some($list::from_iter(items))
            }

            fn describe(types: &mut Types) -> Term {
                Term::Ctor("List".into(), vec![T::describe(types)])
            }
        }
    )*};
}
lists!(Vec, List);

macro_rules! tuples {
    ($(($($part:ident $index:tt),*))*) => {$(
        #[allow(unused_variables)] // by `()`
        impl<$($part: Data),*> Data for ($($part,)*) {
            fn encode(&self, room: &mut Room) -> Term {
                Term::Tuple(vec![$(room.put(&self.$index)),*])
            }

            fn from_term(term: &Term) -> Option<Self> {
                let Term::Tuple(terms) = term else { return None };
                let fits = terms.len() == <[usize]>::len(&[$($index),*]);
                if fits { Some(($($part::from_term(&terms[$index])?,)*)) } else { None }
            }

            fn describe(types: &mut Types) -> Term {
                Term::Tuple(vec![$($part::describe(types)),*])
            }
        }
    )*};
}
tuples!(() (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

impl<T: Data> Data for Option<T> {
    fn encode(&self, room: &mut Room) -> Term {
        match self {
            Some(value) => Term::ctor("Some", vec![room.put(value)]),
            None => Term::ctor("None", Vec::new()),
        }
    }

    fn from_term(term: &Term) -> Option<Self> {
        match term.head()? {
            "Some" => fields(term.parts()).map(Some),
            "None" => Some(None),
            _ => None,
        }
    }

    fn describe(types: &mut Types) -> Term {
        Term::Ctor("Option".into(), vec![T::describe(types)])
    }
}

impl<T: Data, E: Data> Data for Result<T, E> {
    fn encode(&self, room: &mut Room) -> Term {
        match self {
            Ok(value) => Term::ok(value.encode(room)),
            Err(error) => Term::ctor("Error", vec![room.put(error)]),
        }
    }

    fn from_term(term: &Term) -> Option<Self> {
        match term.head() {
            Some("Error") => fields(term.parts()).map(Err),
            Some("Ok") => fields(term.parts()).map(Ok),
            _ => T::from_term(term).map(Ok),
        }
    }

    fn describe(types: &mut Types) -> Term {
        Term::ctor("Result", vec![T::describe(types), E::describe(types)])
    }
}
