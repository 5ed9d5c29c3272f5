//! Derivations, one step at a time, so that a wrong answer can be traced to a rule.

#[path = "unfold.rs"]
pub mod unfold;

use scope::ast::{Binding, Cmd, Expr, Op};
use scope::calls::Call;
use scope::env::eval;
use scope::hoist::hoist;
use scope::run::{dynamically, statically};
use scope::subst::{free_vars, subst};

use unfold::{Scoping, Unfolded, unfold};

/// A rule's name in `sheet.toml`, and its premises.
type Step = (&'static str, Vec<Call>);

/// The rule that concludes `call`. When the answer is an error, the rule that was attempted.
pub fn rule(call: &Call) -> Option<Step> {
    match call {
        Call::lookup(..) => Some(("LOOKUP", Vec::new())),
        Call::eval(env, e) => Some(big_step(env, e)),
        Call::equivalent(a, b) => Some(equivalence(a, b)),
        Call::free_vars(e) => Some(free_variables(e)),
        Call::subst(x, s, e) => Some(substitution(x, s, e)),
        Call::statically(env, c) => execution(Scoping::Static, env, c),
        Call::dynamically(env, c) => execution(Scoping::Dynamic, env, c),
        Call::declared(_) => Some(("DECLARED", Vec::new())),
        Call::hoisted(env, c) => Some(hoisting(env, c)),
    }
}

fn extended(env: &[Binding], x: &str, n: i64) -> Vec<Binding> {
    let mut longer = env.to_vec();
    longer.push((x.to_owned(), n));
    longer
}

fn big_step(env: &[Binding], e: &Expr) -> Step {
    let value = |e: &Expr| Call::eval(env.to_vec(), e.clone());
    match e {
        Expr::Int(_) => ("CONST", Vec::new()),
        Expr::Var(x) => ("VAR", vec![Call::lookup(env.to_vec(), x.clone())]),
        Expr::Binop(Op::Add, e1, e2) => ("ADD", vec![value(e1), value(e2)]),
        Expr::Binop(Op::Mul, e1, e2) => ("MUL", vec![value(e1), value(e2)]),
        Expr::Let(x, e1, e2) => match eval(env, e1) {
            Ok(n) => ("LET", vec![value(e1), Call::eval(extended(env, x, n), (**e2).clone())]),
            Err(_) => ("LET", vec![value(e1)]),
        },
    }
}

fn equivalence(a: &Expr, b: &Expr) -> Step {
    let pair = |a: &Expr, b: &Expr| Call::equivalent(a.clone(), b.clone());
    match (a, b) {
        (Expr::Int(_), Expr::Int(_)) => ("A-int", Vec::new()),
        (Expr::Var(_), Expr::Var(_)) => ("A-var", Vec::new()),
        (Expr::Binop(_, a1, a2), Expr::Binop(_, b1, b2)) => ("A-op", vec![pair(a1, b1), pair(a2, b2)]),
        (Expr::Let(x, a1, a2), Expr::Let(y, b1, b2)) => {
            let z = Expr::Var(new_name(&[a, b]));
            ("A-let", vec![pair(a1, b1), pair(&subst(x, &z, a2), &subst(y, &z, b2))])
        }
        _ => ("A-shape", Vec::new()),
    }
}

/// A name that is nowhere in `expressions`.
fn new_name(expressions: &[&Expr]) -> String {
    let mut candidates = (1..).map(|number| format!("z{number}"));
    let is_new = |name: &String| !expressions.iter().any(|e| mentions(e, name));
    candidates.find(is_new).expect("there is no last candidate")
}

fn mentions(e: &Expr, name: &str) -> bool {
    match e {
        Expr::Int(_) => false,
        Expr::Var(x) => x == name,
        Expr::Binop(_, e1, e2) => mentions(e1, name) || mentions(e2, name),
        Expr::Let(x, e1, e2) => x == name || mentions(e1, name) || mentions(e2, name),
    }
}

fn free_variables(e: &Expr) -> Step {
    let free = |e: &Expr| Call::free_vars(e.clone());
    match e {
        Expr::Int(_) => ("F-int", Vec::new()),
        Expr::Var(_) => ("F-var", Vec::new()),
        Expr::Binop(_, e1, e2) => ("F-op", vec![free(e1), free(e2)]),
        Expr::Let(_, e1, e2) => ("F-let", vec![free(e1), free(e2)]),
    }
}

fn substitution(x: &str, s: &Expr, e: &Expr) -> Step {
    let inside = |e: &Expr| Call::subst(x.to_owned(), s.clone(), e.clone());
    let free = |e: &Expr| Call::free_vars(e.clone());
    match e {
        Expr::Int(_) => ("S-int", Vec::new()),
        Expr::Var(_) => ("S-var", Vec::new()),
        Expr::Binop(_, e1, e2) => ("S-op", vec![inside(e1), inside(e2)]),
        Expr::Let(y, e1, _) if y == x => ("S-rebind", vec![inside(e1)]),
        Expr::Let(y, e1, e2) if !free_vars(s).contains(y) => ("S-let", vec![free(s), inside(e1), inside(e2)]),
        Expr::Let(y, e1, e2) => {
            let z = Expr::Var(new_name(&[&Expr::Var(x.to_owned()), s, e]));
            let renaming = Call::subst(y.clone(), z.clone(), (**e2).clone());
            ("S-rename", vec![free(s), free(e2), inside(e1), renaming, inside(&subst(y, &z, e2))])
        }
    }
}

fn run(scoping: Scoping, env: &[Binding], c: &Cmd) -> Call {
    match scoping {
        Scoping::Static => Call::statically(env.to_vec(), c.clone()),
        Scoping::Dynamic => Call::dynamically(env.to_vec(), c.clone()),
    }
}

fn execution(scoping: Scoping, env: &[Binding], c: &Cmd) -> Option<Step> {
    let value = |e: &Expr| Call::eval(env.to_vec(), e.clone());
    Some(match c {
        Cmd::Skip => ("SKIP", Vec::new()),
        Cmd::Print(e) => ("PRINT", vec![value(e)]),
        Cmd::Assign(_, e) => ("ASSIGN", vec![value(e)]),
        Cmd::Seq(c1, c2) => sequence(scoping, env, c1, c2),
        Cmd::If(e, c1, c2) => match eval(env, e) {
            Ok(0) => ("IF", vec![value(e), run(scoping, env, c2)]),
            Ok(_) => ("IF", vec![value(e), run(scoping, env, c1)]),
            Err(_) => ("IF", vec![value(e)]),
        },
        Cmd::Local(x, e, body) => match eval(env, e) {
            Ok(n) => ("LOCAL", vec![value(e), run(scoping, &extended(env, x, n), body)]),
            Err(_) => ("LOCAL", vec![value(e)]),
        },
        Cmd::Proc(_, _, rest) => {
            // A call cannot be asked alone, without its procedure. So it is judged with the definition around it.
            let unfolded = unfold(scoping, env, c)?;
            if unfolded.has_called {
                calls(scoping, env, &unfolded)
            } else {
                ("PROC", vec![run(scoping, env, rest)])
            }
        }
        Cmd::Call(_) => (rule_of_calls(scoping), Vec::new()),
        Cmd::Declare(..) => return None,
    })
}

/// A `let` that leaks does no harm once it is renamed. So the program with its own names is a premise too, and
/// that leak is not blamed on the calls.
fn calls(scoping: Scoping, env: &[Binding], unfolded: &Unfolded) -> Step {
    let Unfolded { program, with_own_names, .. } = unfolded;
    let mut premises = vec![run(scoping, env, program)];
    let may_hide_a_leak = with_own_names != program && has_a_block(program);
    if may_hide_a_leak && unfold(scoping, env, with_own_names).is_some() {
        // A premise must not give an error that its conclusion lacks.
        let ends_alike = statically(env, with_own_names).err() == statically(env, program).err();
        if ends_alike {
            premises.push(run(scoping, env, with_own_names));
        }
    }
    (rule_of_calls(scoping), premises)
}

/// Whether some command comes after the end of a `let`, in a program without procedures.
fn has_a_block(c: &Cmd) -> bool {
    match c {
        Cmd::Seq(c1, c2) => defines_a_name(c1) || has_a_block(c2),
        Cmd::If(_, c1, c2) => has_a_block(c1) || has_a_block(c2),
        Cmd::Local(_, _, body) => has_a_block(body),
        _ => false,
    }
}

fn rule_of_calls(scoping: Scoping) -> &'static str {
    match scoping {
        Scoping::Static => "CALL-static",
        Scoping::Dynamic => "CALL-dynamic",
    }
}

/// A name that leaks out of `c1` does no harm until `c2` runs. So that sequence has a rule of its own.
fn sequence(scoping: Scoping, env: &[Binding], c1: &Cmd, c2: &Cmd) -> Step {
    let name = if defines_a_name(c1) { "BLOCK" } else { "SEQ" };
    let first = match scoping {
        Scoping::Static => statically(env, c1),
        Scoping::Dynamic => dynamically(env, c1),
    };
    match first {
        Ok(after) => (name, vec![run(scoping, env, c1), run(scoping, &after.env, c2)]),
        Err(_) => ("SEQ", vec![run(scoping, env, c1)]),
    }
}

fn defines_a_name(c: &Cmd) -> bool {
    match c {
        Cmd::Local(..) | Cmd::Proc(..) => true,
        Cmd::Seq(c1, c2) | Cmd::If(_, c1, c2) => defines_a_name(c1) || defines_a_name(c2),
        _ => false,
    }
}

fn hoisting(env: &[Binding], c: &Cmd) -> Step {
    let mut premises: Vec<Call> = bodies(c).into_iter().map(Call::declared).collect();
    premises.push(Call::statically(env.to_vec(), hoist(c)));
    ("HOIST", premises)
}

/// The body of each procedure of `c`.
fn bodies(c: &Cmd) -> Vec<Cmd> {
    match c {
        Cmd::Proc(_, body, rest) => [vec![(**body).clone()], bodies(body), bodies(rest)].concat(),
        Cmd::Seq(c1, c2) | Cmd::If(_, c1, c2) => [bodies(c1), bodies(c2)].concat(),
        Cmd::Local(_, _, body) => bodies(body),
        _ => Vec::new(),
    }
}
