//! A public file that has the name of a private one, or lies in a folder that has.

use crate::author::layout::{self, PRIVATE_FILES};
use crate::files;
use crate::rust::tokens;
use crate::sheet::{Material, Origin};

const PRIVATE_FOLDERS: [&str; 4] = ["solution", "solutions", "hidden", "reference"];
const SOLUTION_WORDS: [&str; 2] = ["solution", "solutions"];
const ARCHIVE_EXTENSIONS: [&str; 4] = ["zip", "tar", "tgz", "7z"];

pub fn leak(material: &Material, path: &str) -> Option<String> {
    // A translation has the name of a file of the starter, and that one is judged.
    if let Some(translated) = material.name_in_translated_starter(path)
        && material.has(&material.public(&format!("starter/{translated}")))
    {
        return None;
    }
    let name = &path[material.public("").len()..];
    let private = match name.strip_prefix("starter/") {
        Some(in_package) => private_part_in_package(material, path, in_package)?,
        None => private_part(material, path, name)?,
    };
    let folder = material.private("");
    Some(format!("{private} has a private name. Move it to {folder}, or rename it if it is for students"))
}

/// The start of `path` that has a private name: one of its folders, or all of it.
fn private_part(material: &Material, path: &str, name: &str) -> Option<String> {
    let (folders, file) = name.rsplit_once('/').unwrap_or(("", name));
    let mut start = material.public("");
    for folder in folders.split('/') {
        start += &format!("{folder}/");
        if is_private_folder(folder) {
            return Some(start);
        }
    }
    // A case file is named after its subject, which may be `solution` or `seed`.
    let is_case_file = material.case_files(Origin::Public).iter().any(|case_file| *case_file == path);
    let is_private = file.eq_ignore_ascii_case("hidden.toml") || (!is_case_file && is_private_file(file));
    if is_private { Some(path.to_owned()) } else { None }
}

/// A package has names of its own: `src/rules.rs`, `src/hidden/` and `data/seed.toml` are all honest.
fn private_part_in_package(material: &Material, path: &str, name: &str) -> Option<String> {
    let file = layout::file_name(name);
    let words = layout::name_words(file);
    let is_rust = has_any(&words, &["rs"]);
    let is_private = match name.split_once('/') {
        Some((folder, _)) if is_private_folder(folder) && (is_rust || has_any(&words, &["toml"])) => {
            return Some(material.public(&format!("starter/{folder}/")));
        }
        Some(_) => is_rust && has_any(&words, &SOLUTION_WORDS) && !is_for_students(material, path),
        None if is_rust => is_private_file(file) && !is_for_students(material, path),
        None => ["seed.toml", "mistakes.toml"].contains(&file) || is_archived_solution(&words),
    };
    if is_private { Some(path.to_owned()) } else { None }
}

/// Whether a Rust file of the starter is left to write, or is a part of the package.
fn is_for_students(material: &Material, path: &str) -> bool {
    let text = files::decode_leniently(&material.files[path]);
    let words = tokens::words(&text);
    let is_empty = words.is_empty();
    let has_stub = words.windows(2).any(|pair| tokens::starts_stub(pair[0], pair[1]));
    let is_test = path.starts_with(&material.public("starter/tests/")) && path.ends_with(".rs");
    let name = &path[material.public("starter/").len()..];
    let is_solved_elsewhere = material.has(&material.private(&format!("solution/{name}")));
    let is_module = layout::is_named_under(material, &material.public("starter/"), path);
    is_empty || has_stub || is_test || is_solved_elsewhere || is_module
}

/// `Hidden`, `solution.bak` and `solution (1)` count, but `hidden-markov` does not.
fn is_private_folder(folder: &str) -> bool {
    let mut words = layout::name_words(folder);
    words.retain(|word| !layout::marks_a_copy(word) && !["cases", "tests"].contains(&word.as_str()));
    words.len() == 1 && has_any(&words, &PRIVATE_FOLDERS)
}

/// `Seed.toml`, `rules.rs~`, `my_solution.rs` and `solution.pdf` count, but `rules.md` does not.
fn is_private_file(file: &str) -> bool {
    let mut words = layout::name_words(file);
    words.retain(|word| !layout::marks_a_copy(word));
    let stem = file.split('.').next().unwrap_or_default().to_lowercase();
    let is_solved_code = has_any(&words, &SOLUTION_WORDS) && has_any(&words, &["rs"]);
    if SOLUTION_WORDS.contains(&stem.as_str()) || is_solved_code || is_archived_solution(&words) {
        return true;
    }
    PRIVATE_FILES.iter().any(|private| words == layout::name_words(private))
}

fn is_archived_solution(words: &[String]) -> bool {
    has_any(words, &PRIVATE_FOLDERS) && has_any(words, &ARCHIVE_EXTENSIONS)
}

fn has_any(words: &[String], wanted: &[&str]) -> bool {
    words.iter().any(|word| wanted.contains(&word.as_str()))
}
