//! Draws characters and strings.

use super::Drawer;
use crate::term::Term;

#[derive(Clone, Copy, PartialEq)]
pub enum Alphabet {
    /// Few letters, so that they repeat.
    Tiny,
    Words,
    Digits,
    Ascii,
    Unicode,
    /// The characters that the solution mentions.
    KnownCharacters,
    /// Its strings, among numbers.
    KnownWords,
}

impl Alphabet {
    pub const ALL: [Alphabet; 10] = {
        use Alphabet::*;
        [Tiny, Words, Words, Digits, Ascii, Unicode, KnownCharacters, KnownCharacters, KnownWords, KnownWords]
    };
}

impl Drawer<'_> {
    pub(super) fn one_of(&mut self, characters: &str) -> char {
        self.rng.pick(&Vec::from_iter(characters.chars()))
    }

    pub(super) fn character(&mut self) -> char {
        let characters = |literal: &Term| match literal {
            Term::Char(c) => c.to_string(),
            Term::Str(text) if text.len() <= 8 => text.clone(),
            _ => String::new(),
        };
        let known = String::from_iter(self.literals.iter().map(characters));
        match self.alphabet {
            Alphabet::KnownCharacters | Alphabet::KnownWords if !known.is_empty() => self.one_of(&known),
            Alphabet::Tiny => self.one_of("aab"),
            Alphabet::Digits => self.one_of("01234567890123456789 "),
            Alphabet::Ascii => char::from(self.rng.int(32..=126) as u8),
            Alphabet::Unicode => self.one_of("aZ éÉçßñΩж中🦀\u{A0}\u{301}\t\n"),
            _ => self.one_of("abcdefghijklmnopqrstuvwxyzaeioustnABCMXZ"),
        }
    }

    pub(super) fn string(&mut self, size: usize) -> String {
        let known = Vec::from_iter(
            self.literals
                .iter()
                .filter_map(|term| if let Term::Str(text) = term { Some(text) } else { None }),
        );
        let length = self.length(size);
        let word = |drawer: &mut Self| match drawer.alphabet {
            Alphabet::KnownWords if !known.is_empty() && drawer.rng.chance(70) => {
                drawer.rng.pick(&known).clone()
            }
            Alphabet::KnownWords => drawer.rng.int(-3..=20).to_string(),
            _ => (0..=drawer.rng.below(6)).map(|_| drawer.character()).collect(),
        };
        if !matches!(self.alphabet, Alphabet::Words | Alphabet::KnownWords) {
            return (0..length).map(|_| self.character()).collect();
        }
        let gap = self.rng.pick(&[" ", " ", " ", " ", "", ", ", "-", "\n"]);
        let words = Vec::from_iter((0..length.div_ceil(2)).map(|_| word(self)));
        words.join(gap) + self.rng.pick(&["", "", "", "", ".", "?", "!"])
    }
}
