//! The types and the trait of the `expressions` sheet.

use std::rc::Rc;

pub use tme_runtime::List;

/// Names and their values, the newest binding first.
pub type Env = List<(String, Valeur)>;

tme_runtime::api! {
    /// An expression.
    pub enum ArbreEval {
        /// `n`
        Cste(i64),
        /// `e1 + e2`
        Plus(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `e1 * e2`
        Mult(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `e1 - e2`
        Moins(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `e1 / e2`
        Div(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `x`
        Nom(String),
        /// `let x = e1 in e2`
        Decl(String, Rc<ArbreEval>, Rc<ArbreEval>),
        /// `e1 <= e2`
        Inf(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `e1 = e2`
        Eq(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `not e`
        Non(Rc<ArbreEval>),
        /// `e1 && e2`
        Et(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `e1 || e2`
        Ou(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `if e1 then e2 else e3`
        Altern(Rc<ArbreEval>, Rc<ArbreEval>, Rc<ArbreEval>),
        /// `fun x -> e`
        Fct(String, Rc<ArbreEval>),
        /// `e1 e2`
        Appl(Rc<ArbreEval>, Rc<ArbreEval>),
        /// `rec f x = e`
        Fctrec(String, String, Rc<ArbreEval>),
    }

    /// What an expression evaluates to.
    pub enum Valeur {
        /// An integer.
        Vint(i64),
        /// A boolean.
        Vbool(bool),
        /// A closure: parameter, body, environment.
        Vf(String, Rc<ArbreEval>, Env),
        /// A recursive closure: its own name, parameter, body, environment.
        Vfrec(String, String, Rc<ArbreEval>, Env),
    }

    /// Why there is no value.
    pub enum Erreur {
        /// `valeur_de` found no binding for this name.
        BadArg(String),
        /// An unbound name in `eval_all`, or a syntax error. The wording is yours.
        Failure(String),
        /// A divisor is zero.
        DivisionParZero,
        /// An operand is the wrong kind of value. The wording is yours.
        ErreurDeType(String),
    }

    /// What you implement, on a `pub struct Solution`.
    pub trait Evaluateur {
        /// Question 1: the value of the first binding of `x` in `env`.
        fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur>;

        /// Questions 2 to 7: the value of `e` in `env`.
        fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur>;

        /// Question 8: the free variables of `e`, in any order.
        fn list_var_libres(e: &ArbreEval) -> Vec<String>;

        /// Question 9, optional: the expression that `texte` spells.
        fn analyser(texte: &str) -> Result<ArbreEval, Erreur> {
            let _ = texte;
            todo!("question 9")
        }
    }
}
