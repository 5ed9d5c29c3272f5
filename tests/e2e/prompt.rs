//! All that a statement shows can be given to `cargo lab try`.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::lab::{Lab, course};
use crate::world::*;

/// The words between an example and its result, in both languages.
const GIVES: [&str; 3] = ["gives", "donne", "vaut"];
/// A text with one of these is a pattern, a command or a piece of Rust.
const NOT_IN_EXAMPLES: [&str; 7] = ["...", "…", "e'", "cargo test", "todo!", "::=", "//"];

/// What the prompt prints for `lines`.
fn piped(world: &World, lab: &Lab<'_>, lines: &[String]) -> Run {
    world.write("lines", lines.join("\n"));
    let lines = fs::File::open(world.path("lines")).unwrap();
    run(lab.command("cargo", &["lab", "try"]).stdin(lines))
}

/// The examples of a statement, in order.
fn examples(statement: &str) -> Vec<String> {
    let mut examples = Vec::new();
    for (index, part) in statement.split("```").enumerate() {
        let is_prose = index % 2 == 0;
        if is_prose {
            examples.extend(examples_in_prose(&part.replace('\n', " ")));
        } else if !part.starts_with("rust") {
            examples.extend(examples_in_block(part));
        }
    }
    examples.retain(|example| !NOT_IN_EXAMPLES.iter().any(|mark| example.contains(mark)));
    examples
}

/// The lines of a quotation that opens at the end of one, and a result on its own line, stay with their example.
fn examples_in_block(block: &str) -> Vec<String> {
    let mut examples: Vec<String> = Vec::new();
    for line in block.lines() {
        let is_open =
            examples.last().is_some_and(|last| last.matches("{|").count() > last.matches("|}").count());
        let is_result = line.starts_with("  ⇝ ");
        if let Some(last) = examples.last_mut()
            && (is_open || is_result)
        {
            *last += &format!("\n{line}");
        } else if is_concrete_line(line) {
            examples.push(line.trim().to_owned());
        }
    }
    examples
}

/// A rule or a grammar has neither a quotation nor a pair such as `(x, 3)`.
fn is_concrete_line(line: &str) -> bool {
    let is_judgement = line.contains('⊢') && line.contains("(x, 3)");
    line.contains("{|") || line.contains("[(\"") || is_judgement
}

/// These are the spans of code that have a quotation or a string, or that "give" something.
fn examples_in_prose(prose: &str) -> Vec<String> {
    let parts: Vec<&str> = prose.split('`').collect();
    let mut examples = Vec::new();
    for index in (1..parts.len()).step_by(2) {
        let code = parts[index];
        let next_word = parts[index + 1].split_whitespace().next().unwrap_or_default();
        let has_quotation = code.contains("|}") && code.len() > "{| |}".len();
        let has_literal = has_quotation || code.contains('"');
        let has_digit = code.contains(|c: char| c.is_ascii_digit());
        if has_literal || (has_digit && GIVES.contains(&next_word)) {
            examples.push(code.to_owned());
        }
    }
    examples
}

#[test]
#[ignore = "slow"]
fn every_example_of_every_statement_can_be_pasted() {
    let mut refusals = String::new();
    let folders = fs::read_dir(repository("exercises")).unwrap();
    let sheets: BTreeSet<String> =
        folders.map(|folder| folder.unwrap().file_name().into_string().unwrap()).collect();
    for sheet in &sheets {
        let world = World::without_mistakes(sheet);
        let lab = Lab::new(&world, sheet, &[]);
        for name in ["statement.md", "statement.fr.md"] {
            let examples = examples(&world.read(&format!("exercises/{sheet}/{name}")));
            assert!(examples.len() >= 5, "{sheet}/{name}: {examples:?}");
            let answers = piped(&world, &lab, &examples);
            if !answers.err.is_empty() {
                refusals += &format!("{sheet}/{name}:\n{}", answers.err);
            }
            assert!(answers.out.lines().count() >= examples.len(), "{sheet}/{name}: {}", answers.err);
        }
    }
    assert!(refusals.is_empty(), "{refusals}");
}

/// Each text must be answered with the part that goes with it.
fn assert_answers(lab: &Lab<'_>, examples: &[(&str, &str)]) {
    for (text, answer) in examples {
        assert_has(&lab.cargo(&["lab", "try", text]).ok(), &[answer]);
    }
}

#[test]
#[ignore = "slow"]
fn a_pasted_example_has_the_statements_value() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", SOLUTION);
    let own = "[define]\ne5 = '{| 0 |}'\nten = 'Plus (Cste 2, Nom \"x\")'\n\
        [[case]]\nname = 'sum'\ncall = 'eval_all env (Plus (e1, ten))'\nexpect = 'Vint 31'";
    lab.write("sheet/cases/mine.toml", own);
    assert_has(&lab.cargo(&["test", "own::mine"]).ok(), &["own::mine::sum ... ok"]);
    let examples = [
        ("eval_all env {| x + 1 |}", "⇝ Vint 9"),
        ("eval_all env ten", "⇝ Vint 10"),
        ("env", "[(\"x\", Vint 8); (\"y\", Vint 2); (\"z\", Vint 3)]\nThis is a value"),
        ("e5", "Vf (\"x\", {| x + 1 |}, [(\"x\", Vint 8); "),
        ("e1 = {| (3 + 2 * x) + y |}", "⇝ Vint 21"),
        ("e5 e2", "⇝ Vint 13"),
        ("let e5 = 4 in e5", "⇝ Vint 4"),
        ("eval_all [(\"e5\", Vint 7)] {| e5 |}", "⇝ Vint 7"),
        ("x = 1", "eval_all [] {| x = 1 |}"),
        ("Plus (Cste 1, Cste 2)", "⇝ Vint 3"),
        ("ArbreEval::Plus(Rc::new(Cste(1)), Rc::new(Cste(2)))", "⇝ Vint 3"),
        ("Solution::eval_all(&env, &Nom(\"y\".to_string()))", "⇝ Vint 2"),
        ("eval_all {\\|\u{a0}true \\|\\|\u{202f}false \\|}", "⇝ Vbool true"),
        ("`Appl (e10, Appl (e5, Nom \"y\"))` donne `Vint 0`", "⇝ Vint 6"),
        ("env ⊢ x + 1 ⇝ Vint 0", "⇝ Vint 9"),
        ("Err(BadArg(\"w\"))", "Error (BadArg \"w\")\n"),
    ];
    assert_answers(&lab, &examples);
    let lines = ["twice = Plus (e1, e1)".to_owned(), "Plus (twice, Cste 1)".to_owned()];
    assert_has(&piped(&world, &lab, &lines).ok(), &["⇝ Vint 42", "⇝ Vint 43"]);
    lab.cargo(&["lab", "try", "eval_all env"]).refused(&["takes a list, then a term of type `ArbreEval`"]);
    lab.cargo(&["lab", "try", "Plus (Cste 1)"]).refused(&["`Plus` takes 2 argument(s), not 1"]);
    lab.cargo(&["lab", "try", "Plus (e1, e99)"]).refused(&["unknown name `e99`"]);
}

#[test]
#[ignore = "slow"]
fn a_line_of_a_derivation_can_be_pasted() {
    let world = World::without_mistakes("little");
    let lab = Lab::new(&world, "little", &[]);
    lab.write("src/lib.rs", world.read("reference/little/solution.rs"));
    let examples = [
        ("R4  (x, 3)·(y, 4) ⊢ x + y → 0", "{| x + y |} ⇝ 7"),
        ("R1  (y, 4) ⊢ y → 0", "{| y |} ⇝ 4"),
        ("R7  (x, 3)·(y, 4) ⊢ x, 7 ↦ (x, 0)", "⇝ [(\"x\", 7); (\"y\", 4)]"),
        ("swap", "swap ()"),
    ];
    assert_answers(&lab, &examples);
}

/// The first screen may have to wait for the runner to be built.
const SCREEN_TIMEOUT: Duration = Duration::from_secs(300);

/// A tmux server of this test's own, which runs the prompt twice.
struct TwoPrompts<'a> {
    lab: &'a Lab<'a>,
    socket: String,
}

impl TwoPrompts<'_> {
    fn tmux(&self, arguments: &[&str]) -> Run {
        run(self.lab.command("tmux", &["-u", "-f", "/dev/null", "-S", &self.socket]).args(arguments))
    }

    /// Waits for a screen that has `text` and ends with a prompt.
    fn wait_for(&self, text: &str) {
        let start = Instant::now();
        loop {
            let screen = self.tmux(&["capture-pane", "-p"]).out;
            if screen.contains(text) && screen.trim_end().ends_with('>') {
                return;
            }
            assert!(start.elapsed() < SCREEN_TIMEOUT, "no `{text}` in:\n{screen}");
            thread::sleep(Duration::from_millis(100));
        }
    }
}

impl Drop for TwoPrompts<'_> {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]);
    }
}

#[test]
#[ignore = "slow"]
fn a_line_can_be_edited_and_recalled_in_a_later_run() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", SOLUTION);
    let terminal = TwoPrompts { lab: &lab, socket: world.path("socket").display().to_string() };
    terminal.tmux(&["new-session", "-d", "cargo lab try && echo again && cargo lab try"]).ok();
    terminal.wait_for("Ctrl-C");
    terminal.tmux(&["send-keys", "2 * 3", "Home", "1", "Enter"]).ok();
    terminal.wait_for("Vint 36");
    terminal.tmux(&["send-keys", "C-c"]).ok();
    terminal.wait_for("again");
    terminal.tmux(&["send-keys", "Up", "0", "Enter"]).ok();
    terminal.wait_for("Vint 360");
}

#[test]
#[ignore = "slow"]
fn an_example_of_several_lines_can_be_pasted_with_or_without_brackets() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", SOLUTION);
    let terminal = TwoPrompts { lab: &lab, socket: world.path("socket").display().to_string() };
    terminal.tmux(&["new-session", "-d", "-y", "50", "cargo lab try"]).ok();
    terminal.wait_for("Ctrl-C");

    terminal.tmux(&["set-buffer", "eval_all [] {|\n  2 *\n  3 |}\n  ⇝ result\n4 * 5\n"]).ok();
    terminal.tmux(&["paste-buffer"]).ok();
    terminal.wait_for("Vint 6");
    terminal.wait_for("Vint 20");

    terminal.tmux(&["set-buffer", "eval_all [] {|\n  7 *\n  7 |}\n  ⇝ result"]).ok();
    let with_brackets = "-p";
    terminal.tmux(&["paste-buffer", with_brackets]).ok();
    terminal.tmux(&["send-keys", "Enter"]).ok();
    terminal.wait_for("Vint 49");
    let screen = terminal.tmux(&["capture-pane", "-p"]).out;
    assert!(!screen.contains("error"), "{screen}");
}
