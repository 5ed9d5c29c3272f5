//! Draws characters and strings. In each table here, what is listed more often is drawn more often.

use super::alphabet::Alphabet;
use super::drawer::Drawer;
use crate::term::Term;

const FEW_LETTERS: &str = "aab";
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzaeioustnABCMXZ";
const DIGITS_AND_SPACE: &str = "01234567890123456789 ";
const UNICODE: &str = "aZ éÉçßñΩж中🦀\u{A0}\u{301}\t\n";
const GAPS: [&str; 8] = [" ", " ", " ", " ", "", ", ", "-", "\n"];
const ENDINGS: [&str; 7] = ["", "", "", "", ".", "?", "!"];

const LONGEST_WORD: usize = 6;
/// A string of the solution with more bytes than this is a message, and its characters tell nothing.
const LONGEST_KEYWORD: usize = 8;
/// How often, in percent, a word of [`Alphabet::KnownWords`] is a string of the solution and not a number.
const KNOWN_WORD: usize = 70;

impl Drawer<'_> {
    pub(super) fn one_of(&mut self, characters: &str) -> char {
        let characters: Vec<char> = characters.chars().collect();
        self.rng.pick(&characters)
    }

    pub(super) fn character(&mut self) -> char {
        let known = known_characters(self.literals);
        match self.alphabet {
            Alphabet::KnownCharacters | Alphabet::KnownWords if !known.is_empty() => self.one_of(&known),
            Alphabet::Tiny => self.one_of(FEW_LETTERS),
            Alphabet::Digits => self.one_of(DIGITS_AND_SPACE),
            Alphabet::Ascii => {
                let printable: Vec<char> = (' '..='~').collect();
                self.rng.pick(&printable)
            }
            Alphabet::Unicode => self.one_of(UNICODE),
            _ => self.one_of(LETTERS),
        }
    }

    pub(super) fn string(&mut self, size: usize) -> String {
        let length = self.length(size);
        match self.alphabet {
            Alphabet::Words | Alphabet::KnownWords => self.sentence(length.div_ceil(2)),
            _ => self.characters(length),
        }
    }

    fn characters(&mut self, count: usize) -> String {
        let mut text = String::new();
        for _ in 0..count {
            text.push(self.character());
        }
        text
    }

    fn sentence(&mut self, word_count: usize) -> String {
        let gap = self.rng.pick(&GAPS);
        let mut words = Vec::new();
        for _ in 0..word_count {
            words.push(self.word());
        }
        let ending = self.rng.pick(&ENDINGS);
        words.join(gap) + ending
    }

    fn word(&mut self) -> String {
        if self.alphabet != Alphabet::KnownWords {
            let length = 1 + self.rng.below(LONGEST_WORD);
            return self.characters(length);
        }
        let known = known_strings(self.literals);
        if !known.is_empty() && self.rng.chance(KNOWN_WORD) {
            return self.rng.pick(&known).to_owned();
        }
        self.rng.int(-3..=20).to_string()
    }
}

fn known_characters(literals: &[Term]) -> String {
    let mut known = String::new();
    for literal in literals {
        match literal {
            Term::Char(character) => known.push(*character),
            Term::Str(text) if text.len() <= LONGEST_KEYWORD => known.push_str(text),
            _ => {}
        }
    }
    known
}

fn known_strings(literals: &[Term]) -> Vec<&str> {
    let mut known = Vec::new();
    for literal in literals {
        if let Term::Str(text) = literal {
            known.push(text.as_str());
        }
    }
    known
}
