//! The types of `std` and of the runtime that are plain data.

use super::site::Resolved;
use crate::sheet::signature::{Shape, Type};

/// The name of `std::cmp::Ordering` among a signature's types. No type of a sheet can have it.
pub const ORDERING: &str = "cmp::Ordering";

/// The type `name<arguments>`, if it is one of them.
pub fn resolve(name: &str, arguments: &[Resolved]) -> Option<Resolved> {
    if let ("Cow", [inner]) = (name, arguments)
        && inner.rust == "str"
    {
        return Some(Resolved { data: Type::Str, rust: "::std::borrow::Cow<'static, str>".to_owned() });
    }
    let path = format!("{}{name}", module_of(name));
    if arguments.is_empty() {
        return Some(Resolved { data: simple(name)?, rust: path });
    }
    let spelled: Vec<&str> = arguments.iter().map(|argument| argument.rust.as_str()).collect();
    let rust = format!("{path}<{}>", spelled.join(", "));
    Some(Resolved { data: generic(name, arguments)?, rust })
}

fn simple(name: &str) -> Option<Type> {
    // The `32` of `i32`.
    let bits = || name[1..].parse().ok();
    let data = match name {
        "bool" => Type::Bool,
        "char" => Type::Char,
        "str" | "String" => Type::Str,
        "f32" => Type::Float { bits: 32 },
        "f64" => Type::Float { bits: 64 },
        "isize" => Type::Int { bits: 64, is_signed: true },
        "usize" => Type::Int { bits: 64, is_signed: false },
        "i8" | "i16" | "i32" | "i64" | "i128" => Type::Int { bits: bits()?, is_signed: true },
        "u8" | "u16" | "u32" | "u64" | "u128" => Type::Int { bits: bits()?, is_signed: false },
        "Ordering" => Type::Named(ORDERING.to_owned()),
        _ => return None,
    };
    Some(data)
}

fn generic(name: &str, arguments: &[Resolved]) -> Option<Type> {
    let boxed = |argument: &Resolved| Box::new(argument.data.clone());
    let data = match (name, arguments) {
        ("Box" | "Rc" | "Arc", [inner]) => inner.data.clone(),
        ("Option", [value]) => Type::Option(boxed(value)),
        ("Result", [value, error]) => Type::Result(boxed(value), boxed(error)),
        ("Vec", [item]) => Type::Collection(Shape::Vec, boxed(item)),
        ("List" | "VecDeque" | "LinkedList", [item]) => Type::Collection(Shape::Slice, boxed(item)),
        ("HashSet" | "BTreeSet", [item]) => Type::Collection(Shape::Set, boxed(item)),
        ("HashMap" | "BTreeMap", [key, value]) => {
            let entry = Type::Tuple(vec![key.data.clone(), value.data.clone()]);
            Type::Collection(Shape::Map, Box::new(entry))
        }
        _ => return None,
    };
    Some(data)
}

/// What the glue writes before a type's name. The prelude's types need nothing.
fn module_of(name: &str) -> &'static str {
    match name {
        "Ordering" => "::std::cmp::",
        "Rc" => "::std::rc::",
        "Arc" => "::std::sync::",
        "List" => "::tme_runtime::",
        "VecDeque" | "LinkedList" | "HashSet" | "BTreeSet" | "HashMap" | "BTreeMap" => "::std::collections::",
        _ => "",
    }
}
