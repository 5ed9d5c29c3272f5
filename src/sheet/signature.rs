//! The types of a sheet's API, and whether a term has one of them.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use crate::error::suggest;
use crate::term::Term;

#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    Int(RangeInclusive<i64>),
    Bool,
    Str,
    List(Box<Type>),
    Tuple(Vec<Type>),
    Option(Box<Type>),
    Result(Box<Type>, Box<Type>),
    Named(String),
}

/// A sheet's API, as its `api!` macro describes it.
#[derive(Debug, Clone)]
pub struct Signature {
    pub trait_name: String,
    /// The type of each function's answer.
    pub answers: BTreeMap<String, Type>,
    /// Each named type's constructors and their fields. Those of `Call` are the functions.
    pub types: BTreeMap<String, BTreeMap<String, Vec<Type>>>,
}

/// The part of a term that has the wrong type, and why.
pub struct Mismatch {
    pub term: Term,
    pub message: String,
}

impl Type {
    pub fn call() -> Type {
        Type::Named("Call".to_owned())
    }

    fn read(term: &Term) -> Option<Type> {
        let boxed = |term| Type::read(term).map(Box::new);
        Some(match (term, term.head(), term.parts()) {
            (Term::Str(name), ..) => Type::Named(name.clone()),
            (Term::Tuple(parts), ..) => Type::Tuple(Type::read_all(parts)?),
            (_, Some("Int"), [Term::Int(min), Term::Int(max)]) => Type::Int(*min..=*max),
            (_, Some("Bool"), []) => Type::Bool,
            (_, Some("Str"), []) => Type::Str,
            (_, Some("List"), parts) => Type::List(Type::joined(parts)?.into()),
            (_, Some("Option"), parts) => Type::Option(Type::joined(parts)?.into()),
            (_, Some("Result"), [value, error]) => Type::Result(boxed(value)?, boxed(error)?),
            _ => return None,
        })
    }

    fn read_all(terms: &[Term]) -> Option<Vec<Type>> {
        terms.iter().map(Type::read).collect()
    }

    /// The one type that a constructor's fields stand for.
    fn joined(terms: &[Term]) -> Option<Type> {
        Some(<[Type; 1]>::try_from(Type::read_all(terms)?).map_or_else(Type::Tuple, |[only]| only))
    }

    /// The fields of a constructor that holds this type.
    fn spread(&self) -> Vec<Type> {
        match self {
            Type::Tuple(parts) if !parts.is_empty() => parts.clone(),
            other => vec![other.clone()],
        }
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int(range) if *range.start() == i64::MIN => out.write_str("an integer"),
            Type::Int(range) => write!(out, "an integer from {} to {}", range.start(), range.end()),
            Type::Bool => out.write_str("a boolean"),
            Type::Str => out.write_str("a string"),
            Type::List(_) => out.write_str("a list"),
            Type::Tuple(parts) => write!(out, "a tuple of {}", parts.len()),
            Type::Option(_) => out.write_str("`None` or `Some`"),
            Type::Result(value, _) => write!(out, "{value} or `Error`"),
            Type::Named(_) if *self == Type::call() => out.write_str("a function and its arguments"),
            Type::Named(name) => write!(out, "a term of type `{name}`"),
        }
    }
}

impl Signature {
    pub fn read(term: &Term) -> Option<Signature> {
        let [Term::Str(trait_name), answers, types] = term.parts() else { return None };
        let answer = |term: &Term| Some((term.head()?.to_owned(), Type::joined(term.parts())?));
        let ctor = |term: &Term| Some((term.head()?.to_owned(), Type::read_all(term.parts())?));
        let named = |term: &Term| {
            let [Term::Str(name), ctors] = term.parts() else { return None };
            Some((name.clone(), ctors.parts().iter().map(ctor).collect::<Option<_>>()?))
        };
        Some(Signature {
            trait_name: trait_name.clone(),
            answers: answers.parts().iter().map(answer).collect::<Option<_>>()?,
            types: types.parts().iter().map(named).collect::<Option<_>>()?,
        })
    }

    /// Whether `answer` is a value, and no pattern, of the type that `call` returns.
    pub fn is_answer(&self, call: &str, answer: &Term) -> bool {
        fn is_value(term: &Term) -> bool {
            *term != Term::Any && term.parts().iter().all(is_value)
        }
        is_value(answer) && self.value(answer, &self.answers[super::function(call)]).is_ok()
    }

    /// A call may not hold `_`.
    pub fn read_call(&self, call: &Term) -> Result<Term, Mismatch> {
        fn wildcard(term: &Term) -> Option<&Term> {
            if *term == Term::Any { Some(term) } else { term.parts().iter().find_map(wildcard) }
        }
        match wildcard(call) {
            Some(term) => Err(Mismatch { term: term.clone(), message: "a call cannot hold `_`".to_owned() }),
            None => self.value(call, &Type::call()),
        }
    }

    /// The value of type `expected` that `term` stands for, spelled as a program would answer it.
    pub fn value(&self, term: &Term, expected: &Type) -> Result<Term, Mismatch> {
        if let Type::Result(value, error) = expected {
            let explicit = match term.head() {
                Some("Ok") => self.value(&term.fields(), value).map(Term::ok),
                Some("Error") => {
                    self.value(&term.fields(), error).map(|error| Term::ctor("Error", vec![error]))
                }
                _ => return self.value(term, value).map(Term::ok),
            };
            // The value's own type may have a constructor of that name.
            return explicit.or_else(|mismatch| self.value(term, value).map(Term::ok).map_err(|_| mismatch));
        }
        let types = self.parts(term, expected).map_err(|message| Mismatch { term: term.clone(), message })?;
        let parts = term.parts().iter().zip(&types).map(|(part, expected)| self.value(part, expected));
        Ok(term.with_parts(parts.collect::<Result<_, _>>()?))
    }

    /// The types that the parts of `term` must have, if its own node is right.
    pub fn parts(&self, term: &Term, expected: &Type) -> Result<Vec<Type>, String> {
        let fields = match (term, expected) {
            (Term::Any, _) | (Term::Bool(_), Type::Bool) | (Term::Str(_), Type::Str) => Vec::new(),
            (Term::Int(n), Type::Int(range)) if range.contains(n) => Vec::new(),
            (Term::List(items), Type::List(item)) => vec![(**item).clone(); items.len()],
            (Term::Tuple(items), Type::Tuple(types)) if items.len() == types.len() => types.clone(),
            (Term::Ctor(name, _), Type::Option(_)) if name == "None" => Vec::new(),
            (Term::Ctor(name, _), Type::Option(value)) if name == "Some" => value.spread(),
            (Term::Ctor(name, _), Type::Result(_, error)) if name == "Error" => error.spread(),
            (Term::Ctor(name, _), Type::Result(value, _)) if name == "Ok" => value.spread(),
            (_, Type::Result(value, _)) => return self.parts(term, value),
            (Term::Ctor(name, _) | Term::Call(name, _), Type::Named(named)) => {
                let ctors = &self.types[named];
                let unknown = || {
                    let hint = suggest(name, ctors.keys().map(String::as_str));
                    if *expected == Type::call() {
                        format!("unknown function `{name}`; {hint}")
                    } else {
                        format!("`{name}` is not a constructor of `{named}`; {hint}")
                    }
                };
                ctors.get(name).ok_or_else(unknown)?.clone()
            }
            _ => return Err(format!("expected {expected}, found `{:.60}`", term.to_string())),
        };
        // `Name _` stands for any fields.
        if term.parts().len() == fields.len() || (term.parts() == [Term::Any] && !fields.is_empty()) {
            return Ok(fields);
        }
        let (name, given) = (term.head().unwrap_or_default(), term.parts().len());
        Err(format!("`{name}` takes {} argument(s), not {given}", fields.len()))
    }
}
