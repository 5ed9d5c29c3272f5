//! The calls that a student means by what they give to `cargo lab try`.

use std::cell::RefCell;

use crate::error::{Error, Result};
use crate::grader::Reference;
use crate::harness::project::Project;
use crate::report::wording::lab as words;
use crate::rust;
use crate::sheet::signature::{Constructor, Shape, Signature, Type};
use crate::sheet::{Readers, Style};
use crate::term::Term;

/// `text` itself, if it is a call. If it is an expression, a call of each function that takes it.
pub fn calls(project: &Project, text: &str) -> Result<Vec<String>> {
    let sheet = &project.grader.sheet;
    if sheet.signature.functions.is_empty() {
        return Err(Error::new(words::nothing_to_call()));
    }
    let reference = RefCell::new(project.grader.reference.consult());
    let quote = &|text: &str| reference.borrow_mut().parse(text);
    let notation = sheet.notation(Readers { quote, rust: rust::notation::read });
    let not_a_call = match notation.call(text) {
        Ok(call) => return Ok(vec![call.to_string()]),
        Err(bad) => Error::marked("<call>", 1, text, bad.span, &words::syntax_error(&bad.message)),
    };
    if starts_with_function(text, &sheet.signature) {
        return Err(not_a_call);
    }
    if !sheet.has_syntax {
        let Ok(term) = notation.term(text) else { return Err(not_a_call) };
        let calls = calls_on(&term, &sheet.signature, sheet.style);
        // What starts with a name, and is no argument, is most likely a call that is misspelt.
        let starts_with_name = term.head().is_some();
        return if calls.is_err() && starts_with_name { Err(not_a_call) } else { calls };
    }
    let expression = without_quotation_marks(text);
    match quote(expression.trim()) {
        Ok(term) => calls_on(&term, &sheet.signature, Style::Ocaml),
        // Only a call has a quotation within it.
        Err(_) if expression.contains("{|") => Err(not_a_call),
        Err(cause) => Err(Error::new(words::syntax_error(&cause))),
    }
}

fn starts_with_function(text: &str, signature: &Signature) -> bool {
    let first_word = text.split([' ', '(']).next().unwrap_or_default();
    signature.constructor(first_word, &Type::Call).is_ok()
}

fn without_quotation_marks(text: &str) -> &str {
    let inside = text.strip_prefix("{|").and_then(|rest| rest.strip_suffix("|}"));
    inside.unwrap_or(text)
}

fn calls_on(term: &Term, signature: &Signature, style: Style) -> Result<Vec<String>> {
    let mut calls = Vec::new();
    for function in &signature.functions {
        if let Some(call) = call_on(term, function, signature, style) {
            calls.push(call.to_string());
        }
    }
    if calls.is_empty() {
        return Err(Error::new(words::no_function_takes()));
    }
    Ok(calls)
}

/// `term` goes to the last parameter that takes it, and the others are empty: `eval_all [] {| 1 + 2 |}`.
fn call_on(term: &Term, function: &Constructor, signature: &Signature, style: Style) -> Option<Term> {
    let as_argument = |parameter: &Type| signature.value(term, parameter, style).ok();
    let chosen = function.fields.iter().rposition(|parameter| as_argument(parameter).is_some())?;
    let mut arguments = Vec::new();
    for (index, parameter) in function.fields.iter().enumerate() {
        let argument = if index == chosen { as_argument(parameter)? } else { empty(parameter, signature)? };
        arguments.push(argument);
    }
    Some(Term::Call(function.tag.clone(), arguments))
}

/// An empty list, or a struct of empty lists. No other type has an empty value.
fn empty(wanted: &Type, signature: &Signature) -> Option<Term> {
    let [constructor] = signature.constructors(wanted) else { return empty_list(wanted) };
    let mut fields = Vec::new();
    for field in &constructor.fields {
        fields.push(empty_list(field)?);
    }
    Some(Term::ctor(&constructor.tag, fields))
}

fn empty_list(wanted: &Type) -> Option<Term> {
    match wanted.owned() {
        // An array has a fixed length.
        Type::Collection(Shape::Array(_), _) => None,
        Type::Collection(..) => Some(Term::List(Vec::new())),
        _ => None,
    }
}
