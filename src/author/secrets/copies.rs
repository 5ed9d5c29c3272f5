//! A public file that has the contents of a private one, whatever its name.

use std::path::Path;

use toml::Table;

use super::code;
use crate::author::layout;
use crate::course::likeness::without_tests;
use crate::files;
use crate::sheet::{Material, Origin};

/// Data that is shorter than this may be the same by chance, as two expected outputs `0` are.
const SHORTEST_SECRET_DATA: usize = 32;

pub struct PrivateFile<'a> {
    pub path: &'a str,
    secret: Secret,
}

impl PrivateFile<'_> {
    /// The text of the file, if it is the solution or one of its modules.
    pub fn solution(&self) -> Option<&str> {
        match &self.secret {
            Secret::Solution(text) => Some(text),
            _ => None,
        }
    }
}

/// The contents of a private file, in the form in which they are compared.
enum Secret {
    /// Its tests may differ in a copy.
    Solution(String),
    Rust(String),
    Toml(Table),
    Data(String),
}

/// The files under `reference/` that hold something which students do not get anyway.
pub fn private_files(material: &Material) -> Vec<PrivateFile<'_>> {
    let mut private_files = Vec::new();
    for path in material.paths(material.private(""), "") {
        let Some(secret) = Secret::read(material, path) else { continue };
        // A file that tme does not read may well be a draft of a public one.
        if layout::is_read(material, path) && !is_given(material, path, &secret) {
            private_files.push(PrivateFile { path, secret });
        }
    }
    private_files
}

pub fn leak(
    material: &Material,
    path: &str,
    text: &str,
    private_files: &[PrivateFile<'_>],
) -> Option<String> {
    // A starter that is the solution has its own sentence.
    if !material.is_package() && layout::lone_starters(material).iter().any(|starter| starter == path) {
        return None;
    }
    let original = private_files.iter().find(|private| private.secret.is_in(text))?;
    Some(format!("{path} has the contents of {}, which is private. Remove one of the two", original.path))
}

/// Whether the sheet gives this file on purpose, as it does a module that the solution leaves as it is.
fn is_given(material: &Material, path: &str, secret: &Secret) -> bool {
    let name = &path[material.private("").len()..];
    let is_hidden_test = name.ends_with(".rs") && Path::new(name).parent() == Some(Path::new("hidden/tests"));
    let is_hidden_case = material.case_files(Origin::Hidden).iter().any(|case_file| *case_file == path);
    if is_hidden_test || is_hidden_case {
        return false;
    }
    let public_name = match name.split_once('/') {
        Some(("solution" | "hidden", in_package)) => format!("starter/{in_package}"),
        _ => name.to_owned(),
    };
    material.document(&material.public(&public_name)).is_ok_and(|public| secret.is_in(&public.text))
}

impl Secret {
    /// `None` if the file holds too little to give anything away.
    fn read(material: &Material, path: &str) -> Option<Secret> {
        let text = files::decode_leniently(&material.files[path]);
        if path.ends_with(".rs") {
            return Secret::of_rust(material, path, text);
        }
        if path.ends_with(".toml")
            && let Ok(table) = text.parse::<Table>()
        {
            return if table.is_empty() { None } else { Some(Secret::Toml(table)) };
        }
        let data = text.trim();
        if data.len() < SHORTEST_SECRET_DATA { None } else { Some(Secret::Data(data.to_owned())) }
    }

    fn of_rust(material: &Material, path: &str, text: String) -> Option<Secret> {
        let is_solution =
            path == material.private("solution.rs") || path.starts_with(&material.private("solution/src/"));
        if is_solution && has_function(&without_tests(&text)) {
            return Some(Secret::Solution(text));
        }
        if has_function(&text) { Some(Secret::Rust(text)) } else { None }
    }

    /// Whether `text` is a copy of it.
    fn is_in(&self, text: &str) -> bool {
        match self {
            Secret::Solution(solution) => code::is_solved(text, solution),
            Secret::Rust(private) => code::words(text) == code::words(private),
            Secret::Toml(private) => text.parse::<Table>().is_ok_and(|table| table == *private),
            Secret::Data(private) => text.trim() == private,
        }
    }
}

fn has_function(text: &str) -> bool {
    code::words(text).contains(&"fn")
}
