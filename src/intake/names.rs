//! What the name of a file says about it.

use unicode_normalization::UnicodeNormalization;

use super::platform;

const ARCHIVES: &[&str] = &[
    ".tar.gz", ".tar.xz", ".tar.bz2", ".tar.zst", ".zip", ".tgz", ".txz", ".tbz2", ".tar", ".7z", ".rar",
    ".gz", ".xz", ".bz2",
];

/// These are zips inside, and hold no answer.
const DOCUMENTS: &[&str] = &["docx", "xlsx", "pptx", "odt", "ods", "odp", "pages", "epub", "jar"];

const LANGUAGES: &[(&str, &str)] =
    &[("ml", "OCaml"), ("mli", "OCaml"), ("hs", "Haskell"), ("py", "Python"), ("java", "Java"), ("c", "C")];

/// A name in UTF-8 or Windows-1252, as one string for all the ways to write its accents.
pub fn decode(bytes: &[u8]) -> String {
    let name = crate::files::without_stray_bytes(bytes);
    name.nfc().map(|c| if c.is_control() { '_' } else { c }).collect()
}

/// The folder of `path` with its last `/`, and the name.
pub fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

fn without<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(stem)
}

pub fn extension(path: &str) -> String {
    split(path).1.rsplit_once('.').map(|(_, extension)| extension.to_lowercase()).unwrap_or_default()
}

pub fn stem(name: &str) -> &str {
    let mut doubles = ARCHIVES.iter().copied().chain([".rs.txt", ".rs.rs"]);
    let stem =
        doubles.find_map(|suffix| without(name, suffix)).or(name.rsplit_once('.').map(|(stem, _)| stem));
    stem.filter(|stem| !stem.is_empty()).unwrap_or(name)
}

/// The stem that a file had before it became `LIB.RS`, `lib (1).rs`, `lib-1.rs` or `lib.rs.txt`.
pub fn first_stem(path: &str) -> String {
    let stem = stem(split(path).1);
    let unnumbered = stem.trim_end_matches(')').trim_end_matches(|c: char| c.is_ascii_digit());
    unnumbered.strip_suffix(['(', '-']).unwrap_or(stem).trim_end().to_lowercase()
}

pub fn is_archive(name: &str) -> bool {
    ARCHIVES.iter().any(|suffix| without(name, suffix).is_some())
}

pub fn is_document(name: &str) -> bool {
    DOCUMENTS.contains(&extension(name).as_str())
}

pub fn language(name: &str) -> Option<&'static str> {
    let extension = extension(name);
    LANGUAGES.iter().find(|(known, _)| *known == extension).map(|(_, language)| *language)
}

pub fn is_rust(name: &str) -> bool {
    without(without(name, ".txt").unwrap_or(name), ".rs").is_some()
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
    match name {
        "__MACOSX" | "Thumbs.db" | "desktop.ini" | "node_modules" | "_build" => true,
        // Under `src`, it is a module.
        "target" => !parent.split('/').any(|folder| folder == "src"),
        // A platform writes a missing first name as a dot.
        _ if name.starts_with('.') => name.starts_with("._") || platform::label(name).is_none(),
        _ => name.ends_with(['~', '#']) || matches!(extension(name).as_str(), "bak" | "bk" | "orig" | "swp"),
    }
}
