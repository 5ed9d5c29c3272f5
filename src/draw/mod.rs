//! Draws calls from an API's types, and by varying other calls. Nothing here runs any code.

#[path = "../runtime/rng.rs"]
mod rng;
mod text;
mod vary;

use crate::sheet::signature::{Constructor, Shape, Signature, Type};
use crate::term::Term;
use rng::Rng;
use text::Alphabet;

/// How many combinations of the smallest arguments are tried.
const SMALL_CALLS: usize = 64;

pub struct Drawer<'a> {
    signature: &'a Signature,
    /// The literals of the solution.
    literals: &'a [Term],
    rng: Rng,
    /// Whether a call may have numbers near the bounds of their types.
    pub draws_extremes: bool,
    // The arguments of one call are drawn alike, so that they have something to do with each other.
    has_extremes: bool,
    alphabet: Alphabet,
    usual_length: usize,
    drawn: Vec<(&'a Type, Term)>,
}

impl<'a> Drawer<'a> {
    pub fn new(signature: &'a Signature, literals: &'a [Term], seed: u64) -> Drawer<'a> {
        let (rng, alphabet) = (Rng::new(seed), Alphabet::Tiny);
        Drawer {
            signature,
            literals,
            rng,
            draws_extremes: true,
            has_extremes: false,
            alphabet,
            usual_length: 0,
            drawn: Vec::new(),
        }
    }

    /// The calls of `function` on the smallest values, smallest first.
    pub fn small_calls(&self, function: &Constructor) -> Vec<Term> {
        self.small_tuples(&function.fields, 2)
            .into_iter()
            .map(|arguments| Term::Call(function.tag.clone(), arguments))
            .collect()
    }

    /// `None` if one of its arguments has a type without values.
    pub fn call(&mut self, function: &'a Constructor) -> Option<Term> {
        let size = self.start_call();
        let arguments = function.fields.iter().map(|of| self.value(of, size)).collect::<Option<_>>()?;
        Some(Term::Call(function.tag.clone(), arguments))
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.rng.chance(percent)
    }

    /// Chooses what the next call is like, and gives its size.
    fn start_call(&mut self) -> usize {
        let size = self.rng.pick(&[1, 2, 3, 4, 6, 8, 12, 24]);
        self.has_extremes = self.rng.chance(20) && self.draws_extremes;
        (self.alphabet, self.usual_length) = (self.rng.pick(&Alphabet::ALL), 1 + self.rng.below(size));
        self.drawn.clear();
        size
    }

    fn small_tuples(&self, types: &[Type], depth: usize) -> Vec<Vec<Term>> {
        let mut tuples: Vec<(usize, Vec<Term>)> = vec![(0, Vec::new())];
        for of in types {
            let values = self.small(of, depth);
            let extend =
                |(weight, tuple): &(usize, Vec<Term>)| {
                    Vec::from_iter(values.iter().enumerate().map(|(rank, value)| {
                        (weight + rank, [&tuple[..], std::slice::from_ref(value)].concat())
                    }))
                };
            tuples = tuples.iter().flat_map(extend).collect();
            tuples.sort_by_key(|(weight, _)| *weight);
            tuples.truncate(SMALL_CALLS);
        }
        tuples.into_iter().map(|(_, tuple)| tuple).collect()
    }

    fn small(&self, of: &Type, depth: usize) -> Vec<Term> {
        let of = of.owned();
        match of {
            Type::Int { .. } => {
                let bounds = [Term::integer(false, of.bounds().1), Term::integer(true, of.bounds().0)];
                let mut values = Vec::from_iter(
                    [0, 1, 2, -1, 3].map(Term::Int).into_iter().filter(|n| of.holds_integer(n)),
                );
                values.extend(bounds.into_iter().filter(|bound| *bound != Term::Int(0) && depth == 2));
                values
            }
            Type::Float { .. } => [0.0, 1.0, -1.0, 0.5].map(Term::float).into(),
            Type::Bool => vec![Term::Bool(false), Term::Bool(true)],
            Type::Char => ['a', 'A', '0', ' ', 'é'].map(Term::Char).into(),
            Type::Str => ["", "a", "A", "1", " ", "é"].map(|text| Term::Str(text.to_owned())).into(),
            Type::Tuple(types) => {
                self.small_tuples(types, depth.min(1)).into_iter().map(Term::Tuple).collect()
            }
            Type::Collection(shape, item) => {
                let items = if depth == 0 { Vec::new() } else { self.small(item, depth - 1) };
                let list = |items: Vec<Term>| self.signature.rebuilt(&Term::List(Vec::new()), of, items);
                match shape {
                    Shape::Array(length) => {
                        items.into_iter().take(3).map(|item| list(vec![item; *length])).collect()
                    }
                    _ => [list(Vec::new())]
                        .into_iter()
                        .chain(items.into_iter().take(3).map(|item| list(vec![item])))
                        .collect(),
                }
            }
            _ => {
                let values = |(tag, fields): (&str, &[Type])| {
                    let tuples = if depth == 0 && !fields.is_empty() {
                        Vec::new()
                    } else {
                        self.small_tuples(fields, depth.saturating_sub(1))
                    };
                    Vec::from_iter(
                        tuples
                            .into_iter()
                            .take(2)
                            .map(|parts| self.signature.rebuilt(&Term::ctor(tag, Vec::new()), of, parts)),
                    )
                };
                self.choices(of).into_iter().flat_map(values).collect()
            }
        }
    }

    /// The constructors of an enum, a struct, an `Option` or a `Result`.
    fn choices<'t>(&self, of: &'t Type) -> Vec<(&'t str, &'t [Type])>
    where
        'a: 't,
    {
        match of {
            Type::Option(value) => vec![("None", &[]), ("Some", std::slice::from_ref(value))],
            Type::Result(value, error) => {
                vec![("Ok", std::slice::from_ref(value)), ("Error", std::slice::from_ref(error))]
            }
            _ => self
                .signature
                .constructors(of)
                .iter()
                .map(|known| (known.tag.as_str(), &known.fields[..]))
                .collect(),
        }
    }

    /// Whether the type has a value whose constructors nest no deeper than `depth`.
    fn ends_within(&self, of: &Type, depth: usize) -> bool {
        match of.owned() {
            Type::Tuple(types) => types.iter().all(|of| self.ends_within(of, depth)),
            Type::Collection(Shape::Array(1..), item) => self.ends_within(item, depth),
            of @ (Type::Named(_) | Type::Result(..)) => {
                depth > 0
                    && self
                        .choices(of)
                        .iter()
                        .any(|(_, fields)| fields.iter().all(|of| self.ends_within(of, depth - 1)))
            }
            _ => true,
        }
    }

    /// `size` bounds its lengths and its nesting.
    fn value(&mut self, of: &'a Type, size: usize) -> Option<Term> {
        let of = of.owned();
        let earlier =
            Vec::from_iter(self.drawn.iter().filter(|(other, _)| *other == of).map(|(_, term)| term));
        if !earlier.is_empty() && self.rng.chance(20) {
            let twin = self.rng.pick(&earlier).clone();
            if twin.size() <= 2 * size + 1 {
                return Some(if self.rng.chance(60) { twin } else { self.varied(&twin, of, &[]) });
            }
        }
        let term = match of {
            Type::Int { .. } => self.integer(of),
            Type::Float { bits } => self.float(*bits),
            Type::Bool => Term::Bool(self.rng.chance(50)),
            Type::Char => Term::Char(self.character()),
            Type::Str => Term::Str(self.string(size)),
            Type::Tuple(types) => {
                Term::Tuple(types.iter().map(|of| self.value(of, size)).collect::<Option<_>>()?)
            }
            Type::Collection(shape, item) => {
                let length = if let Shape::Array(length) = shape { *length } else { self.length(size) };
                let inner = if matches!(item.owned(), Type::Str) {
                    size
                } else {
                    size / 3 + usize::from(!matches!(item.owned(), Type::Named(_)))
                };
                let mut items: Vec<Term> =
                    (0..length).map(|_| self.value(item, inner)).collect::<Option<_>>()?;
                if self.rng.chance(15) {
                    items.sort();
                }
                self.signature.rebuilt(&Term::List(Vec::new()), of, items)
            }
            _ => self.constructed(of, size)?,
        };
        self.drawn.push((of, term.clone()));
        Some(term)
    }

    fn constructed(&mut self, of: &'a Type, size: usize) -> Option<Term> {
        let within = |depth: usize| {
            Vec::from_iter(
                self.choices(of)
                    .into_iter()
                    .filter(|(_, fields)| fields.iter().all(|of| self.ends_within(of, depth))),
            )
        };
        let mut choices = (0..8).map(within).find(|choices| !choices.is_empty())?;
        if size > 0 {
            choices = within(8);
        }
        let (tag, fields) = match (size, of) {
            (0, Type::Option(value)) if matches!(value.owned(), Type::Named(_)) => choices[0],
            // Of two draws the one with more fields, or most trees would be leaves.
            (3.., _) => [(); 2]
                .map(|()| self.rng.pick(&choices))
                .into_iter()
                .max_by_key(|(_, fields)| fields.len())?,
            _ => self.rng.pick(&choices),
        };
        let parts = fields.iter().map(|of| self.value(of, size * 2 / 3)).collect::<Option<_>>()?;
        Some(self.signature.rebuilt(&Term::ctor(tag, Vec::new()), of, parts))
    }

    fn length(&mut self, size: usize) -> usize {
        if size > 0 && self.rng.chance(55) {
            self.usual_length.min(3 * size)
        } else {
            self.rng.below(size + 1)
        }
    }

    fn integer(&mut self, of: &Type) -> Term {
        let (least, greatest) = of.bounds();
        let is_negative = least > 0 && self.rng.chance(30);
        let bound = if is_negative { least } else { greatest };
        let known = Vec::from_iter(self.literals.iter().filter_map(|literal| Some(literal.as_integer()?.1)));
        let magnitude = match self.rng.below(20) {
            0..=2 if self.has_extremes => bound,
            3..=5 if self.has_extremes => bound - self.rng.below(3) as u128,
            6..=8 if self.has_extremes => {
                (1 << self.rng.pick(&[7, 8, 15, 16, 31, 32, 53, 63, 64])) - self.rng.below(2) as u128
            }
            9..=11 if self.has_extremes => {
                (u128::from(self.rng.int(0..=i64::MAX) as u64) * 0x2_0000_0000_0000_0001 % bound.max(1))
                    >> self.rng.below(24)
            }
            12 | 13 if !known.is_empty() => {
                self.rng.pick(&known).saturating_add(self.rng.below(3) as u128).saturating_sub(1)
            }
            14 if !known.is_empty() => self.rng.pick(&known).saturating_mul(self.rng.below(12) as u128),
            15 if self.usual_length > 2 => self.rng.below(3000) as u128,
            16 | 17 => self.rng.below(120) as u128,
            _ => self.rng.below(4 + 2 * self.usual_length) as u128,
        };
        Term::integer(is_negative, if magnitude > bound { magnitude % (bound + 1) } else { magnitude })
    }

    /// Never so large or so small that two right ways to compute would round far apart.
    fn float(&mut self, bits: u32) -> Term {
        let known = Vec::from_iter(self.literals.iter().filter_map(|term| {
            if let Term::Float(bits) = term { Some(f64::from_bits(*bits)) } else { None }
        }));
        let x = match self.rng.below(10) {
            0 if !known.is_empty() => self.rng.pick(&known),
            1..=3 => self.rng.int(-10..=20) as f64,
            4..=6 => self.rng.int(-40..=80) as f64 / 4.0,
            _ => self.rng.int(-5000..=20_000) as f64 / 100.0,
        };
        if bits == 32 { Term::single(x as f32) } else { Term::float(x) }
    }
}
