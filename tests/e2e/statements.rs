//! What the statements and the starters of the built-in sheets must show.

use std::fs;

use crate::sheets::SHEETS;
use crate::world::*;

const STATEMENTS: [&str; 2] = ["statement.md", "statement.fr.md"];

fn public(sheet: &str, file: &str) -> String {
    fs::read_to_string(repository(&format!("exercises/{sheet}/{file}"))).unwrap()
}

/// The text on one line, so that a phrase is found wherever its lines break.
fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_arm_that_a_starter_shows_compiles_in_it() {
    let arms = [
        ("expressions", "todo!(\"questions 2", "e", "Cste(n) => Ok(Vint(*n)),", "Err(DivisionParZero)"),
        ("substitution", "todo!(\"questions 1", "e", "Int(n) => Ok(*n),", "Err(Overflow)"),
        ("pcf", "todo!(\"question 1", "t", "Num(n) => Ok(Nat(*n)),", "Err(DivisionByZero)"),
        ("little", "todo!(\"questions 1", "e", "Num(n) => Ok(*n),", "Err(Overflow)"),
        ("machine", "todo!(\"question 1", "e", "EInt(n) => true,", "false"),
    ];
    for (sheet, stub, matched, arm, otherwise) in arms {
        let world = World::without_mistakes(sheet);
        for file in ["starter.rs", "starter.fr.rs"] {
            let starter = public(sheet, file);
            assert_has(&starter, &[arm]);
            let code = format!("return match {matched} {{ {arm} _ => {otherwise} }}; {stub}");
            world.write("lib.rs", edited(&starter, stub, &code));
            let results = world.tme(&["grade", sheet, "lib.rs", "--format=json"]).json();
            assert_eq!(results["submissions"][0]["status"], "graded", "{sheet}/{file}");
        }
    }
}

#[test]
fn each_statement_says_how_an_error_is_written_in_rust() {
    for file in STATEMENTS {
        assert_has(&public("scope", file), &["| `Error (Unbound \"x\")` | `Err(Fault::Unbound("]);
    }
    for sheet in SHEETS.into_iter().filter(|sheet| *sheet != "scope") {
        assert_has(&unwrapped(&public(sheet, "statement.md")), &["`Error x` means `Err(x)`"]);
        assert_has(&unwrapped(&public(sheet, "statement.fr.md")), &["`Error x` s'écrit `Err(x)`"]);
    }
}

#[test]
fn each_rule_starts_a_line_of_both_statements() {
    for sheet in SHEETS {
        let manifest: toml::Table = public(sheet, "sheet.toml").parse().unwrap();
        for file in STATEMENTS {
            let statement = public(sheet, file);
            for rule in manifest["rules"].as_table().unwrap().keys() {
                assert!(statement.contains(&format!("\n{rule} ")), "{sheet}/{file} lacks {rule}");
            }
        }
    }
}

#[test]
fn check_warns_of_a_rule_that_a_statement_never_names() {
    let world = World::sums_with_rules();
    let manifest = world.read("exercises/sums/sheet.toml");
    world.write("exercises/sums/sheet.toml", format!("{manifest}\n[rules]\nint = 'n'\nadd = 'a + b'\n"));
    world.write("exercises/sums/statement.md", "The rules are `int` and add.");
    world.write("exercises/sums/statement.fr.md", "Une addition, T-add, add_2, et la règle int.");
    let shown = world.tme(&["check", "sums"]).ok();
    assert_has(&shown, &["statement.fr.md never names: `add`\n"]);
    assert_eq!(shown.matches("never names").count(), 1, "{shown}");
}

#[test]
fn the_errata_are_the_last_section_and_nowhere_else() {
    for sheet in SHEETS {
        for file in STATEMENTS {
            let statement = public(sheet, file);
            let (body, last_section) = statement.rsplit_once("\n## ").unwrap();
            assert!(last_section.starts_with("Errata"), "{sheet}/{file}");
            for word in ["the printed", "imprimé", "polycopié donne", "il faut lire"] {
                assert!(!unwrapped(body).to_lowercase().contains(word), "{sheet}/{file} has `{word}`");
            }
        }
    }
}

#[test]
fn the_paper_exercises_are_posed() {
    assert_has(&public("little", "statement.md"), &["(exercise 8)"]);
    assert_has(&public("little", "statement.fr.md"), &["(exercice 8)"]);
    let name = "exercise 3.4, n is 3 again after the inner call";
    let french_name = "exercice 3.4, n vaut de nouveau 3 après l'appel interne";
    assert_has(&unwrapped(&public("pcf", "statement.md")), &[name]);
    assert_has(&unwrapped(&public("pcf", "statement.fr.md")), &[french_name]);
    assert_has(&public("pcf", "cases/q1-recursion.toml"), &[name]);
    assert_has(&public("pcf", "fr.toml"), &[french_name]);
}

#[test]
fn a_while_that_reuses_if_gets_full_marks() {
    let world = World::without_mistakes("little");
    let solution = world.read("reference/little/solution.rs");
    let by_r11 = "While(b, body) if Self::eval_bool(s, b)? => Self::exec(&Self::exec(s, body)?, i),";
    let by_if = "While(b, body) if *b != False => {
        let again = Sequence(body.clone(), i.clone().into());
        Self::exec(s, &If(b.clone(), again.into(), While(False, body.clone()).into()))
    }";
    world.write("lib.rs", edited(&solution, by_r11, by_if));
    let results = world.tme(&["grade", "little", "lib.rs", "--format=json"]).json();
    assert_eq!(score(&results["submissions"][0]), 20.0);
}

fn french_files(sheet: &str) -> Vec<String> {
    let mut files = vec!["statement.fr.md".to_owned(), "fr.toml".to_owned()];
    let Ok(modules) = fs::read_dir(repository(&format!("exercises/{sheet}/starter.fr/src"))) else {
        files.push("starter.fr.rs".to_owned());
        return files;
    };
    for module in modules {
        files.push(format!("starter.fr/src/{}", module.unwrap().file_name().display()));
    }
    files
}

#[test]
fn french_has_one_word_for_each_thing() {
    for sheet in SHEETS {
        for file in french_files(sheet) {
            let text = unwrapped(&public(sheet, &file));
            for word in ["interprète", " bras ", "correction", "débordement", "sujet imprimé"] {
                assert!(!text.contains(word), "{sheet}/{file} has `{word}`");
            }
        }
    }
}

/// The meanings that the public case files of `sheet` give to `name`, without repeats.
fn meanings(sheet: &str, name: &str) -> Vec<String> {
    let mut meanings = Vec::new();
    for entry in fs::read_dir(repository(&format!("exercises/{sheet}/cases"))).unwrap() {
        let file: toml::Table = fs::read_to_string(entry.unwrap().path()).unwrap().parse().unwrap();
        if let Some(meaning) = file.get("define").and_then(|defines| defines.get(name)) {
            meanings.push(meaning.as_str().unwrap().to_owned());
        }
    }
    meanings.dedup();
    meanings
}

#[test]
fn each_name_in_an_example_is_defined_as_the_statement_has_it() {
    let of_expressions = ["env", "e1", "e2", "e3", "e4", "e5", "e6", "e7", "e8", "e9", "e10", "e11"];
    for (sheet, names) in [("expressions", &of_expressions[..]), ("pcf", &["fact", "e"])] {
        for name in names {
            let [meaning] = &meanings(sheet, name)[..] else { panic!("{name} must have one meaning") };
            let unquoted = meaning.trim_start_matches("{| ").trim_end_matches(" |}");
            for file in STATEMENTS {
                assert_has(&public(sheet, file), &[unquoted]);
            }
        }
    }
}
