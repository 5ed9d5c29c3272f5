//! Finds a sheet's files in a course.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use crate::error::{Error, Result, suggest};
use crate::files;
use crate::sheet::Material;
use crate::sheet::document::Document;

/// A folder with `exercises/` and `reference/`, on disk or inside the binary.
pub enum Course {
    Folder(PathBuf),
    BuiltIn(&'static [(&'static str, &'static [u8])]),
}

/// `course.toml`, which is optional.
#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Settings {
    language: crate::language::Language,
}

impl Course {
    /// The language in which its students are addressed.
    pub fn language(&self) -> Result<crate::language::Language> {
        let settings = match self {
            Course::Folder(root) if root.join("course.toml").exists() => {
                Document::read(&root.join("course.toml"))?.toml()?
            }
            _ => Settings::default(),
        };
        Ok(settings.language)
    }
    /// The names of the sheets, sorted.
    pub fn sheets(&self) -> Result<Vec<String>> {
        let names: BTreeSet<String> = match self {
            Course::BuiltIn(files) => {
                let folders =
                    files.iter().filter_map(|(path, _)| path.strip_prefix("exercises/")?.split_once('/'));
                folders.map(|(name, _)| name.to_owned()).collect()
            }
            Course::Folder(root) => {
                let exercises = root.join("exercises");
                let entries = fs::read_dir(&exercises).map_err(Error::io("read", &exercises))?;
                let folders = entries.flatten().filter(|entry| entry.path().is_dir());
                folders.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
            }
        };
        Ok(names.into_iter().filter(|name| !name.starts_with('.')).collect())
    }

    pub fn material(&self, name: &str) -> Result<Material> {
        let sheets = self.sheets()?;
        if !sheets.iter().any(|sheet| sheet == name) {
            let hint = suggest(name, sheets.iter().map(String::as_str));
            return Err(Error::new(format!("the course has no sheet `{name}`; {hint}")));
        }
        let mut material = Material::new(name, &format!("exercises/{name}/"));
        for prefix in [material.public(""), material.private("")] {
            match self {
                Course::BuiltIn(files) => {
                    let inside = files.iter().filter(|(path, _)| path.starts_with(&prefix));
                    material.files.extend(inside.map(|(path, bytes)| (path.to_string(), bytes.to_vec())));
                }
                Course::Folder(root) if root.join(&prefix).is_dir() => {
                    let inside = files::read_all(&root.join(&prefix))?.into_iter();
                    material.files.extend(inside.map(|(path, bytes)| (format!("{prefix}{path}"), bytes)));
                    material.root = root.strip_prefix(".").unwrap_or(root).to_owned();
                }
                Course::Folder(_) => {}
            }
        }
        if material.has(&material.public("api.rs")) && crate_name(name) != name {
            return Err(Error::new(format!(
                "`{name}` cannot name a sheet with an api.rs, since students import it as a crate: use lower-case \
                 letters, digits and `_`, and no word that Rust or tme reserves"
            )));
        }
        check_name(name).map(|()| material)
    }
}

pub fn check_name(name: &str) -> Result<()> {
    if !name.is_empty()
        && !name.starts_with('-')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
    {
        return Ok(());
    }
    Err(Error::new(format!("`{name}` cannot name a sheet: use letters, digits, `_` and `-`")))
}

/// The name of a sheet's own crate.
pub fn crate_name(sheet: &str) -> String {
    const TAKEN: &str = "alloc core std test submission reference tme tme_runtime abstract as async await become box \
        break const continue crate do dyn else enum extern false final fn for gen if impl in let loop macro match mod \
        move mut override priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
        virtual where while yield";
    let name = sheet.to_ascii_lowercase().replace('-', "_");
    let is_free =
        name.starts_with(|c: char| c.is_ascii_lowercase()) && !TAKEN.split(' ').any(|word| word == name);
    if is_free { name } else { format!("sheet_{name}") }
}
