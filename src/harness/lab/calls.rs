//! What a student means by what they give to `cargo lab try`.

use super::arguments::{GivenArguments, empty};
use super::pasted;
use super::reader::ExampleReader;
use crate::error::{Error, Result};
use crate::report::wording::{lab, prompt as words};
use crate::sheet::signature::{Constructor, Type};
use crate::sheet::{Style, misreading};
use crate::term::Term;

/// It parts the context of a judgement from its subject.
const TURNSTILE: char = '⊢';

pub enum Meaning {
    /// Printed calls. There is at least one.
    Calls(Vec<String>),
    /// A value that no function takes alone, in the sheet's notation.
    Value(String),
}

impl<'a> ExampleReader<'a> {
    /// If `pasted` is a definition, its name is known from then on.
    pub fn meaning(&mut self, pasted: &str) -> Result<Meaning> {
        if self.sheet.signature.functions.is_empty() {
            return Err(Error::new(lab::nothing_to_call()));
        }
        let mut errors = Vec::new();
        for text in pasted::readings(pasted) {
            match self.meaning_of_plain(&text) {
                Ok(meaning) => return Ok(meaning),
                Err(error) => errors.push(error),
            }
        }
        Err(errors.remove(0))
    }

    fn meaning_of_plain(&mut self, text: &str) -> Result<Meaning> {
        let not_a_call = match self.whole_call(text) {
            Ok(call) => return Ok(Meaning::Calls(vec![call.to_string()])),
            Err(error) => error,
        };
        if let Ok(function) = self.sheet.signature.constructor(first_word(text), &Type::Call) {
            return self.partial_call(function, text, not_a_call);
        }
        if let Some((context, subject)) = text.split_once(TURNSTILE)
            && let Some(calls) = self.judgement(context.trim(), subject.trim())
        {
            return Ok(Meaning::Calls(calls));
        }
        if let Some((name, term)) = self.definition(text) {
            self.names.insert(name.to_owned(), term.clone());
            return self.meaning_of_term(&term, text);
        }
        self.meaning_of_expression(text, not_a_call)
    }

    /// The error is that of the sheet's own style.
    fn whole_call(&self, text: &str) -> Result<Term> {
        let [own, other] = self.styles();
        self.call(text, own).or_else(|error| self.call(text, other).map_err(|_| error))
    }

    /// `eval_all {| 1 + 2 |}`, or a function's name alone.
    fn partial_call(&self, function: &Constructor, text: &str, not_a_call: Error) -> Result<Meaning> {
        let mut argument_lists = Vec::new();
        if first_word(text) == text {
            argument_lists.push(Vec::new());
        }
        for style in self.styles() {
            if let Ok(Term::Call(_, arguments)) = self.term(text, style) {
                argument_lists.push(self.with_defaults(arguments, function));
            }
        }
        for terms in &argument_lists {
            if let Some(call) = self.given(terms.clone(), text).call_of(function) {
                return Ok(Meaning::Calls(vec![call.to_string()]));
            }
        }
        let lacks_arguments = |terms: &Vec<Term>| terms.len() < function.fields.len();
        if !argument_lists.is_empty() && argument_lists.iter().all(lacks_arguments) {
            return Err(Error::new(words::takes(&function.name, &function.fields)));
        }
        Err(not_a_call)
    }

    /// Rust's `Vm::default()` is read as an empty list, and stands for the empty value of its parameter.
    fn with_defaults(&self, mut arguments: Vec<Term>, function: &Constructor) -> Vec<Term> {
        if arguments.len() != function.fields.len() {
            return arguments;
        }
        for (argument, parameter) in arguments.iter_mut().zip(&function.fields) {
            if *argument == Term::List(Vec::new())
                && let Some(default) = empty(parameter, &self.sheet.signature)
            {
                *argument = default;
            }
        }
        arguments
    }

    /// `env ⊢ x + 1`, or `R7 (x, 3)·(y, 4) ⊢ x, 7`, whose first word is the name of its rule.
    fn judgement(&self, context: &str, subject: &str) -> Option<Vec<String>> {
        let context = match context.split_once(' ') {
            Some((rule, rest)) if self.sheet.rules.contains_key(rule) => rest.trim(),
            _ => context,
        };
        let mut terms = vec![self.context(context)?];
        if let Some(term) = self.terms(subject).into_iter().next() {
            terms.push(term);
        } else {
            let Term::Tuple(parts) = self.informal(&format!("({subject})"))? else { return None };
            terms.extend(parts);
        }
        let calls = self.calls_on(terms, subject);
        if calls.is_empty() { None } else { Some(calls) }
    }

    /// A context is a list, so the lone pair `(y, 4)` is the list of that pair.
    fn context(&self, text: &str) -> Option<Term> {
        if text.is_empty() {
            return Some(Term::List(Vec::new()));
        }
        match self.written_terms(text).pop().or_else(|| self.informal(text))? {
            pair @ Term::Tuple(_) => Some(Term::List(vec![pair])),
            term => Some(term),
        }
    }

    /// `e3 = Inf (e1, e2)`. But `x = 1` and `e1 = e2` may be expressions of the sheet's language.
    fn definition<'t>(&self, text: &'t str) -> Option<(&'t str, Term)> {
        let (name, value) = text.split_once('=')?;
        let name = name.trim();
        let value = value.trim();
        let is_name = name.starts_with(char::is_lowercase) && first_word(name) == name;
        let is_structured = value.starts_with(['{', '[', '&']) || self.type_of_constructor(value).is_some();
        if !is_name || !is_structured {
            return None;
        }
        let term = self.written_terms(value).into_iter().find(|term| self.shown(term).is_some())?;
        Some((name, term))
    }

    fn meaning_of_expression(&self, text: &str, not_a_call: Error) -> Result<Meaning> {
        let terms = self.terms(text);
        for term in &terms {
            if let Ok(meaning) = self.meaning_of_term(term, text) {
                return Ok(meaning);
            }
        }
        if let Some(of) = self.type_of_constructor(text) {
            return Err(self.why_no_value(text, &of).unwrap_or(not_a_call));
        }
        // What starts with a name, and is no argument, is most likely a call that is misspelt.
        if terms.iter().any(|term| !matches!(term, Term::Call(..))) {
            return Err(Error::new(lab::no_function_takes()));
        }
        let expression = without_quotation_marks(text);
        // Only a call has a quotation within it.
        if !self.sheet.has_syntax || expression.contains("{|") {
            return Err(not_a_call);
        }
        match self.quotation(expression.trim(), text) {
            Err(cause) => Err(Error::new(misreading::in_quotation(&cause))),
            Ok(_) => Err(not_a_call),
        }
    }

    fn why_no_value(&self, text: &str, of: &Type) -> Option<Error> {
        let message = match self.term(text, self.sheet.style) {
            Ok(term) => self.sheet.signature.value(&term, of, self.sheet.style).err()?.message,
            Err(bad) => bad.message,
        };
        Some(Error::new(message))
    }

    /// The terms that `text` may spell, the likeliest first.
    fn terms(&self, text: &str) -> Vec<Term> {
        let mut terms = self.written_terms(text);
        // The sheet's syntax might read `Nat 6` as one variable that is applied to a number.
        let is_constructor = !terms.is_empty() && self.type_of_constructor(text).is_some();
        if is_constructor || self.names.contains_key(text) {
            return terms;
        }
        if self.sheet.has_syntax
            && let Ok(expression) = self.quotation(text, text)
        {
            terms.insert(0, expression);
        }
        if terms.is_empty()
            && let Some(list @ Term::List(_)) = self.informal(text)
        {
            terms.push(list);
        }
        terms
    }

    /// What `text` spells in OCaml's notation, and in Rust's.
    fn written_terms(&self, text: &str) -> Vec<Term> {
        self.styles().into_iter().filter_map(|style| self.term(text, style).ok()).collect()
    }

    fn meaning_of_term(&self, term: &Term, text: &str) -> Result<Meaning> {
        let calls = self.calls_on(vec![term.clone()], text);
        if !calls.is_empty() {
            return Ok(Meaning::Calls(calls));
        }
        self.shown(term).map(Meaning::Value).ok_or_else(|| Error::new(lab::no_function_takes()))
    }

    /// A call of each function that takes `terms`.
    fn calls_on(&self, terms: Vec<Term>, text: &str) -> Vec<String> {
        let given = self.given(terms, text);
        let calls = self.sheet.signature.functions.iter().filter_map(|function| given.call_of(function));
        calls.map(|call| call.to_string()).collect()
    }

    /// `terms` were read from `text`.
    fn given(&self, terms: Vec<Term>, text: &str) -> GivenArguments<'_, 'a> {
        let use_a_name = text.split(|c| !is_in_word(c)).any(|word| self.names.contains_key(word));
        GivenArguments { reader: self, terms, use_a_name }
    }

    /// `term` in the sheet's notation, if it has one of the types of the API.
    fn shown(&self, term: &Term) -> Option<String> {
        let signature = &self.sheet.signature;
        for of in signature.all_types() {
            let Some(value) = self.value(term, &of) else { continue };
            return match self.sheet.style {
                Style::Ocaml => Some(value.to_string()),
                Style::Rust => Some(signature.in_rust(&value, &of)),
            };
        }
        None
    }

    /// The type whose constructor starts `text`, as `Plus` or `Expr::Plus`.
    fn type_of_constructor(&self, text: &str) -> Option<Type> {
        let signature = &self.sheet.signature;
        let name = first_word(text).rsplit("::").next()?;
        signature.all_types().into_iter().find(|of| match (of.owned(), name) {
            (Type::Option(_), "Some" | "None") | (Type::Result(..), "Ok" | "Err" | "Error") => true,
            _ => signature.constructor(name, of).is_ok(),
        })
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// A name, or a path such as `env::eval`.
fn first_word(text: &str) -> &str {
    text.split(|c| !is_in_word(c) && c != ':' && c != '#').next().unwrap_or_default()
}

fn without_quotation_marks(text: &str) -> &str {
    let inside = text.strip_prefix("{|").and_then(|rest| rest.strip_suffix("|}"));
    inside.unwrap_or(text)
}
