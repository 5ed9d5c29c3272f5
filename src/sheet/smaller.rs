//! The calls that are one simplification away from another. Only the API's types guide this.

use super::data::Sheet;
use super::signature::{Constructor, Shape, Signature, Type};
use crate::term::Term;

pub fn smaller_calls(sheet: &Sheet, call: &str) -> Vec<String> {
    let Ok(call) = call.parse() else { return Vec::new() };
    smaller(sheet, &call, &Type::Call).iter().map(Term::to_string).collect()
}

/// The terms that are one simplification away from `term`. Those that remove the most come first.
fn smaller(sheet: &Sheet, term: &Term, term_type: &Type) -> Vec<Term> {
    let term_type = term_type.owned();
    let mut terms = replacements(sheet, term, term_type);
    if let Type::Named(_) = term_type {
        add_inner_terms(&sheet.signature, term, term_type, term_type, &mut terms);
    }
    terms.extend(with_one_smaller_part(sheet, term, term_type));
    terms
}

/// Simpler values that could stand in place of the whole of `term`.
fn replacements(sheet: &Sheet, term: &Term, term_type: &Type) -> Vec<Term> {
    match (term, term_type) {
        (_, Type::Int { .. }) => integers(term, term_type),
        (Term::Float(bits), Type::Float { .. }) => floats(f64::from_bits(*bits)),
        (Term::Char(_), Type::Char) => vec![Term::Char('a'), Term::Char('A'), Term::Char('0')],
        (Term::Bool(_), Type::Bool) if !sheet.has_syntax => vec![Term::Bool(true)],
        (Term::Str(text), Type::Str) if !sheet.has_syntax => strings(text),
        (Term::List(_), Type::Collection(Shape::Array(_), _)) => Vec::new(),
        (Term::List(items), Type::Collection(..)) => shorter(items).into_iter().map(Term::List).collect(),
        (_, Type::Option(_)) => vec![Term::ctor("None", Vec::new())],
        (_, Type::Named(_)) => sheet.signature.constructors(term_type).iter().flat_map(leaves).collect(),
        _ => Vec::new(),
    }
}

fn with_one_smaller_part(sheet: &Sheet, term: &Term, term_type: &Type) -> Vec<Term> {
    let parts = sheet.signature.parts(term, term_type).unwrap_or_default();
    let mut terms = Vec::new();
    for (index, (part, part_type)) in parts.iter().enumerate() {
        for smaller_part in smaller(sheet, part, part_type) {
            let mut new_parts: Vec<Term> = parts.iter().map(|(part, _)| Term::clone(part)).collect();
            new_parts[index] = smaller_part;
            terms.push(sheet.signature.rebuilt(term, term_type, new_parts));
        }
    }
    terms
}

/// The smallest integers, then some that are nearer to zero than `term`.
fn integers(term: &Term, term_type: &Type) -> Vec<Term> {
    let Some((is_negative, n)) = term.as_integer() else { return Vec::new() };
    let mut integers = vec![Term::Int(0), Term::Int(1), Term::Int(-1), Term::Int(2)];
    for magnitude in [n / 2, n / 10, n - n / 4, n.saturating_sub(1)] {
        integers.push(Term::integer(is_negative, magnitude));
    }
    integers.retain(|integer| term_type.holds_integer(integer));
    integers
}

fn floats(x: f64) -> Vec<Term> {
    let simpler = [0.0, 1.0, -1.0, 0.5, x.trunc(), (x / 2.0).trunc()];
    simpler.into_iter().map(Term::float).collect()
}

fn strings(text: &str) -> Vec<Term> {
    let characters: Vec<char> = text.chars().collect();
    let mut strings = Vec::new();
    for kept in shorter(&characters) {
        strings.push(Term::Str(kept.into_iter().collect()));
    }
    strings
}

/// The empty list, each half of `items`, and `items` without each one in turn.
fn shorter<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let (left, right) = items.split_at(items.len() / 2);
    let mut lists = vec![Vec::new(), left.to_vec(), right.to_vec()];
    for index in 0..items.len() {
        let mut list = items.to_vec();
        list.remove(index);
        lists.push(list);
    }
    lists
}

/// The simplest values of a constructor that holds no more than a number or a boolean.
fn leaves(constructor: &Constructor) -> Vec<Term> {
    let holding = |field: Term| Term::ctor(&constructor.tag, vec![field]);
    match constructor.fields[..] {
        [] => vec![Term::ctor(&constructor.tag, Vec::new())],
        [Type::Int { .. }] => vec![holding(Term::Int(0)), holding(Term::Int(1))],
        [Type::Bool] => vec![holding(Term::Bool(true)), holding(Term::Bool(false))],
        _ => Vec::new(),
    }
}

/// Adds to `found` the terms of type `wanted` that lie inside `term`, such as the operands of a sum.
fn add_inner_terms(
    signature: &Signature,
    term: &Term,
    term_type: &Type,
    wanted: &Type,
    found: &mut Vec<Term>,
) {
    for (part, part_type) in signature.parts(term, term_type).unwrap_or_default() {
        if part_type.owned() == wanted {
            found.push(Term::clone(&part));
        }
        add_inner_terms(signature, &part, part_type, wanted, found);
    }
}
