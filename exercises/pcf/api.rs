//! The types and the trait of the `pcf` sheet.

use std::rc::Rc;

pub use tme_runtime::List;

/// Variables and what they are bound to, the newest binding first.
pub type Env = List<(String, Extended)>;
/// The variables of an environment, the newest first.
pub type Names = List<String>;
/// An environment without its variables, the newest binding first.
pub type DEnv = List<DExtended>;

tme_runtime::api! {
    /// An operator on natural numbers.
    pub enum Op {
        /// `+`
        Add,
        /// `-`, which stops at 0.
        Sub,
        /// `*`
        Mul,
        /// `/`, which rounds down.
        Div,
    }

    /// A term whose variables are names.
    pub enum Named {
        /// `x`
        Var(String),
        /// `fun x -> t`
        Fun(String, Rc<Named>),
        /// `t u`
        App(Rc<Named>, Rc<Named>),
        /// `n`
        Num(u64),
        /// `t + u`, `t - u`, `t * u` or `t / u`
        Bin(Op, Rc<Named>, Rc<Named>),
        /// `ifz t then u else v`
        Ifz(Rc<Named>, Rc<Named>, Rc<Named>),
        /// `fix x t`
        Fix(String, Rc<Named>),
        /// `let x = t in u`
        Let(String, Rc<Named>, Rc<Named>),
    }

    /// What a named term evaluates to.
    pub enum Value {
        /// A natural number.
        Nat(u64),
        /// `⟨x, t, e⟩`: parameter, body, environment.
        Closure(String, Rc<Named>, Env),
    }

    /// An extended value: what a variable is bound to.
    pub enum Extended {
        /// A value.
        Val(Value),
        /// `⟨fix x t, e⟩`, as `x`, the body `t`, and `e`.
        Thunk(String, Rc<Named>, Env),
    }

    /// A term whose variables are De Bruijn indices.
    pub enum Nameless {
        /// `#i`, where `#0` is the newest binding.
        Index(usize),
        /// `fun _ -> t`
        DFun(Rc<Nameless>),
        /// `t u`
        DApp(Rc<Nameless>, Rc<Nameless>),
        /// `n`
        DNum(u64),
        /// `t + u`, `t - u`, `t * u` or `t / u`
        DBin(Op, Rc<Nameless>, Rc<Nameless>),
        /// `ifz t then u else v`
        DIfz(Rc<Nameless>, Rc<Nameless>, Rc<Nameless>),
        /// `fix _ t`
        DFix(Rc<Nameless>),
        /// `let _ = t in u`
        DLet(Rc<Nameless>, Rc<Nameless>),
    }

    /// What a nameless term evaluates to.
    pub enum DValue {
        /// A natural number.
        DNat(u64),
        /// `⟨t, e⟩`: body, environment.
        DClosure(Rc<Nameless>, DEnv),
    }

    /// An extended value: what an index stands for.
    pub enum DExtended {
        /// A value.
        DVal(DValue),
        /// `⟨fix _ t, e⟩`, as the body `t` and `e`.
        DThunk(Rc<Nameless>, DEnv),
    }

    /// Why there is no answer.
    pub enum Fault {
        /// This variable has no binding.
        Unbound(String),
        /// An index is past the end of the environment.
        OutOfRange,
        /// A closure where a number is needed, or the reverse. The wording is yours.
        TypeError(String),
        /// A divisor is zero.
        DivisionByZero,
        /// A result does not fit in `u64`. No case needs it.
        Overflow,
    }

    /// What you implement, on a `pub struct Solution`.
    pub trait Pcf {
        /// Question 1: the value of `t` in `e`.
        fn eval(e: &Env, t: &Named) -> Result<Value, Fault>;

        /// Question 2: `t` with an index for each variable, where `names` are bound around it.
        fn translate(names: &Names, t: &Named) -> Result<Nameless, Fault>;

        /// Question 3: the value of `t` in `e`.
        fn eval_nameless(e: &DEnv, t: &Nameless) -> Result<DValue, Fault>;
    }
}
