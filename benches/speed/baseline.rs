//! What a class costs without tme: bare `rustc` on each submission, or `cargo test` in each.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;
use std::{fs, thread};

use crate::measure::{command, time, tme, write};
use crate::plain;

const MAIN: &str = "fn main() { expressions::calls::Functions::of::<Solution>().serve() }";

/// The real `rustc`, past rustup's proxy, with its default options and the sheet's API built.
pub struct BareRustc {
    rustc: PathBuf,
    folder: PathBuf,
}

impl BareRustc {
    pub fn new(work: &Path) -> BareRustc {
        let output = command("rustc", work, &["--print=sysroot"]).output().expect("rustc runs");
        let sysroot = String::from_utf8_lossy(&output.stdout);
        let rustc = Path::new(sysroot.trim()).join("bin/rustc");
        let bare = BareRustc { rustc, folder: work.join("bare") };
        time(&mut tme(&work.join("first"), &["handout", "expressions", "handout"]));
        for (name, root) in [("tme_runtime", "runner/src/runtime/root.rs"), ("expressions", "api/lib.rs")] {
            let root = format!("{}/first/handout/.tme/{root}", work.display());
            bare.run(&["-O", "--crate-type=rlib", "--crate-name", name, "--extern=tme_runtime", &root]);
        }
        bare
    }

    fn run(&self, arguments: &[&str]) {
        let mut rustc = command(&self.rustc, &self.folder, &["--edition=2024", "--cap-lints=allow", "-L."]);
        time(rustc.args(arguments));
    }

    /// The seconds that it takes to make a program of each file.
    pub fn compile(&self, files: &[PathBuf]) -> f64 {
        in_parallel(files, |job, file| {
            let root = format!("job{job}.rs");
            let source = fs::read_to_string(file).expect("a submission");
            write(&self.folder.join(&root), source + MAIN);
            self.run(&["--extern=expressions", &root]);
        })
    }
}

/// The seconds that `cargo test` takes on every file. Each thread has a warm target folder.
pub fn cargo_test_each(work: &Path, files: &[PathBuf]) -> f64 {
    plain::project(&work.join("plain"), &work.join("handout"));
    for job in 0..jobs() {
        cargo_test(work, job, Path::new("warm"), &files[0]);
    }
    in_parallel(files, |job, file| {
        let name = file.file_stem().expect("a name");
        cargo_test(work, job, Path::new(name), file);
    })
}

/// Makes `source` a project of its own, and tests it.
fn cargo_test(work: &Path, job: usize, name: &Path, source: &Path) {
    let template = work.join("plain");
    let project = work.join("projects").join(name);
    for file in ["Cargo.toml", "tests/cases.rs"] {
        write(&project.join(file), fs::read(template.join(file)).expect("the project"));
    }
    write(&project.join("src/lib.rs"), fs::read(source).expect("a submission"));
    let mut cargo = command("cargo", &project, &["test", "--offline"]);
    cargo.env("CARGO_TARGET_DIR", work.join(format!("target{job}")));
    let output = cargo.output().expect("cargo runs");
    let all_tests = format!("running {} tests", plain::TESTS);
    assert!(String::from_utf8_lossy(&output.stdout).contains(&all_tests), "{output:?}");
}

fn jobs() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The seconds that one thread for each processor takes to do `work` on every file.
/// `work` gets the number of its thread.
fn in_parallel(files: &[PathBuf], work: impl Fn(usize, &Path) + Sync) -> f64 {
    let start = Instant::now();
    let next = AtomicUsize::new(0);
    let worker = |job: usize| {
        while let Some(file) = files.get(next.fetch_add(1, Relaxed)) {
            work(job, file);
        }
    };
    thread::scope(|scope| {
        for job in 0..jobs() {
            scope.spawn(move || worker(job));
        }
    });
    start.elapsed().as_secs_f64()
}
