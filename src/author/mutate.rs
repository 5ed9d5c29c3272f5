//! Changes a solution mechanically, one place at a time.

use std::ops::Range;

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Lit};

use crate::course::syntax;
use crate::error::Result;
use crate::sheet::document::Document;

/// Methods that are easily taken for each other.
const TWINS: [(&str, &str); 9] = [
    ("min", "max"),
    ("any", "all"),
    ("first", "last"),
    ("is_some", "is_none"),
    ("is_ok", "is_err"),
    ("checked_add", "checked_sub"),
    ("checked_mul", "checked_div"),
    ("starts_with", "ends_with"),
    ("to_lowercase", "to_uppercase"),
];

/// The text of each mutant. Some will not compile.
pub fn mutants(solution: &Document) -> Result<Vec<String>> {
    let mut mutator = Mutator { text: &solution.text, changes: Vec::new() };
    mutator.visit_file(&syntax::parse(solution)?);
    mutator.changes.sort_by_key(|(range, _)| range.start);
    Ok(mutator.changes.into_iter().map(|change| syntax::edited(&solution.text, vec![change])).collect())
}

struct Mutator<'a> {
    text: &'a str,
    changes: Vec<(Range<usize>, String)>,
}

impl Mutator<'_> {
    fn replace(&mut self, node: &impl Spanned, others: &[&str]) {
        self.changes.extend(others.iter().map(|other| (node.span().byte_range(), other.to_string())));
    }

    fn body(&mut self, head: &syn::Signature, block: &syn::Block) {
        let syn::ReturnType::Type(_, ty) = &head.output else { return self.replace(block, &["{}"]) };
        let bodies: &[&str] = match crate::rust::tokens::words(&self.text[ty.span().byte_range()])[0] {
            "bool" => &["{ true }", "{ false }"],
            "Result" => &["{ Ok(Default::default()) }"],
            _ => &["{ Default::default() }"],
        };
        self.replace(block, bodies);
    }
}

impl Visit<'_> for Mutator<'_> {
    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            // The solution's own tests.
            syn::Item::Mod(module)
                if module.attrs.iter().any(|attribute| attribute.path().is_ident("cfg")) =>
            {
                return;
            }
            syn::Item::Fn(function) if function.sig.ident == "main" => return,
            syn::Item::Fn(function) => self.body(&function.sig, &function.block),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        self.body(&method.sig, &method.block);
        visit::visit_impl_item_fn(self, method);
    }

    fn visit_type(&mut self, _: &syn::Type) {}

    fn visit_pat(&mut self, pattern: &syn::Pat) {
        if let syn::Pat::Guard(guarded) = pattern {
            self.replace(&guarded.guard, &["true"]);
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_range_limits(&mut self, limits: &syn::RangeLimits) {
        self.replace(limits, &[if matches!(limits, syn::RangeLimits::Closed(_)) { ".." } else { "..=" }]);
    }

    fn visit_lit(&mut self, literal: &Lit) {
        match literal {
            Lit::Bool(b) => self.replace(literal, &[if b.value { "false" } else { "true" }]),
            Lit::Int(n) => {
                let value: u128 = n.base10_parse().unwrap_or(0);
                for other in [value.checked_add(1), value.checked_sub(1)].into_iter().flatten() {
                    self.replace(literal, &[&format!("{other}{}", n.suffix())]);
                }
            }
            _ => {}
        }
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Binary(binary) => self.replace(&binary.op, other_operators(&binary.op)),
            Expr::Unary(unary) if !matches!(unary.op, syn::UnOp::Deref(_)) => self.replace(&unary.op, &[""]),
            Expr::MethodCall(call) => {
                let twins = TWINS.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
                twins
                    .filter(|(one, _)| call.method == one)
                    .for_each(|(_, other)| self.replace(&call.method, &[other]));
            }
            // An arm can go only where a later one takes what is left.
            Expr::Match(choice)
                if choice.arms.last().is_some_and(|last| {
                    matches!(last.pat, syn::Pat::Wild(_) | syn::Pat::Ident(_) | syn::Pat::Tuple(_))
                }) =>
            {
                choice.arms.iter().rev().skip(1).for_each(|arm| self.replace(arm, &[""]));
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }
}

fn other_operators(operator: &BinOp) -> &'static [&'static str] {
    match operator {
        BinOp::Add(_) => &["-"],
        BinOp::Sub(_) | BinOp::Mul(_) => &["+"],
        BinOp::Div(_) => &["*"],
        BinOp::Rem(_) => &["/"],
        BinOp::And(_) => &["||"],
        BinOp::Or(_) => &["&&"],
        BinOp::BitAnd(_) | BinOp::BitXor(_) => &["|"],
        BinOp::BitOr(_) => &["&"],
        BinOp::Shl(_) => &[">>"],
        BinOp::Shr(_) => &["<<"],
        BinOp::Eq(_) => &["!="],
        BinOp::Ne(_) => &["=="],
        BinOp::Lt(_) => &["<=", ">"],
        BinOp::Le(_) => &["<", ">="],
        BinOp::Gt(_) => &[">=", "<"],
        BinOp::Ge(_) => &[">", "<="],
        BinOp::AddAssign(_) => &["-="],
        BinOp::SubAssign(_) | BinOp::MulAssign(_) => &["+="],
        BinOp::DivAssign(_) => &["*="],
        _ => &[],
    }
}
