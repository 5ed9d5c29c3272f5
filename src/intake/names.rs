//! What the name of a file says about it.

use unicode_normalization::UnicodeNormalization;

use super::platform;
use crate::files;
use crate::rust::source::beside;

const ARCHIVES: &[&str] = &[
    ".tar.gz", ".tar.xz", ".tar.bz2", ".tar.zst", ".zip", ".tgz", ".txz", ".tbz2", ".tar", ".7z", ".rar",
    ".gz", ".xz", ".bz2",
];

/// An editor that hides extensions adds a second one.
const DOUBLED: &[&str] = &[".rs.txt", ".rs.rs"];

/// These are zips inside, and hold no answer.
const DOCUMENTS: &[&str] = &["docx", "xlsx", "pptx", "odt", "ods", "odp", "pages", "epub", "jar"];

/// The shape of a time in the names of Blackboard and VPL.
pub const TIME: &str = "0000-00-00-00-00-00";

/// Reads a name in UTF-8 or Windows-1252. All the ways to write an accent give the same string, and a
/// control character becomes `_`.
pub fn decode(bytes: &[u8]) -> String {
    let name = files::without_stray_bytes(bytes);
    name.nfc().map(|c| if c.is_control() { '_' } else { c }).collect()
}

/// The last name in `path`.
pub fn file_name(path: &str) -> &str {
    let folder = beside(path, "");
    &path[folder.len()..]
}

/// `name` without `suffix`, if it ends with it in capitals or not.
fn without_suffix<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let length = name.len().checked_sub(suffix.len())?;
    let (stem, end) = name.split_at_checked(length)?;
    end.eq_ignore_ascii_case(suffix).then_some(stem)
}

/// The extension of `path` in lower case, or an empty string if there is none.
pub fn extension(path: &str) -> String {
    match file_name(path).rsplit_once('.') {
        Some((_, extension)) => extension.to_lowercase(),
        None => String::new(),
    }
}

/// What comes before the last dot.
pub fn without_extension(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, _)) => stem,
        None => name,
    }
}

/// `name` without its extension, which may be a double one such as `.tar.gz`.
pub fn stem(name: &str) -> &str {
    let mut suffixes = ARCHIVES.iter().chain(DOUBLED);
    let stem = suffixes.find_map(|suffix| without_suffix(name, suffix));
    let stem = stem.unwrap_or(without_extension(name));
    if stem.is_empty() { name } else { stem }
}

/// The stem that a file had before it became `LIB.RS`, `lib (1).rs`, `lib-1.rs` or `lib.rs.txt`.
pub fn first_stem(path: &str) -> String {
    let stem = stem(file_name(path));
    let before_number = stem.trim_end_matches(')').trim_end_matches(|c: char| c.is_ascii_digit());
    // Without a bracket or a hyphen before it, as in `tp1`, the number is part of the name.
    let first = before_number.strip_suffix(['(', '-']).unwrap_or(stem);
    first.trim_end().to_lowercase()
}

pub fn is_time(text: &str) -> bool {
    text.replace(|c: char| c.is_ascii_digit(), "0") == TIME
}

pub fn is_archive(name: &str) -> bool {
    ARCHIVES.iter().any(|suffix| without_suffix(name, suffix).is_some())
}

pub fn is_document(name: &str) -> bool {
    DOCUMENTS.contains(&extension(name).as_str())
}

/// The language of a source file that is not Rust.
pub fn language(name: &str) -> Option<&'static str> {
    match extension(name).as_str() {
        "ml" | "mli" => Some("OCaml"),
        "hs" => Some("Haskell"),
        "py" => Some("Python"),
        "java" => Some("Java"),
        "c" => Some("C"),
        _ => None,
    }
}

pub fn is_rust(name: &str) -> bool {
    without_suffix(name, ".rs").is_some() || without_suffix(name, ".rs.txt").is_some()
}

/// Whether `name` is the usual one for the root of a crate.
pub fn is_root(name: &str) -> bool {
    is_rust(name) && matches!(first_stem(name).as_str(), "lib" | "main")
}

/// Whether a folder is, by custom, a part of a project that does not hold the answer.
pub fn is_annex(folder: &str) -> bool {
    matches!(folder, "tests" | "benches" | "examples")
}

/// Whether a tool left `name` in the folder `parent`. Such a thing is neither read nor counted.
pub fn is_litter(parent: &str, name: &str) -> bool {
    if matches!(name, "__MACOSX" | "Thumbs.db" | "desktop.ini" | "node_modules" | "_build") {
        return true;
    }
    if name == "target" {
        let is_module = parent.split('/').any(|folder| folder == "src");
        return !is_module;
    }
    // macOS adds `._name` beside each file, even beside one that a platform has named.
    if name.starts_with("._") {
        return true;
    }
    // A hidden file is litter, but a platform writes a missing first name as a dot.
    if name.starts_with('.') {
        return platform::label(name).is_none();
    }
    is_backup(name)
}

fn is_backup(name: &str) -> bool {
    name.ends_with(['~', '#']) || matches!(extension(name).as_str(), "bak" | "bk" | "orig" | "swp")
}
