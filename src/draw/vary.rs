//! Varies a call a little. A written case carries the format of its input, which no type tells.

use super::drawer::{Drawer, TypedTerm, of_type};
use crate::sheet::signature::{Shape, Type};
use crate::term::Term;

/// How many calls lend their parts to a variation.
const LENDERS: usize = 3;
const MOST_CHANGES: usize = 3;
/// The size of a value that is drawn afresh, where the old one has nothing to vary.
const FRESH_SIZE: usize = 3;

// How often each of these happens, in percent.
/// A part is replaced by one from another call.
const BORROWED: usize = 15;
/// An integer moves to one nearby, and is not drawn afresh.
const NEARBY_INTEGER: usize = 60;
/// A list is rearranged, and none of its items is varied.
const REARRANGED: usize = 45;
/// A text keeps its number of words.
const SAME_WORD_COUNT: usize = 60;
/// A character is replaced by one from the texts at hand.
const NEARBY_CHARACTER: usize = 70;

/// Whether a rearrangement may add or remove an item.
#[derive(Clone, Copy)]
enum ItemCount {
    Fixed,
    Free,
}

#[derive(Clone, Copy)]
enum Rearrangement {
    Swap,
    Replace,
    Remove,
    Repeat,
    Add,
}

impl<'a> Drawer<'a> {
    /// One of `calls`, changed in one to three places, with parts of the others.
    pub fn variation(&mut self, calls: &[Term]) -> Term {
        self.start_call();
        let mut others = Vec::new();
        for _ in 0..LENDERS {
            let lender = self.rng.pick(calls);
            self.gather(&lender, &Type::Call, &mut others);
        }
        let mut call = self.rng.pick(calls);
        let changes = 1 + self.rng.below(MOST_CHANGES);
        for _ in 0..changes {
            call = self.varied(&call, &Type::Call, &others);
        }
        call
    }

    /// Adds to `all` every term inside `term`, at any depth.
    fn gather(&self, term: &Term, of: &'a Type, all: &mut Vec<TypedTerm<'a>>) {
        for part in self.typed_parts(term, of) {
            self.gather(&part.term, part.of, all);
            all.push(part);
        }
    }

    /// The terms directly inside `term`.
    fn typed_parts(&self, term: &Term, of: &'a Type) -> Vec<TypedTerm<'a>> {
        let parts = self.signature.parts(term, of).unwrap_or_default();
        parts.into_iter().map(|(part, of)| TypedTerm { of: of.owned(), term: part.into_owned() }).collect()
    }

    /// `term` with one change, which may borrow from `others`.
    pub(super) fn varied(&mut self, term: &Term, of: &'a Type, others: &[TypedTerm<'a>]) -> Term {
        let of = of.owned();
        let alike = of_type(others, of);
        let other = if alike.is_empty() { term } else { self.rng.pick(&alike) };
        if other != term && self.rng.chance(BORROWED) {
            return other.clone();
        }
        if let Term::Str(text) = term
            && let Term::Str(other_text) = other
        {
            return Term::Str(self.varied_text(text, other_text));
        }
        if let Term::Char(character) = term {
            return Term::Char(self.similar_character(*character, ""));
        }
        if let Term::Int(number) = term
            && self.rng.chance(NEARBY_INTEGER)
        {
            let nearby = Term::Int(self.nearby_integer(*number));
            return if of.holds_integer(&nearby) { nearby } else { term.clone() };
        }
        self.varied_inside(term, of, other, others)
    }

    /// Changes the parts of `term`. `other` is a term of the same type.
    fn varied_inside(&mut self, term: &Term, of: &'a Type, other: &Term, others: &[TypedTerm<'a>]) -> Term {
        let typed = self.typed_parts(term, of);
        let mut parts: Vec<Term> = typed.iter().map(|part| part.term.clone()).collect();
        if parts.is_empty() {
            // A call without arguments has nothing to vary. Any other term without parts is drawn afresh.
            if *of == Type::Call {
                return self.signature.rebuilt(term, of, parts);
            }
            return self.value(of, FRESH_SIZE).unwrap_or_else(|| term.clone());
        }
        if let Term::List(_) = term
            && let Type::Collection(shape, _) = of
            && self.rng.chance(REARRANGED)
        {
            let count = if matches!(shape, Shape::Array(_)) { ItemCount::Fixed } else { ItemCount::Free };
            self.rearrange(&mut parts, other.parts(), count);
        } else {
            let at = self.rng.below(parts.len());
            parts[at] = self.varied(&typed[at].term, typed[at].of, others);
        }
        self.signature.rebuilt(term, of, parts)
    }

    fn nearby_integer(&mut self, n: i64) -> i64 {
        let nearby =
            [n.saturating_add(1), n.saturating_sub(1), n.saturating_mul(2), n / 2, n.saturating_neg()];
        self.rng.pick(&nearby)
    }

    /// Makes one change to `items`, which must not be empty. A new item comes from `others`, if there are some.
    fn rearrange<T: Clone>(&mut self, items: &mut Vec<T>, others: &[T], count: ItemCount) {
        use Rearrangement::{Add, Remove, Repeat, Replace, Swap};
        let at = self.rng.below(items.len());
        let elsewhere = self.rng.below(items.len());
        let other = if others.is_empty() { items[elsewhere].clone() } else { self.rng.pick(others) };
        let rearrangement = match count {
            ItemCount::Fixed => self.rng.pick(&[Swap, Replace]),
            ItemCount::Free => self.rng.pick(&[Swap, Replace, Remove, Repeat, Add]),
        };
        match rearrangement {
            Swap => items.swap(at, elsewhere),
            Replace => items[at] = other,
            Remove => {
                items.remove(at);
            }
            Repeat => items.insert(at, items[at].clone()),
            Add => items.insert(at + 1, other),
        }
    }

    /// Out of ten times, four replace a character, two rearrange the characters, and four rearrange the words.
    fn varied_text(&mut self, text: &str, other: &str) -> String {
        let mut characters: Vec<char> = text.chars().collect();
        if characters.is_empty() {
            return self.string(FRESH_SIZE);
        }
        match self.rng.below(10) {
            0..=3 => {
                let at = self.rng.below(characters.len());
                characters[at] = self.similar_character(characters[at], &format!("{text}{other}"));
            }
            4 | 5 => {
                let others: Vec<char> = other.chars().collect();
                self.rearrange(&mut characters, &others, ItemCount::Free);
            }
            _ => return self.rearranged_words(text, other),
        }
        characters.into_iter().collect()
    }

    fn rearranged_words(&mut self, text: &str, other: &str) -> String {
        let mut gaps = vec!["\n", ";", ","];
        gaps.retain(|gap| text.contains(gap));
        // A space is always tried, and twice as often as another gap.
        gaps.extend([" ", " "]);
        let gap = self.rng.pick(&gaps);
        let count = if self.rng.chance(SAME_WORD_COUNT) { ItemCount::Fixed } else { ItemCount::Free };
        let mut words: Vec<&str> = text.split(gap).collect();
        let others: Vec<&str> = other.split(gap).collect();
        self.rearrange(&mut words, &others, count);
        words.join(gap)
    }

    /// A character of the same kind as `character`, most often one that `nearby` has.
    fn similar_character(&mut self, character: char, nearby: &str) -> char {
        if character.is_ascii_digit() {
            return self.one_of("0123456789");
        }
        let similar: String = nearby.chars().filter(|other| is_same_kind(*other, character)).collect();
        if !similar.is_empty() && self.rng.chance(NEARBY_CHARACTER) {
            self.one_of(&similar)
        } else if character.is_lowercase() {
            self.one_of("abcdefghijklmnopqrstuvwxyzAé")
        } else if character.is_uppercase() {
            self.one_of("ABCDEFGHIJKLMNOPQRSTUVWXYZa")
        } else {
            self.character()
        }
    }
}

/// The kinds are digits, small letters, capitals, and all the rest.
fn is_same_kind(one: char, other: char) -> bool {
    one.is_ascii_digit() == other.is_ascii_digit()
        && one.is_lowercase() == other.is_lowercase()
        && one.is_uppercase() == other.is_uppercase()
}
