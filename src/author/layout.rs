//! Which files of a sheet tme reads.

use std::path::Path;

use toml::Table;

use crate::course::{ANSWERS, CaseKinds};
use crate::files;
use crate::language::Language;
use crate::package::lints::settings::{CLIPPY_FILES, RUSTFMT_FILES};
use crate::rust::glue::HELPERS;
use crate::rust::tokens;
use crate::sheet::{Material, Origin};

/// The files that belong in `reference/<sheet>/`, and nowhere else.
pub const PRIVATE_FILES: [&str; 7] =
    ["solution.rs", "generate.rs", "fairness.rs", "rules.rs", "seed.toml", "mistakes.toml", ANSWERS];
const PUBLIC_FILES: [&str; 4] = ["sheet.toml", "statement.md", "api.rs", "driver.rs"];
/// The helpers that may be public or private.
const SHARED_FILES: [&str; 2] = ["check.rs", "syntax.rs"];

/// The words that editors and people add to the name of a copy.
const COPY_WORDS: [&str; 9] = ["bak", "backup", "orig", "old", "save", "swp", "tmp", "copy", "copie"];
/// Cargo builds each Rust file that is directly in one of these folders.
const TARGET_FOLDERS: [&str; 4] = ["tests", "examples", "benches", "src/bin"];

/// The paths at which this sheet may have a file of a fixed name.
pub fn known_paths(material: &Material) -> Vec<String> {
    let mut public: Vec<String> = PUBLIC_FILES.into_iter().chain(SHARED_FILES).map(str::to_owned).collect();
    let mut private: Vec<String> = PRIVATE_FILES.into_iter().chain(SHARED_FILES).map(str::to_owned).collect();
    for language in Language::ALL {
        let code = language.code();
        public.push(format!("statement.{code}.md"));
        public.push(format!("{code}.toml"));
        private.push(format!("{code}.toml"));
        if !material.is_package() {
            public.push(format!("starter.{code}.rs"));
        }
    }
    if !material.is_package() {
        public.push("starter.rs".to_owned());
        public.extend(CLIPPY_FILES.into_iter().chain(RUSTFMT_FILES).map(str::to_owned));
    }
    let mut paths: Vec<String> = public.iter().map(|name| material.public(name)).collect();
    paths.extend(private.iter().map(|name| material.private(name)));
    paths
}

/// The paths of `starter.rs` and of its translations.
pub fn lone_starters(material: &Material) -> Vec<String> {
    let mut paths = vec![material.public("starter.rs")];
    for language in Language::ALL {
        paths.push(material.public(&format!("starter.{}.rs", language.code())));
    }
    paths
}

pub fn is_read(material: &Material, path: &str) -> bool {
    if known_paths(material).iter().any(|known| known == path) {
        return !is_helper(path) || CaseKinds::of(material).has_calls;
    }
    for origin in [Origin::Public, Origin::Hidden] {
        if material.case_files(origin).iter().any(|case_file| *case_file == path) {
            return true;
        }
    }
    if material.is_package() && material.name_in_translated_starter(path).is_some() {
        return true;
    }
    if let Some(name) = name_in_package(material, path) {
        return is_read_in_package(material, path, name);
    }
    match path.strip_prefix(&material.public("")) {
        Some(name) => is_in_a_statement(material, name),
        None => is_named_under(material, &material.private(""), path),
    }
}

/// Whether `path` has the name of a helper, such as `rules.rs`.
pub fn is_helper(path: &str) -> bool {
    HELPERS.iter().any(|(helper, _)| file_name(path) == format!("{helper}.rs"))
}

/// The path that a file of the starter, of the solution or of `hidden/` has in the package.
fn name_in_package<'a>(material: &Material, path: &'a str) -> Option<&'a str> {
    if !material.is_package() {
        return None;
    }
    let layers = [material.public("starter/"), material.private("solution/"), material.private("hidden/")];
    layers.iter().find_map(|layer| path.strip_prefix(layer))
}

/// A test may open any data, so only code, backups and the sheet's own kinds of file can be told unread.
fn is_read_in_package(material: &Material, path: &str, name: &str) -> bool {
    if is_backup(name) || is_case_file(material, path) || name == "sheet.toml" {
        return false;
    }
    // Students may have to declare a module of the starter themselves.
    if !name.ends_with(".rs") || material.has(&material.public(&format!("starter/{name}"))) {
        return true;
    }
    let folder = name.rsplit_once('/').map_or("", |(folder, _file)| folder);
    let is_root = name == "src/lib.rs" || name == "build.rs" || file_name(name) == "main.rs";
    is_root || TARGET_FOLDERS.contains(&folder) || is_named_under(material, "", path)
}

/// Whether `name` is that of an editor's copy of some code, such as `lib.rs~` or `lib.rs.bak`.
pub fn is_backup(name: &str) -> bool {
    let Some((_stem, ending)) = name.rsplit_once(".rs") else { return false };
    let is_only_a_mark = name_words(ending).iter().all(|word| marks_a_copy(word));
    !ending.is_empty() && is_only_a_mark
}

/// Whether the file has the shape of a case file, wherever it is.
pub fn is_case_file(material: &Material, path: &str) -> bool {
    let text = files::decode_leniently(&material.files[path]);
    text.parse::<Table>().is_ok_and(|table| table.contains_key("question") && table.contains_key("group"))
}

/// Whether a statement refers to the public file `name`, as it does to a figure.
fn is_in_a_statement(material: &Material, name: &str) -> bool {
    let is_for_tme = name.ends_with(".rs") || name.ends_with(".toml");
    let mut statements = material.paths(material.public("statement."), ".md");
    !is_for_tme && statements.any(|path| files::decode_leniently(&material.files[path]).contains(name))
}

/// Whether the Rust file at `path` is named by other code under `folder`, or by a manifest there.
pub fn is_named_under(material: &Material, folder: &str, path: &str) -> bool {
    if !path.ends_with(".rs") {
        return false;
    }
    let code = material.paths(folder.to_owned(), ".rs");
    let manifests = material.paths(folder.to_owned(), "cargo.toml");
    let mut others = code.chain(manifests).filter(|other| *other != path);
    others.any(|other| names(&files::decode_leniently(&material.files[other]), path))
}

/// Whether `text` declares the module at `path`, imports from it, or has its name in a string.
fn names(text: &str, path: &str) -> bool {
    let module = file_name(path.trim_end_matches("/mod.rs").trim_end_matches(".rs"));
    let words = tokens::words(text);
    let declares = words.windows(3).any(|three| three == ["mod", module, ";"]);
    let imports =
        words.windows(4).any(|four| matches!(four, ["crate" | "super", ":", ":", name] if *name == module));
    let strings = words.iter().filter(|word| word.starts_with('"'));
    let quotes =
        strings.map(|string| string.trim_matches('"')).any(|named| file_name(named) == file_name(path));
    declares || imports || quotes
}

pub fn file_name(path: &str) -> &str {
    Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

/// `Solution (2).rs~` gives `solution`, `2` and `rs`.
pub fn name_words(name: &str) -> Vec<String> {
    let pieces = name.split(|character: char| !character.is_alphanumeric());
    pieces.filter(|piece| !piece.is_empty()).map(str::to_lowercase).collect()
}

/// Whether this word of a name only tells a copy from its original, as `bak` and `2` do.
pub fn marks_a_copy(word: &str) -> bool {
    COPY_WORDS.contains(&word) || word.chars().all(|character| character.is_ascii_digit())
}
