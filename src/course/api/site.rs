//! The place where a type is written, which decides what its names and its lengths stand for.

use std::collections::BTreeMap;

use syn::{BinOp, Expr, ExprLit, Ident, Item, Lit};

use super::file::{ApiFile, DefinedItem};
use crate::sheet::signature::Type;

/// How many definitions may be followed in a row. Past this, a type holds itself with ever larger
/// arguments, or a constant is defined by itself.
pub const MOST_DEFINITIONS: usize = 60;

/// A type as data, and as the glue spells it.
#[derive(Clone)]
pub struct Resolved {
    pub data: Type,
    pub rust: String,
}

#[derive(Clone)]
pub struct TypeSite<'a> {
    pub file: &'a ApiFile<'a>,
    /// What `Self` and each generic parameter stand for here.
    pub parameters: BTreeMap<String, Resolved>,
    /// How many definitions were followed to get here.
    pub depth: usize,
}

impl<'a> TypeSite<'a> {
    pub fn new(file: &'a ApiFile<'a>, depth: usize) -> TypeSite<'a> {
        TypeSite { file, parameters: BTreeMap::new(), depth }
    }

    /// The sheet's own type or constant that `path` names, if it is not one from a library.
    pub fn find(&self, path: &syn::Path) -> Option<DefinedItem<'a>> {
        let first = &path.segments.first()?.ident;
        let name = &path.segments.last()?.ident;
        if first == "crate" || first == "super" {
            self.file.root().find(name)
        } else if first == "self" || path.segments.len() == 1 {
            self.file.find(name)
        } else {
            None
        }
    }

    /// The value of an array's length, if it is made of numbers, constants, `+` and `*`.
    pub fn length(&self, length: &Expr) -> Option<usize> {
        match length {
            Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
            Expr::Binary(binary) => {
                let left = self.length(&binary.left)?;
                let right = self.length(&binary.right)?;
                match binary.op {
                    BinOp::Mul(_) => left.checked_mul(right),
                    BinOp::Add(_) => left.checked_add(right),
                    _ => None,
                }
            }
            Expr::Path(path) => self.constant(&path.path.segments.last()?.ident),
            _ => None,
        }
    }

    /// The value of a generic parameter or of a `const`.
    fn constant(&self, name: &Ident) -> Option<usize> {
        if self.depth >= MOST_DEFINITIONS {
            return None;
        }
        if let Some(given) = self.parameters.get(&name.to_string())
            && let Ok(value) = given.rust.parse()
        {
            return Some(value);
        }
        let Item::Const(constant) = self.file.find(name)?.item else { return None };
        let deeper = TypeSite { depth: self.depth + 1, ..self.clone() };
        deeper.length(&constant.expr)
    }
}
