//! Code that does not compile keeps its lines, and what is missing from it costs only the cases that need it.

use crate::world::*;

const FREE: &str = "Nom(x) => vec![x.clone()],";

fn graded(source: &str) -> (String, f64) {
    let report = World::new().grade(source);
    (report["status"].as_str().unwrap().to_owned(), score(&report))
}

fn without_free_variables() -> String {
    let start = SOLUTION.find("fn list_var_libres").unwrap();
    let end = SOLUTION.find("fn analyser").unwrap();
    format!("{}{}", &SOLUTION[..start], &SOLUTION[end..])
}

#[test]
fn an_error_in_a_body_costs_its_arm_or_its_function() {
    for broken in [
        "Nom(x) => vec![0],",
        "Nom(x) => vec![é],",
        "Nom(x) => { let y = x vec![] }",
        "Nom(x) => nope!(x),",
        "Nom(x) => { let v = vec![x.clone()]; drop(v); }",
    ] {
        assert_eq!(graded(&edited(SOLUTION, FREE, broken)), ("partly-built".into(), 18.0), "{broken}");
    }
    let empty = edited(
        &without_free_variables(),
        "fn analyser",
        "fn list_var_libres(e: &ArbreEval) -> Vec<String> {} fn analyser",
    );
    assert_eq!(graded(&empty), ("partly-built".into(), 18.0));
}

#[test]
fn errors_and_panics_keep_their_lines() {
    let source = edited(
        &edited(SOLUTION, FREE, "Nom(x) => vec![0],"),
        "parser::parse(texte).map_err(Failure)",
        "panic!(\"late\")",
    );
    let line = |text| 1 + source[..source.find(text).unwrap()].matches('\n').count();
    assert_has(
        &World::new().feedback(&source),
        &[&format!("--> lib.rs:{}:", line("vec![0]")), &format!("lib.rs:{}: late", line("\"late\""))],
    );
}

#[test]
fn a_missing_method_costs_its_own_cases() {
    assert_eq!(graded(&without_free_variables()), ("partly-built".into(), 18.0));
    assert_eq!(
        graded("pub struct Solution; impl expressions::Evaluateur for Solution {}"),
        ("partly-built".into(), 0.0)
    );
}

#[test]
fn missing_arms_cost_their_own_cases() {
    let source = std::fs::read_to_string(repository("submissions/expressions/stops-at-q4.rs")).unwrap();
    let lines: Vec<_> =
        source.lines().filter(|line| !(line.contains("=>") && line.contains("todo!"))).collect();
    assert!(lines.len() < source.lines().count());
    assert_eq!(graded(&lines.join("\n")), ("partly-built".into(), 10.0));
}

#[test]
fn a_file_without_an_answer_fails_the_build() {
    assert_eq!(graded("struct Extra(Unknown);"), ("build-failed".into(), 0.0));
}
