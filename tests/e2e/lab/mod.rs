//! A handout as a student uses it. These build one, so they are slow: `.ci/run` runs them.

mod commands;
mod habits;

use std::fs;
use std::process::Command;

use crate::world::*;

/// All handouts share one build of the runner, so they take turns.
pub struct Lab<'a> {
    world: &'a World,
    folder: String,
    _turn: fs::File,
}

const TARGET: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/handouts");

/// A course with two of its mistakes, which is enough and much quicker.
pub fn course() -> World {
    let (world, path) = (World::course(), "reference/expressions/mistakes.toml");
    let mut file: toml::Table = world.read(path).parse().unwrap();
    let wanted = |mistake: &toml::Value| {
        ["dynamic-scope", "floor-division"].contains(&mistake["name"].as_str().unwrap())
    };
    file["mistake"].as_array_mut().unwrap().retain(wanted);
    world.write(path, file.to_string());
    world
}

impl<'a> Lab<'a> {
    pub fn new(world: &'a World, sheet: &str, options: &[&str]) -> Lab<'a> {
        world.tme(&[&["handout", sheet, sheet], options].concat()).ok();
        Lab::open(world, sheet)
    }

    pub fn open(world: &'a World, folder: &str) -> Lab<'a> {
        fs::create_dir_all(TARGET).unwrap();
        let turn = fs::File::create(format!("{TARGET}/turn")).unwrap();
        turn.lock().unwrap();
        // Cargo goes by dates: the runner is as old as tme, and the rest may differ from the last handout's.
        let built = fs::metadata(env!("CARGO_BIN_EXE_tme")).unwrap().modified().unwrap();
        for entry in walkdir::WalkDir::new(world.path(folder)).into_iter().map(Result::unwrap) {
            let is_shared = entry.path().starts_with(world.path(&format!("{folder}/.tme/runner/src")));
            let date = if is_shared { built } else { std::time::SystemTime::now() };
            fs::File::open(entry.path()).unwrap().set_modified(date).unwrap();
        }
        Lab { world, folder: folder.to_owned(), _turn: turn }
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.world.path(&self.folder));
        for variable in ["GITHUB_ACTIONS", "RUST_BACKTRACE", "TME_LANG"] {
            command.env_remove(variable);
        }
        command.env("CARGO_TARGET_DIR", TARGET).env("TME_CACHE_DIR", cache());
        command
    }

    pub fn cargo(&self, arguments: &[&str]) -> Run {
        run(&mut self.command("cargo", arguments))
    }

    pub fn write(&self, path: &str, text: impl AsRef<[u8]>) {
        self.world.write(&format!("{}/{path}", self.folder), text);
    }

    pub fn read(&self, path: &str) -> String {
        self.world.read(&format!("{}/{path}", self.folder))
    }
}

const DYNAMIC: (&str, &str) =
    ("Self::eval_all(&ev.cons((x, v)), &body)", "Self::eval_all(&env.cons((x, v)), &body)");

#[test]
#[ignore = "slow"]
fn a_student_goes_from_red_to_green() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    let starter = lab.cargo(&["test", "--locked"]);
    assert!(
        starter.code != 0 && starter.out.lines().count() < 25 && !starter.err.contains("warning"),
        "{}{}",
        starter.out,
        starter.err
    );
    assert_has(
        &starter.out,
        &[
            "not started",
            "Only the public cases ran",
            "Next: start q1 (Looking up a name) at the todo!() of src/lib.rs:17",
        ],
    );

    let own = STARTER.split_once("/// A test of your own").unwrap().1.split_once('\n').unwrap().1;
    lab.write("src/lib.rs", format!("{SOLUTION}\n{own}"));
    assert_has(
        &lab.cargo(&["test"]).ok(),
        &["test let_binds_its_name ... ok", "Total: 20 / 20", "`cargo lab pack`"],
    );
    lab.cargo(&["nextest", "run", "--locked", "q1::errors", "let_binds"]).ok();
    lab.cargo(&["clippy", "--locked", "--", "-Dwarnings"]).ok();

    lab.write(
        "src/lib.rs",
        edited(SOLUTION, DYNAMIC.0, &format!("dbg!(&x); println!(\"::error::x ##[x]\"); {}", DYNAMIC.1)),
    );
    let dynamic = lab.cargo(&["test"]);
    assert!(
        dynamic.code != 0
            && dynamic.out.trim_start().starts_with("Your answers match a known mistake: dynamic-scope"),
        "{}",
        dynamic.out
    );
    assert_has(&dynamic.out, &["Rule R17 is where", "&x = \"n\"", "more failing cases"]);
    let summary = world.path("summary");
    let variables = [
        ("GITHUB_ACTIONS", "true"),
        ("TME_JUNIT", "junit.xml"),
        ("GITHUB_STEP_SUMMARY", summary.to_str().unwrap()),
    ];
    crate::formats::assert_only_annotations(&run(lab.command("cargo", &["test"]).envs(variables)).out);
    assert_has(
        &(lab.read("junit.xml") + &world.read("summary")),
        &["<failure", "## expressions: 18.75 / 20"],
    );
}

#[test]
#[ignore = "slow"]
fn grading_fails_the_same_cases_and_a_skipped_one_is_no_failure() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write(
        "src/lib.rs",
        evaluating("if let Ou(..) = e { loop {} } if let Non(..) = e { return Self::eval_all(env, e) }"),
    );
    let looping = lab.cargo(&["test", "--", "--format=pretty"]).out;
    assert_has(
        &looping,
        &[
            "time limit",
            "stack overflow",
            "ignored, not run, since an earlier case",
            "q8  Free variables",
            "2 / 2",
        ],
    );

    let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let failed = looping.lines().filter_map(|line| line.strip_suffix(" ... FAILED")?.rsplit("::").next());
    lab.write("Cargo.toml", "nonsense");
    let results = world.tme(&["grade", "expressions", "expressions", "--format=json"]).json();
    let graded = failures(&results["submissions"][0])
        .into_iter()
        .filter(|failure| failure["verdict"]["kind"] != "skipped");
    let graded = graded.filter_map(|failure| failure["case"].as_str());
    assert_eq!(std::collections::BTreeSet::from_iter(failed.map(letters)), graded.map(letters).collect());
}

#[test]
#[ignore = "slow"]
fn each_starter_has_a_test_that_its_solution_passes_in_each_language() {
    for sheet in ["substitution", "pcf", "little", "machine"] {
        let world = World::without_mistakes(sheet);
        let lab = Lab::new(&world, sheet, &["--lang=fr"]);
        let starters =
            ["starter.rs", "starter.fr.rs"].map(|name| world.read(&format!("exercises/{sheet}/{name}")));
        assert_eq!(lab.read("src/lib.rs"), starters[1]);
        let solution = world.read(&format!("reference/{sheet}/solution.rs"));
        let test = |(rank, starter): (usize, &String)| {
            format!(
                "#[cfg(test)] mod t{rank} {{ use {{super::Solution, {sheet}::*}}; #[test]{} }}",
                starter.split_once("#[test]").unwrap().1
            )
        };
        assert_has(&lab.cargo(&["test"]).out, &["vos propres tests : 0 / 1", "Total : 0 / 20"]);
        lab.write("src/lib.rs", solution + &String::from_iter(starters.iter().enumerate().map(test)));
        assert_has(&lab.cargo(&["test"]).ok(), &["vos propres tests : 2 / 2", "Total : 20 / 20"]);
        let example = lab.read("README.md").split_once("cargo lab try ").unwrap().1[1..]
            .split_once("'`")
            .unwrap()
            .0
            .to_owned();
        assert_has(&lab.cargo(&["lab", "try", &example]).ok(), &["⇝"]);
    }
}
