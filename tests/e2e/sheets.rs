//! The built-in sheets, as their users meet them.

use std::fs;

use crate::world::*;

pub const SHEETS: [&str; 6] = ["expressions", "little", "machine", "pcf", "scope", "substitution"];

fn file(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

#[test]
fn the_worked_examples_come_out() {
    let (fact, nameless) = (
        "(fix f fun n -> ifz n then 1 else n * (f (n - 1))) 3",
        "(fix _ fun _ -> ifz #0 then 1 else #0 * (#1 (#0 - 1))) 3",
    );
    for (sheet, call, answer) in [
        ("pcf", &*format!("eval [] {{| {fact} |}}"), "Nat 6"),
        ("pcf", &format!("eval_nameless [] {{| nameless {nameless} |}}"), "DNat 6"),
        (
            "little",
            "size_exec [(\"x\", 10); (\"y\", 0)] {| while (x > y) { y := y + 1 } |}",
            "(125, [(\"x\", 10); (\"y\", 10)])",
        ),
        (
            "little",
            "size_exec [(\"x\", 10); (\"y\", 0); (\"z\", 0)] {| while (x > y) { while (x > z) { z := z + 1 }; y := y + 1 } |}",
            "(345, [(\"x\", 10); (\"y\", 10); (\"z\", 10)])",
        ),
        ("machine", "compile [] {| let x := 42 in x |}", "[Remember 42; Define; GetVar 0; Undefine]"),
        (
            "machine",
            "compile [] {| let x := 42 in let y := x + 1 in y |}",
            "[Remember 42; Define; GetVar 0; Remember 1; BinOp Add; Define; GetVar 0; Undefine; Undefine]",
        ),
        (
            "machine",
            "compile [] {| let x := let y := 42 in y in x |}",
            "[Remember 42; Define; GetVar 0; Undefine; Define; GetVar 0; Undefine]",
        ),
        (
            "substitution",
            "subst \"x\" 1 {| let x := x + 1 in x * 2 |}",
            "Let (\"x\", Binop (Add, Int 1, Int 1), Binop (Mul, Var \"x\", Int 2))",
        ),
    ] {
        assert_eq!(World::new().tme(&["eval", sheet, call]).ok().trim_end(), answer);
    }
}

#[test]
fn a_mistake_costs_once_even_when_blame_runs_out() {
    let world = World::sums_with_rules();
    let generate = "use sums::{calls::Call, Expr::*};
        pub fn generate(_: &str, rng: &mut tme_runtime::Rng) -> Call {
            Call::eval(Add(Int(rng.int(-999..=-100)).into(), Int(1).into()))
        }";
    world.write("reference/sums/generate.rs", generate);
    let group = |name, generated, numbers: std::ops::Range<i64>| {
        let cases = String::from_iter(
            numbers.map(|n| format!("{{ name = '{n}', call = 'eval (Int ({n}))', expect = '{n}' }},")),
        );
        format!("[[group]]\nname = '{name}'\npoints = 10\ngenerated = {generated}\ncase = [{cases}]\n")
    };
    let groups = group("negative", 0, -60..0) + &group("sums", 3, 1..2);
    world.write("exercises/sums/cases/q1.toml", format!("question = 'q1'\n{groups}"));
    // Each negative number overflows the stack, which soon spends all that blame may.
    world.write(
        "lib.rs",
        edited(&world.read("reference/sums/solution.rs"), "*n,", "if *n < 0 { Self::eval(e) } else { *n },"),
    );
    assert_has(&world.tme(&["grade", "sums", "lib.rs"]).ok(), &["at no further cost", "lib: 10 / 20"]);
}

#[test]
#[ignore = "slow"]
fn each_handout_is_red_with_its_starter_and_green_with_its_reference() {
    assert_eq!(fs::read_dir(repository("exercises")).unwrap().count(), SHEETS.len());
    for sheet in SHEETS {
        let world = World::new();
        world.tme(&["handout", sheet, "lab"]).ok();
        // A package is handed out as its author wrote it, and this one has no lockfile.
        if sheet == "scope" {
            crate::lab::Lab::open(&world, "lab").cargo(&["generate-lockfile"]).ok();
        }
        let red = world.handout_test("lab", &[]);
        assert!(red.code != 0 && !red.err.contains("warning"), "{}", red.err);
        assert_has(&red.out, &["not started", "Total: 0 / 20", "Next: start q1"]);
        if sheet == "scope" {
            world.copy(repository("reference/scope/solution").as_ref(), "lab");
        } else {
            world.write("lab/src/lib.rs", file(&format!("reference/{sheet}/solution.rs")));
        }
        assert_has(&world.handout_test("lab", &[]).ok(), &["Total: 20 / 20."]);
        if sheet == "machine" {
            world.write("lab/src/lib.rs", file("submissions/machine/plus-reversed.rs"));
            assert_has(&world.handout_test("lab", &[]).ok(), &["Total: 20 / 20."]);
            world.write("lab/src/lib.rs", file("submissions/machine/minus-reversed.rs"));
            assert_has(
                &world.handout_test("lab", &[]).out,
                &["leaves [-7]", "known mistake: subtraction the wrong way round"],
            );
        }
    }
}
