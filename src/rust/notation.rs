//! Reads a Rust literal as a term, so that the two sides of an `assert_eq!` can be pasted into a case.
//!
//! What only changes how a value is held, such as `&`, `Box::new` or `.to_string()`, is read past.

use super::tokens::{self, Kind, Token};
use crate::sheet::value::FIELD;
use crate::term::{MAX_DEPTH, MAX_SIZE, Scope, SyntaxError, Term};

/// Methods and associated functions that give back the data that they get.
const CONVERSIONS: [&str; 17] = [
    "to_string",
    "to_owned",
    "to_vec",
    "into",
    "from",
    "from_iter",
    "new",
    "clone",
    "cloned",
    "copied",
    "iter",
    "into_iter",
    "collect",
    "as_str",
    "as_slice",
    "as_ref",
    "Borrowed",
];

pub fn read(text: &str, scope: &Scope<'_>) -> Result<Term, SyntaxError> {
    let mut parser = Parser { text, tokens: tokens::lex(text), at: 0, depth: 0, size: 0, scope };
    let term = parser.term()?;
    if parser.at < parser.tokens.len() { Err(parser.expected("the end of the term")) } else { Ok(term) }
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    at: usize,
    depth: usize,
    size: usize,
    scope: &'a Scope<'a>,
}

type Parsed<T> = Result<T, SyntaxError>;

impl<'a> Parser<'a> {
    fn term(&mut self) -> Parsed<Term> {
        self.depth += 1;
        // `Some(Some(…))` is two levels of the term that is sent.
        if self.depth > MAX_DEPTH / 2 {
            return Err(self.error(self.at, format!("the term is nested more than {} deep", MAX_DEPTH / 2)));
        }
        while self.eat("&") {}
        let term = self.atom()?;
        while self.word(0) == "." && self.word(1) != "." {
            self.at += 1;
            // `.map(String::from)` converts too.
            let is_map = self.word(0) == "map"
                && self.tokens[self.at..]
                    .iter()
                    .take_while(|token| token.text != ")")
                    .last()
                    .is_some_and(|last| CONVERSIONS.contains(&last.text));
            if !CONVERSIONS.contains(&self.word(0)) && !is_map {
                return Err(
                    self.error(self.at, "only literals can be read, and this is a computation".to_owned())
                );
            }
            self.skip_past("(", ")")?;
        }
        if self.eat("as") {
            self.path()?;
        }
        self.depth -= 1;
        Ok(term)
    }

    fn atom(&mut self) -> Parsed<Term> {
        let start = self.at;
        let Some(&token) = self.tokens.get(start) else { return Err(self.expected("a term")) };
        if token.kind == Kind::Word {
            return self.named();
        }
        self.at += 1;
        match token.text {
            "-" => match self.term()? {
                Term::Float(bits) => Ok(Term::float(-f64::from_bits(bits))),
                other => other
                    .as_integer()
                    .map(|(is_negative, n)| Term::integer(!is_negative, n))
                    .ok_or_else(|| self.error(start, "only a number has a sign".to_owned())),
            },
            "(" => Ok(<[Term; 1]>::try_from(self.sequence(")", Parser::term)?)
                .map_or_else(Term::Tuple, |[only]| only)),
            "[" => self.list("]"),
            "{" if self.word(0) == "|" => self.quotation(token.start),
            "{" => self.sequence("}", Parser::entry).map(Term::List),
            _ if token.kind == Kind::Literal => literal(token.text)
                .ok_or_else(|| self.error(start, format!("cannot read the literal {}", token.text))),
            _ => {
                self.at = start;
                Err(self.expected("a term"))
            }
        }
    }

    fn named(&mut self) -> Parsed<Term> {
        let start = self.at;
        let path = self.path()?;
        let (name, owner) = (path[path.len() - 1], path.len().checked_sub(2).map(|before| path[before]));
        if self.eat("!") {
            let close = if self.eat("(") { ")" } else { self.require("[").map(|()| "]")? };
            return self.list(close);
        }
        if self.eat("{") {
            return Ok(Term::Ctor(name.to_owned(), self.sequence("}", Parser::field)?));
        }
        if !self.eat("(") {
            let defined = (self.scope.define)(name).filter(|_| owner.is_none());
            return match (name, defined.or_else(|| constant(owner?, name))) {
                ("_", _) => Ok(Term::Any),
                ("true" | "false", _) => Ok(Term::Bool(name == "true")),
                (_, Some(term)) => self.grow(start, term.size()).map(|()| term),
                _ if owner.is_some() || !name.starts_with(char::is_lowercase) => {
                    Ok(Term::ctor(name, Vec::new()))
                }
                _ => Err(self.error(start, format!("unknown name `{name}`"))),
            };
        }
        let rest = |parser: &mut Self| {
            if parser.eat(".") { parser.require(".").map(|()| Term::Any) } else { parser.term() }
        };
        let mut parts = self.sequence(")", rest)?;
        Ok(match (owner, parts.len()) {
            (Some(_), 0) if matches!(name, "new" | "default") => Term::List(parts),
            (Some(_), 1) if CONVERSIONS.contains(&name) || owner == Some("Cow") => parts.remove(0),
            _ if name.starts_with(char::is_uppercase) => Term::Ctor(name.to_owned(), parts),
            _ => Term::Call(name.to_owned(), parts),
        })
    }

    /// The names of a path, without its generic arguments.
    fn path(&mut self) -> Parsed<Vec<&'a str>> {
        let mut names = Vec::new();
        loop {
            match self.tokens.get(self.at) {
                Some(token) if token.text == "<" && !names.is_empty() => self.skip_past("<", ">")?,
                Some(token) if token.kind == Kind::Word => {
                    names.push(token.text.trim_start_matches("r#"));
                    self.at += 1;
                }
                _ => return Err(self.expected("a name")),
            }
            if [self.word(0), self.word(1)] != [":", ":"] {
                return Ok(names);
            }
            self.at += 2;
        }
    }

    /// `a, b` or `a; 3`
    fn list(&mut self, close: &str) -> Parsed<Term> {
        let (start, size) = (self.at, self.size);
        if self.eat(close) {
            return Ok(Term::List(Vec::new()));
        }
        let first = self.term()?;
        if self.eat(";") {
            let Term::Int(length @ 0..) = self.term()? else {
                return Err(self.error(start, "expected a length after `;`".to_owned()));
            };
            self.size = size;
            self.grow(start, first.size().saturating_mul(length as usize))?;
            return self.require(close).map(|()| Term::List(vec![first; length as usize]));
        }
        if self.word(0) != close {
            self.require(",")?;
        }
        Ok(Term::List([vec![first], self.sequence(close, Parser::term)?].concat()))
    }

    /// An item of a set, or `key: value`.
    fn entry(&mut self) -> Parsed<Term> {
        let key = self.term()?;
        if self.eat(":") { Ok(Term::Tuple(vec![key, self.term()?])) } else { Ok(key) }
    }

    /// `name: value`, or `..`
    fn field(&mut self) -> Parsed<Term> {
        if self.eat(".") {
            return self.require(".").map(|()| Term::Ctor(FIELD.to_owned(), vec![Term::Any]));
        }
        let name = self.path()?[0];
        self.require(":")?;
        Ok(Term::Ctor(format!("{FIELD}{name}"), vec![self.term()?]))
    }

    /// What follows a quotation is lexed again, since its inside is not Rust.
    fn quotation(&mut self, offset: usize) -> Parsed<Term> {
        let start = self.at - 1;
        let inside = self.text[self.tokens[self.at].end()..].split_once("|}");
        let (inside, rest) = inside.ok_or_else(|| self.error(start, "this `{|` has no `|}`".to_owned()))?;
        let end = self.text.len() - rest.len();
        let term = (self.scope.quote)(inside.trim())
            .map_err(|message| SyntaxError { span: offset..end, message })?;
        self.tokens.truncate(self.at);
        self.tokens
            .extend(tokens::lex(rest).into_iter().map(|token| Token { start: token.start + end, ..token }));
        self.grow(start, term.size()).map(|()| term)
    }

    fn sequence(&mut self, close: &str, item: impl Fn(&mut Self) -> Parsed<Term>) -> Parsed<Vec<Term>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && self.word(0) != close {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn skip_past(&mut self, open: &str, close: &str) -> Parsed<()> {
        let mut depth = 0;
        while self.at < self.tokens.len() {
            let word = self.word(0);
            self.at += 1;
            depth += i32::from(word == open) - i32::from(word == close);
            if word == close && depth == 0 {
                return Ok(());
            }
        }
        Err(self.expected(&format!("`{close}`")))
    }

    fn grow(&mut self, start: usize, nodes: usize) -> Parsed<()> {
        self.size = self.size.saturating_add(nodes);
        if self.size > MAX_SIZE {
            Err(self.error(start, format!("the term has more than {MAX_SIZE} nodes")))
        } else {
            Ok(())
        }
    }

    fn word(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.at + ahead).map_or("", |token| token.text)
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_there = self.word(0) == word;
        self.at += usize::from(is_there);
        is_there
    }

    fn require(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn expected(&self, what: &str) -> SyntaxError {
        let found =
            self.tokens.get(self.at).map_or("the end".to_owned(), |token| format!("`{:.40}`", token.text));
        self.error(self.at, format!("expected {what}, found {found}"))
    }

    fn error(&self, at: usize, message: String) -> SyntaxError {
        let span =
            self.tokens.get(at).map_or(self.text.len()..self.text.len(), |token| token.start..token.end());
        SyntaxError { span, message }
    }
}

/// Such as `u64::MAX`.
fn constant(owner: &str, name: &str) -> Option<Term> {
    let bits = if owner.ends_with("size") {
        64
    } else {
        owner.get(1..)?.parse().ok().filter(|bits| (8..=128).contains(bits))?
    };
    let (least, greatest) =
        crate::sheet::signature::Type::Int { bits, is_signed: owner.starts_with('i') }.bounds();
    let largest = if bits == 32 { f32::MAX.into() } else { f64::MAX };
    Some(match (owner.chars().next()?, name) {
        ('i' | 'u', "MIN") => Term::integer(true, least),
        ('i' | 'u', "MAX") => Term::integer(false, greatest),
        ('f', "MIN") => Term::float(-largest),
        ('f', "MAX") => Term::float(largest),
        ('f', "NAN") => Term::float(f64::NAN),
        ('f', "INFINITY") => Term::float(f64::INFINITY),
        ('f', "NEG_INFINITY") => Term::float(f64::NEG_INFINITY),
        _ => return None,
    })
}

/// The value of one literal token.
pub fn literal(token: &str) -> Option<Term> {
    if token.starts_with(|c: char| c.is_ascii_digit()) {
        return number(&token.replace('_', ""));
    }
    let (prefix, quoted) = token.split_at(token.find(['"', '\''])?);
    let inside = quoted.trim_end_matches('#').get(1..)?.strip_suffix(&quoted[..1])?;
    let text = if prefix.contains('r') { inside.to_owned() } else { unescape(inside)? };
    let mut items = text
        .chars()
        .map(|c| if prefix.starts_with('b') { Term::Int(u32::from(c).into()) } else { Term::Char(c) });
    match (quoted.starts_with('"'), prefix.starts_with('b')) {
        (true, true) => Some(Term::List(items.collect())),
        (true, false) => Some(Term::Str(text)),
        (false, _) => items.next().filter(|_| items.next().is_none()),
    }
}

fn number(digits: &str) -> Option<Term> {
    let radix = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|(prefix, _)| digits.starts_with(prefix));
    if let Some((_, radix)) = radix {
        return u128::from_str_radix(digits[2..].split(['i', 'u']).next()?, radix)
            .ok()
            .map(|n| Term::integer(false, n));
    }
    let bare = digits.split(['i', 'u', 'f']).next()?;
    match digits.contains(['.', 'f']) || bare.contains(['e', 'E']) {
        true => bare.parse().ok().map(Term::float),
        false => bare.parse().ok().map(|n| Term::integer(false, n)),
    }
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let code = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        let (c, length) = match after.chars().next()? {
            '\n' => (None, after.len() - after.trim_start().len()),
            'x' => (Some(code(after.get(1..3)?)?), 3),
            'u' => after.find('}').and_then(|end| Some((Some(code(after.get(2..end)?)?), end + 1)))?,
            c => (Some("\n\r\t\0\\'\"".chars().nth("nrt0\\'\"".find(c)?)?), 1),
        };
        text.extend(c);
        rest = &after[length..];
    }
    Some(text + rest)
}
