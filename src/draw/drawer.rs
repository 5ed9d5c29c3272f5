//! The state of a draw. The arguments of one call are drawn alike, so that they have something to do with each other.

use super::alphabet::{ALPHABETS, Alphabet};
use super::rng::Rng;
use crate::sheet::signature::{Signature, Type};
use crate::term::Term;

/// A call has one of these sizes, which bounds the lengths and the nesting of its arguments.
const SIZES: [usize; 8] = [1, 2, 3, 4, 6, 8, 12, 24];
/// How often, in percent, a call has numbers near the bounds of their types.
const WITH_EXTREMES: usize = 20;
/// How often, in percent, a list or a string has the usual length of its call.
const OF_USUAL_LENGTH: usize = 55;

pub struct Drawer<'a> {
    pub(super) signature: &'a Signature,
    /// The literals of the solution.
    pub(super) literals: &'a [Term],
    pub(super) rng: Rng,
    /// Whether a call may have numbers near the bounds of their types.
    pub draws_extremes: bool,
    // The fields below describe the call that is being drawn.
    pub(super) has_extremes: bool,
    pub(super) alphabet: Alphabet,
    pub(super) usual_length: usize,
    /// The values drawn so far for this call, which a later argument may repeat.
    pub(super) drawn: Vec<TypedTerm<'a>>,
}

pub(super) struct TypedTerm<'a> {
    pub of: &'a Type,
    pub term: Term,
}

/// Those of `terms` that have the type `of`.
pub(super) fn of_type<'t>(terms: &'t [TypedTerm<'_>], of: &Type) -> Vec<&'t Term> {
    terms.iter().filter(|typed| typed.of == of).map(|typed| &typed.term).collect()
}

impl<'a> Drawer<'a> {
    pub fn new(signature: &'a Signature, literals: &'a [Term], seed: u64) -> Drawer<'a> {
        Drawer {
            signature,
            literals,
            rng: Rng::new(seed),
            draws_extremes: true,
            has_extremes: false,
            alphabet: Alphabet::Tiny,
            usual_length: 0,
            drawn: Vec::new(),
        }
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.rng.chance(percent)
    }

    /// Chooses what the next call is like, and gives its size.
    pub(super) fn start_call(&mut self) -> usize {
        let size = self.rng.pick(&SIZES);
        self.has_extremes = self.rng.chance(WITH_EXTREMES) && self.draws_extremes;
        self.alphabet = self.rng.pick(&ALPHABETS);
        self.usual_length = 1 + self.rng.below(size);
        self.drawn.clear();
        size
    }

    /// The length of a list or a string. Often it is the call's usual length, so that arguments match, but
    /// never more than three times `size`. Otherwise it is any length up to `size`.
    pub(super) fn length(&mut self, size: usize) -> usize {
        if size > 0 && self.rng.chance(OF_USUAL_LENGTH) {
            return self.usual_length.min(3 * size);
        }
        self.rng.below(size + 1)
    }
}
