//! From what a case writes to the value that it stands for, by the API's types.

use serde::Deserialize;

use super::signature::{Signature, Type};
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

/// The part of a term that has the wrong type, and why.
pub struct Mismatch {
    pub term: Term,
    pub message: String,
}

impl Signature {
    /// Whether `answer` is a value, and no pattern, of the type that `call` returns.
    pub fn is_answer(&self, call: &str, answer: &Term) -> bool {
        wildcard(answer).is_none() && self.value(answer, self.answer(call), Style::Ocaml).is_ok()
    }

    pub fn read_call(&self, call: &Term, style: Style) -> Result<Term, Mismatch> {
        let call = self.value(call, &Type::Call, style)?;
        match wildcard(&call) {
            Some(term) => Err(Mismatch { term: term.clone(), message: "a call cannot hold `_`".to_owned() }),
            None => Ok(call),
        }
    }

    /// The value of type `of` that `term` stands for, spelled as a program would answer it.
    pub fn value(&self, term: &Term, of: &Type, style: Style) -> Result<Term, Mismatch> {
        let mismatch = |message| Mismatch { term: term.clone(), message };
        let float = |x: f64, bits: u32| Ok(if bits == 32 { Term::single(x as f32) } else { Term::float(x) });
        let positional;
        let term = match (term, of.owned()) {
            (Term::Any, _) => return Ok(Term::Any),
            (_, Type::Result(value, error)) => return self.result(term, value, error, style),
            (Term::Float(x), Type::Float { bits }) => return float(f64::from_bits(*x), *bits),
            (Term::Int(n), Type::Float { bits }) => return float(*n as f64, *bits),
            // `String::new()`
            (Term::List(items), Type::Str) if items.is_empty() && style == Style::Rust => {
                return Ok(Term::Str(String::new()));
            }
            (Term::Ctor(name, fields), Type::Named(_))
                if fields.iter().any(|field| label(field).is_some()) =>
            {
                positional = self.in_order(name, fields, of).map_err(mismatch)?;
                &positional
            }
            _ => term,
        };
        let parts = self.parts(term, of).map_err(mismatch)?;
        let parts = parts.iter().map(|(part, of)| self.value(part, of, style));
        Ok(self.rebuilt(term, of, parts.collect::<Result<_, _>>()?))
    }

    fn result(&self, term: &Term, value: &Type, error: &Type, style: Style) -> Result<Term, Mismatch> {
        let bare = || self.value(term, value, style).map(Term::ok);
        let explicit = match (term.head(), style) {
            (Some("Ok"), _) => self.value(&term.fields(), value, style).map(Term::ok),
            (Some("Error"), Style::Ocaml) | (Some("Err"), Style::Rust) => {
                self.value(&term.fields(), error, style).map(|error| Term::ctor("Error", vec![error]))
            }
            _ => return bare(),
        };
        // The value's own type may have a constructor of that name.
        explicit.or_else(|mismatch| bare().map_err(|_| mismatch))
    }

    /// Named fields in the order of their declaration. After `..`, those left out are `_`.
    fn in_order(&self, name: &str, fields: &[Term], of: &Type) -> Result<Term, String> {
        let labels = &self.constructor(name, of)?.labels;
        if let Some(unknown) = fields
            .iter()
            .filter_map(label)
            .find(|label| !label.is_empty() && !labels.iter().any(|known| known == label))
        {
            return Err(format!("`{name}` has no field `{unknown}`"));
        }
        let field = |wanted: &str| fields.iter().find(|field| label(field) == Some(wanted)).map(Term::fields);
        let value = |label: &String| {
            field(label)
                .or_else(|| field(""))
                .ok_or_else(|| format!("the field `{label}` of `{name}` is missing"))
        };
        Ok(Term::Ctor(name.to_owned(), labels.iter().map(value).collect::<Result<_, _>>()?))
    }
}

fn label(field: &Term) -> Option<&str> {
    field.head()?.strip_prefix(FIELD)
}

fn wildcard(term: &Term) -> Option<&Term> {
    if *term == Term::Any { Some(term) } else { term.parts().iter().find_map(wildcard) }
}
