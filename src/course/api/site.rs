//! The place where a type is written, which decides what its names and its lengths stand for.

use std::collections::BTreeMap;

use syn::{BinOp, Expr, ExprLit, Item, Lit};

use super::file::ApiScope;
use super::names::{Meaning, meaning};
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
    pub scope: ApiScope<'a>,
    /// What `Self` and each generic parameter stand for here.
    pub parameters: BTreeMap<String, Resolved>,
    /// How many definitions were followed to get here.
    pub depth: usize,
}

impl<'a> TypeSite<'a> {
    pub fn new(scope: ApiScope<'a>, depth: usize) -> TypeSite<'a> {
        TypeSite { scope, parameters: BTreeMap::new(), depth }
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
            Expr::Path(path) => self.constant(&path.path),
            _ => None,
        }
    }

    /// The value of a generic parameter or of a `const`.
    fn constant(&self, path: &syn::Path) -> Option<usize> {
        if self.depth >= MOST_DEFINITIONS {
            return None;
        }
        if let Some(name) = path.get_ident()
            && let Some(given) = self.parameters.get(&name.to_string())
            && let Ok(value) = given.rust.parse()
        {
            return Some(value);
        }
        let Meaning::Own(own) = meaning(path, self.scope) else { return None };
        let Item::Const(constant) = own.item else { return None };
        TypeSite::new(own.scope, self.depth + 1).length(&constant.expr)
    }
}
