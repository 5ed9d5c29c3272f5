//! A slip costs what it touches, and no more. Each submission is a complete solution with one slip.

use serde_json::Value;

use crate::world::*;

const FREE: &str = "Nom(x) => vec![x.clone()],";
const REC: &str = "Ok(Vfrec(f.clone(), x.clone(), body.clone(), env.clone())),";
const IMPL: &str = "impl Evaluateur for Solution {";
const Q8: &str = "fn list_var_libres(e: &ArbreEval) -> Vec<String> {";

/// Grades the class, and checks each mark and one of each submission's repairs.
fn graded(sheet: &str, class: &[(&str, String, f64, &str)]) -> Vec<Value> {
    let world = World::without_mistakes(sheet);
    for (name, source, ..) in class {
        world.write(&format!("class/{name}.rs"), source);
    }
    let results = world.tme(&["grade", sheet, "class", "--format=json"]).json();
    let reports: Vec<Value> = items(&results["submissions"]).cloned().collect();
    let mut faults = Vec::new();
    for (name, _, mark, action) in class {
        let report = reports.iter().find(|report| report["id"] == *name).unwrap();
        let is_listed = |repair: &Value| {
            repair["action"] == *action && repair["line"].as_u64() > Some(0) && repair["message"] != ""
        };
        if report["score"] != *mark
            || report["status"] != "partly-built"
            || !items(&report["problem"]["repairs"]).any(is_listed)
        {
            faults.push(format!("{name}: {} {:#}", report["score"], report["problem"]));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    reports
}

fn with(find: &str, replace: &str) -> String {
    edited(&short_solution(), find, replace)
}

fn then(text: &str) -> String {
    short_solution() + text
}

#[test]
fn the_smallest_thing_that_fails_is_cut() {
    let class = [
        ("clone", with(REC, "Ok(Vfrec(f, x.clone(), body.clone(), env.clone())),"), 20.0, "mended"),
        ("type", with(REC, "Ok(Vfrec(env, x.clone(), body.clone(), env.clone())),"), 17.0, "arm-cut"),
        ("half-typed", with(&format!("body) => {REC}"), ""), 17.0, "arm-cut"),
        (
            "conflict",
            with("            // R18", "<<<<<<< ours\n=======\n>>>>>>> theirs"),
            20.0,
            "text-removed",
        ),
        ("unindented", with("integer(env, e2)?);", "integer(env, e2)?;").replace("    ", ""), 20.0, "mended"),
        ("variant", with("Ok(Vint(*n))", "Ok(Valeur::VInt(*n))"), 20.0, "mended"),
        ("paren", with(REC, "Ok(Vfrec(f.clone(), x.clone(), body.clone(), env.clone()),"), 20.0, "mended"),
        ("pattern", with("Fctrec(f, x, body) => Ok", "Fctrec(f, body) => Ok"), 17.0, "arm-cut"),
        (
            "inner-arm",
            with("let itself = Vfrec(f.clone(),", "let itself = Vfrec(env,"),
            17.5,
            "statement-cut",
        ),
        (
            "arm-brace",
            with("&body)\n                }\n                _ =>", "&body)\n                _ =>"),
            20.0,
            "punctuation",
        ),
        ("curly", with(FREE, "Nom(x) => vec![“x (”.into()],"), 18.0, "mended"),
        (
            "quote",
            with("Fct(x, body) => without(free(body), x),", "Fct(x, body) => without(free(body), \"x),"),
            19.0,
            "arm-cut",
        ),
        ("moved", with(FREE, "Nom(x) => { let v = vec![x.clone()]; drop(v); v }"), 20.0, "mended"),
        (
            "statement",
            with("let free = Self::list_var_libres;", "let free = Self::list_var_libres(;"),
            18.0,
            "statement-cut",
        ),
        (
            "branch",
            with("        match e {", "        if let Fctrec(..) = e { return 0; }\n        match e {"),
            17.0,
            "statement-cut",
        ),
        (
            "helper",
            with("names.retain(|name| name != bound);", "names.retain(|name| name != 0);"),
            18.5,
            "statement-cut",
        ),
        (
            "still-wrong",
            edited(&with("Ok(Vint(*n))", "Ok(Vint(*n + 1))"), FREE, "Nom(x) => x,"),
            4.0,
            "arm-cut",
        ),
    ];
    let reports = graded("expressions", &class);
    let clone = &reports.iter().find(|report| report["id"] == "clone").unwrap()["problem"];
    let line = 1 + SOLUTION[..SOLUTION.find(REC).unwrap()].matches('\n').count();
    assert_eq!(
        (&clone["repairs"][0]["line"], &clone["repairs"][0]["message"]),
        (&line.into(), &"mismatched types".into())
    );
}

#[test]
fn what_nothing_needs_costs_nothing() {
    let class = [
        (
            "bad-use",
            with("Evaluateur, Valeur};", "Evaluateur, Valeurs, Valeur};\nuse std::collection::HashMap;"),
            20.0,
            "item-cut",
        ),
        (
            "use-twice",
            then(
                "use expressions::{Env, List};\nmod absent;\n#[derive(Debug, Clon)]\nstruct Extra(Unknown);",
            ),
            20.0,
            "item-cut",
        ),
        (
            "helpers",
            then(
                "fn expected(kind: &str) -> Erreur { todo!() }\nfn names(e: &Env) -> impl Iterator<Item = u8> { e.names() }",
            ),
            20.0,
            "item-cut",
        ),
        (
            "closure",
            with("        match e {", "        let twice = |n| n.double();\n        match e {"),
            20.0,
            "item-cut",
        ),
        (
            "prose",
            format!("Voici l'exercice (sur 5\") :)\n```rust\n{}```\nMerci !", with("//! The", "// The")),
            20.0,
            "text-removed",
        ),
        ("last-brace", short_solution().trim_end().trim_end_matches('}').to_owned(), 20.0, "punctuation"),
        ("extra-brace", then("}\n"), 20.0, "punctuation"),
        ("impl-brace", with("    }\n\n}\n", "    }\n"), 20.0, "punctuation"),
        (
            "comma",
            edited(&with("Ok(Vint(*n)),", "Ok(Vint(*n))"), "struct Solution;", "struct Solution"),
            20.0,
            "punctuation",
        ),
        ("spaces", short_solution().replace("    ", "\u{A0}\u{A0}\u{202F} "), 20.0, "spaces"),
        (
            "no-import",
            with(
                "use expressions::Valeur::*;\nuse expressions::{ArbreEval, Env, Erreur, Evaluateur, Valeur};",
                "",
            ),
            20.0,
            "imported",
        ),
    ];
    graded("expressions", &class);
}

#[test]
fn right_code_in_the_wrong_wrapping_is_graded() {
    let api = std::fs::read_to_string(repository("exercises/expressions/api.rs")).unwrap();
    let types = api[api.find("pub enum Valeur").unwrap()..api.find("/// What you implement").unwrap()]
        .replace("pub enum", "#[derive(Clone)] pub enum");
    let pasted = with(
        "Erreur::*;\nuse expressions::Valeur::*;\nuse expressions::{ArbreEval, Env, Erreur, Evaluateur, Valeur};",
        "*; use {Erreur::*, Valeur::*, std::rc::Rc};",
    );
    let free =
        edited(&with(IMPL, ""), "    }\n\n}\n", "    }\n").replace("Self::", "").replace("Solution::", "");
    let class = [
        (
            "pub-and-helper",
            with(Q8, &format!("fn none() -> Vec<String> {{ vec![] }} pub {Q8}"))
                .replace("=> Vec::new()", "=> Self::none()"),
            20.0,
            "rewrapped",
        ),
        ("impl-head", with(IMPL, "impl for Solution {"), 20.0, "mended"),
        ("no-impl", with(IMPL, "Evaluateur for Solution {"), 20.0, "mended"),
        ("method-head", with(Q8, "fn list_var_libres(: &ArbreEval) -> Vec<String> {"), 20.0, "mended"),
        ("renamed", short_solution().replace("Solution", "Reponse"), 20.0, "rewrapped"),
        ("no-trait", with(IMPL, "impl Solution {").replace("pub struct Solution;", ""), 20.0, "rewrapped"),
        ("free", free, 20.0, "rewrapped"),
        ("pasted", pasted + &types, 20.0, "type-replaced"),
        ("with-starter", then(&STARTER[STARTER.find("pub struct").unwrap()..]), 20.0, "rewrapped"),
        (
            "wrong-name",
            short_solution().replace("list_var_libres", "liste_var_libres"),
            18.0,
            "method-missing",
        ),
        // `eval_all` still calls it, so only question 1 and the groups that ask it are lost.
        (
            "wrong-signature",
            with("x: &str, env: &Env", "env: &Env, x: &str")
                .replace("valeur_de(x, env)", "valeur_de(env, x)"),
            17.0,
            "method-misfit",
        ),
    ];
    graded("expressions", &class);
}

#[test]
fn the_same_holds_on_other_sheets() {
    let solution = std::fs::read_to_string(repository("reference/machine/solution.rs")).unwrap();
    let class = [
        (
            "nested",
            format!("mod answer {{\n{}\n}}", solution.replace("//!", "//").replace("pub struct", "struct")),
            20.0,
            "rewrapped",
        ),
        (
            "last-question",
            edited(&solution, "fn never_blocks(", "fn never_blocks(&self, "),
            17.0,
            "method-misfit",
        ),
        ("public", solution.replace("    fn ", "    pub fn ") + "/* never closed", 20.0, "rewrapped"),
    ];
    graded("machine", &class);
}

#[test]
fn a_sheet_can_make_repairs_cost_or_turn_them_off() {
    let world = World::sums();
    world.write("lib.rs", world.read("reference/sums/solution.rs") + "use nothing;");
    world.edit("exercises/sums/sheet.toml", "points = 20", "points = 20\nbuild_penalty = 1.5");
    assert_has(
        &world.tme(&["grade", "sums", "lib.rs", "--out=out"]).ok(),
        &["takes 1.5 off", "lib.rs:13: this was left out", "lib: 18.5 / 20"],
    );
    assert_has(&world.read("out/report.html"), &["<b>Partly built</b> (1)"]);
    assert_has(&world.read("out/students/lib.html"), &["lib.rs:13: this was left out"]);
    world.edit("exercises/sums/sheet.toml", "build_penalty = 1.5", "partial_build = false");
    assert_has(&world.tme(&["grade", "sums", "lib.rs"]).ok(), &["does not compile", "lib: 0 / 20"]);
}
