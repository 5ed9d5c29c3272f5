//! The standard library's types as data. What is borrowed is decoded into memory that is never freed.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use super::List;
use super::data::{Data, Room, fields};
use crate::term::Term;

/// Each line: the generics, the type, how a value is encoded, and how a term is decoded.
macro_rules! data {
    ($([$($generics:tt)*] $ty:ty: |$value:ident, $room:pat_param| $encode:expr, |$term:ident| $decode:expr;)*) => {$(
        impl<$($generics)*> Data for $ty {
            fn encode(&self, $room: &mut Room) -> Term {
                let $value = self;
                $encode
            }

            fn from_term($term: &Term) -> Option<Self> {
                $decode
            }
        }
    )*};
}

data! {
    [] (): |_unit, _| Term::Tuple(Vec::new()), |term| (*term == Term::Tuple(Vec::new())).then_some(());
    [] bool: |b, _| Term::Bool(*b), |term| if let Term::Bool(b) = term { Some(*b) } else { None };
    [] char: |c, _| Term::Char(*c), |term| if let Term::Char(c) = term { Some(*c) } else { None };
    [] f64: |x, _| Term::float(*x), |term| if let Term::Float(bits) = term { Some(f64::from_bits(*bits)) } else { None };
    [] f32: |x, _| Term::single(*x), |term| f64::from_term(term).map(|x| x as f32);
    [] String: |text, room| room.put_text(text), |term| if let Term::Str(text) = term { Some(text.clone()) } else { None };
    ['a] &'a str: |text, room| room.put_text(text), |term| Some(String::from_term(term)?.leak());
    ['a] Cow<'a, str>: |text, room| room.put_text(text), |term| String::from_term(term).map(Cow::Owned);
    ['a, T: Data] &'a T: |value, room| T::encode(value, room), |term| Some(Box::leak(Box::new(T::from_term(term)?)));
    ['a, T: Data] &'a [T]: |slice, room| list(*slice, room), |term| Some(items(term)?.leak());
    [T: Data, const N: usize] [T; N]: |array, room| list(array, room), |term| items(term)?.try_into().ok();
    [T: Data] Vec<T>: |all, room| list(all, room), |term| items(term);
    [T: Data] List<T>: |all, room| list(all, room), |term| items(term).map(List::from_iter);
    [T: Data] VecDeque<T>: |all, room| list(all, room), |term| items(term).map(VecDeque::from);
    [T: Data] LinkedList<T>: |all, room| list(all, room), |term| items(term).map(LinkedList::from_iter);
    [T: Data + Ord] BTreeSet<T>: |all, room| set(all, room), |term| items(term).map(BTreeSet::from_iter);
    [T: Data + Hash + Eq] HashSet<T>: |all, room| set(all, room), |term| items(term).map(HashSet::from_iter);
    [K: Data + Ord, V: Data] BTreeMap<K, V>: |all, room| map(all, room), |term| items(term).map(BTreeMap::from_iter);
    [K: Data + Hash + Eq, V: Data] HashMap<K, V>: |all, room| map(all, room), |term| items(term).map(HashMap::from_iter);
    [T: Data] (T,): |one, room| one.0.encode(room), |term| Some((T::from_term(term)?,));
    [] Term: |term, _| term.clone(), |term| Some(term.clone());
    [] Ordering: |order, _| Term::ctor(&format!("{order:?}"), Vec::new()), |term| {
        [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().find(|order| order.to_term() == *term)
    };
    [T: Data] Option<T>: |option, room| match option {
        Some(value) => Term::ctor("Some", vec![room.put(value)]),
        None => Term::ctor("None", Vec::new()),
    }, |term| match term.head()? {
        "Some" => fields(term.parts()).map(Some),
        "None" => Some(None),
        _ => None,
    };
    [T: Data, E: Data] Result<T, E>: |result, room| match result {
        Ok(value) => Term::ok(value.encode(room)),
        Err(error) => Term::ctor("Error", vec![room.put(error)]),
    }, |term| match term.head() {
        Some("Error") => fields(term.parts()).map(Err),
        Some("Ok") => fields(term.parts()).map(Ok),
        _ => T::from_term(term).map(Ok),
    };
}

macro_rules! integers {
    (signed $($signed:ty)*, unsigned $($unsigned:ty)*) => { data! {
        $([] $signed: |n, _| Term::integer(*n < 0, n.unsigned_abs() as u128), |term| match term.as_integer()? {
            (true, magnitude) => 0_i128.checked_sub_unsigned(magnitude)?.try_into().ok(),
            (false, magnitude) => magnitude.try_into().ok(),
        };)*
        $([] $unsigned: |n, _| Term::integer(false, *n as u128), |term| {
            term.as_integer().filter(|(is_negative, _)| !is_negative)?.1.try_into().ok()
        };)*
    } };
}
integers!(signed i8 i16 i32 i64 i128 isize, unsigned u8 u16 u32 u64 u128 usize);

macro_rules! pointers {
    ($($pointer:ident)*) => { data! {$(
        [T: Data] $pointer<T>: |value, room| T::encode(value, room), |term| T::from_term(term).map($pointer::new);
        [T: Data] $pointer<[T]>: |slice, room| list(slice.iter(), room), |term| items(term).map($pointer::from);
        [] $pointer<str>: |text, room| room.put_text(text), |term| String::from_term(term).map($pointer::from);
    )*} };
}
pointers!(Box Rc Arc);

macro_rules! tuples {
    ($(($($part:ident $index:tt)*))*) => { data! {$(
        [$($part: Data),*] ($($part,)*): |tuple, room| Term::Tuple(vec![$(room.put(&tuple.$index)),*]), |term| match term {
            Term::Tuple(terms) if terms.len() == [$($index),*].len() => Some(($($part::from_term(&terms[$index])?,)*)),
            _ => None,
        };
    )*} };
}
tuples! {
    (A 0 B 1)
    (A 0 B 1 C 2)
    (A 0 B 1 C 2 D 3)
    (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11)
}

fn list<'a, T: Data + 'a>(all: impl IntoIterator<Item = &'a T>, room: &mut Room) -> Term {
    Term::List(room.put_all(all, |room, item| room.put(item)))
}

/// Sorted, so that equal sets are equal terms.
fn set<'a, T: Data + 'a>(all: impl IntoIterator<Item = &'a T>, room: &mut Room) -> Term {
    sorted(room.put_all(all, |room, item| room.put(item)))
}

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

fn items<T: Data>(term: &Term) -> Option<Vec<T>> {
    let Term::List(terms) = term else { return None };
    let mut items = Vec::new();
    for term in terms {
        items.push(T::from_term(term)?);
    }
    Some(items)
}
