//! A throwaway folder in which `tme` is run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use std::sync::OnceLock;

use serde_json::Value;

pub const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");
pub const SOLUTION: &str = include_str!("../../reference/expressions/solution.rs");
pub const STARTER: &str = include_str!("../../exercises/expressions/starter.rs");

/// The tests of one run share a cache, which starts empty. `.ci/run` makes one for all its steps.
pub fn cache() -> &'static str {
    static CACHE: OnceLock<(String, Option<fs::File>)> = OnceLock::new();
    let empty = || {
        // A folder whose lock is held is that of a run which is still going.
        let free = (0..).find_map(|number| {
            let folder = format!("{}/cache-{number}", env!("CARGO_TARGET_TMPDIR"));
            let lock = fs::File::create(format!("{folder}.lock")).unwrap();
            lock.try_lock().is_ok().then_some((folder, Some(lock)))
        });
        free.inspect(|(folder, _)| drop(fs::remove_dir_all(folder))).unwrap()
    };
    &CACHE.get_or_init(|| std::env::var("TME_TEST_CACHE").map_or_else(|_| empty(), |folder| (folder, None))).0
}

pub struct World(tempfile::TempDir);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub fn repository(path: &str) -> String {
    format!("{REPOSITORY}/{path}")
}

pub fn edited(text: &str, find: &str, replace: &str) -> String {
    assert!(text.contains(find), "no `{find}` to edit");
    text.replacen(find, replace, 1)
}

/// The reference without the optional question, which is most of its text.
pub fn short_solution() -> String {
    let (start, rest) = SOLUTION.split_once("    fn analyser").unwrap();
    format!("{start}}}\n{}", rest.split_once("\n}\n").unwrap().1.split_once("/// Question 9").unwrap().0)
}

/// The reference, with `code` at the start of `eval_all`.
pub fn evaluating(code: &str) -> String {
    let start = "fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {";
    edited(SOLUTION, start, &format!("{start} {code}"))
}

/// A submission whose three functions all run `code`, with `ok` standing for their answer.
pub fn always(code: &str, result: &str, names: &str) -> String {
    let body = |answer| format!("{{ {code}; {answer} }}");
    let (result, names) = (body(result), body(names));
    let source = edited(STARTER, "todo!(\"question 1\")", &result);
    edited(&edited(&source, "todo!(\"questions 2 to 7\")", &result), "todo!(\"question 8\")", &names)
}

pub fn run(command: &mut Command) -> Run {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: status.code().unwrap_or(-1), out, err }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

/// Every failure of a report that is shown.
pub fn failures(report: &Value) -> Vec<&Value> {
    let groups = items(&report["questions"]).flat_map(|question| items(&question["groups"]));
    groups.flat_map(|group| items(&group["failures"])).collect()
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

pub fn score(report: &Value) -> f64 {
    report["score"].as_f64().unwrap_or_else(|| panic!("no mark in {report:#}"))
}

impl World {
    pub fn new() -> World {
        World(tempfile::tempdir().unwrap())
    }

    /// A world that is a course, with a copy of `expressions`.
    pub fn course() -> World {
        let world = World::new();
        for folder in ["exercises/expressions", "reference/expressions"] {
            world.copy(repository(folder).as_ref(), folder);
        }
        world
    }

    /// A world that is a course, with a copy of `sheet` that has no known mistake to build.
    pub fn without_mistakes(sheet: &str) -> World {
        let world = World::new();
        for folder in [format!("exercises/{sheet}"), format!("reference/{sheet}")] {
            world.copy(repository(&folder).as_ref(), &folder);
        }
        fs::remove_file(world.path(&format!("reference/{sheet}/mistakes.toml"))).unwrap();
        world
    }

    /// A world that is a course with one small sheet, which has an `api.rs`.
    pub fn sums() -> World {
        let world = World::new();
        for side in ["exercises", "reference"] {
            world.copy(repository(&format!("tests/e2e/sums/{side}")).as_ref(), &format!("{side}/sums"));
        }
        world
    }

    /// The same, with the rules `int` and `add`.
    pub fn sums_with_rules() -> World {
        let world = World::sums();
        let rules = "use sums::{calls::Call, Expr::*};
            pub fn rule(Call::eval(e): &Call) -> Option<(&'static str, Vec<Call>)> {
                Some(match e { Int(_) => (\"int\", vec![]), Add(a, b) => (\"add\", [a, b].map(|e| Call::eval(*e.clone())).into()) })
            }";
        world.write("reference/sums/rules.rs", rules);
        world
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn copy(&self, folder: &Path, to: &str) {
        for entry in walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap) {
            if entry.file_type().is_file() {
                let inside = entry.path().strip_prefix(folder).unwrap();
                self.write(Path::new(to).join(inside).to_str().unwrap(), fs::read(entry.path()).unwrap());
            }
        }
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), bytes).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    pub fn edit(&self, path: &str, find: &str, replace: &str) {
        self.write(path, edited(&self.read(path), find, replace));
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        // `.ci/install` names an installed one.
        let tme = std::env::var_os("TME_TEST_BINARY").unwrap_or(env!("CARGO_BIN_EXE_tme").into());
        let mut command = Command::new(tme);
        command.args(arguments).current_dir(self.0.path()).env("TME_CACHE_DIR", cache());
        for variable in ["GITHUB_ACTIONS", "NO_COLOR", "CLICOLOR_FORCE", "GITHUB_STEP_SUMMARY", "TME_LANG"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn tme(&self, arguments: &[&str]) -> Run {
        run(&mut self.command(arguments))
    }

    /// `cargo test` in a handout.
    pub fn handout_test(&self, folder: &str, arguments: &[&str]) -> Run {
        crate::lab::Lab::open(self, folder).cargo(&[&["test", "--locked"], arguments].concat())
    }

    /// The report of `source`, as JSON.
    pub fn grade(&self, source: &str) -> Value {
        self.write("lib.rs", source);
        self.tme(&["grade", "expressions", "lib.rs", "--format=json"]).json()["submissions"][0].take()
    }

    /// The feedback on `source`, as text.
    pub fn feedback(&self, source: &str) -> String {
        self.write("lib.rs", source);
        self.tme(&["grade", "expressions", "lib.rs"]).ok()
    }
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}\n{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Exit code 2, no result, and a message with all of `parts`.
    #[track_caller]
    pub fn refused(self, parts: &[&str]) {
        assert_eq!((self.code, self.out.as_str()), (2, ""), "{}", self.err);
        assert_has(&self.err, parts);
    }
}
