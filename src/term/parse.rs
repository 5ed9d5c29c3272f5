//! Reads a term. No text makes this panic or overflow the stack.

use std::ops::Range;
use std::str::FromStr;

use super::{MAX_DEPTH, MAX_SIZE, Term};

/// Why a text is not a term.
#[derive(Debug, Clone, PartialEq)]
pub struct SyntaxError {
    /// The bytes at fault.
    pub span: Range<usize>,
    /// What is wrong with them.
    pub message: String,
}

/// A [`SyntaxError`] before it is put into words.
#[derive(Debug)]
pub struct Misreading {
    /// The bytes at fault.
    pub span: Range<usize>,
    /// What is wrong with them.
    pub kind: MisreadingKind,
}

/// The ways in which a text fails to be a term.
#[derive(Debug)]
pub enum MisreadingKind {
    /// Nothing is `found` at the end of the text.
    Unexpected {
        wanted: Wanted,
        found: Option<char>,
    },
    UnknownName(String),
    BadNumber(String),
    BadCharacter,
    BadEscape,
    OpenString,
    OpenQuotation,
    /// It holds what the sheet's own parser said.
    BadQuotation(String),
    TooLarge,
    /// It holds the greatest depth that is allowed.
    TooDeep(usize),
}

/// What had to come next.
#[derive(Debug)]
pub enum Wanted {
    Term,
    End,
    Either(char, char),
}

/// The shorthands that a case file adds to the notation.
pub struct Scope<'a> {
    /// The term that a name stands for.
    pub define: &'a dyn Fn(&str) -> Option<Term>,
    /// The term that the inside of `{| ... |}` spells.
    pub quote: &'a dyn Fn(&str) -> Result<Term, String>,
}

impl Term {
    /// Reads a term that may use the shorthands of `scope`.
    pub fn parse_in(text: &str, scope: &Scope<'_>) -> Result<Term, SyntaxError> {
        Term::read_in(text, scope)
            .map_err(|bad| SyntaxError { span: bad.span, message: bad.kind.to_string() })
    }

    /// The same, with an error that can be worded in any language.
    pub fn read_in(text: &str, scope: &Scope<'_>) -> Result<Term, Misreading> {
        let mut parser = TermParser { text, scope, at: 0, depth: 0, size: 0 };
        let term = parser.term()?;
        if parser.peek().is_some() {
            return Err(parser.expected(Wanted::End));
        }
        // The term can be deeper than the parser went: it reads `A B` in one step, and a shorthand can
        // stand for any term. A small term cannot be too deep, so it is not measured.
        let may_be_too_deep = text.len() + parser.size > MAX_DEPTH;
        if may_be_too_deep && term.depth() > MAX_DEPTH {
            return Err(parser.too_deep(0));
        }
        Ok(term)
    }
}

impl FromStr for Term {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Term, SyntaxError> {
        let no_names = |_: &str| None;
        let no_quotations = |_: &str| Err("concrete syntax is not allowed here".to_owned());
        Term::parse_in(text, &Scope { define: &no_names, quote: &no_quotations })
    }
}

fn starts_a_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

struct TermParser<'a> {
    text: &'a str,
    scope: &'a Scope<'a>,
    /// The offset of the next byte to read.
    at: usize,
    /// How many terms are open around that byte.
    depth: usize,
    /// How many nodes were read so far.
    size: usize,
}

impl<'a> TermParser<'a> {
    fn term(&mut self) -> Result<Term, Misreading> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.too_deep(self.at));
        }
        let term = self.application();
        self.depth -= 1;
        term
    }

    /// A constructor with its fields, a function with its arguments, or else an atom.
    fn application(&mut self) -> Result<Term, Misreading> {
        if !self.peek().is_some_and(|c| c.is_alphabetic()) {
            return self.atom();
        }
        let start = self.at;
        let word = self.path();
        if !self.at_atom() {
            return self.named(start, word);
        }
        if word.starts_with(char::is_uppercase) { self.constructor(start, word) } else { self.call(word) }
    }

    /// A word, or the path of a function, such as `area::square`.
    fn path(&mut self) -> &'a str {
        let start = self.at;
        self.word();
        while self.rest().strip_prefix("::").is_some_and(|after| after.starts_with(starts_a_name)) {
            self.at += "::".len();
            self.word();
        }
        &self.text[start..self.at]
    }

    /// The fields that follow a constructor's name.
    fn constructor(&mut self, start: usize, name: &str) -> Result<Term, Misreading> {
        if self.peek() != Some('(') {
            let only_field = self.atom()?;
            return Ok(Term::ctor(name, vec![only_field]));
        }
        self.count_nodes(start, 1)?;
        let mut fields = self.sequence(',', ')')?;
        // `Some ()` has one field, which is `()`.
        if fields.is_empty() {
            fields = vec![Term::Tuple(Vec::new())];
        }
        Ok(Term::ctor(name, fields))
    }

    /// The arguments that follow a function's name.
    fn call(&mut self, name: &str) -> Result<Term, Misreading> {
        let mut arguments = Vec::new();
        while self.at_atom() {
            arguments.push(self.atom()?);
        }
        // `f ()` has no argument.
        if arguments == [Term::Tuple(Vec::new())] {
            arguments.clear();
        }
        Ok(Term::Call(name.to_owned(), arguments))
    }

    /// A term that can be an argument as it stands.
    fn atom(&mut self) -> Result<Term, Misreading> {
        let next = self.peek();
        let start = self.at;
        self.count_nodes(start, 1)?;
        match next {
            Some('(') => {
                let mut items = self.sequence(',', ')')?;
                if items.len() == 1 { Ok(items.remove(0)) } else { Ok(Term::Tuple(items)) }
            }
            Some('[') => self.sequence(';', ']').map(Term::List),
            Some('"') => self.string(),
            Some('{') if self.rest().starts_with("{|") => self.quotation(),
            Some('\'') => self.character(),
            Some('-' | '0'..='9') => self.number(),
            Some(c) if starts_a_name(c) => {
                let word = self.word();
                self.named(start, word)
            }
            _ => Err(self.expected(Wanted::Term)),
        }
    }

    /// What a word stands for when nothing follows it.
    fn named(&mut self, start: usize, word: &str) -> Result<Term, Misreading> {
        if word.starts_with(char::is_uppercase) {
            return Ok(Term::ctor(word, Vec::new()));
        }
        match word {
            "_" => Ok(Term::Any),
            "true" => Ok(Term::Bool(true)),
            "false" => Ok(Term::Bool(false)),
            _ => self.defined(start, word),
        }
    }

    /// A name of the scope, or else of a special float.
    fn defined(&mut self, start: usize, name: &str) -> Result<Term, Misreading> {
        if let Some(term) = (self.scope.define)(name) {
            self.count_nodes(start, term.size())?;
            return Ok(term);
        }
        match name {
            "nan" => Ok(Term::float(f64::NAN)),
            "infinity" => Ok(Term::float(f64::INFINITY)),
            "neg_infinity" => Ok(Term::float(f64::NEG_INFINITY)),
            _ => Err(Misreading {
                span: start..start + name.len(),
                kind: MisreadingKind::UnknownName(name.to_owned()),
            }),
        }
    }

    /// The terms from the opening bracket, which is next, up to `close`.
    fn sequence(&mut self, separator: char, close: char) -> Result<Vec<Term>, Misreading> {
        self.at += 1;
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(self.term()?);
            if !self.eat(separator) && self.peek() != Some(close) {
                return Err(self.expected(Wanted::Either(separator, close)));
            }
        }
        Ok(items)
    }

    fn number(&mut self) -> Result<Term, Misreading> {
        let start = self.at;
        let is_negative = self.eat('-');
        let mut word = self.word();
        // Most numbers are plain digits, and need no more work.
        if let Ok(magnitude) = word.parse()
            && !self.rest().starts_with('.')
        {
            return Ok(Term::integer(is_negative, magnitude));
        }
        while self.number_goes_on_after(word) {
            self.at += 1;
            word = self.word();
        }
        let written = &self.text[start..self.at];
        let digits = written.trim_start_matches('-').replace('_', "");
        if let Ok(magnitude) = digits.parse() {
            return Ok(Term::integer(is_negative, magnitude));
        }
        if digits.contains(['.', 'e', 'E'])
            && let Ok(magnitude) = digits.parse::<f64>()
        {
            let signed = if is_negative { -magnitude } else { magnitude };
            return Ok(Term::float(signed));
        }
        Err(self.error_since(start, MisreadingKind::BadNumber(written.to_owned())))
    }

    /// `1.5e-3` is three words, joined by a point and by the sign of the exponent.
    fn number_goes_on_after(&self, word: &str) -> bool {
        let at_sign_of_exponent = word.ends_with(['e', 'E']) && self.rest().starts_with(['-', '+']);
        at_sign_of_exponent || self.rest().starts_with('.')
    }

    fn character(&mut self) -> Result<Term, Misreading> {
        let start = self.at;
        self.at += 1;
        let inside = match self.take_char() {
            Some('\\') => Some(self.escape()?),
            other => other,
        };
        let closing = self.take_char();
        match (inside, closing) {
            (Some(c), Some('\'')) => Ok(Term::Char(c)),
            _ => Err(self.error_since(start, MisreadingKind::BadCharacter)),
        }
    }

    fn string(&mut self) -> Result<Term, Misreading> {
        let start = self.at;
        self.at += 1;
        let mut text = String::new();
        loop {
            let plain = self.rest().bytes().take_while(|byte| !matches!(byte, b'"' | b'\\')).count();
            text += &self.rest()[..plain];
            self.at += plain;
            match self.take_char() {
                Some('"') => return Ok(Term::Str(text)),
                Some(_backslash) => text.push(self.escape()?),
                None => return Err(self.error_since(start, MisreadingKind::OpenString)),
            }
        }
    }

    /// What follows a backslash, which was just read.
    fn escape(&mut self) -> Result<char, Misreading> {
        let start = self.at - 1;
        let escaped = match self.take_char() {
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('0') => Some('\0'),
            Some(c @ ('"' | '\'' | '\\')) => Some(c),
            Some('u') => self.unicode_escape(),
            _ => None,
        };
        escaped.ok_or_else(|| self.error_since(start, MisreadingKind::BadEscape))
    }

    /// The `{e9}` of `\u{e9}`.
    fn unicode_escape(&mut self) -> Option<char> {
        if self.take_char() != Some('{') {
            return None;
        }
        let code = u32::from_str_radix(self.word(), 16).ok()?;
        let c = char::from_u32(code)?;
        if self.take_char() != Some('}') {
            return None;
        }
        Some(c)
    }

    fn quotation(&mut self) -> Result<Term, Misreading> {
        let start = self.at;
        self.at += "{|".len();
        let Some((inside, _)) = self.rest().split_once("|}") else {
            return Err(self.error_since(start, MisreadingKind::OpenQuotation));
        };
        self.at += inside.len() + "|}".len();
        let quoted = (self.scope.quote)(inside.trim());
        let term = quoted.map_err(|why| self.error_since(start, MisreadingKind::BadQuotation(why)))?;
        self.count_nodes(start, term.size())?;
        Ok(term)
    }

    /// Counts more nodes. A short text can have too many, since definitions that use each other can
    /// double a term at every line.
    fn count_nodes(&mut self, start: usize, nodes: usize) -> Result<(), Misreading> {
        self.size += nodes;
        if self.size > MAX_SIZE {
            return Err(self.error_since(start, MisreadingKind::TooLarge));
        }
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Skips spaces, and gives the next character without taking it.
    fn peek(&mut self) -> Option<char> {
        // This loop is a shortcut for ASCII, since most of a program's time goes into reading its calls.
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' => self.at += 1,
                byte if byte.is_ascii_graphic() => return Some(byte.into()),
                _ => break,
            }
        }
        // Any other white space, such as a line end, is skipped here.
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    /// Takes the next character, even a space.
    fn take_char(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    /// Takes `c` if it comes next, and says whether it did.
    fn eat(&mut self, c: char) -> bool {
        if self.peek() != Some(c) {
            return false;
        }
        self.at += c.len_utf8();
        true
    }

    fn at_atom(&mut self) -> bool {
        match self.peek() {
            Some('_' | '(' | '[' | '{' | '"' | '\'' | '-') => true,
            Some(c) => c.is_alphanumeric(),
            None => false,
        }
    }

    /// Takes all the letters, digits, `_` and `'` that come next.
    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        // Bytes are quicker to look at than characters.
        let ascii = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let ends_word = |c: char| !c.is_alphanumeric() && c != '_' && c != '\'';
        let length = match rest[ascii..].find(ends_word) {
            Some(more) => ascii + more,
            None => rest.len(),
        };
        self.at += length;
        &rest[..length]
    }

    fn error_since(&self, start: usize, kind: MisreadingKind) -> Misreading {
        Misreading { span: start..self.at, kind }
    }

    fn too_deep(&self, start: usize) -> Misreading {
        self.error_since(start, MisreadingKind::TooDeep(MAX_DEPTH))
    }

    fn expected(&mut self, wanted: Wanted) -> Misreading {
        let start = self.at;
        let found = self.take_char();
        self.error_since(start, MisreadingKind::Unexpected { wanted, found })
    }
}
