//! From what a case writes to the value that it stands for, by the API's types.

use serde::Deserialize;

use super::signature::{Signature, Type};
use crate::language::say;
use crate::term::Term;

/// How calls and answers are written.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    /// `f [1; 2] (Some 3)`
    Ocaml,
    /// `f(&[1, 2], Some(3))`
    Rust,
}

/// Marks a named field among the parts of a constructor: `Point { x: 1 }` holds the constructor `.x`.
pub const FIELD: &str = ".";
/// The label of the `..` in `Point { x: 1, .. }`, which stands for the fields that are left out.
const OTHER_FIELDS: &str = "";

/// The part of a term that has the wrong type, and why.
pub struct Mismatch {
    pub term: Term,
    pub message: String,
}

impl Mismatch {
    fn new(term: &Term, message: String) -> Mismatch {
        Mismatch { term: term.clone(), message }
    }
}

impl Signature {
    /// Whether `answer` is a value, and no pattern, of the type that `call` returns.
    pub fn is_answer(&self, call: &str, answer: &Term) -> bool {
        !has_wildcard(answer) && self.value(answer, self.answer(call), Style::Ocaml).is_ok()
    }

    pub fn read_call(&self, call: &Term, style: Style) -> Result<Term, Mismatch> {
        let call = self.value(call, &Type::Call, style)?;
        if has_wildcard(&call) {
            return Err(Mismatch::new(&Term::Any, "a call cannot hold `_`".to_owned()));
        }
        Ok(call)
    }

    /// The value of type `expected` that `term` stands for, spelled as a program would answer it.
    pub fn value(&self, term: &Term, expected: &Type, style: Style) -> Result<Term, Mismatch> {
        match (term, expected.owned()) {
            (Term::Any, _) => Ok(Term::Any),
            (_, Type::Result(value, error)) => self.result(term, value, error, style),
            (Term::Float(x), Type::Float { bits }) => Ok(float(f64::from_bits(*x), *bits)),
            (Term::Int(n), Type::Float { bits }) => Ok(float(*n as f64, *bits)),
            // `String::new()` is read as an empty list, like `Vec::new()`.
            (Term::List(items), Type::Str) if items.is_empty() && style == Style::Rust => {
                Ok(Term::Str(String::new()))
            }
            _ => self.value_by_parts(term, expected, style),
        }
    }

    fn value_by_parts(&self, term: &Term, expected: &Type, style: Style) -> Result<Term, Mismatch> {
        let mismatch = |message| Mismatch::new(term, message);
        let reordered = self.without_labels(term, expected).map_err(mismatch)?;
        let positional = reordered.as_ref().unwrap_or(term);
        let mut values = Vec::new();
        for (part, part_type) in self.parts(positional, expected).map_err(mismatch)? {
            values.push(self.value(&part, part_type, style)?);
        }
        Ok(self.rebuilt(positional, expected, values))
    }

    /// A `Result` is written as `Ok` of a value, as an error, or as the bare value.
    fn result(&self, term: &Term, value: &Type, error: &Type, style: Style) -> Result<Term, Mismatch> {
        let as_bare_value = || self.value(term, value, style).map(Term::ok);
        let explicit = match (term.head(), style) {
            (Some("Ok"), _) => self.value(&term.fields(), value, style).map(Term::ok),
            (Some("Error"), Style::Ocaml) | (Some("Err"), Style::Rust) => {
                self.value(&term.fields(), error, style).map(|error| Term::ctor("Error", vec![error]))
            }
            _ => return as_bare_value(),
        };
        // The value's own type may have a constructor called `Ok` or `Error`. The term is then a bare value.
        if explicit.is_err()
            && let Ok(bare) = as_bare_value()
        {
            return Ok(bare);
        }
        explicit
    }

    /// Puts named fields in the order of their declaration: `Point { y: 2, x: 1 }` becomes `Point (1, 2)`.
    /// After `..`, those left out are `_`. Gives `None` for a term that has no named field.
    fn without_labels(&self, term: &Term, expected: &Type) -> Result<Option<Term>, String> {
        let (Term::Ctor(name, fields), Type::Named(_)) = (term, expected.owned()) else { return Ok(None) };
        let given: Vec<&str> = fields.iter().filter_map(label).collect();
        if given.is_empty() {
            return Ok(None);
        }
        let declared = &self.constructor(name, expected)?.labels;
        for label in given {
            let is_declared = declared.iter().any(|known| known == label);
            if !is_declared && label != OTHER_FIELDS {
                return Err(say!("`{name}` has no field `{label}`", "`{name}` n'a pas de champ `{label}`"));
            }
        }
        let mut values = Vec::new();
        for label in declared {
            match field(fields, label).or_else(|| field(fields, OTHER_FIELDS)) {
                Some(value) => values.push(value),
                None => {
                    return Err(say!(
                        "the field `{label}` of `{name}` is missing",
                        "il manque le champ `{label}` de `{name}`"
                    ));
                }
            }
        }
        Ok(Some(Term::Ctor(name.clone(), values)))
    }
}

fn float(x: f64, bits: u32) -> Term {
    if bits == 32 { Term::single(x as f32) } else { Term::float(x) }
}

/// The name of a field, if it is written with one.
fn label(field: &Term) -> Option<&str> {
    field.head()?.strip_prefix(FIELD)
}

/// The value of the field that has the label `wanted`.
fn field(fields: &[Term], wanted: &str) -> Option<Term> {
    let field = fields.iter().find(|field| label(field) == Some(wanted))?;
    Some(field.fields())
}

fn has_wildcard(term: &Term) -> bool {
    *term == Term::Any || term.parts().iter().any(has_wildcard)
}
