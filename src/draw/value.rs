//! Draws a call, and a value of any type. A `size` bounds the lengths and the nesting of a value.

use super::choices::{ConstructorChoice, choices_within, collection_of};
use super::drawer::{Drawer, TypedTerm, of_type};
use crate::sheet::signature::{Constructor, Shape, Type};
use crate::term::Term;

/// How often, in percent, a value is made from an earlier value of the same call.
const LIKE_EARLIER: usize = 20;
/// How often, in percent, such a value is an exact copy.
const SAME_AS_EARLIER: usize = 60;
/// How often, in percent, a list is sorted.
const SORTED: usize = 15;
/// A type whose least value nests deeper than this is taken to have no values.
const DEEPEST: usize = 8;
/// From this size on, constructors with more fields are favoured.
const BUSHY_SIZE: usize = 3;

impl<'a> Drawer<'a> {
    /// A random call of `function`. Gives `None` if one of the arguments has a type without values.
    pub fn call(&mut self, function: &'a Constructor) -> Option<Term> {
        let size = self.start_call();
        let arguments = self.values(&function.fields, size)?;
        Some(Term::Call(function.tag.clone(), arguments))
    }

    fn values(&mut self, types: &'a [Type], size: usize) -> Option<Vec<Term>> {
        let mut values = Vec::new();
        for of in types {
            values.push(self.value(of, size)?);
        }
        Some(values)
    }

    pub(super) fn value(&mut self, of: &'a Type, size: usize) -> Option<Term> {
        let of = of.owned();
        if let Some(twin) = self.like_earlier(of, size) {
            return Some(twin);
        }
        let term = match of {
            Type::Int { .. } => self.integer(of),
            Type::Float { bits } => self.float(*bits),
            Type::Bool => Term::Bool(self.rng.chance(50)),
            Type::Char => Term::Char(self.character()),
            Type::Str => Term::Str(self.string(size)),
            Type::Tuple(types) => Term::Tuple(self.values(types, size)?),
            Type::Collection(shape, item) => {
                let items = self.items(*shape, item, size)?;
                collection_of(self.signature, of, items)
            }
            _ => self.constructed(of, size)?,
        };
        self.drawn.push(TypedTerm { of, term: term.clone() });
        Some(term)
    }

    /// Now and then, a copy or a variation of an earlier value. Without this, a function that searches
    /// a list would seldom be given a key that is in the list.
    fn like_earlier(&mut self, of: &'a Type, size: usize) -> Option<Term> {
        let earlier = of_type(&self.drawn, of);
        if earlier.is_empty() || !self.rng.chance(LIKE_EARLIER) {
            return None;
        }
        let twin = self.rng.pick(&earlier).clone();
        let is_too_large = twin.size() > 2 * size + 1;
        if is_too_large {
            return None;
        }
        if self.rng.chance(SAME_AS_EARLIER) { Some(twin) } else { Some(self.varied(&twin, of, &[])) }
    }

    fn items(&mut self, shape: Shape, item: &'a Type, size: usize) -> Option<Vec<Term>> {
        let length = match shape {
            Shape::Array(length) => length,
            _ => self.length(size),
        };
        let item_size = match item.owned() {
            Type::Str => size,
            // A type may hold a list of itself, so its size has to come down to 0.
            Type::Named(_) => size / 3,
            _ => size / 3 + 1,
        };
        let mut items = Vec::new();
        for _ in 0..length {
            items.push(self.value(item, item_size)?);
        }
        if self.rng.chance(SORTED) {
            items.sort();
        }
        Some(items)
    }

    fn constructed(&mut self, of: &'a Type, size: usize) -> Option<Term> {
        let choice = self.constructor(of, size)?;
        let field_size = size * 2 / 3;
        let parts = self.values(choice.fields, field_size)?;
        Some(choice.build(self.signature, of, parts))
    }

    fn constructor(&mut self, of: &'a Type, size: usize) -> Option<ConstructorChoice<'a>> {
        let shallowest = self.shallowest_choices(of)?;
        if size == 0 {
            // In a linked list, `Some` could go on for ever. So this takes `None`, which is listed first.
            if let Type::Option(value) = of
                && let Type::Named(_) = value.owned()
            {
                return Some(shallowest[0]);
            }
            return Some(self.rng.pick(&shallowest));
        }
        let choices = choices_within(self.signature, of, DEEPEST);
        let first = self.rng.pick(&choices);
        if size < BUSHY_SIZE {
            return Some(first);
        }
        // Of two draws, the one with more fields is kept. Otherwise most trees would be leaves.
        let second = self.rng.pick(&choices);
        if first.fields.len() > second.fields.len() { Some(first) } else { Some(second) }
    }

    /// The constructors that end a value soonest. It is `None` if the type has no values.
    fn shallowest_choices(&self, of: &'a Type) -> Option<Vec<ConstructorChoice<'a>>> {
        for depth in 0..DEEPEST {
            let choices = choices_within(self.signature, of, depth);
            if !choices.is_empty() {
                return Some(choices);
            }
        }
        None
    }
}
