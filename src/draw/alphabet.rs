//! What the strings of one call are made of.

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
    /// The strings that the solution mentions, among numbers.
    KnownWords,
}

/// One that is listed twice is drawn twice as often.
pub const ALPHABETS: [Alphabet; 10] = [
    Alphabet::Tiny,
    Alphabet::Words,
    Alphabet::Words,
    Alphabet::Digits,
    Alphabet::Ascii,
    Alphabet::Unicode,
    Alphabet::KnownCharacters,
    Alphabet::KnownCharacters,
    Alphabet::KnownWords,
    Alphabet::KnownWords,
];
