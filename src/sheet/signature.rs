//! The types of a sheet's API, and how a term of each is taken apart.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::error::suggest;
use crate::language::say;
use crate::term::Term;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Type {
    Int {
        bits: u32,
        is_signed: bool,
    },
    Float {
        bits: u32,
    },
    Bool,
    Char,
    Str,
    /// The items of a map are pairs.
    Collection(Shape, Box<Type>),
    Tuple(Vec<Type>),
    Option(Box<Type>),
    Result(Box<Type>, Box<Type>),
    /// A struct or an enum, with its generic arguments.
    Named(String),
    /// It is written with `&`, and is otherwise the type inside.
    Borrowed(Box<Type>),
    /// A function and its arguments.
    Call,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Vec,
    Slice,
    Array(usize),
    Set,
    Map,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Signature {
    /// As constructors of [`Type::Call`], in the order in which they are declared.
    pub functions: Vec<Constructor>,
    /// The type of each function's answer, by its tag.
    pub answers: BTreeMap<String, Type>,
    pub types: BTreeMap<String, Vec<Constructor>>,
    /// The size of the narrowest float in it, if there is one.
    pub float_bits: Option<u32>,
}

/// A variant, a struct or a function.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Constructor {
    /// As Rust has it.
    pub name: String,
    /// As a term has it, where the first letter tells a constructor from a function.
    pub tag: String,
    pub fields: Vec<Type>,
    /// The fields' names, if they have some.
    pub labels: Vec<String>,
}

/// The terms directly inside another, with their types.
pub type Parts<'t, 's> = Vec<(Cow<'t, Term>, &'s Type)>;

impl Type {
    /// Without any `&`.
    pub fn owned(&self) -> &Type {
        if let Type::Borrowed(inner) = self { inner.owned() } else { self }
    }

    /// The magnitudes of the least and the greatest value of an integer type.
    pub fn bounds(&self) -> (u128, u128) {
        match *self {
            Type::Int { bits, is_signed: true } => (1 << (bits - 1), (1 << (bits - 1)) - 1),
            Type::Int { bits, .. } => (0, u128::MAX >> (128 - bits)),
            _ => (0, 0),
        }
    }

    pub fn holds_integer(&self, term: &Term) -> bool {
        let (least, greatest) = self.bounds();
        term.as_integer().is_some_and(|(is_negative, n)| n <= if is_negative { least } else { greatest })
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&match self {
            Type::Int { bits: 64, is_signed: true } => say!("an integer", "un entier"),
            Type::Int { .. } => {
                let (least, greatest) = (Term::integer(true, self.bounds().0), self.bounds().1);
                say!("an integer from {least} to {greatest}", "un entier de {least} à {greatest}")
            }
            Type::Float { .. } => say!("a float", "un flottant"),
            Type::Bool => say!("a boolean", "un booléen"),
            Type::Char => say!("a character", "un caractère"),
            Type::Str => say!("a string", "une chaîne"),
            Type::Collection(Shape::Array(length), _) => {
                say!("a list of {length}", "une liste de {length} éléments")
            }
            Type::Collection(..) => say!("a list", "une liste"),
            Type::Tuple(parts) => say!("a tuple of {}", "un n-uplet de {} éléments", parts.len()),
            Type::Option(_) => say!("`None` or `Some`", "`None` ou `Some`"),
            Type::Result(value, _) => say!("{value} or an error", "{value} ou une erreur"),
            Type::Named(name) => say!("a term of type `{name}`", "un terme de type `{name}`"),
            Type::Borrowed(inner) => inner.to_string(),
            Type::Call => say!("a function and its arguments", "une fonction et ses arguments"),
        })
    }
}

impl Signature {
    /// The type that a printed call answers.
    pub fn answer(&self, call: &str) -> &Type {
        &self.answers[super::function(call)]
    }

    pub fn constructors(&self, of: &Type) -> &[Constructor] {
        match of.owned() {
            Type::Named(name) => &self.types[name],
            Type::Call => &self.functions,
            _ => &[],
        }
    }

    pub fn constructor(&self, name: &str, of: &Type) -> Result<&Constructor, String> {
        let all = self.constructors(of);
        all.iter().find(|known| known.tag == name || known.name.trim_start_matches("r#") == name).ok_or_else(
            || {
                let hint = suggest(name, all.iter().map(|known| known.name.as_str()));
                match of.owned() {
                    Type::Named(named) => say!(
                        "`{name}` is not a constructor of `{named}`; {hint}",
                        "`{name}` n'est pas un constructeur de `{named}` ; {hint}"
                    ),
                    _ => say!("unknown function `{name}`; {hint}", "fonction `{name}` inconnue ; {hint}"),
                }
            },
        )
    }

    /// Takes `term` apart, if its own node has the type `of`. The pattern `Name _` has no parts.
    pub fn parts<'t, 's>(&'s self, term: &'t Term, of: &'s Type) -> Result<Parts<'t, 's>, String> {
        let fields: &[Type] = match (term, of.owned()) {
            (Term::Any, _) | (Term::Bool(_), Type::Bool) | (Term::Str(_), Type::Str) => &[],
            (Term::Char(_), Type::Char) | (Term::Float(_), Type::Float { .. }) => &[],
            (_, of @ Type::Int { .. }) if of.holds_integer(term) => &[],
            (Term::List(items), Type::Collection(shape, item)) if !matches!(shape, Shape::Array(n) if *n != items.len()) =>
            {
                return Ok(items.iter().map(|term| (Cow::Borrowed(term), &**item)).collect());
            }
            (Term::Tuple(items), Type::Tuple(types)) if items.len() == types.len() => types,
            (Term::Ctor(name, _), Type::Option(_)) if name == "None" => &[],
            (Term::Ctor(name, _), Type::Option(value)) if name == "Some" => std::slice::from_ref(value),
            (Term::Ctor(name, _), Type::Result(value, _)) if name == "Ok" => std::slice::from_ref(value),
            (Term::Ctor(name, _), Type::Result(_, error)) if name == "Error" => std::slice::from_ref(error),
            (_, Type::Result(value, _)) => return Ok(vec![(Cow::Borrowed(term), value)]),
            (Term::Ctor(name, _) | Term::Call(name, _), Type::Named(_) | Type::Call) => {
                &self.constructor(name, of)?.fields
            }
            _ => {
                return Err(say!(
                    "expected {of}, found `{:.60}`",
                    "il faut ici {of}, et non `{:.60}`",
                    term.to_string()
                ));
            }
        };
        match (term, term.parts(), fields) {
            (_, given, _) if given.len() == fields.len() => {
                Ok(given.iter().map(Cow::Borrowed).zip(fields).collect())
            }
            (Term::Ctor(..), [Term::Any], [_, ..]) => Ok(Vec::new()),
            // A constructor spreads the one tuple that it holds.
            (Term::Ctor(..), [_, _, ..], [only])
                if !matches!(only.owned(), Type::Int { .. } | Type::Str | Type::Named(_)) =>
            {
                Ok(vec![(Cow::Owned(term.fields()), only)])
            }
            (_, given, _) => Err(say!(
                "`{}` takes {} argument(s), not {}",
                "`{}` prend {} argument(s), et non {}",
                term.head().unwrap_or_default(),
                fields.len(),
                given.len()
            )),
        }
    }

    /// The node of `term` around other [`Signature::parts`], spelled as a program would answer it.
    pub fn rebuilt(&self, term: &Term, of: &Type, mut parts: Vec<Term>) -> Term {
        let tag = || {
            term.head()
                .map(|name| self.constructor(name, of).map_or(name, |known| &known.tag))
                .unwrap_or_default()
        };
        match of.owned() {
            Type::Result(..) if term.head() != Some("Error") && parts.len() == 1 => Term::ok(parts.remove(0)),
            Type::Call => Term::Call(tag().to_owned(), parts),
            Type::Named(_) | Type::Option(_) | Type::Result(..) if term.head().is_some() => {
                Term::ctor(tag(), if parts.is_empty() { term.parts().to_vec() } else { parts })
            }
            Type::Collection(shape @ (Shape::Set | Shape::Map), _) if *term != Term::Any => {
                parts.sort();
                parts.dedup_by(|one, other| {
                    one == other || *shape == Shape::Map && one.parts().first() == other.parts().first()
                });
                Term::List(parts)
            }
            _ => term.with_parts(parts),
        }
    }
}
