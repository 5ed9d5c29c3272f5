//! A crate in memory, and what can be told of it without compiling it.

use super::cache::Key;
use crate::files::Files;

#[derive(Debug, Clone)]
pub struct Source {
    pub root: String,
    pub files: Files,
}

impl Source {
    pub fn single(root: &str, text: impl Into<Vec<u8>>) -> Source {
        Source { root: root.to_owned(), files: Files::from([(root.to_owned(), text.into())]) }
    }

    /// Without a `static`, one call cannot leave anything in memory for the next.
    pub fn has_statics(&self) -> bool {
        self.says(&["static"])
    }

    /// Whether its answers can depend on more than the call.
    pub fn has_effects(&self) -> bool {
        self.says(&[
            "static",
            "unsafe",
            "fs",
            "net",
            "Command",
            "env::var",
            "env::var_os",
            "env::vars",
            "Instant",
            "SystemTime",
        ])
    }

    /// Whether, outside the sandbox, its build can depend on more than its files.
    pub fn reads_outside(&self) -> bool {
        self.says(&["include", "include_str", "include_bytes", "env!", "option_env!", "path =", "path="])
    }

    /// Whether one of `words` stands outside a comment. In doubt, it does.
    fn says(&self, words: &[&str]) -> bool {
        let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        let in_line = |line: &str| {
            let before_comment =
                line.split("//").next().filter(|_| !line.contains('"') && !line.contains("*/"));
            let code = before_comment.unwrap_or(line);
            let alone = |(at, word): (usize, &str)| {
                !code[..at].ends_with(in_word) && !code[at + word.len()..].starts_with(in_word)
            };
            words.iter().any(|word| code.contains(word) && code.match_indices(word).any(alone))
        };
        self.files.values().any(|bytes| String::from_utf8_lossy(bytes).lines().any(in_line))
    }

    /// The same crate as a program, with the runtime's printing macros and this `main`.
    pub fn with_main(&self, main: &str) -> Source {
        let mut glued = self.clone();
        for bytes in glued.files.values_mut() {
            if let Ok(text) = str::from_utf8(bytes) {
                *bytes = without_main(text).into();
            }
        }
        let macros = "#[macro_use(print, println, eprint, eprintln, dbg)] extern crate tme_runtime as __tme;";
        glued.files.entry(self.root.clone()).or_default().extend(format!("\n{macros}\n{main}\n").bytes());
        glued
    }

    pub fn key(&self, base: Key) -> Key {
        base.and(&self.root).and_files(&self.files)
    }
}

/// Renames a leftover `main` to make room for ours. The new name is as long, so nothing moves.
fn without_main(text: &str) -> String {
    let mut renamed = text.to_owned();
    for (start, _) in text.match_indices("main") {
        let inside_word = text[..start].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        if !inside_word && text[start + 4..].trim_start().starts_with('(') {
            renamed.replace_range(start..start + 4, "niam");
        }
    }
    renamed.replace("#![no_main]", "           ")
}
