//! The lab fits the terminal.

use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::lab::{Lab, course};
use crate::world::*;

/// The first screen may have to wait for the runner to be built.
const SCREEN_TIMEOUT: Duration = Duration::from_secs(300);
/// Each state of `cargo lab` but "checking" names it on the last row.
const IDLE: &str = "Ctrl-C";

/// A tmux server of this test's own.
struct Terminal<'a> {
    lab: &'a Lab<'a>,
    socket: String,
}

impl<'a> Terminal<'a> {
    /// It has 80 columns and 24 rows.
    fn start(world: &World, lab: &'a Lab<'a>, command: &str) -> Terminal<'a> {
        let terminal = Terminal { lab, socket: world.path("socket").display().to_string() };
        terminal.tmux(&["new-session", "-d", "-x", "80", "-y", "24", command]).ok();
        terminal
    }

    fn tmux(&self, arguments: &[&str]) -> Run {
        let mut tmux = self.lab.command("tmux", &["-u", "-f", "/dev/null", "-S", &self.socket]);
        run(tmux.args(arguments))
    }

    fn ask(&self, variable: &str) -> String {
        self.tmux(&["display-message", "-p", &format!("#{{{variable}}}")]).ok().trim().to_owned()
    }

    fn resize(&self, width: &str, height: &str) {
        self.tmux(&["resize-window", "-x", width, "-y", height]).ok();
    }

    /// The screen, once it shows all of `parts` and tmux has had no row to break.
    fn wait_for(&self, parts: &[&str]) -> String {
        let start = Instant::now();
        loop {
            let screen = self.tmux(&["capture-pane", "-p", "-J"]).out;
            let has_broken_rows = screen.lines().count().to_string() != self.ask("pane_height");
            if !has_broken_rows && parts.iter().all(|part| screen.contains(part)) {
                println!("{screen}");
                return screen;
            }
            assert!(start.elapsed() < SCREEN_TIMEOUT, "no {parts:?} in:\n{screen}");
            thread::sleep(Duration::from_millis(100));
        }
    }

    /// The same for `cargo lab`, of which nothing may scroll off.
    fn wait_for_lab(&self, parts: &[&str]) -> String {
        let screen = self.wait_for(&[parts, &[IDLE]].concat());
        assert_eq!(self.ask("history_size"), "0", "{screen}");
        screen
    }

    /// How many times the command has asked the system to read.
    fn reads(&self) -> usize {
        let counts = fs::read_to_string(format!("/proc/{}/io", self.ask("pane_pid"))).unwrap();
        counts.lines().find_map(|line| line.strip_prefix("syscr: ")).unwrap().parse().unwrap()
    }
}

impl Drop for Terminal<'_> {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]);
    }
}

fn with_dynamic_scope() -> String {
    let right = "Self::eval_all(&ev.cons((x, v)), &body)";
    edited(&short_solution(), right, "Self::eval_all(&env.cons((x, v)), &body)")
}

#[test]
#[ignore = "slow"]
fn the_lab_fits_and_follows_each_save_and_each_resize() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &["--lang=fr"]);
    let terminal = Terminal::start(&world, &lab, "exec cargo lab");
    terminal.wait_for_lab(&["q1 0/", "todo!()"]);

    lab.write("src/lib.rs", edited(&short_solution(), "Cste(n) =>", "Cste(n) ="));
    let broken = terminal.wait_for_lab(&["--> src/lib.rs:", "copie réparée"]);
    assert!(broken.starts_with("error"), "{broken}");

    lab.write("src/lib.rs", with_dynamic_scope());
    let parts =
        ["eval_all", "attendu", "obtenu", "R17", "q1 20/20", "Total", "`cargo test` affiche la suite"];
    let wrong = terminal.wait_for_lab(&parts);
    assert!(!wrong.contains("réparée"), "{wrong}");
    terminal.resize("140", "70");
    let whole = terminal.wait_for_lab(&["prémisses", "conseil", "est surveillé"]);
    assert!(!whole.contains("affiche la suite"), "{whole}");
    terminal.resize("60", "14");
    terminal.wait_for_lab(&parts);

    terminal.resize("80", "24");
    let own_test = "#[test] fn noisy() { panic!(\"{}\", \"日本語 word\\n\".repeat(99)) }";
    lab.write("src/lib.rs", short_solution() + own_test);
    lab.write("sheet/api.rs", "");
    terminal.wait_for_lab(&["20 / 20", "sheet/api.rs", "noisy ... FAILED", "affiche la suite"]);
}

#[test]
#[ignore = "slow"]
fn an_idle_lab_reads_little_and_sees_a_save_that_keeps_its_size_and_date() {
    let world = World::sums();
    let lab = Lab::new(&world, "sums", &[]);
    let solution = world.read("reference/sums/solution.rs");
    lab.write("src/lib.rs", format!("{solution}// ?"));
    let terminal = Terminal::start(&world, &lab, "exec cargo lab");
    terminal.wait_for_lab(&["Total: 20 / 20"]);

    // In a second, reading at each tick would take 40 reads for each file.
    thread::sleep(Duration::from_millis(200));
    let before = terminal.reads();
    thread::sleep(Duration::from_secs(1));
    let reads = terminal.reads() - before;
    assert!(reads < 40, "{reads}");

    let path = world.path("sums/src/lib.rs");
    let date = fs::metadata(&path).unwrap().modified().unwrap();
    lab.write("src/lib.rs", format!("{solution}?   "));
    fs::File::open(&path).unwrap().set_modified(date).unwrap();
    terminal.wait_for_lab(&["--> src/lib.rs:"]);
}

#[test]
#[ignore = "slow"]
fn cargo_test_and_try_break_lines_at_spaces_only_on_a_terminal() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", with_dynamic_scope());
    let piped = lab.cargo(&["test"]).out;
    assert!(piped.lines().any(|line| line.len() > 80), "{piped}");

    let sum = ["1000"; 13].join(" + ");
    let command = format!("cargo test 2>/dev/null; cargo lab try '{sum}' 2>/dev/null; cat");
    let terminal = Terminal::start(&world, &lab, &command);
    terminal.wait_for(&["Vint 13000"]);
    let shown = terminal.tmux(&["capture-pane", "-p", "-S", "-"]).out;
    let shown_words: Vec<&str> = shown.split_whitespace().filter(|word| !word.contains('^')).collect();
    let piped_words: Vec<&str> = piped.split_whitespace().filter(|word| !word.contains('^')).collect();
    assert_eq!(shown_words[..piped_words.len()], piped_words);
}

#[test]
#[ignore = "slow"]
fn a_long_term_is_laid_out_for_the_terminal() {
    let world = World::sums();
    let pair = "Add (Int 1000000000000, Int 2000000000000)";
    world.edit(
        "exercises/sums/cases/q1.toml",
        "eval (Int 7)",
        &format!("eval (Add ({pair}, Add (Int 7, Int (-3000000000000))))"),
    );
    let lab = Lab::new(&world, "sums", &[]);
    lab.write("src/lib.rs", edited(&lab.read("src/lib.rs"), "todo!(\"question 1\")", "-2"));
    let terminal = Terminal::start(&world, &lab, "exec cargo lab");
    let screen = terminal.wait_for_lab(&["Total: 0 / 20"]);
    assert!(screen.lines().any(|row| row.trim() == format!("{pair},")), "{screen}");
}

#[test]
fn two_long_strings_are_shown_once_where_they_differ() {
    let world = World::new();
    let long = "a".repeat(300);
    let code = |end: &str| format!("pub fn text() -> String {{ \"a\".repeat(300) + \"{end}\" }}\n");
    let test = "#[test] fn same() { assert_eq!(\"a\".repeat(300) + \"x\", long::text()); }";
    let cases = format!(
        "question = \"q1\"\n[[group]]\nname = \"all\"\npoints = 20\ntests = [\"api::same\"]\n\
         [[group.case]]\nname = \"call\"\ncall = \"text()\"\nexpect = '\"{long}x\"'\n\
         [[group.case]]\nname = \"run\"\nstdout = \"{long}x\\n\"\n"
    );
    let starter = "exercises/long/starter";
    world.write(&format!("{starter}/Cargo.toml"), "[package]\nname = \"long\"\nedition = \"2024\"\n");
    world.write(&format!("{starter}/src/lib.rs"), "pub fn text() -> String { todo!() }\n");
    world.write(&format!("{starter}/src/main.rs"), "fn main() { println!(\"{}\", long::text()); }\n");
    world.write(&format!("{starter}/tests/api.rs"), test);
    world.write("exercises/long/cases/q1.toml", cases);
    world.write("reference/long/solution/src/lib.rs", code("x"));
    world.write("wrong/src/lib.rs", code("y"));
    for format in ["text", "gradescope"] {
        let shown = world.tme(&["grade", "long", "wrong", "--format", format]).ok();
        assert_eq!(shown.matches("- …aaaaaaaaaax").count(), 3, "{shown}");
        assert_eq!(shown.matches("+ …aaaaaaaaaay").count(), 3, "{shown}");
        assert!(!shown.contains(&"a".repeat(11)), "{shown}");
    }
}
