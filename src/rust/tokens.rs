//! Rust as tokens, from rustc's own lexer. It accepts any text, since broken code is graded too.

use std::ops::Range;

use ra_ap_rustc_lexer::{DocStyle, FrontmatterAllowed, LiteralKind, TokenKind, strip_shebang, tokenize};

/// How many spaces a tab counts for in an indentation.
const TAB_WIDTH: usize = 4;
/// From this many letters on, a name is still known with one of them wrong.
const LONG_NAME: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A name or a keyword.
    Word,
    Literal,
    /// One character of punctuation, or a lifetime.
    Sign,
    /// A character that Rust does not use, such as a curly quote.
    Stray,
    /// A string or a comment that is never closed.
    Unclosed,
}

#[derive(Debug, Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Its offset in the file.
    pub start: usize,
    /// From 1.
    pub line: u32,
    /// How far its line is indented.
    pub indent: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Where it is in the file.
    pub fn bytes(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// Whether it is a closing bracket.
    pub fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

/// The tokens of `text`, without spaces and comments.
pub fn lex(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut lines = text.split_inclusive('\n');
    let mut line = 0;
    let mut line_end = 0;
    let mut indent = 0;
    for Lexeme { kind, bytes } in lexemes(text) {
        // Go down to the line on which the token starts.
        while line_end <= bytes.start
            && let Some(next_line) = lines.next()
        {
            line += 1;
            line_end += next_line.len();
            indent = indentation(next_line);
        }
        tokens.push(Token { kind, start: bytes.start, text: &text[bytes], line, indent });
    }
    tokens
}

/// The text of each token, for matching against patterns of slices.
pub fn words(text: &str) -> Vec<&str> {
    lexemes(text).into_iter().map(|lexeme| &text[lexeme.bytes]).collect()
}

/// Whether these two words start a `todo!()` or an `unimplemented!()`.
pub fn starts_stub(word: &str, next: &str) -> bool {
    matches!(word, "todo" | "unimplemented") && next == "!"
}

/// The offset of the first `///` or `/**` comment of `text`. One inside another comment does not count.
pub fn first_doc_comment(text: &str) -> Option<usize> {
    let mut start = 0;
    for token in tokenize(text, FrontmatterAllowed::No) {
        if let TokenKind::LineComment { doc_style } | TokenKind::BlockComment { doc_style, .. } = token.kind
            && doc_style == Some(DocStyle::Outer)
        {
            return Some(start);
        }
        start += token.len as usize;
    }
    None
}

/// Whether two names differ only by their capitals, or by one letter that is added, changed or swapped.
/// Short names and numbers do not count: `e1` is no misspelling of `e2`.
pub fn is_respelling(one: &str, other: &str) -> bool {
    let one: Vec<char> = one.to_lowercase().chars().collect();
    let other: Vec<char> = other.to_lowercase().chars().collect();
    // What both start with and end with is taken off, so `left` and `right` are the parts that differ.
    let mut left = &one[..];
    let mut right = &other[..];
    while !left.is_empty() && left.first() == right.first() {
        left = &left[1..];
        right = &right[1..];
    }
    while !left.is_empty() && left.last() == right.last() {
        left = &left[..left.len() - 1];
        right = &right[..right.len() - 1];
    }
    let is_long = one.len().max(other.len()) >= LONG_NAME;
    let is_number = left.iter().chain(right).any(char::is_ascii_digit);
    match (left, right) {
        ([], []) => true,
        ([] | [_], [] | [_]) => is_long && !is_number,
        ([a, b], [c, d]) => is_long && !is_number && a == d && b == c,
        _ => false,
    }
}

fn indentation(line: &str) -> usize {
    let spaces = line.chars().take_while(|c| c.is_whitespace());
    spaces.map(|space| if space == '\t' { TAB_WIDTH } else { 1 }).sum()
}

/// A token whose line is not known yet.
struct Lexeme {
    kind: Kind,
    bytes: Range<usize>,
}

fn lexemes(text: &str) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    let mut start = strip_shebang(text).unwrap_or(0);
    for token in tokenize(&text[start..], FrontmatterAllowed::No) {
        let end = start + token.len as usize;
        if let Some(kind) = kind_of(token.kind) {
            lexemes.push(Lexeme { kind, bytes: start..end });
        }
        start = end;
    }
    lexemes
}

/// `None` for a space or a comment.
fn kind_of(token: TokenKind) -> Option<Kind> {
    match token {
        TokenKind::BlockComment { terminated: false, .. } => Some(Kind::Unclosed),
        TokenKind::Whitespace | TokenKind::LineComment { .. } | TokenKind::BlockComment { .. } => None,
        TokenKind::Ident | TokenKind::RawIdent | TokenKind::UnknownPrefix => Some(Kind::Word),
        TokenKind::Literal { kind, .. } if is_unclosed_string(kind) => Some(Kind::Unclosed),
        TokenKind::Literal { .. } => Some(Kind::Literal),
        TokenKind::Unknown | TokenKind::InvalidIdent => Some(Kind::Stray),
        _ => Some(Kind::Sign),
    }
}

fn is_unclosed_string(literal: LiteralKind) -> bool {
    use LiteralKind::{ByteStr, CStr, RawByteStr, RawCStr, RawStr, Str};
    match literal {
        Str { terminated } | ByteStr { terminated } | CStr { terminated } => !terminated,
        RawStr { n_hashes } | RawByteStr { n_hashes } | RawCStr { n_hashes } => n_hashes.is_none(),
        _ => false,
    }
}
