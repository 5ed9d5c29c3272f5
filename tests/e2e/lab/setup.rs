//! A handout in which a test runs cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use walkdir::WalkDir;

use crate::world::*;

/// All handouts share one build of the runner, so they take turns.
pub struct Lab<'a> {
    world: &'a World,
    folder: String,
    /// It is locked for as long as this handout is in use.
    _turn: fs::File,
}

/// A course with two of its mistakes, which is enough and much quicker.
pub fn course() -> World {
    let world = World::course();
    let path = "reference/expressions/mistakes.toml";
    let mut file: toml::Table = world.read(path).parse().unwrap();
    let kept = ["dynamic-scope", "floor-division"];
    let mistakes = file["mistake"].as_array_mut().unwrap();
    mistakes.retain(|mistake| kept.contains(&mistake["name"].as_str().unwrap()));
    world.write(path, file.to_string());
    world
}

/// `solution` with the mistake `dynamic-scope`. It runs `code` just before it makes that mistake.
pub fn with_dynamic_scope(solution: &str, code: &str) -> String {
    let right = "Self::eval_all(&ev.cons((x, v)), &body)";
    let wrong = "Self::eval_all(&env.cons((x, v)), &body)";
    edited(solution, right, &format!("{code}{wrong}"))
}

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = WalkDir::new(folder).into_iter().map(Result::unwrap);
    entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()).collect()
}

impl<'a> Lab<'a> {
    /// Makes a handout, in a folder named after `sheet`.
    pub fn new(world: &'a World, sheet: &str, options: &[&str]) -> Lab<'a> {
        let mut arguments = vec!["handout", sheet, sheet];
        arguments.extend(options);
        world.tme(&arguments).ok();
        Lab::open(world, sheet)
    }

    pub fn open(world: &'a World, folder: &str) -> Lab<'a> {
        fs::create_dir_all(Lab::target()).unwrap();
        let turn = fs::File::create(Lab::target().join("turn")).unwrap();
        turn.lock().unwrap();
        // Cargo goes by dates: the runner is as old as tme, and the rest may differ from the last handout's.
        let built = fs::metadata(env!("CARGO_BIN_EXE_tme")).unwrap().modified().unwrap();
        let runner = world.path(folder).join(".tme/runner/src");
        for path in files_under(&world.path(folder)) {
            // This one file of the runner has the sheet's name in it.
            let is_the_same_in_all = path.starts_with(&runner) && path != runner.join("main.rs");
            let date = if is_the_same_in_all { built } else { SystemTime::now() };
            fs::File::open(path).unwrap().set_modified(date).unwrap();
        }
        Lab { world, folder: folder.to_owned(), _turn: turn }
    }

    /// The `target/` of every handout.
    pub fn target() -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("handouts")
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.world.path(&self.folder));
        for variable in ["GITHUB_ACTIONS", "RUST_BACKTRACE", "TME_LANG"] {
            command.env_remove(variable);
        }
        // Cargo passes this on from `build.rs`. With it, the runner would take itself for `tme`, and cache reports.
        command.env_remove("TME_BUILD");
        command.env("CARGO_TARGET_DIR", Lab::target()).env("TME_CACHE_DIR", cache());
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
