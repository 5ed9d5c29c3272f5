//! The types of a sheet's API.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::paths::{FunctionPaths, last_name};
use super::printed::function;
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
    /// The functions, in the order of their declaration. They are the constructors of [`Type::Call`].
    pub functions: Vec<Constructor>,
    /// The type of each function's answer, by its tag.
    pub answers: BTreeMap<String, Type>,
    /// The constructors of each struct and enum, by its name.
    pub types: BTreeMap<String, Vec<Constructor>>,
    /// The size of the narrowest float in it, if there is one.
    pub float_bits: Option<u32>,
    #[serde(default)]
    pub paths: FunctionPaths,
}

/// A variant, a struct or a function.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Constructor {
    /// Its name in Rust.
    pub name: String,
    /// Its name in a term, where the first letter tells a constructor from a function.
    pub tag: String,
    pub fields: Vec<Type>,
    /// The fields' names, if they have some.
    pub labels: Vec<String>,
}

impl Type {
    /// The same type without any `&`.
    pub fn owned(&self) -> &Type {
        if let Type::Borrowed(inner) = self { inner.owned() } else { self }
    }

    /// The magnitudes of the least and the greatest value of an integer type: 128 and 127 for `i8`.
    pub fn bounds(&self) -> (u128, u128) {
        match *self {
            Type::Int { bits, is_signed: true } => {
                let half = 2_u128.pow(bits - 1);
                (half, half - 1)
            }
            Type::Int { bits, is_signed: false } => {
                let unused_bits = u128::BITS - bits;
                (0, u128::MAX >> unused_bits)
            }
            _ => (0, 0),
        }
    }

    pub fn holds_integer(&self, term: &Term) -> bool {
        let Some((is_negative, magnitude)) = term.as_integer() else { return false };
        let (least, greatest) = self.bounds();
        if is_negative { magnitude <= least } else { magnitude <= greatest }
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let description = match self {
            Type::Int { bits: 64, is_signed: true } => say!("an integer", "un entier"),
            Type::Int { .. } => {
                let (below_zero, greatest) = self.bounds();
                let least = if below_zero == 0 { "0".to_owned() } else { format!("-{below_zero}") };
                say!("an integer from {least} to {greatest}", "un entier compris entre {least} et {greatest}")
            }
            Type::Float { .. } => say!("a float", "un flottant"),
            Type::Bool => say!("a boolean", "un booléen"),
            Type::Char => say!("a character", "un caractère"),
            Type::Str => say!("a string", "une chaîne"),
            Type::Collection(Shape::Array(length), _) => {
                say!("a list of {length}", "une liste de longueur {length}")
            }
            Type::Collection(..) => say!("a list", "une liste"),
            Type::Tuple(parts) => say!("a tuple of {}", "un n-uplet de taille {}", parts.len()),
            Type::Option(_) => say!("`None` or `Some`", "`None` ou `Some`"),
            Type::Result(value, _) => say!("{value} or an error", "{value} ou une erreur"),
            Type::Named(name) => say!("a term of type `{name}`", "un terme de type `{name}`"),
            Type::Borrowed(inner) => inner.to_string(),
            Type::Call => say!("a function and its arguments", "une fonction et ses arguments"),
        };
        out.write_str(&description)
    }
}

impl Signature {
    /// The type that a printed call answers.
    pub fn answer(&self, call: &str) -> &Type {
        &self.answers[function(call)]
    }

    /// Its structs and enums, and the types of its parameters and answers.
    pub fn all_types(&self) -> Vec<Type> {
        let mut all: Vec<Type> = self.types.keys().cloned().map(Type::Named).collect();
        for function in &self.functions {
            all.extend(function.fields.iter().cloned());
        }
        all.extend(self.answers.values().cloned());
        all
    }

    pub fn constructors(&self, of: &Type) -> &[Constructor] {
        match of.owned() {
            Type::Named(name) => &self.types[name],
            Type::Call => &self.functions,
            _ => &[],
        }
    }

    /// Finds a constructor of `of` by its tag, or by its name in Rust.
    pub fn constructor(&self, name: &str, of: &Type) -> Result<&Constructor, String> {
        let named = match of.owned() {
            Type::Named(named) => named,
            Type::Call => return self.function(name).ok_or_else(|| self.why_no_function(name)),
            _ => return Err(say!("expected {of}, found `{name}`", "il faut ici {of}, et non `{name}`")),
        };
        let all = self.constructors(of);
        all.iter().find(|known| known.is_called(name)).ok_or_else(|| {
            let hint = suggest(name, all.iter().map(|known| known.name.as_str()));
            say!(
                "`{name}` is not a constructor of `{named}`; {hint}",
                "`{name}` n'est pas un constructeur de `{named}` ; {hint}"
            )
        })
    }

    fn function(&self, written: &str) -> Option<&Constructor> {
        for path in self.paths.readings(written) {
            if let Some(exact) = self.functions.iter().find(|known| known.is_called(path)) {
                return Some(exact);
            }
            if let Some(tag) = self.paths.aliases.get(path)
                && let Some(aliased) = self.functions.iter().find(|known| known.tag == *tag)
            {
                return Some(aliased);
            }
        }
        None
    }

    /// The error for a call of `name`, if the starter has it and no case can call it.
    pub fn out_of_reach(&self, name: &str) -> Option<String> {
        if self.function(name).is_some() {
            return None;
        }
        let mut reason = self.paths.obstacle(name);
        if self.namesakes(name).is_empty() {
            reason = reason.or(self.paths.obstacle_by_its_end(name));
        }
        let reason = reason?;
        Some(say!("no case can call `{name}`: {reason}", "aucun cas ne peut appeler `{name}` : {reason}"))
    }

    fn why_no_function(&self, name: &str) -> String {
        if let Some(message) = self.out_of_reach(name) {
            return message;
        }
        let mut likely = self.namesakes(name);
        if likely.is_empty() {
            likely = self.functions.iter().map(|known| known.name.as_str()).collect();
        }
        let hint = suggest(name, likely);
        say!("unknown function `{name}`; {hint}", "fonction `{name}` inconnue ; {hint}")
    }

    /// The paths of the functions that have this name in some module.
    fn namesakes(&self, name: &str) -> Vec<&str> {
        let paths = self.functions.iter().map(|known| known.name.as_str());
        paths.filter(|path| last_name(path) == last_name(name)).collect()
    }
}

impl Constructor {
    fn is_called(&self, name: &str) -> bool {
        let is_raw = self.name.contains("r#");
        self.tag == name || self.name == name || (is_raw && self.name.replace("r#", "") == name)
    }
}
