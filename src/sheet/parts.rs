//! Takes a term apart by its type, and puts it together again.

use std::borrow::Cow;
use std::slice;

use super::signature::{Shape, Signature, Type};
use crate::language::say;
use crate::term::Term;

/// The terms directly inside another, each with its type.
pub type Parts<'t, 's> = Vec<(Cow<'t, Term>, &'s Type)>;

impl Signature {
    /// The parts of `term`, each with the type that it should have. The patterns `_` and `Name _` have none.
    ///
    /// Only the outermost level is checked against `expected`: `[true]` passes for a `Vec<i64>`, and gives
    /// the part `true` with the type `i64`.
    pub fn parts<'t, 's>(&'s self, term: &'t Term, expected: &'s Type) -> Result<Parts<'t, 's>, String> {
        match (term, expected.owned()) {
            (Term::Any, _) => Ok(Vec::new()),
            (Term::List(items), Type::Collection(shape, item_type)) if allows_length(*shape, items.len()) => {
                Ok(items.iter().map(|item| (Cow::Borrowed(item), item_type.as_ref())).collect())
            }
            // The `Ok` is left unwritten, so the one part is the term itself.
            (_, Type::Result(value, _)) if !is_ok_or_error(term) => Ok(vec![(Cow::Borrowed(term), value)]),
            _ => with_types(term, self.field_types(term, expected)?),
        }
    }

    /// The types that the parts of `term` must have, or an error if its outermost level does not fit
    /// `expected`.
    fn field_types<'s>(&'s self, term: &Term, expected: &'s Type) -> Result<&'s [Type], String> {
        match (term, expected.owned()) {
            (Term::Bool(_), Type::Bool)
            | (Term::Str(_), Type::Str)
            | (Term::Char(_), Type::Char)
            | (Term::Float(_), Type::Float { .. }) => Ok(&[]),
            (_, Type::Int { .. }) if expected.owned().holds_integer(term) => Ok(&[]),
            (Term::Tuple(items), Type::Tuple(types)) if items.len() == types.len() => Ok(types),
            (Term::Ctor(name, _), Type::Option(_)) if name == "None" => Ok(&[]),
            (Term::Ctor(name, _), Type::Option(value)) if name == "Some" => Ok(slice::from_ref(value)),
            (Term::Ctor(name, _), Type::Result(value, _)) if name == "Ok" => Ok(slice::from_ref(value)),
            (Term::Ctor(name, _), Type::Result(_, error)) if name == "Error" => Ok(slice::from_ref(error)),
            (Term::Ctor(name, _) | Term::Call(name, _), Type::Named(_) | Type::Call) => {
                Ok(&self.constructor(name, expected)?.fields)
            }
            _ => {
                let found = term.to_string();
                Err(say!(
                    "expected {expected}, found `{found:.60}`",
                    "il faut ici {expected}, et non `{found:.60}`"
                ))
            }
        }
    }

    /// `term` with `parts` in place of its own [`Signature::parts`]: `Some 1` with the part `2` is `Some 2`.
    /// The result is spelled as a program would answer it, so a set comes out sorted.
    pub fn rebuilt(&self, term: &Term, expected: &Type, mut parts: Vec<Term>) -> Term {
        // The pattern `_` has no parts to replace.
        if *term == Term::Any {
            return Term::Any;
        }
        let is_error = term.head() == Some("Error");
        match expected.owned() {
            Type::Result(..) if !is_error && parts.len() == 1 => Term::ok(parts.remove(0)),
            Type::Call => Term::Call(self.tag(term, expected).to_owned(), parts),
            Type::Named(_) | Type::Option(_) | Type::Result(..) => {
                // The pattern `Name _` has no parts, and keeps its `_`.
                let fields = if parts.is_empty() { term.parts().to_vec() } else { parts };
                Term::ctor(self.tag(term, expected), fields)
            }
            Type::Collection(Shape::Set, _) => set(parts),
            Type::Collection(Shape::Map, _) => map(parts),
            _ => term.with_parts(parts),
        }
    }

    /// The tag of the constructor or the function that `term` starts with.
    fn tag<'a>(&'a self, term: &'a Term, expected: &Type) -> &'a str {
        let Some(name) = term.head() else { return "" };
        match self.constructor(name, expected) {
            Ok(known) => &known.tag,
            Err(_) => name,
        }
    }
}

/// An array must have exactly its declared length. Any other collection may have any `count` of items.
fn allows_length(shape: Shape, count: usize) -> bool {
    match shape {
        Shape::Array(length) => length == count,
        Shape::Vec | Shape::Slice | Shape::Set | Shape::Map => true,
    }
}

fn is_ok_or_error(term: &Term) -> bool {
    matches!(term, Term::Ctor(name, _) if name == "Ok" || name == "Error")
}

/// Pairs each part of `term` with one of `types`.
fn with_types<'t, 's>(term: &'t Term, types: &'s [Type]) -> Result<Parts<'t, 's>, String> {
    let given = term.parts();
    if given.len() == types.len() {
        return Ok(given.iter().map(Cow::Borrowed).zip(types).collect());
    }
    let is_constructor = matches!(term, Term::Ctor(..));
    // In the pattern `Name _`, one `_` stands for all the fields. So `Name` must have some.
    let is_wildcard_pattern = is_constructor && given == [Term::Any];
    let has_fields = !types.is_empty();
    if is_wildcard_pattern && has_fields {
        return Ok(Vec::new());
    }
    // A constructor spreads the one tuple that it holds: `Some (1, 2)` has two parts, and one field.
    if let [only] = types
        && is_constructor
        && given.len() > 1
        && !is_plainly_not_a_tuple(only)
    {
        return Ok(vec![(Cow::Owned(term.fields()), only)]);
    }
    Err(say!(
        "`{}` takes {} argument(s), not {}",
        "le nombre d'arguments de `{}` doit être {}, et non {}",
        term.head().unwrap_or_default(),
        types.len(),
        given.len()
    ))
}

/// When a field has one of these common types, `Name (1, 2)` is better reported as one argument too many
/// than as a tuple of the wrong type.
fn is_plainly_not_a_tuple(field: &Type) -> bool {
    matches!(field.owned(), Type::Int { .. } | Type::Str | Type::Named(_))
}

/// A set is a sorted list without repeats.
fn set(mut items: Vec<Term>) -> Term {
    items.sort();
    items.dedup();
    Term::List(items)
}

/// A map is a sorted list of pairs, with one pair for each key.
fn map(mut pairs: Vec<Term>) -> Term {
    pairs.sort();
    // The key is the first part of a pair.
    pairs.dedup_by(|one, other| one.parts().first() == other.parts().first());
    Term::List(pairs)
}
