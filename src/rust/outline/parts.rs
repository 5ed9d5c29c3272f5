//! What an outline holds, and the ways to look around in it.

use std::ops::Range;

use crate::rust::pairing::Pairing;
use crate::rust::tokens::{Kind, Token};

/// The parts of one file. Places are indices of tokens, unless they are called bytes.
pub struct Outline<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token<'a>>,
    pub(super) pairing: Pairing,
    /// An item comes before those inside it.
    pub items: Vec<Item<'a>>,
    pub arms: Vec<Arm>,
    /// The opening brace of each block of an `if` or an `else`.
    pub branches: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ItemKind {
    Function,
    /// `let name = |…| …;`
    Closure,
    Impl,
    Module,
    Trait,
    /// A struct, an enum or a union.
    Data,
    Use,
    Macro,
    /// An alias, a constant, an `extern`, an inner attribute.
    Other,
    /// Text that starts no item.
    Junk,
}

pub struct Item<'a> {
    pub kind: ItemKind,
    pub name: &'a str,
    /// With its attributes.
    pub span: Range<usize>,
    /// The word that gives its kind, such as `fn`.
    pub keyword: usize,
    /// Its opening brace.
    pub body: Option<usize>,
    /// The index of the item that holds it.
    pub parent: Option<usize>,
    pub lacks_semicolon: bool,
}

pub struct Arm {
    /// With its comma.
    pub span: Range<usize>,
    /// Its `if`, or else its arrow.
    pub guard: usize,
    /// The `=` of `=>`.
    pub arrow: usize,
    pub lacks_comma: bool,
}

/// `=>` is two tokens.
pub(super) const ARROW_TOKENS: usize = 2;

impl Arm {
    /// The first token after its arrow.
    pub fn body(&self) -> usize {
        self.arrow + ARROW_TOKENS
    }
}

/// Tokens and brackets.
impl<'a> Outline<'a> {
    /// The text of a token. Past the end it is empty.
    pub fn word(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    /// Where some tokens are in the file. There must be at least one.
    pub fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        self.tokens[tokens.start].start..self.tokens[tokens.end - 1].end()
    }

    /// The place after the token at `at`. For an opening bracket, the place after its closing one.
    pub fn after(&self, at: usize) -> usize {
        self.pairing.closer(at).unwrap_or(at) + 1
    }

    /// The tokens between the bracket at `open` and its closing one.
    pub fn inside(&self, open: usize) -> Range<usize> {
        open + 1..self.after(open) - 1
    }

    /// The bracket at `open`, its closing one, and the tokens between them.
    pub fn with_brackets(&self, open: usize) -> Range<usize> {
        open..self.after(open)
    }

    /// The tokens of `range` that no bracket of it holds. A pair of brackets counts as its opening one.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let places = std::iter::successors(Some(range.start), |&at| Some(self.after(at)));
        places.take_while(move |&at| at < range.end)
    }

    /// Whether `bytes` start in `tokens`, or are the gap just after them where something is missing.
    pub fn holds(&self, tokens: &Range<usize>, bytes: &Range<usize>) -> bool {
        let span = self.bytes(tokens);
        let is_gap_after = bytes.is_empty() && bytes.start == span.end;
        span.contains(&bytes.start) || is_gap_after
    }

    /// Whether the code at `at`, in braces or not, is `todo!(…)` or `unimplemented!(…)` and no more.
    pub fn is_stub(&self, at: usize) -> bool {
        let name = if self.word(at) == "{" { at + 1 } else { at };
        let is_todo = matches!(self.word(name), "todo" | "unimplemented") && self.word(name + 1) == "!";
        let arguments = name + 2;
        is_todo && matches!(self.word(self.after(arguments)), "}" | "," | ";")
    }

    pub(super) fn is_arrow(&self, at: usize) -> bool {
        self.word(at) == "=" && self.word(at + 1) == ">" && self.tokens[at].end() == self.tokens[at + 1].start
    }

    pub(super) fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.tokens[at].line > self.tokens[at - 1].line
    }
}

/// Items.
impl<'a> Outline<'a> {
    /// The items directly inside the item at the index `parent`. With `None`, those at the top of the file.
    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = &Item<'a>> {
        self.items.iter().filter(move |item| item.parent == parent)
    }

    /// The innermost item that holds `bytes`.
    pub fn item_at(&self, bytes: &Range<usize>) -> Option<&Item<'a>> {
        self.items.iter().rfind(|item| self.holds(&item.span, bytes))
    }

    pub fn functions_named(&self, name: &str) -> impl Iterator<Item = &Item<'a>> {
        self.items.iter().filter(move |item| item.kind == ItemKind::Function && item.name == name)
    }

    /// Whether `function` has a body that is more than a `todo!()`.
    pub fn is_written(&self, function: &Item<'_>) -> bool {
        function.body.is_some_and(|body| !self.is_stub(body))
    }

    /// The names of an enum's variants. Any other item has none.
    pub fn variants(&self, item: &Item<'_>) -> Vec<&'a str> {
        let Some(body) = item.body else { return Vec::new() };
        if self.word(item.keyword) != "enum" {
            return Vec::new();
        }
        let mut names = Vec::new();
        for at in self.outermost(self.inside(body)) {
            // A `]` ends the variant's attribute.
            let starts_variant = matches!(self.word(at - 1), "{" | "," | "]");
            if starts_variant && self.tokens[at].kind == Kind::Word {
                names.push(self.word(at));
            }
        }
        names
    }
}
