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

/// `text` with each range replaced. They must not overlap.
pub fn edited(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    let mut text = text.to_owned();
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, &new));
    text
}

/// The numbers, characters and strings that `text` mentions: they are likely to be where it decides.
pub fn literals(text: &str) -> Vec<Term> {
    let literals = tokens::lex(text).into_iter().filter(|token| token.kind == tokens::Kind::Literal);
    let mut terms = Vec::from_iter(literals.filter_map(|token| {
        notation::literal(token.text.trim_start_matches('b')).or_else(|| notation::literal(token.text))
    }));
    terms.sort();
    terms.dedup();
    terms
}

/// The same code, which counts its steps with the runtime's fuel. No line moves.
pub fn metered(document: &Document) -> Result<String> {
    let mut meter = Meter(Vec::new());
    meter.visit_file(&parse(document)?);
    Ok(edited(&document.text, meter.0))
}

struct Meter(Vec<(Range<usize>, String)>);

const BURN: &str = "::tme_runtime::fuel::burn();";

impl Meter {
    fn add(&mut self, at: usize, text: &str) {
        self.0.push((at..at, text.to_owned()));
    }

    fn enter(&mut self, block: &syn::Block) {
        if let Some(first) = block.stmts.first() {
            self.add(first.span().byte_range().start, BURN);
        } else {
            self.add(block.brace_token.span.close().byte_range().start, BURN);
        }
    }
}

/// What rustc evaluates itself is left alone.
impl Visit<'_> for Meter {
    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Const(_) | syn::Item::Static(_) => {}
            syn::Item::Fn(function) if function.sig.constness.is_some() => {}
            syn::Item::Fn(function) => {
                self.enter(&function.block);
                self.visit_block(&function.block);
            }
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        if let syn::ImplItem::Fn(method) = item
            && method.sig.constness.is_none()
        {
            self.enter(&method.block);
            self.visit_block(&method.block);
        }
    }

    fn visit_expr(&mut self, expression: &syn::Expr) {
        match expression {
            syn::Expr::Const(_) => return,
            syn::Expr::While(syn::ExprWhile { body, .. })
            | syn::Expr::ForLoop(syn::ExprForLoop { body, .. })
            | syn::Expr::Loop(syn::ExprLoop { body, .. }) => self.enter(body),
            syn::Expr::Closure(closure) => {
                let body = closure.body.span().byte_range();
                self.add(body.start, &format!("{{ {BURN} ("));
                self.add(body.end, ") }");
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }
}
