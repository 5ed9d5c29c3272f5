//! Parses the course's own Rust, which unlike a student's must be valid.

use std::ops::Range;

use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use crate::error::{Error, Result};
use crate::rust::{notation, tokens};
use crate::sheet::document::Document;
use crate::term::Term;

pub fn parse(document: &Document) -> Result<syn::File> {
    syn::parse_str(&document.text).map_err(|bad| error(document, &bad))
}

pub fn error(document: &Document, bad: &syn::Error) -> Error {
    document.error(bad.span().byte_range(), format!("this is not valid Rust: {bad}"))
}

/// Whether an item with these `attributes` is a test, or is only built with the tests.
pub fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|attribute| match &attribute.meta {
        syn::Meta::List(list) if list.path.is_ident("cfg") => {
            let condition = list.tokens.to_string();
            matches!(
                tokens::words(&condition)[..],
                ["test"] | ["all", "(", "test", ..] | ["all", .., ",", "test", ")"]
            )
        }
        // A crate's own attribute has a path, as `#[tokio::test]` does.
        meta => meta.path().segments.last().is_some_and(|last| last.ident == "test"),
    })
}

/// `text` with each range replaced. They must not overlap.
pub fn edited(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    let mut text = text.to_owned();
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    // From the end, so that the ranges that are still to replace do not move.
    for (range, new) in edits.into_iter().rev() {
        text.replace_range(range, &new);
    }
    text
}

/// Where a new first statement goes. It is not just after the brace, since inner attributes must stay first.
pub fn start_of_statements(block: &syn::Block) -> usize {
    let next = match block.stmts.first() {
        Some(statement) => statement.span(),
        None => block.brace_token.span.close(),
    };
    next.byte_range().start
}

/// The numbers, characters and strings that `text` mentions: they are likely to be where it decides.
pub fn literals(text: &str) -> Vec<Term> {
    let literals = tokens::lex(text).into_iter().filter(|token| token.kind == tokens::Kind::Literal);
    let mut terms: Vec<Term> = literals.filter_map(|token| mentioned(token.text)).collect();
    terms.sort();
    terms.dedup();
    terms
}

/// Code that looks for `b'a'` or `b"ab"` mostly reads text, so these count as `'a'` and `"ab"`.
fn mentioned(literal: &str) -> Option<Term> {
    match notation::literals::literal(literal)? {
        byte @ Term::Int(_) if literal.starts_with('b') => character(&byte).map(Term::Char),
        Term::List(bytes) => {
            let text: Option<String> = bytes.iter().map(character).collect();
            text.map(Term::Str)
        }
        term => Some(term),
    }
}

fn character(byte: &Term) -> Option<char> {
    let Term::Int(code) = byte else { return None };
    u8::try_from(*code).ok().map(char::from)
}

/// The same code, which counts its steps with the runtime's fuel. No line moves.
pub fn metered(document: &Document) -> Result<String> {
    let mut meter = Meter { edits: Vec::new() };
    meter.visit_file(&parse(document)?);
    Ok(edited(&document.text, meter.edits))
}

/// Puts [`BURN`] at the start of each function, loop and closure.
struct Meter {
    edits: Vec<(Range<usize>, String)>,
}

const BURN: &str = "::tme_runtime::fuel::burn();";

impl Meter {
    fn insert(&mut self, offset: usize, text: &str) {
        self.edits.push((offset..offset, text.to_owned()));
    }

    fn burn_in(&mut self, block: &syn::Block) {
        self.insert(start_of_statements(block), BURN);
    }
}

/// Constants and `const fn`s are left alone, since rustc may evaluate them itself.
impl Visit<'_> for Meter {
    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Const(_) | syn::Item::Static(_) => {}
            syn::Item::Fn(function) if function.sig.constness.is_some() => {}
            syn::Item::Fn(function) => {
                self.burn_in(&function.block);
                self.visit_block(&function.block);
            }
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        if let syn::ImplItem::Fn(method) = item
            && method.sig.constness.is_none()
        {
            self.burn_in(&method.block);
            self.visit_block(&method.block);
        }
    }

    fn visit_expr(&mut self, expression: &syn::Expr) {
        match expression {
            syn::Expr::Const(_) => return,
            syn::Expr::While(syn::ExprWhile { body, .. })
            | syn::Expr::ForLoop(syn::ExprForLoop { body, .. })
            | syn::Expr::Loop(syn::ExprLoop { body, .. }) => self.burn_in(body),
            syn::Expr::Closure(closure) => {
                let body = closure.body.span().byte_range();
                self.insert(body.start, &format!("{{ {BURN} ("));
                self.insert(body.end, ") }");
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }
}
