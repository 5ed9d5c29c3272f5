//! GitHub reads commands in a step's log. No text of a student's may be taken for one.

use std::env;

use crate::report::text;

pub fn is_running() -> bool {
    env::var_os("GITHUB_ACTIONS").is_some()
}

/// `text`, defused if it is going to GitHub's log.
pub fn for_log(text: &str) -> String {
    if is_running() { defuse(text) } else { text.to_owned() }
}

/// Puts a backslash in what would start a command: `::` after leading spaces, and `##[` anywhere.
pub fn defuse(text: &str) -> String {
    let mut out = String::new();
    for line in text::plain(text).split_inclusive('\n') {
        if line.trim_start().starts_with("::") {
            out += &line.replacen("::", r"\::", 1);
        } else {
            out += line;
        }
    }
    out.replace("##[", r"##\[")
}
