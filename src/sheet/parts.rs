//! Takes a term apart by its type, and puts it together again.

use std::borrow::Cow;
use std::slice;

use super::signature::{Shape, Signature, Type};
use crate::language::say;
use crate::term::Term;

/// The terms directly inside another, each with its type.
pub type Parts<'t, 's> = Vec<(Cow<'t, Term>, &'s Type)>;

impl Signature {
    /// Takes `term` apart, if its own node has the type `of`. The pattern `Name _` has no parts.
    pub fn parts<'t, 's>(&'s self, term: &'t Term, of: &'s Type) -> Result<Parts<'t, 's>, String> {
        match (term, of.owned()) {
            (Term::Any, _) => Ok(Vec::new()),
            (Term::List(items), Type::Collection(shape, item_type)) if has_room(*shape, items.len()) => {
                Ok(items.iter().map(|item| (Cow::Borrowed(item), item_type.as_ref())).collect())
            }
            // The `Ok` is left unwritten, so the one part is the term itself.
            (_, Type::Result(value, _)) if !is_ok_or_error(term) => Ok(vec![(Cow::Borrowed(term), value)]),
            _ => with_types(term, self.field_types(term, of)?),
        }
    }

    /// The types that the parts of `term` must have, if its own node has the type `of`.
    fn field_types<'s>(&'s self, term: &Term, of: &'s Type) -> Result<&'s [Type], String> {
        match (term, of.owned()) {
            (Term::Bool(_), Type::Bool)
            | (Term::Str(_), Type::Str)
            | (Term::Char(_), Type::Char)
            | (Term::Float(_), Type::Float { .. }) => Ok(&[]),
            (_, Type::Int { .. }) if of.owned().holds_integer(term) => Ok(&[]),
            (Term::Tuple(items), Type::Tuple(types)) if items.len() == types.len() => Ok(types),
            (Term::Ctor(name, _), Type::Option(_)) if name == "None" => Ok(&[]),
            (Term::Ctor(name, _), Type::Option(value)) if name == "Some" => Ok(slice::from_ref(value)),
            (Term::Ctor(name, _), Type::Result(value, _)) if name == "Ok" => Ok(slice::from_ref(value)),
            (Term::Ctor(name, _), Type::Result(_, error)) if name == "Error" => Ok(slice::from_ref(error)),
            (Term::Ctor(name, _) | Term::Call(name, _), Type::Named(_) | Type::Call) => {
                Ok(&self.constructor(name, of)?.fields)
            }
            _ => {
                let found = term.to_string();
                Err(say!("expected {of}, found `{found:.60}`", "il faut ici {of}, et non `{found:.60}`"))
            }
        }
    }

    /// The node of `term` around other [`Signature::parts`], spelled as a program would answer it.
    pub fn rebuilt(&self, term: &Term, of: &Type, mut parts: Vec<Term>) -> Term {
        let is_error = term.head() == Some("Error");
        match of.owned() {
            Type::Result(..) if !is_error && parts.len() == 1 => Term::ok(parts.remove(0)),
            Type::Call => Term::Call(self.tag(term, of).to_owned(), parts),
            Type::Named(_) | Type::Option(_) | Type::Result(..) if term.head().is_some() => {
                // The pattern `Name _` has no parts, and keeps its `_`.
                let fields = if parts.is_empty() { term.parts().to_vec() } else { parts };
                Term::ctor(self.tag(term, of), fields)
            }
            Type::Collection(Shape::Set, _) if *term != Term::Any => set(parts),
            Type::Collection(Shape::Map, _) if *term != Term::Any => map(parts),
            _ => term.with_parts(parts),
        }
    }

    /// The tag of the constructor or the function that `term` starts with.
    fn tag<'a>(&'a self, term: &'a Term, of: &Type) -> &'a str {
        let Some(name) = term.head() else { return "" };
        match self.constructor(name, of) {
            Ok(known) => &known.tag,
            Err(_) => name,
        }
    }
}

/// Whether a collection of this shape can have `count` items.
fn has_room(shape: Shape, count: usize) -> bool {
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
    if is_constructor && given == [Term::Any] && !types.is_empty() {
        return Ok(Vec::new());
    }
    // A constructor spreads the one tuple that it holds: `Some (1, 2)` has two parts, and one field.
    if let [only] = types
        && is_constructor
        && given.len() > 1
        && !matches!(only.owned(), Type::Int { .. } | Type::Str | Type::Named(_))
    {
        return Ok(vec![(Cow::Owned(term.fields()), only)]);
    }
    Err(say!(
        "`{}` takes {} argument(s), not {}",
        "`{}` prend {} argument(s), et non {}",
        term.head().unwrap_or_default(),
        types.len(),
        given.len()
    ))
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
    pairs.dedup_by(|one, other| one.parts().first() == other.parts().first());
    Term::List(pairs)
}
