//! Writes a term as Rust would: a call as it is typed, an answer as `Debug` prints it.

use super::signature::{Shape, Signature, Type};
use crate::term::Term;

/// A part that does not have its type, as in a wrong answer, is written without one.
const UNKNOWN: Type = Type::Tuple(Vec::new());

impl Signature {
    pub fn in_rust(&self, term: &Term, of: &Type) -> String {
        self.write(term, of, *of == Type::Call)
    }

    fn write(&self, term: &Term, of: &Type, is_argument: bool) -> String {
        let unknown = UNKNOWN;
        let parts: Vec<String> = match self.parts(term, of) {
            Ok(parts) if !parts.is_empty() => {
                parts.iter().map(|(part, of)| self.write(part, of, is_argument)).collect()
            }
            Ok(_) if term.parts() == [Term::Any] => vec!["..".to_owned()],
            _ => term.parts().iter().map(|part| self.write(part, &unknown, is_argument)).collect(),
        };
        let constructor = term.head().and_then(|name| self.constructor(name, of).ok());
        let name = constructor.map_or(term.head().unwrap_or_default(), |known| &known.name);
        let all = parts.join(", ");
        let text = match (term, of.owned(), constructor) {
            (Term::Any, ..) => return "_".to_owned(),
            (_, Type::Result(..), _) => format!("{}({all})", if name == "Error" { "Err" } else { "Ok" }),
            (Term::List(pairs), Type::Collection(Shape::Map, pair), _) => {
                let entry = |term: &Term| match self.parts(term, pair).as_deref() {
                    Ok([key, value]) => {
                        [key, value].map(|(part, of)| self.write(part, of, is_argument)).join(": ")
                    }
                    _ => self.write(term, pair, is_argument),
                };
                format!("{{{}}}", Vec::from_iter(pairs.iter().map(entry)).join(", "))
            }
            (Term::List(_), Type::Collection(Shape::Set, _), _) => format!("{{{all}}}"),
            (Term::List(_), Type::Collection(Shape::Vec, _), _) if is_argument => format!("vec![{all}]"),
            (Term::List(_), ..) => format!("[{all}]"),
            (Term::Ctor(..), _, Some(known))
                if !known.labels.is_empty() && known.labels.len() == parts.len() =>
            {
                let fields = known.labels.iter().zip(&parts).map(|(label, part)| format!("{label}: {part}"));
                format!("{name} {{ {} }}", Vec::from_iter(fields).join(", "))
            }
            (Term::Ctor(..), ..) if parts.is_empty() => name.to_owned(),
            (Term::Ctor(..) | Term::Call(..) | Term::Tuple(_), ..) => format!("{name}({all})"),
            (Term::Str(text), ..) => return format!("{text:?}"),
            (Term::Float(bits), ..) => match f64::from_bits(*bits) {
                x if x.is_nan() => "f64::NAN".to_owned(),
                f64::INFINITY => "f64::INFINITY".to_owned(),
                f64::NEG_INFINITY => "f64::NEG_INFINITY".to_owned(),
                _ => term.to_string(),
            },
            _ => term.to_string(),
        };
        if is_argument && matches!(of, Type::Borrowed(_)) { format!("&{text}") } else { text }
    }
}
