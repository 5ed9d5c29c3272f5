//! The types and the trait of the `little` sheet.

use std::rc::Rc;

pub use tme_runtime::List;

/// Variables and their values. Only the first pair of a variable counts.
pub type State = List<(String, i64)>;

tme_runtime::api! {
    /// An arithmetic expression.
    pub enum Exp {
        /// `v`
        Var(String),
        /// `n`
        Num(i64),
        /// `e1 + e2`
        Plus(Rc<Exp>, Rc<Exp>),
        /// `e1 - e2`, from question 4.
        Minus(Rc<Exp>, Rc<Exp>),
    }

    /// A boolean expression.
    pub enum Bexp {
        /// `e1 > e2`
        Greater(Rc<Exp>, Rc<Exp>),
        /// `true`, from question 4.
        True,
        /// `false`, from question 4.
        False,
        /// `e1 = e2`, from question 4.
        Equal(Rc<Exp>, Rc<Exp>),
    }

    /// An instruction.
    pub enum Instr {
        /// `v := e`
        Assign(String, Rc<Exp>),
        /// `i1; i2`
        Sequence(Rc<Instr>, Rc<Instr>),
        /// `while (b) { i }`
        While(Bexp, Rc<Instr>),
        /// `if (b) { i1 } else { i2 }`, from question 4.
        If(Bexp, Rc<Instr>, Rc<Instr>),
    }

    /// Why no rule applies.
    pub enum Stuck {
        /// The state lacks this variable, which is read or assigned.
        Unbound(String),
        /// A result does not fit in an `i64`. No case expects this.
        Overflow,
    }

    /// A rule of the statement.
    pub enum Rule {
        /// A variable, in the first pair.
        R1,
        /// A variable, further on.
        R2,
        /// A number.
        R3,
        /// `Plus`.
        R4,
        /// `Greater`, when it holds.
        R5,
        /// `Greater`, when it does not.
        R6,
        /// An update of the first pair.
        R7,
        /// An update further on.
        R8,
        /// `Assign`.
        R9,
        /// `Sequence`.
        R10,
        /// `While`, when its test holds.
        R11,
        /// `While`, when it does not.
        R12,
        /// `True`.
        R13,
        /// `False`.
        R14,
        /// `Minus`.
        R15,
        /// `Equal`, when it holds.
        R16,
        /// `Equal`, when it does not.
        R17,
        /// `If`, when its test holds.
        R18,
        /// `If`, when it does not.
        R19,
    }

    /// What a derivation proves.
    pub enum Judgement {
        /// `s ⊢ e → n`
        Eval(State, Exp, i64),
        /// `s ⊢ b → true` or `s ⊢ b → false`
        EvalBool(State, Bexp, bool),
        /// `s ⊢ v, n ↦ s'`
        Update(State, String, i64, State),
        /// `s ⊢ i ⇝ s'`
        Exec(State, Instr, State),
    }

    /// A proof of a judgement.
    pub struct Derivation {
        /// The last rule used.
        pub rule: Rule,
        /// What that rule concludes.
        pub conclusion: Judgement,
        /// A derivation of each of its premises, in the rule's order.
        pub premises: Vec<Derivation>,
    }

    /// What you implement, on a `pub struct Solution`.
    pub trait Little {
        /// Questions 1 and 4: the value of `e` in `s`.
        fn eval(s: &State, e: &Exp) -> Result<i64, Stuck>;

        /// Questions 1 and 4: whether `b` holds in `s`.
        fn eval_bool(s: &State, b: &Bexp) -> Result<bool, Stuck>;

        /// Question 2: `s`, with `n` as the value of `v`.
        fn update(s: &State, v: &str, n: i64) -> Result<State, Stuck>;

        /// Questions 3 and 4: the state in which `i` ends, when it starts in `s`.
        fn exec(s: &State, i: &Instr) -> Result<State, Stuck>;

        /// Question 5: a program that exchanges `v1` and `v2`, with the help of `v3`.
        fn swap() -> Instr;

        /// Question 6: a program that puts the factorial of `v1` in `v2`.
        fn factorial() -> Instr;

        /// Not for you to write: your `factorial`, to be tried from `first` upward.
        fn factorial_from(first: i64) -> Instr {
            let _ = first;
            Self::factorial()
        }

        /// Question 7: the derivation of `s ⊢ e → n`.
        fn derive_eval(s: &State, e: &Exp) -> Result<Derivation, Stuck>;

        /// Question 7: the derivation of `s ⊢ b → true` or of `s ⊢ b → false`.
        fn derive_bool(s: &State, b: &Bexp) -> Result<Derivation, Stuck>;

        /// Question 7: the derivation of `s ⊢ v, n ↦ s'`.
        fn derive_update(s: &State, v: &str, n: i64) -> Result<Derivation, Stuck>;

        /// Question 8: the derivation of `s ⊢ i ⇝ s'`.
        fn derive_exec(s: &State, i: &Instr) -> Result<Derivation, Stuck>;

        /// Question 9: the size of the derivation of `s ⊢ e → n`.
        fn size_eval(s: &State, e: &Exp) -> Result<usize, Stuck>;

        /// Question 9: the size of the derivation of `s ⊢ i ⇝ s'`, and `s'`.
        fn size_exec(s: &State, i: &Instr) -> Result<(usize, State), Stuck>;
    }
}
