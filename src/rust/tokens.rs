//! Rust as tokens, from rustc's own lexer. It accepts any text, since broken code is graded too.

use std::ops::Range;

use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, strip_shebang, tokenize};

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

    pub fn opens(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }

    pub fn is_closed_by(&self, other: &Token<'_>) -> bool {
        matches!([self.text, other.text], ["(", ")"] | ["[", "]"] | ["{", "}"])
    }
}

/// The tokens of `text`, without spaces and comments.
pub fn lex(text: &str) -> Vec<Token<'_>> {
    let indent = |line: &str| {
        line.chars().take_while(|c| c.is_whitespace()).map(|c| if c == '\t' { 4 } else { 1 }).sum()
    };
    let (mut lines, mut line, mut line_end, mut depth) = (text.split_inclusive('\n'), 0, 0, 0);
    let token = |(kind, range): (Kind, Range<usize>)| {
        while line_end <= range.start
            && let Some(next) = lines.next()
        {
            (line, line_end, depth) = (line + 1, line_end + next.len(), indent(next));
        }
        Token { kind, start: range.start, text: &text[range], line, indent: depth }
    };
    ranges(text).map(token).collect()
}

/// The text of each token, for matching against patterns of slices.
pub fn words(text: &str) -> Vec<&str> {
    ranges(text).map(|(_, range)| &text[range]).collect()
}

fn ranges(text: &str) -> impl Iterator<Item = (Kind, Range<usize>)> {
    let mut end = strip_shebang(text).unwrap_or(0);
    tokenize(&text[end..], FrontmatterAllowed::No).filter_map(move |token| {
        let start = end;
        end += token.len as usize;
        Some((kind(token.kind)?, start..end))
    })
}

fn kind(kind: TokenKind) -> Option<Kind> {
    use LiteralKind::{ByteStr, CStr, RawByteStr, RawCStr, RawStr, Str};
    Some(match kind {
        TokenKind::BlockComment { terminated: false, .. } => Kind::Unclosed,
        TokenKind::Whitespace | TokenKind::LineComment { .. } | TokenKind::BlockComment { .. } => {
            return None;
        }
        TokenKind::Ident | TokenKind::RawIdent | TokenKind::UnknownPrefix => Kind::Word,
        TokenKind::Literal { kind, .. } => match kind {
            Str { terminated: false } | ByteStr { terminated: false } | CStr { terminated: false } => {
                Kind::Unclosed
            }
            RawStr { n_hashes: None } | RawByteStr { n_hashes: None } | RawCStr { n_hashes: None } => {
                Kind::Unclosed
            }
            _ => Kind::Literal,
        },
        TokenKind::Unknown | TokenKind::InvalidIdent => Kind::Stray,
        _ => Kind::Sign,
    })
}
