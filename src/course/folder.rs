//! Finds a sheet's files in a course.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::error::{Error, Result, suggest};
use crate::files;
use crate::language::Language;
use crate::sheet::document::Document;
use crate::sheet::{Material, encoding};

/// The words that Rust or tme reserves, and that cannot name a sheet's crate.
const RESERVED: &str = "alloc core std test submission reference tme tme_runtime abstract as async await become \
    box break const continue crate do dyn else enum extern false final fn for gen if impl in let loop macro match \
    mod move mut override priv pub ref return self static struct super trait true try type typeof unsafe unsized \
    use virtual where while yield";

/// A folder with `exercises/` and `reference/`, on disk or inside the binary.
pub enum Course {
    Folder(PathBuf),
    /// The path and the contents of each file.
    BuiltIn(&'static [(&'static str, &'static [u8])]),
}

/// `course.toml`, which is optional.
#[derive(Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Settings {
    language: Language,
}

impl Course {
    /// The language in which its students are addressed.
    pub fn language(&self) -> Result<Language> {
        let Course::Folder(root) = self else { return Ok(Language::default()) };
        let path = root.join("course.toml");
        if !path.exists() {
            return Ok(Language::default());
        }
        let settings: Settings = Document::read(&path)?.toml()?;
        Ok(settings.language)
    }

    /// The names of the sheets, sorted.
    pub fn sheets(&self) -> Result<Vec<String>> {
        let names = match self {
            Course::BuiltIn(files) => built_in_sheets(files),
            Course::Folder(root) => folders_in(&root.join("exercises"))?,
        };
        Ok(names.into_iter().filter(|name| !name.starts_with('.')).collect())
    }

    /// All the files of the sheet `name`, public and private.
    pub fn material(&self, name: &str) -> Result<Material> {
        let sheets = self.sheets()?;
        if !sheets.iter().any(|sheet| sheet == name) {
            let hint = suggest(name, sheets.iter().map(String::as_str));
            return Err(Error::new(format!("the course has no sheet `{name}`; {hint}")));
        }
        let material = self.unchecked_material(name)?;
        if material.has(&material.public("api.rs")) && crate_name(name) != name {
            return Err(Error::new(format!(
                "`{name}` cannot name a sheet with an api.rs, since students import it as a crate: use lower-case \
                 letters, digits and `_`, and no word that Rust or tme reserves"
            )));
        }
        check_name(name)?;
        note_assumed_encodings(&material);
        Ok(material)
    }

    /// The same files, with no word on their faults.
    pub fn unchecked_material(&self, name: &str) -> Result<Material> {
        let mut material = Material::new(name, &format!("exercises/{name}/"));
        self.add_files(&material.public(""), &mut material)?;
        self.add_files(&material.private(""), &mut material)?;
        Ok(material)
    }

    /// Adds the files under `folder`, such as `reference/pcf/`, if the course has that folder.
    fn add_files(&self, folder: &str, material: &mut Material) -> Result<()> {
        match self {
            Course::BuiltIn(files) => {
                for &(path, bytes) in *files {
                    if path.starts_with(folder) {
                        material.files.insert(path.to_owned(), bytes.to_vec());
                    }
                }
            }
            Course::Folder(root) if root.join(folder).is_dir() => {
                for (path, bytes) in files::read_all(&root.join(folder))? {
                    material.files.insert(format!("{folder}{path}"), bytes);
                }
                material.root = root.strip_prefix(".").unwrap_or(root).to_owned();
            }
            Course::Folder(_) => {}
        }
        Ok(())
    }
}

/// Only code, TOML and statements are read as text. Data may be in any encoding.
fn note_assumed_encodings(material: &Material) {
    let code = material.paths(String::new(), ".rs");
    let settings = material.paths(String::new(), ".toml");
    let statements = material.paths(material.public("statement."), ".md");
    for path in code.chain(settings).chain(statements) {
        let shown = material.root.join(path).display().to_string();
        encoding::note_if_assumed(&shown, &material.files[path]);
    }
}

fn built_in_sheets(files: &[(&str, &[u8])]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for (path, _bytes) in files {
        if let Some(inside) = path.strip_prefix("exercises/")
            && let Some((name, _file)) = inside.split_once('/')
        {
            names.insert(name.to_owned());
        }
    }
    names
}

/// The names of the folders directly in `parent`. A link to a folder counts, and a broken link does not.
fn folders_in(parent: &Path) -> Result<BTreeSet<String>> {
    let unreadable = |cause: io::Error| Error::io("read", parent)(cause);
    let mut names = BTreeSet::new();
    for entry in WalkDir::new(parent).max_depth(1) {
        let entry = match entry {
            Ok(entry) => entry,
            // A fault in one sheet's folder must not stop the other sheets.
            Err(fault) if fault.depth() > 0 => continue,
            Err(fault) => return Err(unreadable(fault.into_io_error().expect("no link was followed yet"))),
        };
        let is_folder = entry.path().is_dir();
        let is_parent = entry.depth() == 0;
        if is_parent && !is_folder {
            return Err(unreadable(io::ErrorKind::NotADirectory.into()));
        }
        if is_folder && !is_parent {
            names.insert(entry.file_name().to_string_lossy().into_owned());
        }
    }
    Ok(names)
}

pub fn check_name(name: &str) -> Result<()> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    if name.is_empty() || name.starts_with('-') || !name.chars().all(is_allowed) {
        return Err(Error::new(format!("`{name}` cannot name a sheet: use letters, digits, `_` and `-`")));
    }
    Ok(())
}

/// The name of a sheet's own crate.
pub fn crate_name(sheet: &str) -> String {
    let name = sheet.to_ascii_lowercase().replace('-', "_");
    let starts_with_letter = name.starts_with(|c: char| c.is_ascii_lowercase());
    let is_reserved = RESERVED.split(' ').any(|word| word == name);
    if starts_with_letter && !is_reserved { name } else { format!("sheet_{name}") }
}
