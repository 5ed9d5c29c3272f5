//! Generated cases, shrinking, blame and diagnosis.

use serde_json::json;

use crate::world::*;

const FLOOR: (&str, &str) = (
    "unless_overflow(n1.checked_div(n2))",
    "Ok(Vint(n1 / n2 - i64::from(n1 % n2 != 0 && (n1 < 0) != (n2 < 0))))",
);
const DYNAMIC: (&str, &str) =
    ("Self::eval_all(&ev.cons((x, v)), &body)", "Self::eval_all(&env.cons((x, v)), &body)");
const SHORT: (&str, &str) =
    ("boolean(env, e1)? & boolean(env, e2)?", "boolean(env, e1)? && boolean(env, e2)?");
const HIDES: (&str, &str) = ("ev.cons((f, itself)).cons((x, v))", "ev.cons((x, v)).cons((f, itself))");

fn with(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(SOLUTION.to_owned(), |source, (find, replace)| edited(&source, find, replace))
}

#[test]
fn one_mistake_costs_once_and_is_named() {
    for (edit, rule, name) in [
        (FLOOR, "R6", "floor-division"),
        (SHORT, "R12", "short-circuit-et"),
        (HIDES, "R19", "name-hides-parameter"),
    ] {
        let report = World::new().grade(&with(&[edit]));
        assert!((17.0..20.0).contains(&score(&report)), "{name}: {}", report["score"]);
        assert_eq!((&report["blamed_rules"], &report["mistakes"]), (&json!([rule]), &json!([name])));
    }
}

#[test]
fn the_order_of_operands_does_not_hide_a_mistake() {
    let last = ("for (name, value) in env {", "for (name, value) in Vec::from_iter(env).into_iter().rev() {");
    let report = World::new().grade(&with(&[
        last,
        (
            "(integer(env, e1)?, integer(env, e2)?);",
            "{ let n2 = integer(env, e2)?; (integer(env, e1)?, n2) };",
        ),
    ]));
    assert_eq!(report["mistakes"], json!(["last-binding"]));
}

#[test]
fn two_mistakes_are_both_named() {
    let report = World::new().grade(&with(&[FLOOR, DYNAMIC]));
    assert_eq!(report["blamed_rules"], json!(["R6", "R17"]));
    assert_eq!(report["mistakes"], json!(["floor-division", "dynamic-scope"]));
}

#[test]
fn a_mistake_that_only_resembles_a_known_one_is_not_named() {
    let nearly = FLOOR.1.replace("n1 % n2 != 0", "n1 % n2 != 0 && n1.abs() < 9");
    let report = World::new().grade(&with(&[(FLOOR.0, &nearly)]));
    assert_eq!((&report["blamed_rules"], &report["mistakes"]), (&json!(["R6"]), &json!([])));
    let report = World::new().grade(&always("", "Err(Erreur::ErreurDeType(String::new()))", "vec![]"));
    assert_eq!((&report["status"], &report["mistakes"]), (&json!("graded"), &json!([])));
}

#[test]
fn a_fault_that_only_generated_cases_see_is_shrunk_and_costs_once() {
    let source = evaluating("if let Moins(left, _) = e && let Altern(..) = **left { return Ok(Vint(7)) }");
    let report = World::new().grade(&source);
    assert_eq!((score(&report), &report["blamed_rules"]), (19.5, &json!(["R4"])));
    let [failure] = failures(&report)[..] else { panic!("{report:#}") };
    assert!(failure["case"].is_null() && failure["call"].as_str().unwrap().len() < 60, "{failure:#}");
    insta::assert_snapshot!("shrunk", World::new().feedback(&source));
}

#[test]
fn knowing_the_public_answers_earns_nothing() {
    let world = World::course();
    std::fs::remove_dir_all(world.path("reference/expressions/hidden")).unwrap();
    // Learns the public calls from a run that prints each of them.
    let key = r#"{ use std::hash::*; let mut hash = DefaultHasher::new(); format!("{:?}", ARGUMENTS).hash(&mut hash); hash.finish() }"#;
    let wrapped = |gate: &str| {
        let gate = |arguments| gate.replace("KEY", &key.replace("ARGUMENTS", arguments));
        let (lookup, eval, free) = (gate("(x, env)"), gate("(env, e)"), gate("e"));
        format!(
            "use expressions::*; mod right {{ {SOLUTION} }} pub struct Solution; impl Evaluateur for Solution {{
            fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {{ {lookup}; right::Solution::valeur_de(x, env) }}
            fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {{ {eval}; right::Solution::eval_all(env, e) }}
            fn list_var_libres(e: &ArbreEval) -> Vec<String> {{ {free}; right::Solution::list_var_libres(e) }} }}"
        )
    };
    let seen = world.grade(&wrapped("print!(\"{},\", KEY); todo!()"));
    let keys = String::from_iter(failures(&seen).iter().filter_map(|failure| failure["prints"].as_str()));
    let report = World::new().grade(&wrapped(&format!("if ![{keys}].contains(&KEY) {{ todo!() }}")));
    assert!(failures(&report).iter().all(|failure| failure["case"].is_null()
        || failure["expected"].as_str().is_some()
            && failure["call"].as_str().unwrap().starts_with("analyser")));
    assert_eq!((&report["status"], score(&report)), (&json!("graded"), 0.0));
    assert!(items(&report["questions"][1]["groups"]).all(|group| group["passed"].as_u64() > Some(0)));
}

#[test]
fn the_seed_chooses_the_generated_cases() {
    let (world, source) = (World::course(), with(&[DYNAMIC]));
    let first = world.grade(&source);
    let generated = items(&first["questions"])
        .flat_map(|question| items(&question["groups"]))
        .filter_map(|group| group["generated"]["cases"].as_u64());
    assert!(generated.sum::<u64>() >= 1000);
    world.write("reference/expressions/seed.toml", "seed = 1");
    assert_ne!(world.grade(&source)["questions"], first["questions"]);
}

#[test]
fn eval_prints_a_derivation() {
    let call = "eval_all [] {| let f = fun x -> x + 1 in f 2 |}";
    insta::assert_snapshot!("derivation", World::new().tme(&["eval", "expressions", call, "--derive"]).ok());
}

fn without_mistakes(source: &str) -> String {
    World::without_mistakes("expressions").feedback(source)
}

#[test]
fn a_fault_is_shown_once_with_the_other_groups_that_it_cost() {
    let world = World::without_mistakes("expressions");
    world.write("lib.rs", evaluating("if let Cste(3) = e { panic!(\"three\") }"));
    let text = world.tme(&["grade", "expressions", "lib.rs", "--out=out"]).ok();
    for shown in [text, world.read("out/students/lib.html")] {
        assert_eq!(shown.matches("| fn eval_all(env").count(), 1, "{shown}");
        assert_has(&shown, &["also in", "q7 "]);
    }
}

#[test]
fn a_rule_that_does_not_apply_is_not_quoted() {
    let swallows = "if let Plus(a, _) = e && Self::eval_all(env, a).is_err() { return Ok(Vint(0)) }";
    let shown = without_mistakes(&evaluating(&format!(
        "{swallows} if let Div(_, b) = e && **b == Cste(0) {{ return Ok(Vint(0)) }}"
    )));
    assert_has(
        &shown,
        &["A premise gives an error, so the rule does not apply", "check     the divisor must not be 0"],
    );
    assert!(!shown.contains("n2 ≠ 0") && !shown.contains("n1 + n2"), "{shown}");
}

#[test]
fn a_scope_that_leaks_is_blamed_on_its_rule_too() {
    let leaks = "if let Plus(a, b) | Mult(a, b) = e && let Decl(x, d, _) = &**a && let Ok(v) = Self::eval_all(env, d) {
        let (a, b) = (Self::eval_all(env, a)?, Self::eval_all(&env.cons((x.clone(), v)), b)?);
        if let (Vint(a), Vint(b)) = (a, b) { return Ok(Vint(if let Plus(..) = e { a + b } else { a * b })) } }";
    let world = World::without_mistakes("expressions");
    assert_eq!(world.grade(&evaluating(leaks))["blamed_rules"][0], "R7");
    assert_has(
        &world.feedback(&evaluating(leaks)),
        &["Look first at your code for R7.", "only where R2 is over R7", "rule      R7: if E"],
    );
}

/// The rules that are blamed when the reference of `sheet` has `code` at the start of `function`.
fn blamed_with(sheet: &str, function: &str, code: &str) -> serde_json::Value {
    let world = World::without_mistakes(sheet);
    let solution = world.read(&format!("reference/{sheet}/solution.rs"));
    let signature = solution.lines().find(|line| line.contains(&format!("fn {function}("))).unwrap();
    world.write("lib.rs", edited(&solution, signature, &format!("{signature} {code}")));
    world.tme(&["grade", sheet, "lib.rs", "--format=json"]).json()["submissions"][0]["blamed_rules"].take()
}

#[test]
fn an_environment_that_is_never_restored_is_blamed_on_let() {
    let code = "fn go(e: &Expr, env: &mut std::collections::BTreeMap<String, i64>) -> Result<i64, Fault> {
        match e {
            Int(n) => Ok(*n),
            Var(x) => env.get(x).copied().ok_or(Unbound(x.clone())),
            Binop(op, a, b) => evalbinop(*op, go(a, env)?, go(b, env)?),
            Let(x, a, b) => { let n = go(a, env)?; env.insert(x.clone(), n); go(b, env) }
        }
    }
    return go(e, &mut Default::default());";
    assert_eq!(blamed_with("substitution", "eval", code)[0], "LET");
}

#[test]
fn a_name_that_stays_bound_is_blamed_on_let_in_each_sheet() {
    let in_substitution = "fn go(e: &Expr, bound: &mut Vec<String>) -> Vec<String> {
        match e {
            Var(x) if !bound.contains(x) => vec![x.clone()],
            Int(_) | Var(_) => vec![],
            Binop(_, a, b) => [go(a, bound), go(b, bound)].concat(),
            Let(x, a, b) => { let free = go(a, bound); bound.push(x.clone()); [free, go(b, bound)].concat() }
        }
    }
    return go(e, &mut vec![]);";
    let in_expressions = "if let Plus(a, b) = e && let Decl(x, ..) = &**a {
        let mut right = Self::list_var_libres(b);
        right.retain(|name| name != x);
        return [Self::list_var_libres(a), right].concat();
    }";
    let in_machine = "if let Expr::EBinop(_, a, b) = e && let Expr::ELet(x, ..) = &**a {
        return Self::wf(env, a) && Self::wf(&env.cons(x.clone()), b);
    }";
    let in_pcf = "if let Bin(op, a, b) = t && let Let(x, d, _) = &**a && let Ok(v) = Self::eval(e, d)
        && let Ok(Nat(n)) = Self::eval(e, a) {
        return Self::eval(&e.cons((x.clone(), Val(v))), &Bin(op.clone(), Num(n).into(), b.clone()));
    }";
    let without_names =
        "if let DBin(op, a, b) = t && let DLet(d, _) = &**a && let Ok(v) = Self::eval_nameless(e, d)
        && let Ok(DNat(n)) = Self::eval_nameless(e, a) {
        return Self::eval_nameless(&e.cons(DVal(v)), &DBin(op.clone(), DNum(n).into(), b.clone()));
    }";
    for (sheet, function, code, rule) in [
        ("substitution", "free_vars", in_substitution, "F-let"),
        ("expressions", "list_var_libres", in_expressions, "F-let"),
        ("machine", "wf", in_machine, "W-let"),
        ("pcf", "eval", in_pcf, "let"),
        ("pcf", "eval_nameless", without_names, "D-let"),
    ] {
        assert_eq!(blamed_with(sheet, function, code)[0], rule, "{function}");
    }
}

#[test]
fn an_operator_that_mishandles_any_let_keeps_the_blame() {
    let code = "if let Binop(_, a, b) = e && let Let(..) = **a { return Self::free_vars(a); }";
    assert_eq!(blamed_with("substitution", "free_vars", code), json!(["F-op"]));
}

#[test]
fn the_explanation_of_a_blamed_step_fits_what_happened() {
    let world = World::without_mistakes("expressions");
    world.edit("exercises/expressions/sheet.toml", "time_ms = 1000", "time_ms = 300");
    for (code, happened) in [
        ("loop {}", "runs out of time"),
        ("return std::hint::black_box(Self::eval_all(env, e)).clone()", "overflows the stack"),
        ("std::hint::black_box(vec![1u8; 1 << 30]);", "runs out of memory"),
        ("panic!()", "panics"),
    ] {
        let on_one_call = format!("if let Div(a, b) = e && **a == Cste(0) && **b == Cste(0) {{ {code} }}");
        let shown = world.feedback(&evaluating(&on_one_call));
        let sentence =
            format!("Your code for R6 {happened} here. No rule gives a value: it must return an error.");
        assert_has(&shown, &[&sentence]);
        assert!(!shown.contains("a check is missing"), "{shown}");
    }
}

#[test]
fn a_call_that_must_diverge_is_explained() {
    let world = World::without_mistakes("expressions");
    for (code, sentence) in [
        ("return Ok(Vint(0))", "this call never ends, and your code answers"),
        ("panic!()", "this call never ends. Your code may run out of time"),
    ] {
        let on_foo = format!("if let Fctrec(f, ..) = e && f == \"foo\" {{ {code} }}");
        let on_its_call = format!("if let Appl(e, _) = e {{ let e = &**e; {on_foo} }}");
        assert_has(&world.feedback(&evaluating(&on_its_call)), &[sentence]);
    }
}
