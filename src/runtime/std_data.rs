//! The standard library's types as data. What is borrowed is decoded into memory that is never freed.
//!
//! `encode` turns a value into a term, and `from_term` does the reverse. The [`Room`] counts what is left of
//! the limits on a term's size and depth. So each part of a value is encoded by `room.put(part)`, which
//! counts it, and the items of a collection by `room.put_all`, which stops once a limit is reached.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use super::List;
use super::data::{Data, Room, fields};
use crate::term::Term;

impl Data for () {
    fn encode(&self, _: &mut Room) -> Term {
        Term::Tuple(Vec::new())
    }

    fn from_term(term: &Term) -> Option<Self> {
        match term {
            Term::Tuple(parts) if parts.is_empty() => Some(()),
            _ => None,
        }
    }
}

impl Data for bool {
    fn encode(&self, _: &mut Room) -> Term {
        Term::Bool(*self)
    }

    fn from_term(term: &Term) -> Option<Self> {
        match term {
            Term::Bool(value) => Some(*value),
            _ => None,
        }
    }
}

impl Data for char {
    fn encode(&self, _: &mut Room) -> Term {
        Term::Char(*self)
    }

    fn from_term(term: &Term) -> Option<Self> {
        match term {
            Term::Char(value) => Some(*value),
            _ => None,
        }
    }
}

impl Data for f64 {
    fn encode(&self, _: &mut Room) -> Term {
        Term::float(*self)
    }

    fn from_term(term: &Term) -> Option<Self> {
        match term {
            Term::Float(bits) => Some(f64::from_bits(*bits)),
            _ => None,
        }
    }
}

impl Data for f32 {
    fn encode(&self, _: &mut Room) -> Term {
        Term::single(*self)
    }

    fn from_term(term: &Term) -> Option<Self> {
        Some(f64::from_term(term)? as f32)
    }
}

impl Data for String {
    fn encode(&self, room: &mut Room) -> Term {
        room.put_text(self)
    }

    fn from_term(term: &Term) -> Option<Self> {
        match term {
            Term::Str(text) => Some(text.clone()),
            _ => None,
        }
    }
}

impl Data for &str {
    fn encode(&self, room: &mut Room) -> Term {
        room.put_text(self)
    }

    fn from_term(term: &Term) -> Option<Self> {
        Some(String::from_term(term)?.leak())
    }
}

impl Data for Cow<'_, str> {
    fn encode(&self, room: &mut Room) -> Term {
        room.put_text(self)
    }

    fn from_term(term: &Term) -> Option<Self> {
        String::from_term(term).map(Cow::Owned)
    }
}

impl<T: Data> Data for &T {
    fn encode(&self, room: &mut Room) -> Term {
        T::encode(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        let value = Box::new(T::from_term(term)?);
        Some(Box::leak(value))
    }
}

impl<T: Data> Data for &[T] {
    fn encode(&self, room: &mut Room) -> Term {
        list(*self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        Some(items(term)?.leak())
    }
}

impl<T: Data, const N: usize> Data for [T; N] {
    fn encode(&self, room: &mut Room) -> Term {
        list(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        items(term)?.try_into().ok()
    }
}

impl<T: Data> Data for Vec<T> {
    fn encode(&self, room: &mut Room) -> Term {
        list(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        items(term)
    }
}

impl<T: Data> Data for List<T> {
    fn encode(&self, room: &mut Room) -> Term {
        list(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        items(term).map(List::from)
    }
}

impl<T: Data> Data for VecDeque<T> {
    fn encode(&self, room: &mut Room) -> Term {
        list(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        items(term).map(VecDeque::from)
    }
}

impl<T: Data> Data for LinkedList<T> {
    fn encode(&self, room: &mut Room) -> Term {
        list(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        Some(items(term)?.into_iter().collect())
    }
}

impl<T: Data + Ord> Data for BTreeSet<T> {
    fn encode(&self, room: &mut Room) -> Term {
        set(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        Some(items(term)?.into_iter().collect())
    }
}

impl<T: Data + Hash + Eq> Data for HashSet<T> {
    fn encode(&self, room: &mut Room) -> Term {
        set(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        Some(items(term)?.into_iter().collect())
    }
}

impl<K: Data + Ord, V: Data> Data for BTreeMap<K, V> {
    fn encode(&self, room: &mut Room) -> Term {
        map(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        let entries: Vec<(K, V)> = items(term)?;
        Some(entries.into_iter().collect())
    }
}

impl<K: Data + Hash + Eq, V: Data> Data for HashMap<K, V> {
    fn encode(&self, room: &mut Room) -> Term {
        map(self, room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        let entries: Vec<(K, V)> = items(term)?;
        Some(entries.into_iter().collect())
    }
}

/// Terms have no tuple of one part: `(x,)` is written as `x`.
impl<T: Data> Data for (T,) {
    fn encode(&self, room: &mut Room) -> Term {
        let (only,) = self;
        only.encode(room)
    }

    fn from_term(term: &Term) -> Option<Self> {
        let only = T::from_term(term)?;
        Some((only,))
    }
}

impl Data for Term {
    fn encode(&self, _: &mut Room) -> Term {
        self.clone()
    }

    fn from_term(term: &Term) -> Option<Self> {
        Some(term.clone())
    }
}

impl Data for Ordering {
    fn encode(&self, _: &mut Room) -> Term {
        Term::ctor(&format!("{self:?}"), Vec::new())
    }

    fn from_term(term: &Term) -> Option<Self> {
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        orders.into_iter().find(|order| order.to_term() == *term)
    }
}

impl<T: Data> Data for Option<T> {
    fn encode(&self, room: &mut Room) -> Term {
        match self {
            Some(value) => Term::ctor("Some", vec![room.put(value)]),
            None => Term::ctor("None", Vec::new()),
        }
    }

    fn from_term(term: &Term) -> Option<Self> {
        let option = match term.head()? {
            "Some" => Some(fields(term.parts())?),
            "None" => None,
            // The term is not an option at all.
            _ => return None,
        };
        Some(option)
    }
}

/// `Ok` is usually left unwritten: see [`Term::ok`].
impl<T: Data, E: Data> Data for Result<T, E> {
    fn encode(&self, room: &mut Room) -> Term {
        match self {
            Ok(value) => Term::ok(value.encode(room)),
            Err(error) => Term::ctor("Error", vec![room.put(error)]),
        }
    }

    fn from_term(term: &Term) -> Option<Self> {
        let result = match term.head() {
            Some("Error") => Err(fields(term.parts())?),
            Some("Ok") => Ok(fields(term.parts())?),
            _ => Ok(T::from_term(term)?),
        };
        Some(result)
    }
}

/// Implements `Data` for a signed integer type.
macro_rules! signed {
    ($integer:ty) => {
        impl Data for $integer {
            fn encode(&self, _: &mut Room) -> Term {
                Term::integer(*self < 0, self.unsigned_abs() as u128)
            }

            fn from_term(term: &Term) -> Option<Self> {
                as_signed(term)?.try_into().ok()
            }
        }
    };
}
signed!(i8);
signed!(i16);
signed!(i32);
signed!(i64);
signed!(i128);
signed!(isize);

/// Implements `Data` for an unsigned integer type.
macro_rules! unsigned {
    ($integer:ty) => {
        impl Data for $integer {
            fn encode(&self, _: &mut Room) -> Term {
                let is_negative = false;
                Term::integer(is_negative, *self as u128)
            }

            fn from_term(term: &Term) -> Option<Self> {
                as_unsigned(term)?.try_into().ok()
            }
        }
    };
}
unsigned!(u8);
unsigned!(u16);
unsigned!(u32);
unsigned!(u64);
unsigned!(u128);
unsigned!(usize);

/// Implements `Data` for a pointer to a value, to a slice and to a string. The pointer is not written.
macro_rules! pointer {
    ($pointer:ident) => {
        impl<T: Data> Data for $pointer<T> {
            fn encode(&self, room: &mut Room) -> Term {
                T::encode(self, room)
            }

            fn from_term(term: &Term) -> Option<Self> {
                T::from_term(term).map($pointer::new)
            }
        }

        impl<T: Data> Data for $pointer<[T]> {
            fn encode(&self, room: &mut Room) -> Term {
                list(self.iter(), room)
            }

            fn from_term(term: &Term) -> Option<Self> {
                items(term).map($pointer::from)
            }
        }

        impl Data for $pointer<str> {
            fn encode(&self, room: &mut Room) -> Term {
                room.put_text(self)
            }

            fn from_term(term: &Term) -> Option<Self> {
                String::from_term(term).map($pointer::from)
            }
        }
    };
}
pointer!(Box);
pointer!(Rc);
pointer!(Arc);

/// Implements `Data` for a tuple, given a variable and a type for each of its parts.
macro_rules! tuple {
    ($($part:ident: $ty:ident),*) => {
        impl<$($ty: Data),*> Data for ($($ty),*) {
            fn encode(&self, room: &mut Room) -> Term {
                let ($($part),*) = self;
                Term::Tuple(vec![$(room.put($part)),*])
            }

            fn from_term(term: &Term) -> Option<Self> {
                let Term::Tuple(terms) = term else { return None };
                let [$($part),*] = terms.as_slice() else { return None };
                Some(($($ty::from_term($part)?),*))
            }
        }
    };
}
tuple!(a: A, b: B);
tuple!(a: A, b: B, c: C);
tuple!(a: A, b: B, c: C, d: D);
tuple!(a: A, b: B, c: C, d: D, e: E);
tuple!(a: A, b: B, c: C, d: D, e: E, f: F);
tuple!(a: A, b: B, c: C, d: D, e: E, f: F, g: G);
tuple!(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H);
tuple!(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I);
tuple!(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J);
tuple!(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K);
tuple!(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K, l: L);

fn as_signed(term: &Term) -> Option<i128> {
    let (is_negative, magnitude) = term.as_integer()?;
    if is_negative { 0_i128.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
}

fn as_unsigned(term: &Term) -> Option<u128> {
    let (is_negative, magnitude) = term.as_integer()?;
    if is_negative { None } else { Some(magnitude) }
}

fn list<'a, T: Data + 'a>(all: impl IntoIterator<Item = &'a T>, room: &mut Room) -> Term {
    Term::List(room.put_all(all, |room, item| room.put(item)))
}

/// A set is written as a sorted list, so that equal sets are equal terms.
fn set<'a, T: Data + 'a>(all: impl IntoIterator<Item = &'a T>, room: &mut Room) -> Term {
    sorted(room.put_all(all, |room, item| room.put(item)))
}

/// A map is written as a sorted list of `(key, value)`, so that equal maps are equal terms.
fn map<'a, K: Data + 'a, V: Data + 'a>(
    all: impl IntoIterator<Item = (&'a K, &'a V)>,
    room: &mut Room,
) -> Term {
    sorted(room.put_all(all, |room, pair| room.put(&pair)))
}

fn sorted(mut terms: Vec<Term>) -> Term {
    terms.sort();
    Term::List(terms)
}

/// Decodes the items of a list.
fn items<T: Data>(term: &Term) -> Option<Vec<T>> {
    let Term::List(terms) = term else { return None };
    let mut items = Vec::new();
    for term in terms {
        items.push(T::from_term(term)?);
    }
    Some(items)
}
