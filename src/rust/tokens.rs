//! Rust as tokens, from rustc's own lexer. It accepts any text, since broken code is graded too.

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
#[cfg_attr(not(feature = "instructor"), expect(dead_code, reason = "only repairs read more than the text"))]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Its offset in the file.
    pub start: usize,
}

/// The tokens of `text`, without spaces and comments.
pub fn lex(text: &str) -> Vec<Token<'_>> {
    let mut end = strip_shebang(text).unwrap_or(0);
    let mut tokens = Vec::new();
    for token in tokenize(&text[end..], FrontmatterAllowed::No) {
        let start = end;
        end += token.len as usize;
        tokens.extend(kind(token.kind).map(|kind| Token { kind, text: &text[start..end], start }));
    }
    tokens
}

/// The text of each token, for matching against patterns of slices.
pub fn words(text: &str) -> Vec<&str> {
    lex(text).into_iter().map(|token| token.text).collect()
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
