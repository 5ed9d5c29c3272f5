//! The ways to build a value of an enum, a struct, an `Option`, a `Result` or a collection.

use std::slice;

use crate::sheet::signature::{Shape, Signature, Type};
use crate::term::Term;

/// One constructor of a type.
#[derive(Clone, Copy)]
pub struct ConstructorChoice<'a> {
    tag: &'a str,
    pub fields: &'a [Type],
}

impl ConstructorChoice<'_> {
    /// The value of the type `of` that this constructor makes from `parts`.
    pub fn build(&self, signature: &Signature, of: &Type, parts: Vec<Term>) -> Term {
        let bare = Term::ctor(self.tag, Vec::new());
        signature.rebuilt(&bare, of, parts)
    }
}

/// The collection of the type `of` that holds `items`. A set or a map is sorted, and loses its repeats.
pub fn collection_of(signature: &Signature, of: &Type, items: Vec<Term>) -> Term {
    let empty = Term::List(Vec::new());
    signature.rebuilt(&empty, of, items)
}

pub fn choices<'a>(signature: &'a Signature, of: &'a Type) -> Vec<ConstructorChoice<'a>> {
    match of {
        Type::Option(value) => vec![
            ConstructorChoice { tag: "None", fields: &[] },
            ConstructorChoice { tag: "Some", fields: slice::from_ref(value) },
        ],
        Type::Result(value, error) => vec![
            ConstructorChoice { tag: "Ok", fields: slice::from_ref(value) },
            ConstructorChoice { tag: "Error", fields: slice::from_ref(error) },
        ],
        _ => {
            let declared = signature.constructors(of).iter();
            declared.map(|known| ConstructorChoice { tag: &known.tag, fields: &known.fields }).collect()
        }
    }
}

/// The choices whose fields can be filled with constructors nested no deeper than `depth`.
/// For a tree, that is only the leaf at depth 0, and the node as well from depth 1.
pub fn choices_within<'a>(
    signature: &'a Signature,
    of: &'a Type,
    depth: usize,
) -> Vec<ConstructorChoice<'a>> {
    let mut choices = choices(signature, of);
    choices.retain(|choice| all_end_within(signature, choice.fields, depth));
    choices
}

fn all_end_within(signature: &Signature, types: &[Type], depth: usize) -> bool {
    types.iter().all(|of| ends_within(signature, of, depth))
}

/// Whether the type has a value whose constructors nest no deeper than `depth`.
fn ends_within(signature: &Signature, of: &Type, depth: usize) -> bool {
    let of = of.owned();
    match of {
        Type::Tuple(types) => all_end_within(signature, types, depth),
        Type::Collection(Shape::Array(length), item) if *length > 0 => ends_within(signature, item, depth),
        Type::Named(_) | Type::Result(..) => {
            if depth == 0 {
                return false;
            }
            let choices = choices(signature, of);
            choices.iter().any(|choice| all_end_within(signature, choice.fields, depth - 1))
        }
        // Any other collection may be empty, and an option may be `None`.
        _ => true,
    }
}
