//! Tells a `todo!()` that a repair left in the place of some code from one that the student wrote.

use std::collections::{HashMap, HashSet};

use crate::judge::Verdict;
use crate::report::Failure;
use crate::run::Stop;
use crate::rust::{Action, FORWARDER, Repair, Source, tokens};

/// Where the repairs of one submission have cut. It is empty for code that compiles as it is.
#[derive(Clone, Default)]
pub struct Cuts {
    /// For the file and the line of each such `todo!()`, the line that the student must mend.
    lines_to_mend: HashMap<(String, u32), u32>,
    own_files: HashSet<String>,
    /// Whether a call was cut from the glue of a sheet in ordinary Rust.
    has_cut_a_call: bool,
}

impl Cuts {
    /// No repair moves a line, so `written` and `repaired` are compared line by line.
    pub(super) fn new(written: &Source, repaired: &Source, repairs: &[Repair]) -> Cuts {
        let mut cuts = Cuts::default();
        for (file, bytes) in &written.files {
            cuts.own_files.insert(file.clone());
            let Some(repaired_bytes) = repaired.files.get(file) else { continue };
            let before = String::from_utf8_lossy(bytes);
            let after = String::from_utf8_lossy(repaired_bytes);
            let own_todos = lines_with_todo(&before);
            for line in lines_with_todo(&after).into_iter().filter(|line| !own_todos.contains(line)) {
                cuts.lines_to_mend.insert((file.clone(), line), line_to_mend(file, line, &after, repairs));
            }
        }
        cuts.has_cut_a_call = repairs.iter().any(|repair| repair.action == Action::NotAsInStarter);
        cuts
    }

    /// To be called before the failure is given its lines.
    pub fn mark_failure(&self, failure: &mut Failure) {
        if let Verdict::Stopped(stop) = &mut failure.verdict {
            self.mark(stop);
        }
    }

    /// If `stop` is at a cut, it then says so, and its place is the line to mend.
    pub fn mark(&self, stop: &mut Stop) {
        let Stop::NotStarted { at: Some(place), .. } = stop else { return };
        let (file, line) = place.clone();
        let file = file.trim_start_matches("./").to_owned();
        if let Some(line_to_mend) = self.lines_to_mend.get(&(file.clone(), line)) {
            *stop = Stop::NotStarted { at: Some((file, *line_to_mend)), cut: true };
        } else if self.is_in_repaired_glue(&file) {
            *stop = Stop::NotStarted { at: None, cut: true };
        }
    }

    /// The forwarder has a `todo!()` for each function of the trait that the student lacks. One in the trait's own
    /// body, as for an optional function, is no cut.
    fn is_in_repaired_glue(&self, file: &str) -> bool {
        file.ends_with(FORWARDER) || (self.has_cut_a_call && !self.own_files.contains(file))
    }
}

fn lines_with_todo(text: &str) -> Vec<u32> {
    let mut lines = Vec::new();
    for pair in tokens::lex(text).windows(2) {
        if tokens::starts_stub(pair[0].text, pair[1].text) {
            lines.push(pair[0].line);
        }
    }
    lines
}

/// A cut of several lines leaves its `todo!()` on the first, and the others blank. The error is on the one that
/// its repair lists. A sound arm that was cut, or one that was added, stands for the broken arm above it.
fn line_to_mend(file: &str, todo_line: u32, repaired_text: &str, repairs: &[Repair]) -> u32 {
    let lines_below = repaired_text.lines().skip(todo_line as usize);
    let blank_lines = lines_below.take_while(|line| line.trim().is_empty()).count() as u32;
    let cut_lines = todo_line..=todo_line + blank_lines;
    let mut with_error: Vec<&Repair> = repairs.iter().collect();
    with_error.retain(|repair| repair.file == file && !repair.message.is_empty());
    if let Some(listed) = with_error.iter().find(|repair| cut_lines.contains(&repair.line)) {
        return listed.line;
    }
    let is_in_arms = repaired_text.lines().nth(todo_line as usize - 1).is_some_and(has_cut_arm);
    with_error.retain(|repair| matches!(repair.action, Action::ArmCut | Action::ArmsMissing));
    match with_error.iter().rfind(|repair| repair.line < todo_line) {
        Some(above) if is_in_arms && above.action == Action::ArmCut => above.line,
        _ => todo_line,
    }
}

fn has_cut_arm(line: &str) -> bool {
    tokens::words(line).windows(3).any(|words| words == ["=", ">", "todo"])
}
