//! Cuts the text of a term into chunks. Any text will do, even one whose brackets do not match.

use crate::term::MAX_DEPTH;

/// The characters that end a run of words.
const PUNCTUATION: &str = "()[]{},;\"'";

pub enum Chunk<'a> {
    /// Text in which any space may become a line break.
    Words(&'a str),
    /// A string, a character, a separator or a closing bracket. It is never broken.
    Solid(&'a str),
    /// `(a, b)` has the elements `a,` and ` b)`.
    Brackets { text: &'a str, elements: Vec<Element<'a>> },
}

/// One item between brackets. Its last chunk is the separator or the closing bracket that ends it.
pub struct Element<'a> {
    pub chunks: Vec<Chunk<'a>>,
}

impl Chunk<'_> {
    pub fn width(&self) -> usize {
        match self {
            Chunk::Words(text) | Chunk::Solid(text) | Chunk::Brackets { text, .. } => text.chars().count(),
        }
    }
}

impl Element<'_> {
    pub fn width(&self) -> usize {
        self.chunks.iter().map(Chunk::width).sum()
    }

    fn closes_a_bracket(&self) -> bool {
        matches!(self.chunks.last(), Some(Chunk::Solid(")" | "]" | "}")))
    }
}

pub fn elements(term: &str) -> Vec<Element<'_>> {
    let mut reader = ChunkReader { rest: term, depth: 0 };
    let mut elements = Vec::new();
    while !reader.rest.is_empty() {
        elements.push(reader.element());
    }
    elements
}

struct ChunkReader<'a> {
    rest: &'a str,
    /// How many brackets are open.
    depth: usize,
}

impl<'a> ChunkReader<'a> {
    fn element(&mut self) -> Element<'a> {
        let mut chunks = Vec::new();
        while let Some(first) = self.rest.chars().next() {
            match first {
                '{' if self.rest.starts_with("{|") => chunks.push(self.quotation()),
                '"' | '\'' => chunks.push(self.literal(first)),
                '(' | '[' | '{' if self.depth < MAX_DEPTH => chunks.push(self.brackets()),
                ')' | ']' | '}' | ',' | ';' => {
                    chunks.push(Chunk::Solid(self.take(1)));
                    break;
                }
                _ => chunks.push(self.words()),
            }
        }
        Element { chunks }
    }

    /// Between `{|` and `|}` is the sheet's own syntax, whose brackets are not ours.
    fn quotation(&mut self) -> Chunk<'a> {
        let length = match self.rest.find("|}") {
            Some(at) => at + "|}".len(),
            None => self.rest.len(),
        };
        Chunk::Words(self.take(length))
    }

    /// A string or a character, up to its closing `quote`.
    fn literal(&mut self, quote: char) -> Chunk<'a> {
        let mut is_escaped = false;
        for (at, c) in self.rest.char_indices().skip(1) {
            if is_escaped {
                is_escaped = false;
            } else if c == '\\' {
                is_escaped = true;
            } else if c == quote {
                return Chunk::Solid(self.take(at + 1));
            }
        }
        Chunk::Solid(self.take(self.rest.len()))
    }

    fn brackets(&mut self) -> Chunk<'a> {
        let start = self.rest;
        let _opening_bracket = self.take(1);
        self.depth += 1;
        let mut elements = Vec::new();
        let mut is_closed = false;
        while !is_closed && !self.rest.is_empty() {
            let element = self.element();
            is_closed = element.closes_a_bracket();
            elements.push(element);
        }
        self.depth -= 1;
        let length = start.len() - self.rest.len();
        Chunk::Brackets { text: &start[..length], elements }
    }

    /// The first character is always taken, since it may be a bracket that is nested too deep.
    fn words(&mut self) -> Chunk<'a> {
        for (at, c) in self.rest.char_indices().skip(1) {
            if PUNCTUATION.contains(c) {
                return Chunk::Words(self.take(at));
            }
        }
        Chunk::Words(self.take(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }
}
