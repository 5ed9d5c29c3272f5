//! The types and the trait of the `{{sheet}}` sheet.

tme_runtime::api! {
    /// An expression.
    pub enum Expr {
        /// A number.
        Int(i64),
        /// A sum.
        Add(Box<Expr>, Box<Expr>),
    }

    /// What you implement, on a `pub struct Solution`.
    pub trait Lab {
        /// Question 1: the value of `e`.
        fn eval(e: &Expr) -> i64;
    }
}
