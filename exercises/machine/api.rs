//! The types and the trait of the `machine` sheet.

use std::rc::Rc;

pub use tme_runtime::List;

/// The names in scope, the newest first.
pub type Env = List<String>;

/// Integers, the top first.
pub type Stack = List<i64>;

tme_runtime::api! {
    /// An arithmetic operator.
    #[derive(Copy)]
    pub enum Op {
        /// `+`
        Add,
        /// `-`
        Sub,
        /// `*`
        Mul,
        /// `/`, which rounds toward zero.
        Div,
    }

    /// An expression.
    pub enum Expr {
        /// `n`
        EInt(i64),
        /// `x`
        EVar(String),
        /// `e1 op e2`
        EBinop(Op, Rc<Expr>, Rc<Expr>),
        /// `let x := e1 in e2`
        ELet(String, Rc<Expr>, Rc<Expr>),
    }

    /// An instruction of the machine.
    #[derive(Copy)]
    pub enum Instr {
        /// `remember n`
        Remember(i64),
        /// `add`, `sub`, `mul` or `div`
        BinOp(Op),
        /// `getvar i`
        GetVar(usize),
        /// `define`
        Define,
        /// `undefine`
        Undefine,
    }

    /// A state of the machine.
    #[derive(Default)]
    pub struct Vm {
        /// The variable stack: the values of the names in scope.
        pub varstack: Stack,
        /// The result stack: the values computed and not yet used.
        pub valstack: Stack,
    }

    /// Why the machine has no next state.
    #[derive(Copy)]
    pub enum Stop {
        /// A stack is too short for the instruction.
        Blocked,
        /// A divisor is zero.
        DivisionByZero,
        /// A result does not fit in an `i64`. No case asks for this.
        Overflow,
    }

    /// What you implement, on a `pub struct Solution`.
    pub trait Machine {
        /// Question 1: whether every variable of `e` is bound, by a `let` or by `env`.
        fn wf(env: &Env, e: &Expr) -> bool;

        /// Question 2: the state after one instruction.
        fn evalinstr(vm: &Vm, instr: Instr) -> Result<Vm, Stop>;

        /// Question 3: the state after a whole program.
        fn run(vm: &Vm, program: &[Instr]) -> Result<Vm, Stop>;

        /// Questions 4 and 5: a program that computes `e`, which is well bound in `env`.
        fn compile(env: &Env, e: &Expr) -> Vec<Instr>;

        /// Question 6: whether `program`, started on empty stacks, never blocks.
        fn never_blocks(program: &[Instr]) -> bool;
    }
}
