//! The concrete syntax of expressions, and of programs: instructions with `;` between them.

use tme_runtime::{Grammar, Term};

const EXPRESSION: Grammar = Grammar(&[
    ("expr", "let NAME := expr in expr", "ELet (_, _, _)"),
    ("expr", "sum", "_"),
    ("sum", "sum + product", "EBinop (Add, _, _)"),
    ("sum", "sum - product", "EBinop (Sub, _, _)"),
    ("sum", "product", "_"),
    ("product", "product * atom", "EBinop (Mul, _, _)"),
    ("product", "product / atom", "EBinop (Div, _, _)"),
    ("product", "atom", "_"),
    ("atom", "INT", "EInt _"),
    ("atom", "NAME", "EVar _"),
    ("atom", "(expr)", "_"),
]);

const INSTRUCTION: Grammar = Grammar(&[
    ("instruction", "remember INT", "Remember _"),
    ("instruction", "add", "BinOp Add"),
    ("instruction", "sub", "BinOp Sub"),
    ("instruction", "mul", "BinOp Mul"),
    ("instruction", "div", "BinOp Div"),
    ("instruction", "getvar INT", "GetVar _"),
    ("instruction", "define", "Define"),
    ("instruction", "undefine", "Undefine"),
]);

/// Reads a program or an expression. A lone `add` is a program, not a variable.
pub fn parse(text: &str) -> Result<Term, String> {
    let program: Result<_, _> = text.split(';').map(|instruction| INSTRUCTION.parse(instruction)).collect();
    match program {
        Err(_) if !text.contains(';') => EXPRESSION.parse(text),
        _ => program.map(Term::List),
    }
}

/// Writes a program that is not empty, or an expression.
pub fn print(term: &Term) -> Option<String> {
    match term {
        Term::List(program) if !program.is_empty() => {
            let texts: Option<Vec<_>> = program.iter().map(|instr| INSTRUCTION.print(instr)).collect();
            Some(texts?.join("; "))
        }
        _ => EXPRESSION.print(term).filter(|text| INSTRUCTION.parse(text).is_err()),
    }
}
