//! A mark depends on what the code does: not on its names, its comments, chance or the machine.

use std::process::{Command, Stdio};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::world::*;

/// It panics on negative numbers, and has a second fault that only generated cases show.
const TWO_FAULTS: &str = "use sums :: * ; pub struct Solution ; impl Lab for Solution { fn eval ( NAME0 : & Expr ) -> i64 { \
    match NAME0 { Expr :: Int ( NAME1 ) => { println ! ( \"main(\" ) ; assert ! ( * NAME1 >= 0 , \"main(\" ) ; * NAME1 } \
    Expr :: Add ( NAME1 , NAME2 ) => NAME3 ( Self :: eval ( NAME1 ) + Self :: eval ( NAME2 ) ) , } } } \
    fn NAME3 ( NAME0 : i64 ) -> i64 { NAME0 . min ( 160 ) }";

/// A sheet with two rules. The group `add` draws all the generated cases.
fn course() -> World {
    let world = World::sums_with_rules();
    let generate = "use sums::{calls::Call, Expr::*};
        pub fn generate(_: &str, rng: &mut tme_runtime::Rng) -> Call {
            Call::eval(Add(Int(rng.int(-99..=99)).into(), Int(rng.int(-99..=99)).into()))
        }";
    world.write("reference/sums/generate.rs", generate);
    world.write("reference/sums/seed.toml", "seed = 7");
    let cases = "question = 'q1'
        [[group]]\nname = 'int'\npoints = 12\ncase = [{ name = 'negative', call = 'eval (Int (-1))', expect = '-1' }]
        [[group]]\nname = 'add'\npoints = 8\ngenerated = 150\ncase = [{ name = 'sum', call = 'eval (Add (Int 1, Int 2))', expect = '3' }]";
    world.write("exercises/sums/cases/q1.toml", cases);
    world
}

fn reports(world: &World, class: &[String]) -> Vec<Value> {
    class
        .iter()
        .enumerate()
        .for_each(|(rank, source)| world.write(&format!("class/{rank:02}/lib.rs"), source));
    items(&world.tme(&["grade", "sums", "class", "--format=json"]).json()["submissions"]).cloned().collect()
}

fn answering(world: &World, number: &str) -> String {
    edited(&world.read("reference/sums/solution.rs"), "*n,", &format!("{number},"))
}

#[test]
fn names_layout_comments_and_unused_items_never_change_a_row() {
    let names = ["main", "gen", "tme_runtime", "Functions", "sums", "serve", "value", "r#type", "std", "é"];
    let gaps = [" ", "\n", "\t\t", " /* static unsafe main() { \" */ ", " // fn main() {\r\n"];
    let unused = [
        "use std::*;",
        "static CALLS: u8 = 0;",
        "#[global_allocator] static HEAP: ::std::alloc::System = ::std::alloc::System;",
        "struct Point { main: fn() } fn call(point: Point) { (point.main)() }",
        "mod calls { pub fn main() {} }",
        "extern \"C\" { fn abs(n: i32) -> i32; }",
        "macro_rules! include { () => {} }",
    ];
    let words = TWO_FAULTS.split(' ').count();
    let variant = (
        Just(names.to_vec()).prop_shuffle(),
        prop::collection::vec(prop::sample::select(gaps.to_vec()), words),
        prop::sample::subsequence(unused.to_vec(), 0..=3),
    );
    let write = |(names, gaps, items): (Vec<&str>, Vec<&str>, Vec<&str>)| {
        let text = String::from_iter(TWO_FAULTS.split(' ').zip(gaps).flat_map(|(word, gap)| [word, gap]));
        (0..4).fold(text, |text, rank| text.replace(&format!("NAME{rank}"), names[rank])) + &items.join("\n")
    };
    let mut class = vec![
        write((vec!["a", "b", "c", "d"], vec![" "; words], vec![])),
        write((names.to_vec(), vec![" "; words], unused.to_vec())),
    ];
    let mut runner = TestRunner::deterministic();
    class.extend((0..10).map(|_| write(variant.new_tree(&mut runner).unwrap().current())));

    let row = |report: &Value| {
        // Only the line of a panic moves, and its text.
        let mut questions = report["questions"].clone();
        for group in questions
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .flat_map(|question| question["groups"].as_array_mut().unwrap())
        {
            group["failures"]
                .as_array_mut()
                .into_iter()
                .flatten()
                .for_each(|failure| drop(failure["lines"].take()));
        }
        let mut text =
            json!([report["status"], questions, report["blamed_rules"], report["notes"]]).to_string();
        while let Some(start) = text.find("\"line\":") {
            text.replace_range(start..start + text[start..].find([',', '}']).unwrap(), "");
        }
        text
    };
    let reports = reports(&course(), &class);
    assert_eq!((score(&reports[0]), &reports[0]["blamed_rules"]), (0.0, &json!(["int", "add"])));
    assert_has(&row(&reports[0]), &["\"graded\"", "\"message\":\"main(\"", "\"prints\":\"main(\\n\""]);
    for (report, source) in reports.iter().zip(&class) {
        assert_eq!(row(report), row(&reports[0]), "{source}\n{}", report["problem"]);
    }
}

#[test]
fn a_case_that_was_not_run_earns_nothing() {
    let world = course();
    let capped = |source: String| {
        edited(
            &source,
            "Self::eval(left) + Self::eval(right)",
            "(Self::eval(left) + Self::eval(right)).min(160)",
        )
    };
    let crashes = ["Self::eval(e)", "std::process::abort()"]
        .map(|crash| answering(&world, &format!("if *n < 0 {{ {crash} }} else {{ *n }}")));
    let class = [crashes.clone(), crashes.map(capped)].concat();
    assert_eq!(Vec::from_iter(reports(&world, &class).iter().map(score)), [8.0, 8.0, 0.0, 0.0]);
}

#[test]
fn a_generated_failure_costs_the_group_that_owns_its_rule() {
    let world = course();
    let report = &reports(&world, &[answering(&world, "if *n > 50 { 0 } else { *n }")])[0];
    let groups = &report["questions"][0]["groups"];
    assert_eq!((score(report), &groups[0]["failures"][0]["call"]), (8.0, &json!("eval (Int 51)")));
    assert!(groups[1]["generated"]["failed"].as_u64() > Some(0));
}

#[test]
fn an_answer_that_depends_on_a_hash_order_is_wrong_and_is_told_so() {
    let world = World::sums();
    let from = |items, pick| {
        answering(&world, &format!("std::collections::HashSet::from({items}).into_iter().{pick}"))
    };
    let class =
        [from("[*n, 0]", "next().unwrap()"), from("[*n, 0]", "last().unwrap()"), from("[*n, 0]", "sum()")];
    let first = reports(&world, &class);
    let rows =
        Vec::from_iter(first.iter().map(|report| (score(report), report["notes"][0]["kind"].as_str())));
    assert_eq!(rows, [(0.0, Some("hash-order")), (0.0, Some("hash-order")), (20.0, None)]);
    // Another comment is another entry of the cache.
    assert_eq!(reports(&world, &class.map(|source| source + "// again")), first);
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_that_is_stopped_or_killed_is_asked_again() {
    for (signal, times, expected) in
        [("STOP", 1, "lib: 20 / 20"), ("KILL", 2, "lib: 20 / 20"), ("KILL", 3, "lib: no mark")]
    {
        let world = World::sums();
        // Each process says who it is, and waits for its signal, until enough have had one.
        let wait = format!(
            "{{ let log = {:?}; let seen = std::fs::read_to_string(log).unwrap(); if seen.lines().count() < {times} {{ \
             std::fs::write(log, format!(\"{{seen}}{{}}\\n\", std::process::id())).unwrap(); loop {{ std::thread::park() }} }} *n }}",
            world.path("pids")
        );
        world.write("pids", "");
        world.write("lib.rs", answering(&world, &wait));
        let mut grader = world
            .command(&["grade", "sums", "lib.rs", "--no-sandbox"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        for rank in 0..times {
            let pid = loop {
                assert!(grader.try_wait().unwrap().is_none());
                match world.read("pids").lines().nth(rank) {
                    Some(pid) => break pid.to_owned(),
                    None => std::thread::sleep(std::time::Duration::from_millis(5)),
                }
            };
            run(Command::new("sh").args(["-c", "kill -s $0 $1", signal, &pid])).ok();
        }
        let output = grader.wait_with_output().unwrap();
        assert_has(&String::from_utf8_lossy(&output.stdout), &[expected]);
        assert_eq!(output.status.code(), Some(if times == 3 { 2 } else { 0 }));
    }
}

#[test]
fn values_that_look_like_errors_are_kept_apart() {
    let world = World::sums();
    let head = "fn f(n: i64) -> Result<V, String>";
    let nested = "fn g(n: i64) -> Result<Result<i64, i64>, i64>";
    world.write("exercises/sums/api.rs", format!("tme_runtime::api! {{ pub enum V {{ Error(String), Diverges }} pub trait Lab {{ {head}; {nested}; }} }}"));
    let source = |error, diverges, inner| {
        format!(
            "use sums::*; pub struct Solution; impl Lab for Solution {{ {head} {{ match n {{ 0 => {error}, 1 => {diverges}, _ => Err(\"x\".into()) }} }} {nested} {{ {inner} }} }}"
        )
    };
    let (error, diverges, inner) = ("Ok(V::Error(\"x\".into()))", "Ok(V::Diverges)", "Ok(Err(n))");
    world.write("reference/sums/solution.rs", source(error, diverges, inner));
    let group = |name, points, call, expect| {
        format!(
            "[[group]]\nname = '{name}'\npoints = {points}\ncase = [{{ name = 'a', call = '{call}', expect = '{expect}' }}]\n"
        )
    };
    let groups = [
        group("value", 1, "f 0", "Error \"x\""),
        group("variant", 2, "f 1", "Diverges"),
        group("error", 4, "f 2", "Error \"x\""),
        group("nested", 13, "g 1", "Ok (Error 1)"),
    ];
    world.write("exercises/sums/cases/q1.toml", format!("question = 'q1'\n{}", groups.concat()));
    let class = [source(error, diverges, inner), source("Err(\"x\".into())", "Self::f(n)", "Err(n)")];
    assert_eq!(Vec::from_iter(reports(&world, &class).iter().map(score)), [20.0, 4.0]);
}

#[test]
fn an_expectation_that_the_reference_fails_is_refused() {
    let world = World::sums();
    world.edit("exercises/sums/cases/q1.toml", "expect = '7'", "expect = '8'");
    for command in [&["grade", "sums", "reference/sums/solution.rs"], &["handout", "sums", "lab"]] {
        world.tme(command).refused(&["q1.toml:9: `a number` expects 8, but the reference gives 7"]);
    }
}
