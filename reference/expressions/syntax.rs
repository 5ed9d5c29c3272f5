//! The concrete syntax of expressions, for quotations in cases and for feedback.

use expressions::ArbreEval::{self, *};
use expressions::{Erreur, Evaluateur};
use tme_runtime::{Data, Term};

use crate::solution::Solution;
use Level::*;

/// The expression that `text` spells.
pub fn parse(text: &str) -> Result<Term, String> {
    match Solution::analyser(text) {
        Ok(e) => Ok(e.to_term()),
        Err(Erreur::Failure(why)) => Err(why),
        Err(other) => Err(format!("{other:?}")),
    }
}

/// The text that `parse` reads as `term`, if there is one.
pub fn print(term: &Term) -> Option<String> {
    let e = ArbreEval::from_term(term)?;
    let text = show(&e, Open);
    // The parser alone knows which names can be spelt, and how deep a tree may be.
    (Solution::analyser(&text) == Ok(e)).then_some(text)
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// `let`, `if`, `fun` and `rec`, which take all that follows them.
    Open,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    /// `not e` and `-7`.
    Prefix,
    Application,
    Atom,
}

/// `e`, in parentheses if it is looser than `lowest`.
fn show(e: &ArbreEval, lowest: Level) -> String {
    let (level, text) = match e {
        Cste(n) if *n < 0 => (Prefix, n.to_string()),
        Cste(n) => (Atom, n.to_string()),
        Nom(x) => (Atom, x.clone()),
        Eq(a, b) if **a == Cste(0) && **b == Cste(0) => (Atom, "true".to_owned()),
        Eq(a, b) if **a == Cste(0) && **b == Cste(1) => (Atom, "false".to_owned()),
        Ou(a, b) => (Or, infix(a, And, "||", b, Or)),
        Et(a, b) => (And, infix(a, Comparison, "&&", b, And)),
        // `a = b = c` would parse, but it reads as a chain of equalities.
        Eq(a, b) => (Comparison, infix(a, Sum, "=", b, Sum)),
        Inf(a, b) => (Comparison, infix(a, Sum, "<=", b, Sum)),
        Plus(a, b) => (Sum, infix(a, Sum, "+", b, Product)),
        Moins(a, b) => (Sum, infix(a, Sum, "-", b, Product)),
        Mult(a, b) => (Product, infix(a, Product, "*", b, Prefix)),
        Div(a, b) => (Product, infix(a, Product, "/", b, Prefix)),
        Non(a) => (Prefix, format!("not {}", show(a, Atom))),
        Appl(a, b) => (Application, show(a, Application) + " " + &show(b, Atom)),
        Decl(x, a, b) => (Open, format!("let {x} = {} in {}", bare(a), bare(b))),
        Altern(a, b, c) => {
            let (a, b, c) = (bare(a), bare(b), bare(c));
            (Open, format!("if {a} then {b} else {c}"))
        }
        Fct(x, a) => (Open, format!("fun {x} -> {}", bare(a))),
        Fctrec(f, x, a) => (Open, format!("rec {f} {x} = {}", bare(a))),
    };
    if level < lowest { format!("({text})") } else { text }
}

fn bare(e: &ArbreEval) -> String {
    show(e, Open)
}

fn infix(a: &ArbreEval, left: Level, symbol: &str, b: &ArbreEval, right: Level) -> String {
    // `1 - (-7)` is easier to read than `1 - -7`.
    let two_signs = right > Sum && matches!(b, Cste(..0));
    let right = if two_signs { Atom } else { right };
    format!("{} {symbol} {}", show(a, left), show(b, right))
}
