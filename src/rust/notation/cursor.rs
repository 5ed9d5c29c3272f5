//! Moves through the tokens of a text, and makes errors that point at them.

use crate::rust::pairing::{Bracket, PARENTHESES, Pairing};
use crate::rust::tokens::{self, Kind, Token};
use crate::sheet::misreading;
use crate::term::{MisreadingKind, SyntaxError};

/// The brackets of generic arguments.
const ANGLES: Bracket = Bracket { open: "<", close: ">" };
/// How many characters of a token an error quotes.
const QUOTED_CHARACTERS: usize = 40;

/// Places are indices of tokens.
pub struct Cursor<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    parentheses: Pairing,
    angles: Pairing,
    /// The place of the next token to read.
    pub at: usize,
}

/// What is between `{|` and `|}`.
pub struct Quotation<'a> {
    pub inside: &'a str,
    /// The offset after its `|}`.
    pub end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        Cursor::over(text, tokens::lex(text), 0)
    }

    fn over(text: &'a str, tokens: Vec<Token<'a>>, at: usize) -> Cursor<'a> {
        let parentheses = Pairing::of_tokens(&tokens, at..tokens.len(), &[PARENTHESES]);
        let angles = Pairing::of_tokens(&tokens, at..tokens.len(), &[ANGLES]);
        Cursor { text, tokens, parentheses, angles, at }
    }

    /// The tokens that are still to read.
    pub fn rest(&self) -> &[Token<'a>] {
        &self.tokens[self.at..]
    }

    pub fn peek(&self) -> Option<Token<'a>> {
        self.rest().first().copied()
    }

    /// The text of the next token. At the end it is empty.
    pub fn word(&self) -> &'a str {
        self.peek().map_or("", |token| token.text)
    }

    /// The text of the token after the next one.
    pub fn second_word(&self) -> &'a str {
        self.rest().get(1).map_or("", |token| token.text)
    }

    /// Moves past `word` if it is next, and tells whether it was.
    pub fn eat(&mut self, word: &str) -> bool {
        let is_next = self.word() == word;
        if is_next {
            self.at += 1;
        }
        is_next
    }

    pub fn require(&mut self, word: &str) -> Result<(), SyntaxError> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// Reads a path, and gives its names without their generic arguments. There is at least one.
    pub fn path(&mut self) -> Result<Vec<&'a str>, SyntaxError> {
        let mut names = vec![self.name()?];
        while self.word() == ":" && self.second_word() == ":" {
            self.at += 2;
            if self.word() == ANGLES.open {
                self.move_past(self.angles.closer(self.at), ANGLES)?;
            } else {
                names.push(self.name()?);
            }
        }
        Ok(names)
    }

    fn name(&mut self) -> Result<&'a str, SyntaxError> {
        match self.peek() {
            Some(token) if token.kind == Kind::Word => {
                self.at += 1;
                Ok(token.text.trim_start_matches("r#"))
            }
            _ => Err(self.expected(&misreading::a_name())),
        }
    }

    /// Moves past a method's name and its arguments, as in `collect::<Vec<_>>()`.
    pub fn skip_call(&mut self) -> Result<(), SyntaxError> {
        while self.peek().is_some() && !matches!(self.word(), "(" | ")") {
            self.at += 1;
        }
        let open = self.at;
        self.require("(")?;
        let closer = self.parentheses.closer(open);
        self.move_past(closer, PARENTHESES)
    }

    /// Without a `closer`, it is an error that the text ends before the `bracket` is closed.
    fn move_past(&mut self, closer: Option<usize>, bracket: Bracket) -> Result<(), SyntaxError> {
        self.at = closer.unwrap_or(self.tokens.len());
        self.require(bracket.close)
    }

    /// Moves past the quotation whose `{|` is next.
    pub fn quotation(&mut self) -> Result<Quotation<'a>, SyntaxError> {
        let bar = self.tokens[self.at + 1];
        let Some((inside, rest)) = self.text[bar.end()..].split_once("|}") else {
            return Err(self.error(self.at, misreading::message(&MisreadingKind::OpenQuotation)));
        };
        let end = self.text.len() - rest.len();
        // The inside is not Rust, and may have misled the lexer, so what follows is lexed again.
        // The `{` stays, for errors to point at.
        let mut tokens = self.tokens[..=self.at].to_vec();
        for token in tokens::lex(rest) {
            tokens.push(Token { start: end + token.start, ..token });
        }
        *self = Cursor::over(self.text, tokens, self.at + 1);
        Ok(Quotation { inside, end })
    }

    /// The error that `what` should be next.
    pub fn expected(&self, what: &str) -> SyntaxError {
        let found = self.peek().map(|token| format!("{:.QUOTED_CHARACTERS$}", token.text));
        self.error(self.at, misreading::expected(what, found.as_deref()))
    }

    /// An error about the token at `at`, or about the end of the text.
    pub fn error(&self, at: usize, message: impl Into<String>) -> SyntaxError {
        let end = self.text.len();
        let span = self.tokens.get(at).map_or(end..end, Token::bytes);
        SyntaxError { span, message: message.into() }
    }
}
