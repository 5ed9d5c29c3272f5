//! Changes a solution mechanically, one place at a time.

use std::ops::Range;

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Lit};

use crate::course::solved::SolvedFile;
use crate::course::syntax;
use crate::error::Result;
use crate::rust::tokens;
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

/// Whether a function `main` is changed too. Only a case that runs the program could notice.
#[derive(Clone, Copy, PartialEq)]
pub enum MainChanges {
    Made,
    LeftOut,
}

/// The text of each mutant of one file. Some will not compile.
pub fn mutants(file: &SolvedFile, main: MainChanges) -> Result<Vec<String>> {
    let solution = Document { path: file.path.clone(), text: file.text.clone() };
    let mut mutator = Mutator { text: &solution.text, main, mutations: Vec::new() };
    mutator.visit_file(&syntax::parse(&solution)?);
    mutator.mutations.retain(|mutation| !file.is_test_code(mutation.bytes.start));
    mutator.mutations.sort_by_key(|mutation| mutation.bytes.start);
    Ok(mutator.mutations.iter().map(|mutation| mutation.applied_to(&solution.text)).collect())
}

/// Other text for some bytes of the solution.
struct Mutation {
    bytes: Range<usize>,
    text: String,
}

impl Mutation {
    fn applied_to(&self, solution: &str) -> String {
        let mut mutant = solution.to_owned();
        mutant.replace_range(self.bytes.clone(), &self.text);
        mutant
    }
}

/// Walks through a solution, and lists its mutations.
struct Mutator<'a> {
    text: &'a str,
    main: MainChanges,
    mutations: Vec<Mutation>,
}

impl Mutator<'_> {
    fn replace(&mut self, node: &impl Spanned, text: &str) {
        self.mutations.push(Mutation { bytes: node.span().byte_range(), text: text.to_owned() });
    }

    fn remove(&mut self, node: &impl Spanned) {
        self.replace(node, "");
    }

    /// Makes a function do nothing, or always give one answer.
    fn replace_body(&mut self, head: &syn::Signature, body: &syn::Block) {
        let syn::ReturnType::Type(_, answer) = &head.output else {
            self.replace(body, "{}");
            return;
        };
        let answer_type = tokens::words(&self.text[answer.span().byte_range()]);
        match answer_type[..] {
            ["bool", ..] => {
                self.replace(body, "{ true }");
                self.replace(body, "{ false }");
            }
            ["Result", ..] => self.replace(body, "{ Ok(Default::default()) }"),
            _ => self.replace(body, "{ Default::default() }"),
        }
    }

    /// Makes a number one more, and one less.
    fn replace_integer(&mut self, integer: &syn::LitInt) {
        let value: u128 = integer.base10_parse().unwrap_or(0);
        let suffix = integer.suffix();
        if let Some(next) = value.checked_add(1) {
            self.replace(integer, &format!("{next}{suffix}"));
        }
        if let Some(previous) = value.checked_sub(1) {
            self.replace(integer, &format!("{previous}{suffix}"));
        }
    }

    fn replace_method(&mut self, method: &syn::Ident) {
        for (one, other) in TWINS {
            if method == one {
                self.replace(method, other);
            } else if method == other {
                self.replace(method, one);
            }
        }
    }

    /// An arm can go only where the last one takes what is left.
    fn remove_arms(&mut self, arms: &[syn::Arm]) {
        let Some((last, others)) = arms.split_last() else { return };
        if matches!(last.pat, syn::Pat::Wild(_) | syn::Pat::Ident(_) | syn::Pat::Tuple(_)) {
            for arm in others {
                self.remove(arm);
            }
        }
    }
}

/// A module under `#[cfg(…)]` is taken for the solution's own tests.
fn is_for_tests(module: &syn::ItemMod) -> bool {
    module.attrs.iter().any(|attribute| attribute.path().is_ident("cfg"))
}

impl Visit<'_> for Mutator<'_> {
    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Mod(module) if is_for_tests(module) => return,
            syn::Item::Fn(function) if function.sig.ident == "main" && self.main == MainChanges::LeftOut => {
                return;
            }
            syn::Item::Fn(function) => self.replace_body(&function.sig, &function.block),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        self.replace_body(&method.sig, &method.block);
        visit::visit_impl_item_fn(self, method);
    }

    fn visit_trait_item_fn(&mut self, method: &syn::TraitItemFn) {
        if let Some(body) = &method.default {
            self.replace_body(&method.sig, body);
        }
        visit::visit_trait_item_fn(self, method);
    }

    /// Nothing in an attribute is changed, such as the `5` of `#[timeout = 5]`.
    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    /// Nothing in a type is changed, such as the `4` of `[u8; 4]`.
    fn visit_type(&mut self, _: &syn::Type) {}

    fn visit_pat(&mut self, pattern: &syn::Pat) {
        if let syn::Pat::Guard(guarded) = pattern {
            self.replace(&guarded.guard, "true");
        }
        visit::visit_pat(self, pattern);
    }

    fn visit_range_limits(&mut self, limits: &syn::RangeLimits) {
        match limits {
            syn::RangeLimits::Closed(_) => self.replace(limits, ".."),
            syn::RangeLimits::HalfOpen(_) => self.replace(limits, "..="),
        }
    }

    fn visit_lit(&mut self, literal: &Lit) {
        match literal {
            Lit::Bool(boolean) => {
                let opposite = !boolean.value;
                self.replace(literal, &opposite.to_string());
            }
            Lit::Int(integer) => self.replace_integer(integer),
            _ => {}
        }
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Binary(binary) => {
                for operator in other_operators(&binary.op) {
                    self.replace(&binary.op, operator);
                }
            }
            Expr::Unary(unary) if !matches!(unary.op, syn::UnOp::Deref(_)) => self.remove(&unary.op),
            Expr::MethodCall(call) => self.replace_method(&call.method),
            Expr::Match(choice) => self.remove_arms(&choice.arms),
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
