//! Writes a path so that it can be pasted into a shell.

use std::path::Path;

pub fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || matches!(c, '/' | '.' | '_' | '-'));
    if is_plain {
        return text.into_owned();
    }
    // Nothing is special between single quotes, so a quote of the path is written outside them.
    format!("'{}'", text.replace('\'', r"'\''"))
}
