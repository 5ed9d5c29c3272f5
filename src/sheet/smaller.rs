//! The calls that are one simplification away from another. Only the API's types guide this.

use super::Sheet;
use super::signature::{Constructor, Shape, Type};
use crate::term::Term;

pub fn smaller_calls(sheet: &Sheet, call: &str) -> Vec<String> {
    let smaller = call.parse().map(|call| smaller(sheet, &call, &Type::Call));
    smaller.unwrap_or_default().iter().map(Term::to_string).collect()
}

fn smaller(sheet: &Sheet, term: &Term, of: &Type) -> Vec<Term> {
    let (signature, of) = (&sheet.signature, of.owned());
    let mut terms = match (term, of) {
        (_, Type::Int { .. }) => integers(term).into_iter().filter(|n| of.holds_integer(n)).collect(),
        (Term::Float(bits), Type::Float { .. }) => {
            let x = f64::from_bits(*bits);
            [0.0, 1.0, -1.0, 0.5, x.trunc(), (x / 2.0).trunc()].map(Term::float).into()
        }
        (Term::Char(_), Type::Char) => ['a', 'A', '0'].map(Term::Char).into(),
        (Term::Bool(_), Type::Bool) if !sheet.has_syntax => vec![Term::Bool(true)],
        (Term::Str(text), Type::Str) if !sheet.has_syntax => shorter(&Vec::from_iter(text.chars()))
            .into_iter()
            .map(|text| Term::Str(String::from_iter(text)))
            .collect(),
        (Term::List(_), Type::Collection(Shape::Array(_), _)) => Vec::new(),
        (Term::List(items), Type::Collection(..)) => shorter(items).into_iter().map(Term::List).collect(),
        (_, Type::Option(_)) => vec![Term::ctor("None", Vec::new())],
        (_, Type::Named(_)) => signature.constructors(of).iter().flat_map(leaves).collect(),
        _ => Vec::new(),
    };
    if let Type::Named(_) = of {
        inner(sheet, term, of, of, &mut terms);
    }
    let parts = signature.parts(term, of).unwrap_or_default();
    for (index, (part, part_type)) in parts.iter().enumerate() {
        terms.extend(smaller(sheet, part, part_type).into_iter().map(|smaller| {
            let mut parts = Vec::from_iter(parts.iter().map(|(part, _)| Term::clone(part)));
            parts[index] = smaller;
            signature.rebuilt(term, of, parts)
        }));
    }
    terms
}

fn integers(term: &Term) -> Vec<Term> {
    let Some((is_negative, n)) = term.as_integer() else { return Vec::new() };
    let nearer = [n / 2, n / 10, n - n / 4, n.saturating_sub(1)].map(|n| Term::integer(is_negative, n));
    [0, 1, -1, 2].map(Term::Int).into_iter().chain(nearer).collect()
}

/// Nothing, each half, and all but one item.
fn shorter<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let (left, right) = items.split_at(items.len() / 2);
    let without = |index: usize| [&items[..index], &items[index + 1..]].concat();
    [Vec::new(), left.to_vec(), right.to_vec()].into_iter().chain((0..items.len()).map(without)).collect()
}

/// The values of a constructor that holds no more than a number or a boolean.
fn leaves(constructor: &Constructor) -> Vec<Term> {
    let holding = |fields: Vec<Term>| Term::ctor(&constructor.tag, fields);
    match constructor.fields[..] {
        [] => vec![holding(Vec::new())],
        [Type::Int { .. }] => [0, 1].map(|n| holding(vec![Term::Int(n)])).into(),
        [Type::Bool] => [true, false].map(|b| holding(vec![Term::Bool(b)])).into(),
        _ => Vec::new(),
    }
}

/// Adds the terms of type `wanted` that lie inside `term`.
fn inner(sheet: &Sheet, term: &Term, of: &Type, wanted: &Type, found: &mut Vec<Term>) {
    for (part, of) in sheet.signature.parts(term, of).unwrap_or_default() {
        if of.owned() == wanted {
            found.push(Term::clone(&part));
        }
        inner(sheet, &part, of, wanted, found);
    }
}
