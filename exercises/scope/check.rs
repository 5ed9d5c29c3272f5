//! Judges a substitution up to bound names. It calls none of the sheet's functions, so no code can mislead it.

use scope::ast::{Expr, Op};
use scope::calls::Call;
use tme_runtime::{Data, Term};

/// A node of an expression, without the names that are left open.
#[derive(PartialEq)]
enum Node {
    Int(i64),
    Op(Op),
    Let,
    Free(String),
    /// A variable, by how many `let`s lie between it and its own.
    Bound(usize),
}

/// Accepts the answer to a call of `subst`, or says what is wrong at the first place where it differs.
pub fn check(call: &Call, answer: &Term) -> Result<(), String> {
    let Call::subst(x, s, e) = call else { panic!("only `subst` is checked") };
    let answer = Expr::from_term(answer).expect("the grader gives a well-typed answer");
    let mut expected = Vec::new();
    for node in nodes(e, &[]) {
        match node {
            Node::Free(name) if name == *x => expected.extend(nodes(s, &[])),
            other => expected.push(other),
        }
    }
    // No expression's nodes are the start of another's, so two lists of different lengths differ at some node.
    for (wanted, found) in expected.iter().zip(&nodes(&answer, &[])) {
        if wanted != found {
            return Err(reason(x, wanted, found));
        }
    }
    Ok(())
}

/// The nodes of `e`, each before its parts. `bound` has the names of the `let`s around it, innermost first.
fn nodes(e: &Expr, bound: &[&str]) -> Vec<Node> {
    let mut all = Vec::new();
    match e {
        Expr::Int(n) => all.push(Node::Int(*n)),
        Expr::Var(x) => match bound.iter().position(|name| name == x) {
            Some(distance) => all.push(Node::Bound(distance)),
            None => all.push(Node::Free(x.clone())),
        },
        Expr::Binop(op, e1, e2) => {
            all.push(Node::Op(*op));
            all.extend(nodes(e1, bound));
            all.extend(nodes(e2, bound));
        }
        Expr::Let(x, e1, e2) => {
            all.push(Node::Let);
            all.extend(nodes(e1, bound));
            all.extend(nodes(e2, &[&[x.as_str()], bound].concat()));
        }
    }
    all
}

/// It quotes no name that the student chose, so one mistake has one reason whatever the fresh names.
fn reason(x: &str, wanted: &Node, found: &Node) -> String {
    match (wanted, found) {
        (Node::Free(y), Node::Bound(_)) => format!("`{y}` must stay free, but a `let` captures it"),
        (Node::Bound(_), Node::Bound(_)) => "a bound variable now belongs to another `let`".to_owned(),
        (Node::Bound(_), Node::Free(_)) => "a bound variable was replaced, or has lost its `let`".to_owned(),
        (Node::Bound(_), _) => "a bound variable was replaced".to_owned(),
        (_, Node::Free(y)) if y == x => format!("`{x}` is still free where it must be replaced"),
        (Node::Free(y), _) => format!("the free variable `{y}` is missing from its place"),
        _ => "the tree differs from the right one by more than its bound names".to_owned(),
    }
}
