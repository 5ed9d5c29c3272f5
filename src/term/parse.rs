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
        let mut parser = Parser { text, scope, at: 0, depth: 0, size: 0 };
        let term = parser.term()?;
        if parser.peek().is_some() {
            return Err(parser.expected("the end of the term"));
        }
        // `A B` is two levels for one turn of the parser.
        if text.len() + parser.size > MAX_DEPTH && term.depth() > MAX_DEPTH {
            return Err(parser.too_deep(0));
        }
        Ok(term)
    }
}

impl FromStr for Term {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Term, SyntaxError> {
        let quote = &|_: &str| Err("concrete syntax is not allowed here".to_owned());
        Term::parse_in(text, &Scope { define: &|_| None, quote })
    }
}

struct Parser<'a> {
    text: &'a str,
    scope: &'a Scope<'a>,
    at: usize,
    depth: usize,
    size: usize,
}

type Parsed<T> = Result<T, SyntaxError>;

impl<'a> Parser<'a> {
    fn term(&mut self) -> Parsed<Term> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.too_deep(self.at));
        }
        let term = self.application();
        self.depth -= 1;
        term
    }

    fn application(&mut self) -> Parsed<Term> {
        if !self.peek().is_some_and(|c| c.is_alphabetic()) {
            return self.atom();
        }
        let start = self.at;
        let word = self.word();
        if !self.at_atom() {
            return self.named(start, word);
        }
        if word.starts_with(char::is_uppercase) && self.peek() == Some('(') {
            self.grow(start, 1)?;
            let fields = self.sequence(',', ')')?;
            return Ok(Term::ctor(word, if fields.is_empty() { vec![Term::Tuple(fields)] } else { fields }));
        } else if word.starts_with(char::is_uppercase) {
            return Ok(Term::ctor(word, vec![self.atom()?]));
        }
        let mut arguments = Vec::new();
        while self.at_atom() {
            arguments.push(self.atom()?);
        }
        if matches!(&arguments[..], [Term::Tuple(unit)] if unit.is_empty()) {
            arguments.clear();
        }
        Ok(Term::Call(word.to_owned(), arguments))
    }

    fn atom(&mut self) -> Parsed<Term> {
        let next = self.peek();
        let start = self.at;
        self.grow(start, 1)?;
        match next {
            Some('(') => {
                let items = self.sequence(',', ')')?;
                Ok(<[Term; 1]>::try_from(items).map_or_else(Term::Tuple, |[only]| only))
            }
            Some('[') => self.sequence(';', ']').map(Term::List),
            Some('"') => self.string(),
            Some('{') if self.rest().starts_with("{|") => self.quotation(),
            Some('\'') => self.character(),
            Some('-' | '0'..='9') => self.number(),
            Some(c) if c.is_alphabetic() || c == '_' => {
                let word = self.word();
                self.named(start, word)
            }
            _ => Err(self.expected("a term")),
        }
    }

    fn named(&mut self, start: usize, word: &str) -> Parsed<Term> {
        match word {
            "_" => Ok(Term::Any),
            "true" | "false" => Ok(Term::Bool(word == "true")),
            _ if word.starts_with(char::is_uppercase) => Ok(Term::ctor(word, Vec::new())),
            _ => match (self.scope.define)(word) {
                Some(term) => self.grow(start, term.size()).map(|()| term),
                None if word == "nan" => Ok(Term::float(f64::NAN)),
                None if word == "infinity" => Ok(Term::float(f64::INFINITY)),
                None if word == "neg_infinity" => Ok(Term::float(f64::NEG_INFINITY)),
                None => Err(SyntaxError {
                    span: start..start + word.len(),
                    message: format!("unknown name `{word}`"),
                }),
            },
        }
    }

    fn sequence(&mut self, separator: char, close: char) -> Parsed<Vec<Term>> {
        self.at += 1;
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(self.term()?);
            if !self.eat(separator) && self.peek() != Some(close) {
                return Err(self.expected(&format!("`{separator}` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn number(&mut self) -> Parsed<Term> {
        let start = self.at;
        let is_negative = self.eat('-');
        let mut word = self.word();
        if let (Ok(n), false) = (word.parse(), self.rest().starts_with('.')) {
            return Ok(Term::integer(is_negative, n));
        }
        while self.rest().starts_with('.')
            || word.ends_with(['e', 'E']) && self.rest().starts_with(['-', '+'])
        {
            self.at += 1;
            word = self.word();
        }
        let written = &self.text[start..self.at];
        let digits = written.trim_start_matches('-').replace('_', "");
        let float = digits.parse::<f64>().ok().filter(|_| digits.contains(['.', 'e', 'E']));
        let float = float.map(|x| Term::float(if is_negative { -x } else { x }));
        let number = digits.parse().ok().map(|n| Term::integer(is_negative, n)).or(float);
        number.ok_or_else(|| self.since(start, format!("`{written}` is not a number of at most 128 bits")))
    }

    fn character(&mut self) -> Parsed<Term> {
        let start = self.at;
        self.at += 1;
        let c = match self.bump() {
            Some('\\') => Some(self.escape()?),
            other => other,
        };
        let closed = c.filter(|_| self.bump() == Some('\''));
        closed.map(Term::Char).ok_or_else(|| self.since(start, "expected one character between `'`s".into()))
    }

    fn string(&mut self) -> Parsed<Term> {
        let start = self.at;
        self.at += 1;
        let mut text = String::new();
        loop {
            let plain = self.rest().bytes().take_while(|byte| !matches!(byte, b'"' | b'\\')).count();
            text += &self.rest()[..plain];
            self.at += plain;
            match self.bump() {
                Some('"') => return Ok(Term::Str(text)),
                Some(_) => text.push(self.escape()?),
                None => return Err(self.since(start, "this string is never closed".into())),
            }
        }
    }

    fn escape(&mut self) -> Parsed<char> {
        let start = self.at - 1;
        let escaped = match self.bump() {
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('0') => Some('\0'),
            Some(c @ ('"' | '\'' | '\\')) => Some(c),
            Some('u') if self.bump() == Some('{') => {
                let code = u32::from_str_radix(self.word(), 16).ok();
                code.and_then(char::from_u32).filter(|_| self.bump() == Some('}'))
            }
            _ => None,
        };
        escaped.ok_or_else(|| self.since(start, "unknown escape in a string".into()))
    }

    fn quotation(&mut self) -> Parsed<Term> {
        let start = self.at;
        self.at += 2;
        let Some((inside, _)) = self.rest().split_once("|}") else {
            return Err(self.since(start, "this `{|` has no `|}`".into()));
        };
        self.at += inside.len() + 2;
        let term = (self.scope.quote)(inside.trim()).map_err(|why| self.since(start, why))?;
        self.grow(start, term.size()).map(|()| term)
    }

    /// Definitions that use each other can double a term at every line.
    fn grow(&mut self, start: usize, nodes: usize) -> Parsed<()> {
        self.size += nodes;
        if self.size > MAX_SIZE {
            return Err(self.since(start, format!("the term has more than {MAX_SIZE} nodes")));
        }
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character that is not a space.
    fn peek(&mut self) -> Option<char> {
        // Most of a program's time goes into reading its calls, which are ASCII.
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' => self.at += 1,
                byte if byte.is_ascii_graphic() => return Some(byte.into()),
                _ => break,
            }
        }
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    fn bump(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    fn eat(&mut self, c: char) -> bool {
        self.peek() == Some(c) && self.bump().is_some()
    }

    fn at_atom(&mut self) -> bool {
        self.peek()
            .is_some_and(|c| matches!(c, '_' | '(' | '[' | '{' | '"' | '\'' | '-') || c.is_alphanumeric())
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let ascii = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let end = rest[ascii..].find(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
        let word = &rest[..end.map_or(rest.len(), |end| ascii + end)];
        self.at += word.len();
        word
    }

    fn since(&self, start: usize, message: String) -> SyntaxError {
        SyntaxError { span: start..self.at, message }
    }

    fn too_deep(&self, start: usize) -> SyntaxError {
        self.since(start, format!("the term is nested more than {MAX_DEPTH} deep"))
    }

    fn expected(&mut self, what: &str) -> SyntaxError {
        let start = self.at;
        let found = self.bump().map_or("the end".to_owned(), |c| format!("`{c}`"));
        self.since(start, format!("expected {what}, found {found}"))
    }
}
