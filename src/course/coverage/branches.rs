//! Lists the functions, arms and branches of one file, and puts a probe at the start of each.
//!
//! A probe is a call, so none goes where rustc evaluates the code itself: in a constant, a type, a pattern or a
//! `const fn`. None goes in a macro, or under a `#[cfg]`, which may not be compiled at all.

use std::ops::Range;

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, Block, Expr, ImplItem, Item, Stmt, TraitItem};

use crate::course::syntax;

/// The module, at the crate's root, that counts the probes.
pub const PROBES: &str = "__tme_probes";

/// A piece of the solution that a call may or may not run. Its number is its rank in the crate's list.
#[derive(Clone)]
pub struct Branch {
    pub file: String,
    pub line: usize,
    pub kind: BranchKind,
    /// The function that it is, or lies in.
    pub function: String,
    /// The number of the branch that it lies in.
    pub parent: Option<usize>,
}

/// A `pattern` or a `condition` is the code by which the author will know the branch.
#[derive(Clone)]
pub enum BranchKind {
    Function,
    Arm { pattern: String },
    Then { condition: String },
    Else { condition: String },
    LetElse { pattern: String },
    Loop,
}

pub struct BranchFinder<'a> {
    file: &'a str,
    text: &'a str,
    /// The branches of the whole crate, to which those of this file are added.
    branches: &'a mut Vec<Branch>,
    /// The branch that is being visited.
    current: Option<usize>,
    function: String,
    /// The edits that add the probes. They move no line.
    pub edits: Vec<(Range<usize>, String)>,
    /// The items that are under a `#[cfg]`, or are tests.
    pub conditional_items: Vec<Range<usize>>,
}

impl<'a> BranchFinder<'a> {
    pub fn new(file: &'a str, text: &'a str, branches: &'a mut Vec<Branch>) -> BranchFinder<'a> {
        BranchFinder {
            file,
            text,
            branches,
            current: None,
            function: String::new(),
            edits: Vec::new(),
            conditional_items: Vec::new(),
        }
    }

    fn text_of(&self, code: &impl Spanned) -> &'a str {
        &self.text[code.span().byte_range()]
    }

    fn on_one_line(&self, code: &impl Spanned) -> String {
        let words: Vec<&str> = self.text_of(code).split_whitespace().collect();
        words.join(" ")
    }

    /// Every kind of code starts with its attributes, so they are read again from its text.
    fn is_conditional(&self, code: &impl Spanned) -> bool {
        let attributes = leading_attributes.parse_str(self.text_of(code));
        attributes.is_ok_and(|attributes| has_condition(&attributes))
    }

    fn insert(&mut self, offset: usize, text: String) {
        self.edits.push((offset..offset, text));
    }

    /// Lists a branch, makes it the current one, and gives the text of its probe.
    fn enter(&mut self, kind: BranchKind, at: &impl Spanned) -> String {
        let number = self.branches.len();
        self.branches.push(Branch {
            file: self.file.to_owned(),
            line: at.span().start().line,
            kind,
            function: self.function.clone(),
            parent: self.current,
        });
        self.current = Some(number);
        format!("crate::{PROBES}::hit({number});")
    }

    fn probe_block(&mut self, kind: BranchKind, at: &impl Spanned, block: &Block) {
        if is_declared_unreachable(block) {
            return;
        }
        let outer = self.current;
        let probe = self.enter(kind, at);
        self.insert(syntax::start_of_statements(block), probe);
        self.visit_block(block);
        self.current = outer;
    }

    fn probe_function(&mut self, head: &syn::Signature, body: &Block) {
        let is_main = head.ident == "main" && head.inputs.is_empty();
        if head.constness.is_some() || is_main {
            return;
        }
        let outer = self.function.clone();
        self.function = head.ident.to_string();
        self.probe_block(BranchKind::Function, &head.ident, body);
        self.function = outer;
    }

    fn probe_if(&mut self, choice: &syn::ExprIf) {
        self.visit_expr(&choice.cond);
        let condition = self.on_one_line(&choice.cond);
        let then = BranchKind::Then { condition: condition.clone() };
        self.probe_block(then, &choice.if_token, &choice.then_branch);
        let Some((else_token, otherwise)) = &choice.else_branch else { return };
        match &**otherwise {
            Expr::Block(last) => self.probe_block(BranchKind::Else { condition }, else_token, &last.block),
            next_if => self.visit_expr(next_if),
        }
    }
}

impl Visit<'_> for BranchFinder<'_> {
    fn visit_item(&mut self, item: &Item) {
        // A module may have its `#![cfg]` inside.
        let is_conditional_module = matches!(item, Item::Mod(module) if has_condition(&module.attrs));
        if is_conditional_module || self.is_conditional(item) {
            self.conditional_items.push(item.span().byte_range());
            return;
        }
        match item {
            Item::Fn(function) => self.probe_function(&function.sig, &function.block),
            Item::Impl(_) | Item::Mod(_) | Item::Trait(_) => visit::visit_item(self, item),
            _ => {}
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if let ImplItem::Fn(method) = item
            && !has_condition(&method.attrs)
        {
            self.probe_function(&method.sig, &method.block);
        }
    }

    fn visit_trait_item(&mut self, item: &TraitItem) {
        if let TraitItem::Fn(method) = item
            && let Some(body) = &method.default
            && !has_condition(&method.attrs)
        {
            self.probe_function(&method.sig, body);
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        if !self.is_conditional(statement) {
            visit::visit_stmt(self, statement);
        }
    }

    fn visit_local(&mut self, local: &syn::Local) {
        let Some(init) = &local.init else { return };
        self.visit_expr(&init.expr);
        if let Some((else_token, otherwise)) = &init.diverge
            && let Expr::Block(otherwise) = &**otherwise
        {
            let pattern = self.on_one_line(&local.pat);
            self.probe_block(BranchKind::LetElse { pattern }, else_token, &otherwise.block);
        }
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        if has_condition(&arm.attrs) || is_unreachable_macro(&arm.body) {
            return;
        }
        let outer = self.current;
        let pattern = self.on_one_line(&arm.pat);
        let probe = self.enter(BranchKind::Arm { pattern }, &arm.pat);
        let body = arm.body.span().byte_range();
        self.insert(body.start, format!("{{ {probe} "));
        self.visit_expr(&arm.body);
        self.insert(body.end, " }".to_owned());
        self.current = outer;
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Const(_) => {}
            // The length of `[item; length]` is a constant.
            Expr::Repeat(array) => self.visit_expr(&array.expr),
            Expr::If(choice) => self.probe_if(choice),
            Expr::Loop(repeated) => self.probe_block(BranchKind::Loop, expression, &repeated.body),
            Expr::While(repeated) => {
                self.visit_expr(&repeated.cond);
                self.probe_block(BranchKind::Loop, expression, &repeated.body);
            }
            Expr::ForLoop(repeated) => {
                self.visit_expr(&repeated.expr);
                self.probe_block(BranchKind::Loop, expression, &repeated.body);
            }
            _ => visit::visit_expr(self, expression),
        }
    }

    fn visit_type(&mut self, _: &syn::Type) {}

    fn visit_generics(&mut self, _: &syn::Generics) {}

    fn visit_generic_argument(&mut self, _: &syn::GenericArgument) {}

    fn visit_pat(&mut self, _: &syn::Pat) {}
}

fn leading_attributes(code: ParseStream<'_>) -> syn::Result<Vec<Attribute>> {
    let attributes = Attribute::parse_outer(code)?;
    let _rest: TokenStream = code.parse()?;
    Ok(attributes)
}

pub fn has_condition(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("cfg") || attribute.path().is_ident("test"))
}

/// Whether the block is only an `unreachable!()`, by which the author says that no call gets there.
fn is_declared_unreachable(block: &Block) -> bool {
    match &block.stmts[..] {
        [Stmt::Macro(statement)] => statement.mac.path.is_ident("unreachable"),
        [Stmt::Expr(expression, _semicolon)] => is_unreachable_macro(expression),
        _ => false,
    }
}

fn is_unreachable_macro(expression: &Expr) -> bool {
    match expression {
        Expr::Macro(call) => call.mac.path.is_ident("unreachable"),
        Expr::Block(inner) => is_declared_unreachable(&inner.block),
        _ => false,
    }
}
