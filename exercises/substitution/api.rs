//! The types and the trait of the `substitution` sheet.

use std::rc::Rc;

tme_runtime::api! {
    /// A binary operator.
    #[derive(Copy)]
    pub enum Op {
        /// `+`
        Add,
        /// `*`
        Mul,
    }

    /// An expression. The values are the `Int`s.
    pub enum Expr {
        /// `n`
        Int(i64),
        /// `x`
        Var(String),
        /// `e1 + e2` or `e1 * e2`
        Binop(Op, Rc<Expr>, Rc<Expr>),
        /// `let x := e1 in e2`
        Let(String, Rc<Expr>, Rc<Expr>),
    }

    /// Why a computation cannot go on.
    pub enum Fault {
        /// It needs the value of this free variable.
        Unbound(String),
        /// A result does not fit in `i64`. No case asks for this.
        Overflow,
    }

    /// What you implement, on a `pub struct Solution`.
    pub trait Semantics {
        /// Questions 1 and 3: the integer that `e` evaluates to.
        fn eval(e: &Expr) -> Result<i64, Fault>;

        /// Question 2: the free variables of `e`, in any order.
        fn free_vars(e: &Expr) -> Vec<String>;

        /// Question 2: whether `e` has no free variable.
        fn isclosed(e: &Expr) -> bool;

        /// Question 3: `e{x/n}`, which is `e` with `n` in place of each free `x`.
        fn subst(x: &str, n: i64, e: &Expr) -> Expr;

        /// Question 4: `e` after one step. A value gives `Ok(None)`, and a stuck expression `Unbound`.
        fn evalstep(e: &Expr) -> Result<Option<Expr>, Fault>;

        /// Question 5: `e`, then each expression that it goes through, up to and including the
        /// last, which is a value or is stuck.
        fn reduce(e: &Expr) -> Result<Vec<Expr>, Fault>;
    }
}
