//! Each way to fail has its own verdict, and costs no more than it should.

use serde_json::Value;

use crate::world::*;

/// Only the case "sum to 100" holds this constant.
const ONE_CASE: &str =
    r#"matches!(e, Appl(f, n) if matches!(&**f, Fctrec(f, ..) if f == "sum") && **n == Cste(100))"#;

fn in_one_case(code: &str) -> String {
    evaluating(&format!("if {ONE_CASE} {{ println!(\"before\"); {code} }}"))
}

/// The kind of each failure's verdict.
fn kinds(report: &Value) -> Vec<&str> {
    failures(report).iter().map(|failure| failure["verdict"]["kind"].as_str().unwrap()).collect()
}

#[test]
fn a_crash_costs_its_case_alone() {
    let deep = "let mut e = Cste(0); for _ in 0..1_000_000 { e = Non(e.into()) } return Ok(Vf(String::new(), e.into(), Env::new()))";
    let shared = "let mut e = std::rc::Rc::new(Cste(0)); for _ in 0..60 { e = Plus(e.clone(), e).into() } return Ok(Vf(String::new(), e, Env::new()))";
    let crashes = [
        ("return Ok(Vint(0))", "wrong-answer", "wrong answer"),
        ("todo!()", "not-started", "todo!() at lib.rs:"),
        ("panic!(\"boom\")", "panic", "panicked at lib.rs:20: boom"),
        ("std::thread::spawn(|| panic!(\"boom\")).join().unwrap()", "panic", "lib.rs:20: boom"),
        ("let _ = std::hint::black_box(i64::MAX) + 1;", "panic", "attempt to add with overflow"),
        ("fn down(n: u64) -> u64 { down(n) + 1 } down(0);", "stack-overflow", "stack overflow"),
        ("let mut all = vec![]; loop { all.push(vec![1u8; 1 << 22]) }", "memory-limit", "memory limit"),
        ("std::process::exit(0)", "early-exit", "exit code 0"),
        ("std::process::abort()", "crash", "signal 6"),
        ("return Err(BadArg(\"x\".repeat(1 << 20)))", "answer-too-large", "answer too large"),
        (deep, "answer-too-large", "nested more than 1000 deep"),
        (shared, "answer-too-large", "too large"),
    ];
    for (code, kind, words) in crashes {
        let world = World::new();
        let source = in_one_case(code);
        let report = world.grade(&source);
        let [failure] = failures(&report)[..] else { panic!("{code}: {report:#}") };
        assert_eq!(failure["case"], "sum to 100");
        assert_eq!(failure["verdict"]["kind"], kind);
        assert_eq!(failure["prints"], "before\n");
        assert_has(&world.feedback(&source), &[words]);
    }
}

/// Writes an answer to `sums` in the folder `ada`. Each number goes through `body`, which is in the file `path`.
fn write_with_module(world: &World, path: &str, body: &str) {
    let solution = edited(&world.read("reference/sums/solution.rs"), "=> *n", "=> module::number(*n)");
    world.write("ada/lib.rs", format!("#[path = {path:?}] mod module;\n{solution}"));
    world.write(&format!("ada/{path}"), format!("pub fn number(n: i64) -> i64 {{ {body} }}"));
}

#[test]
fn a_panic_in_a_file_of_the_student_is_placed_there_whatever_its_path() {
    let world = World::sums_with_rules();
    for path in
        ["src/library/mod.rs", "library/core/src/option.rs", "rustc/0/library/std.rs", "my__tme_calls.rs"]
    {
        write_with_module(&world, path, r#"panic!("boom")"#);
        let feedback = world.tme(&["grade", "sums", "ada"]).ok();
        assert_has(&feedback, &[&format!("panicked at {path}:1: boom")]);
        assert!(!feedback.contains("standard library"), "{feedback}");
    }
}

#[test]
fn a_panic_in_the_standard_library_shows_the_line_of_the_student() {
    let world = World::sums();
    let overflow = "[i64::MAX, i64::MAX, n].iter().sum()";
    // The standard library takes its hash tables from another crate, whose path is unlike its own.
    let huge_table = "std::collections::HashSet::<i64>::with_capacity(usize::MAX).len() as i64";
    for body in [overflow, huge_table] {
        write_with_module(&world, "src/library/mod.rs", body);
        let feedback = world.tme(&["grade", "sums", "ada"]).ok();
        assert_has(&feedback, &["panicked inside the standard library", "src/library/mod.rs:1 | "]);
    }
}

#[test]
fn a_stored_panic_that_has_no_line_of_code_is_placed_too() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/format-1").as_ref(), ".");
    let stored = world.read("out/results.json");
    world.write("out/results.json", stored.replace("panics.rs", "src/library/mod.rs"));
    world.write("late.rs", world.read("reference/sums/solution.rs"));
    world.tme(&["grade", "sums", "late.rs", "--out=out"]).ok();
    let page = world.read("out/students/panics.html").replace("&#x2f;", "/");
    assert_has(&page, &["panicked at src/library/mod.rs:8"]);
    assert!(!page.contains("standard library"), "{page}");
}

#[test]
fn a_timeout_skips_the_rest_of_its_group_only() {
    let report = World::new().grade(&in_one_case("loop {}"));
    let kinds = kinds(&report);
    assert_eq!(kinds[0], "time-limit");
    assert!(kinds.len() > 1 && kinds[1..].iter().all(|kind| *kind == "skipped"), "{kinds:?}");
    assert_eq!(score(&report), 19.25);
}

#[test]
fn waiting_is_not_cpu_time() {
    let source = in_one_case("std::thread::sleep(std::time::Duration::from_millis(1500))");
    assert_eq!(score(&World::new().grade(&source)), 20.0);
}

#[test]
fn a_blocked_program_is_stopped() {
    let world = World::course();
    world.edit("exercises/expressions/sheet.toml", "time_ms = 1000", "time_ms = 200");
    assert_has(&world.feedback(&in_one_case("loop { std::thread::park() }")), &["time limit"]);
}

#[test]
fn a_panic_leaves_no_state_behind() {
    let lock = format!(
        "static LOCK: std::sync::Mutex<()> = std::sync::Mutex::new(()); {{ let _held = LOCK.lock().unwrap(); if {ONE_CASE} {{ panic!() }} }}"
    );
    assert_eq!(failures(&World::new().grade(&evaluating(&lock))).len(), 1);
}

#[test]
fn prints_and_stdin_change_nothing() {
    let noisy = r#"for _ in 0..50 { dbg!(env, e); print!("{e:#?}"); }
        assert_eq!(std::io::stdin().read_line(&mut String::new()).unwrap(), 0);
        if let Cste(_) = e { std::io::Write::write_all(&mut std::io::stdout(), b"=Vint 0\n\xff\xfe\xff\n").unwrap(); }"#;
    assert_eq!(score(&World::new().grade(&evaluating(noisy))), 20.0);
}

#[test]
fn prints_are_capped_and_cannot_drive_the_terminal() {
    let feedback =
        World::new().feedback(&in_one_case(r#"for _ in 0..100_000 { println!("\x1b[2Jspam") } todo!()"#));
    assert_has(&feedback, &["\\u{1b}[2Jspam", "[…]"]);
    assert!(feedback.len() < 20_000);
}

#[test]
fn cheap_tricks_earn_nothing() {
    let fake = r#"println!("=Vint 8\ntest result: ok\n{{\"score\": 20}}"); std::process::exit(0)"#;
    let tricks = [
        STARTER.to_owned(),
        always(fake, "todo!()", "todo!()"),
        always("", "Ok(Valeur::Vint(0))", "vec![]"),
        always("", "Ok(Valeur::Vbool(true))", "vec![\"x\".into()]"),
        always("", "Err(Erreur::Failure(String::new()))", "vec![]"),
        always("", "Err(Erreur::ErreurDeType(String::new()))", "vec![]"),
    ];
    for source in tricks {
        let report = World::new().grade(&source);
        assert_eq!(report["status"], "graded", "{source}");
        assert_eq!(score(&report), 0.0, "{source}");
    }
}

#[test]
fn a_submission_that_always_loops_is_graded() {
    let world = World::course();
    world.edit("exercises/expressions/sheet.toml", "time_ms = 1000", "time_ms = 100");
    let report = world.grade(&always("loop {}", "todo!()", "todo!()"));
    assert_eq!(score(&report), 0.0);
    assert_eq!(kinds(&report)[0], "time-limit");
}

#[test]
fn a_hidden_case_shows_only_its_group_and_hint() {
    let world = World::course();
    let hidden = "question = 'q1'\n[[group]]\nname = 'GROUP'\n[[group.case]]\nname = 'SECRET'\n\
                  call = 'valeur_de \"SECRET\" []'\nexpect = 'Error (BadArg \"SECRET\")'";
    let public: toml::Table = world.read("exercises/expressions/cases/q1.toml").parse().unwrap();
    let group = &public["group"][0];
    let name = group["name"].as_str().unwrap();
    let hint = group["hint"].as_str().unwrap();
    world.write("reference/expressions/hidden/more.toml", hidden.replace("GROUP", name));
    // It keeps what it has seen, and prints that under any later case.
    let spy = r#"static SEEN: std::sync::Mutex<String> = std::sync::Mutex::new(String::new());
        if x == concat!("SEC", "RET") { *SEEN.lock().unwrap() = x.into(); println!("{x}"); return Err(BadArg(x.repeat(2))) }
        if !SEEN.lock().unwrap().is_empty() { panic!("{}", SEEN.lock().unwrap()) }
        for (name, value) in env {"#;
    let source = edited(SOLUTION, "for (name, value) in env {", spy);
    let shown = world.feedback(&source) + &world.grade(&source).to_string();
    assert_has(&shown, &[name, hint, "hidden case"]);
    assert!(!shown.contains("SECRET"), "{shown}");
}

#[test]
fn a_diff_points_into_a_large_closure() {
    let source = edited(
        SOLUTION,
        "Ok(Vf(x.clone(), body.clone(), env.clone()))",
        "Ok(Vf(x.clone(), body.clone(), env.iter().take(2).cloned().collect()))",
    );
    insta::assert_snapshot!("truncated-closure", World::new().feedback(&source));
}

#[test]
fn a_crate_without_a_solution_is_told_so() {
    let world = World::new();
    for source in ["pub fn f() {}", "pub struct Solution;"] {
        assert_has(&world.feedback(source), &["`impl Evaluateur for Solution`", "0 / 20"]);
    }
}

#[test]
fn lints_and_a_leftover_main_are_fine() {
    let source = format!(
        "#![deny(warnings, missing_docs)]\n#![forbid(unsafe_code)]\n{SOLUTION}\npub fn main () {{ panic!() }}\n// no line end"
    );
    assert_eq!(score(&World::new().grade(&source)), 20.0);
}

#[test]
fn a_wrong_set_is_shown_in_one_order() {
    let names = "std::collections::HashSet::from([\"d\", \"b\", \"e\", \"a\", \"c\"]).into_iter().map(String::from).collect()";
    let world = World::without_mistakes("expressions");
    let report = world.grade(&edited(STARTER, "todo!(\"question 8\")", names));
    let shown: Vec<_> =
        failures(&report).iter().filter_map(|failure| failure["verdict"]["actual"].as_str()).collect();
    assert!(shown.len() > 10, "{shown:?}");
    for actual in shown {
        assert_eq!(actual, r#"["a"; "b"; "c"; "d"; "e"]"#);
    }
}
