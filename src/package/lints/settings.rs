//! The teacher's settings for clippy and rustfmt. A student's own are never read.

use std::cmp::Reverse;

use toml::{Table, Value};

use crate::files::{self, Files};
use crate::package::teacher::TeacherCopy;

/// The names that each tool looks for, in its own order.
pub const CLIPPY_FILES: [&str; 2] = [".clippy.toml", "clippy.toml"];
pub const RUSTFMT_FILES: [&str; 2] = [".rustfmt.toml", "rustfmt.toml"];

pub(super) struct LintSettings {
    pub clippy: String,
    pub rustfmt: String,
    /// The manifest's `[lints]`, as cargo would pass it on.
    pub levels: Vec<String>,
    pub rust_version: Option<String>,
}

/// One entry of `[lints]`. Cargo passes them on by rising priority, then from Z to A, and the last one wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LintLevel {
    priority: i64,
    name: Reverse<String>,
    option: String,
}

impl LintSettings {
    pub fn of(teacher: &TeacherCopy) -> LintSettings {
        let files = &teacher.hidden.as_ref().unwrap_or(&teacher.public).files;
        // Cargo has already read it, and would have refused a faulty one.
        let manifest: Table = first_text(files, &["Cargo.toml"]).parse().unwrap_or_default();
        let rust_version = manifest.get("package").and_then(|package| package.get("rust-version"));
        LintSettings {
            clippy: first_text(files, &CLIPPY_FILES),
            rustfmt: first_text(files, &RUSTFMT_FILES),
            levels: levels(&manifest),
            rust_version: rust_version.and_then(Value::as_str).map(str::to_owned),
        }
    }
}

fn first_text(files: &Files, names: &[&str]) -> String {
    let bytes = names.iter().find_map(|name| files.get(*name));
    bytes.map(|bytes| files::decode_leniently(bytes)).unwrap_or_default()
}

fn levels(manifest: &Table) -> Vec<String> {
    let mut lints = manifest.get("lints");
    if lints.is_some_and(|lints| lints.get("workspace").is_some()) {
        lints = manifest.get("workspace").and_then(|workspace| workspace.get("lints"));
    }
    let mut levels = Vec::new();
    for (tool, prefix) in [("rust", ""), ("clippy", "clippy::")] {
        let Some(Value::Table(entries)) = lints.and_then(|lints| lints.get(tool)) else { continue };
        for (name, entry) in entries {
            // An entry is `"warn"`, or `{ level = "warn", priority = -1 }`.
            let Some(level) = entry.get("level").unwrap_or(entry).as_str() else { continue };
            levels.push(LintLevel {
                priority: entry.get("priority").and_then(Value::as_integer).unwrap_or(0),
                name: Reverse(name.clone()),
                option: format!("--{level}={prefix}{name}"),
            });
        }
    }
    levels.sort();
    levels.into_iter().map(|level| level.option).collect()
}
