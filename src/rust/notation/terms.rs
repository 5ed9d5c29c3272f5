//! The grammar of a term in Rust's notation. Each method reads one form, and moves past it.

use super::cursor::Cursor;
use super::literals::{constant, literal};
use crate::rust::tokens::{Kind, Token};
use crate::sheet::misreading::{self, name_of};
use crate::sheet::value::FIELD;
use crate::term::{MAX_DEPTH, MAX_SIZE, MisreadingKind, Scope, SyntaxError, Term, Wanted};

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
/// The types whose names look like a module's.
const PRIMITIVES: [&str; 17] = [
    "bool", "char", "str", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];
/// One level of what is written may become two levels of the term that is sent.
const MAX_NESTING: usize = MAX_DEPTH / 2;

pub fn read(text: &str, scope: &Scope<'_>) -> Result<Term, SyntaxError> {
    let mut reader = RustReader { cursor: Cursor::new(text), scope, depth: 0, size: 0 };
    let term = reader.term()?;
    if reader.cursor.peek().is_some() {
        return Err(reader.cursor.expected(&name_of(&Wanted::End)));
    }
    Ok(term)
}

struct RustReader<'a> {
    cursor: Cursor<'a>,
    scope: &'a Scope<'a>,
    /// How many terms are open around the cursor.
    depth: usize,
    /// How many nodes have come from shorthands, which make a large term out of a short text.
    size: usize,
}

/// The end of a path: in `std::u64::MAX`, the name is `MAX` and its owner is `u64`.
#[derive(Clone, Copy)]
struct PathEnd<'a> {
    owner: Option<&'a str>,
    name: &'a str,
}

impl PathEnd<'_> {
    /// It is so for `area::square` and `text::from`, but not for `String::from`, `u8::from` or `shape::Square`.
    fn is_function_of_a_module(self) -> bool {
        let Some(owner) = self.owner else { return false };
        let is_conversion = PRIMITIVES.contains(&owner) && CONVERSIONS.contains(&self.name);
        let is_of_a_type = owner.starts_with(char::is_uppercase) || is_conversion;
        !is_of_a_type && !self.name.starts_with(char::is_uppercase)
    }
}

impl RustReader<'_> {
    /// A value, with any `&` before it and any conversion after it.
    fn term(&mut self) -> Result<Term, SyntaxError> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = misreading::message(&MisreadingKind::TooDeep(MAX_NESTING));
            return Err(self.cursor.error(self.cursor.at, message));
        }
        while self.cursor.eat("&") {}
        let term = self.value()?;
        self.skip_conversions()?;
        self.depth -= 1;
        Ok(term)
    }

    /// `.iter().collect()`, or `as u8`
    fn skip_conversions(&mut self) -> Result<(), SyntaxError> {
        // Two dots start no method.
        while self.cursor.word() == "." && self.cursor.second_word() != "." {
            self.cursor.require(".")?;
            if !self.is_at_conversion() {
                let message = misreading::not_a_literal();
                return Err(self.cursor.error(self.cursor.at, message));
            }
            self.cursor.skip_call()?;
        }
        if self.cursor.eat("as") {
            self.cursor.path()?;
        }
        Ok(())
    }

    fn is_at_conversion(&self) -> bool {
        let method = self.cursor.word();
        if method != "map" {
            return CONVERSIONS.contains(&method);
        }
        // `map(String::from)` converts too. The word before its `)` tells.
        let call = self.cursor.rest().iter().take_while(|token| token.text != ")");
        call.last().is_some_and(|last| CONVERSIONS.contains(&last.text))
    }

    fn value(&mut self) -> Result<Term, SyntaxError> {
        let Some(token) = self.cursor.peek() else {
            return Err(self.cursor.expected(&name_of(&Wanted::Term)));
        };
        match (token.kind, token.text) {
            (Kind::Word, _) => self.named(),
            (Kind::Literal, text) => self.literal(text),
            (_, "-") => self.negative(),
            (_, "(") => self.tuple(),
            (_, "[") => self.list("[", "]"),
            (_, "{") if self.cursor.second_word() == "|" => self.quotation(token),
            (_, "{") => self.sequence("{", Self::entry, "}").map(Term::List),
            _ => Err(self.cursor.expected(&name_of(&Wanted::Term))),
        }
    }

    fn literal(&mut self, text: &str) -> Result<Term, SyntaxError> {
        let Some(term) = literal(text) else {
            let message = misreading::bad_literal(text);
            return Err(self.cursor.error(self.cursor.at, message));
        };
        self.cursor.at += 1;
        Ok(term)
    }

    /// `-3`
    fn negative(&mut self) -> Result<Term, SyntaxError> {
        let sign = self.cursor.at;
        self.cursor.require("-")?;
        let number = self.term()?;
        if let Term::Float(bits) = number {
            return Ok(Term::float(-f64::from_bits(bits)));
        }
        match number.as_integer() {
            Some((is_negative, magnitude)) => Ok(Term::integer(!is_negative, magnitude)),
            None => Err(self.cursor.error(sign, misreading::misplaced_sign())),
        }
    }

    /// `(a, b)`. One term in parentheses is that term.
    fn tuple(&mut self) -> Result<Term, SyntaxError> {
        let mut parts = self.sequence("(", Self::term, ")")?;
        if parts.len() == 1 { Ok(parts.remove(0)) } else { Ok(Term::Tuple(parts)) }
    }

    /// What starts with a path: `vec![a]`, `Point { x: a }`, `Some(a)` or `None`.
    fn named(&mut self) -> Result<Term, SyntaxError> {
        let start = self.cursor.at;
        let mut names = self.cursor.path()?;
        let whole_path = names.join("::");
        let name = names.pop().expect("a path has a name");
        let path = PathEnd { owner: names.pop(), name };
        match self.cursor.word() {
            "!" => {
                self.cursor.require("!")?;
                if self.cursor.word() == "(" { self.list("(", ")") } else { self.list("[", "]") }
            }
            "{" => {
                let fields = self.sequence("{", Self::field, "}")?;
                Ok(Term::Ctor(name.to_owned(), fields))
            }
            "(" => {
                let arguments = self.sequence("(", Self::argument, ")")?;
                if self.depth == 1 && path.is_function_of_a_module() {
                    return Ok(Term::Call(whole_path, arguments));
                }
                Ok(applied(path, arguments))
            }
            _ => self.bare_name(path, start),
        }
    }

    /// `_`, `true`, a name that the case file defines, `u64::MAX` or `None`. Its first token was at `start`.
    fn bare_name(&mut self, path: PathEnd<'_>, start: usize) -> Result<Term, SyntaxError> {
        let PathEnd { owner, name } = path;
        match name {
            "_" => return Ok(Term::Any),
            "true" | "false" => return Ok(Term::Bool(name == "true")),
            _ => {}
        }
        let known = match owner {
            Some(owner) => constant(owner, name),
            None => (self.scope.define)(name),
        };
        if let Some(term) = known {
            self.grow(start, term.size())?;
            return Ok(term);
        }
        if owner.is_none() && name.starts_with(char::is_lowercase) {
            let message = misreading::message(&MisreadingKind::UnknownName(name.to_owned()));
            return Err(self.cursor.error(start, message));
        }
        Ok(Term::ctor(name, Vec::new()))
    }

    /// `[a, b]` or `[a; 3]`
    fn list(&mut self, open: &str, close: &str) -> Result<Term, SyntaxError> {
        self.cursor.require(open)?;
        if self.cursor.eat(close) {
            return Ok(Term::List(Vec::new()));
        }
        let start = self.cursor.at;
        let size_before = self.size;
        let first = self.term()?;
        if self.cursor.eat(";") {
            let length = self.length(start)?;
            // The first item is one of the copies, and is not counted twice.
            self.size = size_before;
            self.grow(start, first.size().saturating_mul(length))?;
            self.cursor.require(close)?;
            return Ok(Term::List(vec![first; length]));
        }
        if self.cursor.word() != close {
            self.cursor.require(",")?;
        }
        let mut items = vec![first];
        items.extend(self.rest_of_sequence(Self::term, close)?);
        Ok(Term::List(items))
    }

    /// The `3` of `[a; 3]`. An error points at `item`, the place of the `a`.
    fn length(&mut self, item: usize) -> Result<usize, SyntaxError> {
        match self.term()? {
            Term::Int(length) if length >= 0 => Ok(length as usize),
            _ => Err(self.cursor.error(item, misreading::missing_length())),
        }
    }

    /// An item of a set, or `key: value`.
    fn entry(&mut self) -> Result<Term, SyntaxError> {
        let key = self.term()?;
        if !self.cursor.eat(":") {
            return Ok(key);
        }
        let value = self.term()?;
        Ok(Term::Tuple(vec![key, value]))
    }

    /// `name: value`, or `..`
    fn field(&mut self) -> Result<Term, SyntaxError> {
        if self.cursor.eat(".") {
            self.cursor.require(".")?;
            return Ok(Term::Ctor(FIELD.to_owned(), vec![Term::Any]));
        }
        let name = self.cursor.path()?[0];
        self.cursor.require(":")?;
        let value = self.term()?;
        Ok(Term::Ctor(format!("{FIELD}{name}"), vec![value]))
    }

    /// A term, or `..`
    fn argument(&mut self) -> Result<Term, SyntaxError> {
        if self.cursor.eat(".") {
            self.cursor.require(".")?;
            return Ok(Term::Any);
        }
        self.term()
    }

    /// `{| 1 + 2 |}`, which starts with `brace` and is in the sheet's own syntax.
    fn quotation(&mut self, brace: Token<'_>) -> Result<Term, SyntaxError> {
        let start = self.cursor.at;
        let quotation = self.cursor.quotation()?;
        let span = brace.start..quotation.end;
        let quoted = (self.scope.quote)(quotation.inside.trim());
        let term = quoted.map_err(|why| SyntaxError { span, message: misreading::in_quotation(&why) })?;
        self.grow(start, term.size())?;
        Ok(term)
    }

    /// What lies between `open` and `close`, with commas. `read_item` reads each part.
    fn sequence(
        &mut self,
        open: &str,
        read_item: fn(&mut Self) -> Result<Term, SyntaxError>,
        close: &str,
    ) -> Result<Vec<Term>, SyntaxError> {
        self.cursor.require(open)?;
        self.rest_of_sequence(read_item, close)
    }

    fn rest_of_sequence(
        &mut self,
        read_item: fn(&mut Self) -> Result<Term, SyntaxError>,
        close: &str,
    ) -> Result<Vec<Term>, SyntaxError> {
        let mut items = Vec::new();
        while !self.cursor.eat(close) {
            items.push(read_item(self)?);
            let has_comma = self.cursor.eat(",");
            if !has_comma && self.cursor.word() != close {
                return Err(self.cursor.expected(&misreading::comma_or(close)));
            }
        }
        Ok(items)
    }

    /// Counts the `nodes` of the shorthand at `start`.
    fn grow(&mut self, start: usize, nodes: usize) -> Result<(), SyntaxError> {
        self.size = self.size.saturating_add(nodes);
        if self.size > MAX_SIZE {
            return Err(self.cursor.error(start, misreading::message(&MisreadingKind::TooLarge)));
        }
        Ok(())
    }
}

/// What `path(arguments)` stands for.
fn applied(path: PathEnd<'_>, mut arguments: Vec<Term>) -> Term {
    let PathEnd { owner, name } = path;
    if let Some(owner) = owner {
        // `Vec::new()` is an empty collection.
        if arguments.is_empty() && matches!(name, "new" | "default") {
            return Term::List(Vec::new());
        }
        // `Box::new(a)` is `a`.
        let converts = CONVERSIONS.contains(&name) || owner == "Cow";
        if converts && arguments.len() == 1 {
            return arguments.remove(0);
        }
    }
    if name.starts_with(char::is_uppercase) {
        Term::Ctor(name.to_owned(), arguments)
    } else {
        Term::Call(name.to_owned(), arguments)
    }
}
