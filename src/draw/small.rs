//! Lists the calls on the smallest values. Nothing here is random.

use super::choices::{choices, collection_of};
use super::drawer::Drawer;
use super::number::{negative, positive};
use crate::sheet::signature::{Constructor, Shape, Type};
use crate::term::Term;

/// How many combinations of the smallest arguments are tried.
const SMALL_CALLS: usize = 64;
/// How many collections and constructors may nest in an argument.
const ARGUMENT_DEPTH: usize = 2;
/// How many different values are tried as the item of a collection.
const ITEMS_TRIED: usize = 3;
/// How many values are tried for each constructor.
const VALUES_PER_CONSTRUCTOR: usize = 2;

const INTEGERS: [i64; 5] = [0, 1, 2, -1, 3];
const FLOATS: [f64; 4] = [0.0, 1.0, -1.0, 0.5];
const CHARACTERS: [char; 5] = ['a', 'A', '0', ' ', 'é'];
const STRINGS: [&str; 6] = ["", "a", "A", "1", " ", "é"];

/// One value for each of several types.
#[derive(Clone, Default)]
struct Combination {
    values: Vec<Term>,
    /// Each value has a rank among the small values of its type, from 0 for the smallest. This is their sum.
    weight: usize,
}

impl Drawer<'_> {
    /// The calls of `function` on the smallest values, smallest first.
    pub fn small_calls(&self, function: &Constructor) -> Vec<Term> {
        let tuples = self.small_tuples(&function.fields, ARGUMENT_DEPTH);
        tuples.into_iter().map(|arguments| Term::Call(function.tag.clone(), arguments)).collect()
    }

    fn small_tuples(&self, types: &[Type], depth: usize) -> Vec<Vec<Term>> {
        let mut combinations = vec![Combination::default()];
        for of in types {
            combinations = extended(&combinations, &self.small_values(of, depth));
            combinations.sort_by_key(|combination| combination.weight);
            combinations.truncate(SMALL_CALLS);
        }
        combinations.into_iter().map(|combination| combination.values).collect()
    }

    /// `depth` is how many collections and constructors may still nest.
    fn small_values(&self, of: &Type, depth: usize) -> Vec<Term> {
        let of = of.owned();
        match of {
            Type::Int { .. } => small_integers(of, depth),
            Type::Float { .. } => FLOATS.into_iter().map(Term::float).collect(),
            Type::Bool => vec![Term::Bool(false), Term::Bool(true)],
            Type::Char => CHARACTERS.into_iter().map(Term::Char).collect(),
            Type::Str => STRINGS.into_iter().map(|text| Term::Str(text.to_owned())).collect(),
            Type::Tuple(types) => {
                // The parts of a tuple are not whole arguments, so they lie below the top depth.
                let tuples = self.small_tuples(types, depth.min(ARGUMENT_DEPTH - 1));
                tuples.into_iter().map(Term::Tuple).collect()
            }
            Type::Collection(shape, item) => {
                let lists = self.small_lists(*shape, item, depth);
                lists.into_iter().map(|items| collection_of(self.signature, of, items)).collect()
            }
            _ => self.small_constructed(of, depth),
        }
    }

    /// An array is filled with one value. Any other collection is empty, or has one item.
    fn small_lists(&self, shape: Shape, item: &Type, depth: usize) -> Vec<Vec<Term>> {
        let mut items = if depth == 0 { Vec::new() } else { self.small_values(item, depth - 1) };
        items.truncate(ITEMS_TRIED);
        if let Shape::Array(length) = shape {
            return items.into_iter().map(|item| vec![item; length]).collect();
        }
        let mut lists = vec![Vec::new()];
        for item in items {
            lists.push(vec![item]);
        }
        lists
    }

    fn small_constructed(&self, of: &Type, depth: usize) -> Vec<Term> {
        let mut values = Vec::new();
        for choice in choices(self.signature, of) {
            if depth == 0 && !choice.fields.is_empty() {
                continue;
            }
            let tuples = self.small_tuples(choice.fields, depth.saturating_sub(1));
            for parts in tuples.into_iter().take(VALUES_PER_CONSTRUCTOR) {
                values.push(choice.build(self.signature, of, parts));
            }
        }
        values
    }
}

/// Each of `combinations`, followed by each of `values`.
fn extended(combinations: &[Combination], values: &[Term]) -> Vec<Combination> {
    let mut all = Vec::new();
    for combination in combinations {
        for (rank, value) in values.iter().enumerate() {
            let mut longer = combination.clone();
            longer.values.push(value.clone());
            longer.weight += rank;
            all.push(longer);
        }
    }
    all
}

/// An integer that is a whole argument also takes the bounds of its type.
fn small_integers(of: &Type, depth: usize) -> Vec<Term> {
    let mut values: Vec<Term> = INTEGERS.into_iter().map(Term::Int).collect();
    values.retain(|value| of.holds_integer(value));
    if depth == ARGUMENT_DEPTH {
        let (least_magnitude, greatest) = of.bounds();
        values.push(positive(greatest));
        if least_magnitude > 0 {
            values.push(negative(least_magnitude));
        }
    }
    values
}
