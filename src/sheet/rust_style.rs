//! Writes a term as Rust would: a call as it is typed, an answer as `Debug` prints it.

use super::signature::{Shape, Signature, Type};
use crate::term::Term;

/// A wrong answer may not fit its type. Its parts are then written with this placeholder for a type.
static UNKNOWN: Type = Type::Tuple(Vec::new());

impl Signature {
    pub fn in_rust(&self, term: &Term, expected: &Type) -> String {
        let writer = RustWriter { signature: self, is_call: *expected == Type::Call };
        writer.term(term, expected)
    }
}

struct RustWriter<'a> {
    signature: &'a Signature,
    /// The arguments of a call are written with their `&` and their `vec!`. An answer has neither.
    is_call: bool,
}

impl RustWriter<'_> {
    fn term(&self, term: &Term, expected: &Type) -> String {
        let text = match (term, expected.owned()) {
            (Term::Any, _) => return "_".to_owned(),
            (_, Type::Result(..)) => self.result(term, expected),
            // A literal is a `&str` already, so it takes no `&`.
            (Term::Str(text), _) => return format!("{text:?}"),
            (Term::List(entries), Type::Collection(Shape::Map, entry_type)) => self.map(entries, entry_type),
            (Term::List(_), _) => self.list(term, expected),
            (Term::Tuple(_), _) => format!("({})", self.parts(term, expected).join(", ")),
            (Term::Ctor(tag, _), _) => self.constructor(tag, self.parts(term, expected), expected),
            (Term::Call(tag, _), _) => {
                format!("{}({})", self.name(tag, expected), self.parts(term, expected).join(", "))
            }
            (Term::Float(bits), _) => float(*bits),
            _ => term.to_string(),
        };
        let is_borrowed = matches!(expected, Type::Borrowed(_));
        if self.is_call && is_borrowed { format!("&{text}") } else { text }
    }

    fn parts(&self, term: &Term, expected: &Type) -> Vec<String> {
        match self.signature.parts(term, expected) {
            Ok(parts) if !parts.is_empty() => {
                parts.iter().map(|(part, expected)| self.term(part, expected)).collect()
            }
            // The pattern `Name _` is written `Name(..)`.
            Ok(_) if term.parts() == [Term::Any] => vec!["..".to_owned()],
            _ => term.parts().iter().map(|part| self.term(part, &UNKNOWN)).collect(),
        }
    }

    fn result(&self, term: &Term, expected: &Type) -> String {
        let variant = if term.head() == Some("Error") { "Err" } else { "Ok" };
        format!("{variant}({})", self.parts(term, expected).join(", "))
    }

    fn list(&self, term: &Term, expected: &Type) -> String {
        let items = self.parts(term, expected).join(", ");
        match expected.owned() {
            Type::Collection(Shape::Set, _) => in_braces(&items),
            Type::Collection(Shape::Vec, _) if self.is_call => format!("vec![{items}]"),
            _ => format!("[{items}]"),
        }
    }

    fn map(&self, entries: &[Term], entry_type: &Type) -> String {
        let entries: Vec<String> = entries.iter().map(|entry| self.map_entry(entry, entry_type)).collect();
        in_braces(&entries.join(", "))
    }

    fn map_entry(&self, entry: &Term, expected: &Type) -> String {
        let parts = self.signature.parts(entry, expected).unwrap_or_default();
        let [(key, key_type), (value, value_type)] = &parts[..] else { return self.term(entry, expected) };
        format!("{}: {}", self.term(key, key_type), self.term(value, value_type))
    }

    /// `Name`, `Name(1, 2)` or `Name { x: 1, y: 2 }`.
    fn constructor(&self, tag: &str, fields: Vec<String>, expected: &Type) -> String {
        let name = self.name(tag, expected);
        if fields.is_empty() {
            return name;
        }
        if let Ok(known) = self.signature.constructor(tag, expected)
            && known.labels.len() == fields.len()
        {
            let pairs = known.labels.iter().zip(&fields);
            let labelled: Vec<String> = pairs.map(|(label, field)| format!("{label}: {field}")).collect();
            return format!("{name} {{ {} }}", labelled.join(", "));
        }
        format!("{name}({})", fields.join(", "))
    }

    /// The name that Rust has for a constructor or a function.
    fn name(&self, tag: &str, expected: &Type) -> String {
        match self.signature.constructor(tag, expected) {
            Ok(known) => known.name.clone(),
            Err(_) => tag.to_owned(),
        }
    }
}

fn in_braces(items: &str) -> String {
    ["{", items, "}"].concat()
}

fn float(bits: u64) -> String {
    match f64::from_bits(bits) {
        x if x.is_nan() => "f64::NAN".to_owned(),
        f64::INFINITY => "f64::INFINITY".to_owned(),
        f64::NEG_INFINITY => "f64::NEG_INFINITY".to_owned(),
        _ => Term::Float(bits).to_string(),
    }
}
