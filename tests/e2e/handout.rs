//! The handout, as a student uses it. The tests that build one are slow: `.ci/run` runs them.

use std::collections::BTreeSet;
use std::process::Command;

use crate::world::*;

const DYNAMIC: (&str, &str) =
    ("Self::eval_all(&ev.cons((x, v)), &body)", "Self::eval_all(&env.cons((x, v)), &body)");

pub fn cargo(world: &World, folder: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new("cargo");
    command.args(arguments).current_dir(world.path(folder));
    for variable in ["CARGO_TARGET_DIR", "GITHUB_ACTIONS", "TME_CACHE_DIR"] {
        command.env_remove(variable);
    }
    command
}

/// A course with two of its mistakes, which is enough and much quicker.
fn course() -> World {
    let (world, path) = (World::course(), "reference/expressions/mistakes.toml");
    let mut file: toml::Table = world.read(path).parse().unwrap();
    let wanted = |mistake: &toml::Value| {
        ["dynamic-scope", "floor-division"].contains(&mistake["name"].as_str().unwrap())
    };
    file["mistake"].as_array_mut().unwrap().retain(wanted);
    world.write(path, file.to_string());
    world
}

#[test]
#[ignore = "slow"]
fn a_student_goes_from_red_to_green() {
    let world = course();
    world.tme(&["handout", "expressions", "lab"]).ok();
    let test =
        |arguments: &[&str]| run(&mut cargo(&world, "lab", &[&["test", "--locked"], arguments].concat()));

    let starter = test(&[]);
    assert!(
        starter.code != 0 && starter.out.lines().count() < 40 && !starter.err.contains("warning"),
        "{}{}",
        starter.out,
        starter.err
    );
    assert_has(&starter.out, &["not started", "Only the public cases ran", "Next: start q1"]);

    world.write(
        "lab/src/lib.rs",
        format!("{SOLUTION}\n#[test] fn own() {{ assert!(Solution::list_var_libres(&Cste(1)).is_empty()) }}"),
    );
    assert_has(&test(&[]).ok(), &["test own ... ok", "Total: 20 / 20"]);
    let filtered = test(&["q6"]).ok();
    assert!(
        filtered.contains("q6::static_scope::") && !filtered.contains("Total") && !filtered.contains("q5"),
        "{filtered}"
    );
    run(&mut cargo(&world, "lab", &["nextest", "run", "--locked", "q1::"])).ok();
    run(&mut cargo(&world, "lab", &["clippy", "--locked", "--all-targets", "--", "-Dwarnings"])).ok();

    world.write(
        "lab/src/lib.rs",
        edited(SOLUTION, DYNAMIC.0, &format!("dbg!(&x); println!(\"::error::x ##[x]\"); {}", DYNAMIC.1)),
    );
    let dynamic = test(&[]);
    assert_has(
        &dynamic.out,
        &["Rule R17 is where", "known mistake: dynamic-scope", "&x = \"n\"", "more failing cases"],
    );
    assert!(dynamic.code != 0 && dynamic.out.matches("wrong answer").count() == 3, "{}", dynamic.out);
    let variables = [
        ("GITHUB_ACTIONS", "true"),
        ("TME_JUNIT", "junit.xml"),
        ("GITHUB_STEP_SUMMARY", &*world.path("summary").display().to_string()),
    ]
    .map(|(k, v)| (k, v.to_owned()));
    crate::formats::assert_only_annotations(&run(cargo(&world, "lab", &["test"]).envs(variables)).out);
    assert_has(
        &(world.read("lab/junit.xml") + &world.read("summary")),
        &["<failure", "## expressions: 18.75 / 20"],
    );

    world.write(
        "lab/src/lib.rs",
        evaluating("if let Ou(..) = e { loop {} } if let Non(..) = e { return Self::eval_all(env, e) }"),
    );
    let looping = test(&["--", "--format=pretty"]).out;
    assert_has(&looping, &["time limit", "stack overflow", "q8  Free variables", "2 / 2"]);

    // `tme grade` fails the same cases, whatever is done to the rest of the folder.
    let last = |name: &str| name.split("::").last().unwrap().replace('_', "");
    let failed = looping.lines().filter_map(|line| line.strip_prefix("test ")?.strip_suffix("... FAILED"));
    let grade =
        || world.tme(&["grade", "expressions", "lab", "--format=json"]).json()["submissions"][0].take();
    let report = grade();
    let graded = failures(&report).into_iter().filter_map(|failure| failure["case"].as_str());
    let graded: BTreeSet<String> =
        graded.map(|name| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")).collect();
    assert_eq!(failed.map(|name| last(name.trim())).collect::<BTreeSet<_>>(), graded);
    std::fs::remove_dir_all(world.path("lab/sheet/cases")).unwrap();
    world.write("lab/Cargo.toml", "nonsense");
    assert_eq!(grade(), report);
}

#[test]
fn nothing_private_is_in_a_handout() {
    let world = course();
    world.edit("reference/expressions/solution.rs", "expected {kind}", "MARKER {kind}");
    world.edit("reference/expressions/mistakes.toml", "replace = \"", "replace = \"/* MARKER */");
    world.write("reference/expressions/seed.toml", "seed = 918273645");
    let hidden = "question = 'q2'\n[[group]]\nname = 'division'\n[[group.case]]\nname = 'MARKER'\ncall = 'eval_all [] {| aMARKER |}'\nexpect = 'Error _'";
    world.write("reference/expressions/hidden/more.toml", hidden);
    world.tme(&["handout", "expressions", "lab"]).ok();
    let files = walkdir::WalkDir::new(world.path("lab"))
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file());
    let all = String::from_iter(files.map(|entry| std::fs::read_to_string(entry.path()).unwrap()));
    assert_has(&all, &["dynamic-scope", "closure outlives its let"]);
    for secret in ["MARKER", "918273645", "unless_overflow", REPOSITORY, world.path("").to_str().unwrap()] {
        assert!(!all.contains(secret), "{secret}");
    }
}

#[test]
fn update_keeps_the_students_files() {
    let world = course();
    let extra = "exercises/expressions/cases/old.txt";
    world.write(extra, "old");
    world.tme(&["handout", "expressions", "lab"]).ok();
    let own = ["lab/src/lib.rs", "lab/src/more.rs", "lab/notes.md", "lab/sheet/cases/mine.toml"];
    own.iter().for_each(|path| world.write(path, "mine"));
    world.tme(&["handout", "expressions", "lab"]).refused(&["not empty", "--update"]);
    world.tme(&["handout", "expressions", "exercises", "--update"]).refused(&["is not a handout"]);

    std::fs::remove_file(world.path(extra)).unwrap();
    world.write("exercises/expressions/statement.md", "New");
    world.tme(&["handout", "expressions", "lab", "--update"]).ok();
    assert_eq!(own.map(|path| world.read(path)), ["mine"; 4]);
    assert_eq!(world.read("lab/README.md"), "New");
    assert!(!world.path("lab/sheet/cases/old.txt").exists());
}

#[test]
fn the_handout_locks_the_versions_that_are_tested_here() {
    let packages = |path| {
        let lock: toml::Table = std::fs::read_to_string(repository(path)).unwrap().parse().unwrap();
        lock["package"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|package| Some(package.get("checksum")?.to_string()))
            .collect::<BTreeSet<_>>()
    };
    assert!(packages("templates/handout/Cargo.lock.in").is_subset(&packages("Cargo.lock")));
}

#[test]
fn init_writes_a_course_with_its_own_seed() {
    let world = World::new();
    let seeds = ["one", "two"].map(|course| {
        world.tme(&["init", course]).ok();
        world.read(&format!("{course}/reference/expressions/seed.toml"))
    });
    assert_ne!(seeds[0], seeds[1]);
    assert_has(&world.read("one/scripts/slurm-grade"), &["sbatch"]);
    assert_has(
        &(world.read("one/.gitlab-ci.yml") + &world.read("one/.github/workflows/check.yml")),
        &["- tme check", "run: tme check"],
    );
    assert_has(
        &world.tme(&["grade", "expressions", "--course=one", "one/reference/expressions/solution.rs"]).ok(),
        &["20 / 20"],
    );
    world.tme(&["init", "one"]).refused(&["not empty"]);
}
