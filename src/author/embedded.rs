//! The files that the binary carries: the course, the templates, and the student half of itself.

use crate::files::Files;

/// By their path in the package.
pub const ALL: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The files under `folder`, moved under `to`.
pub fn folder(folder: &str, to: &str) -> Files {
    let moved =
        |(path, bytes): &(&str, &[u8])| Some((format!("{to}{}", path.strip_prefix(folder)?), bytes.to_vec()));
    ALL.iter().filter_map(moved).collect()
}

/// Each template, filled in for `sheet`, under its new name.
pub fn templates(kind: &str, sheet: &str, names: &[(&str, &str)]) -> Files {
    let all = folder(&format!("templates/{kind}/"), "");
    names.iter().map(|(template, path)| (path.to_string(), fill(&all[*template], sheet))).collect()
}

pub fn fill(template: &[u8], sheet: &str) -> Vec<u8> {
    String::from_utf8_lossy(template).replace("{{sheet}}", sheet).into_bytes()
}
