//! The lines that were typed at the prompt, in this run and in earlier ones.

use std::path::PathBuf;

use crate::files;
use crate::harness::project;

const FILE_NAME: &str = "tme-history.txt";
const MOST_LINES: usize = 100;

pub struct PromptHistory {
    /// It lies in `target/`, which git, `cargo lab pack` and grading all ignore.
    path: Option<PathBuf>,
    /// The oldest is first.
    pub lines: Vec<String>,
}

impl PromptHistory {
    pub fn open() -> PromptHistory {
        let path = project::build_folder().map(|folder| folder.join(FILE_NAME));
        let bytes = path.as_deref().and_then(|path| files::read(path).ok()).unwrap_or_default();
        let lines = files::decode_leniently(&bytes).lines().map(str::to_owned).collect();
        PromptHistory { path, lines }
    }

    /// The file is written at once, since Ctrl-C may end the program while the line is being answered.
    pub fn add(&mut self, line: &str) {
        self.lines.retain(|earlier| earlier != line);
        self.lines.push(line.to_owned());
        let excess = self.lines.len().saturating_sub(MOST_LINES);
        self.lines.drain(..excess);
        if let Some(path) = &self.path {
            // The prompt works as well without a history.
            let _ = files::replace(path, self.lines.join("\n").as_bytes());
        }
    }
}
