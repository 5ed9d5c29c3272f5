//! A crate in memory, and what can be told of it without compiling it.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::tokens;
use crate::cache::Key;
use crate::cache::policy::Habits;
use crate::files::Files;

/// The macros that read a file or a variable while the crate is built.
const READING_MACROS: &[&str] = &["include", "include_str", "include_bytes", "env", "option_env"];

#[derive(Debug, Clone, Default)]
pub struct Source {
    pub root: String,
    pub files: Files,
    /// Names that stand for outside crates, should rustc miss them.
    pub crates: BTreeSet<String>,
}

/// How many characters of a line of code are shown.
pub const LINE_CHARS: usize = 160;

/// One line of a submission.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line {
    pub file: String,
    pub number: u32,
    pub text: String,
}

/// The path of a file `name` in the folder of `path`.
pub fn beside(path: &str, name: &str) -> String {
    match path.rsplit_once('/') {
        Some((folder, _)) => format!("{folder}/{name}"),
        None => name.to_owned(),
    }
}

/// `path` with `/` between its steps, and with no `.` and no `..`: `src/../src/a.rs` gives `src/a.rs`.
pub fn without_detours(path: &str) -> String {
    let mut steps = Vec::new();
    for step in path.split(['/', '\\']) {
        match step {
            "." => {}
            ".." => {
                steps.pop();
            }
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

impl Source {
    pub fn single(root: &str, text: impl Into<Vec<u8>>) -> Source {
        let mut files = Files::new();
        files.insert(root.to_owned(), text.into());
        Source::new(root, files)
    }

    pub fn new(root: &str, files: Files) -> Source {
        Source { root: root.to_owned(), files, ..Source::default() }
    }

    pub fn key(&self, base: Key) -> Key {
        base.and(&self.root).and_files(&self.files)
    }

    /// The text of one line, from 1.
    pub fn line(&self, file: &str, line: u32) -> Option<String> {
        let text = String::from_utf8_lossy(self.files.get(file)?);
        let index = line.checked_sub(1)?;
        text.lines().nth(index as usize).map(str::to_owned)
    }

    /// The tokens of every file that is text.
    pub fn words(&self) -> Vec<&str> {
        self.texts().into_iter().flat_map(tokens::words).collect()
    }

    /// The text of each file that has some.
    pub fn texts(&self) -> Vec<&str> {
        self.files.values().filter_map(|bytes| str::from_utf8(bytes).ok()).collect()
    }

    /// What its tokens say that it may do. This only ever saves time: no report may depend on it.
    pub fn habits(&self) -> Habits {
        let words = self.words();
        let mut habits = Habits::default();
        for start in 0..words.len() {
            match words[start..] {
                ["static", ..] => habits.keeps_state = true,
                ["unsafe" | "fs" | "net" | "thread" | "Command", ..] => habits.has_effects = true,
                ["Instant" | "SystemTime", ..] => habits.has_effects = true,
                ["env", ":", ":", ..] => habits.has_effects = true,
                [name, "!", "(" | "[" | "{", ..] if READING_MACROS.contains(&name) => {
                    habits.reads_outside = true
                }
                // This is `#[path = ..]`, or the same within a `cfg_attr`.
                ["[" | ",", "path", "=", ..] => habits.reads_outside = true,
                _ => {}
            }
        }
        habits
    }
}
