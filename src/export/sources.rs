//! The code that was graded, kept in the folder of results: a folder for each submission, as JPlag and Dolos read them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::page_path::file_name;
use super::{adjust, results_file};
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::report::{Report, Results};
use crate::rust::Source;

pub const FOLDER: &str = "sources";
const STARTER_FOLDER: &str = "starter";
/// The name that a `starter.rs` has in that folder.
pub const LONE_STARTER: &str = "lib.rs";

#[derive(Default)]
pub struct Sources {
    /// A submission that was not read has no file.
    pub by_id: BTreeMap<String, Files>,
    /// The files under `src/` for a package, and otherwise [`LONE_STARTER`].
    pub starter: Files,
}

/// The files of `source` that go in the folder of results.
pub fn kept(source: &Source) -> Files {
    let mut code = Files::new();
    for (path, bytes) in &source.files {
        // A hidden file would not be read back from the folder.
        let is_hidden = path.split('/').any(|step| step.starts_with('.'));
        if is_hidden {
            continue;
        }
        let name = if *path == source.root { kept_root(path) } else { path.clone() };
        code.insert(name, bytes.clone());
    }
    code
}

/// The root of a crate gets `.rs` if it lacks that extension, since JPlag and Dolos look for it.
pub fn kept_root(root: &str) -> String {
    if root.ends_with(".rs") { root.to_owned() } else { format!("{root}.rs") }
}

impl Sources {
    /// Reads from `folder` the code of each of `reports`, and the starter, unless they are already known.
    pub fn complete(&mut self, folder: &Path, reports: &[Report]) {
        for report in reports {
            if !self.by_id.contains_key(&report.id) {
                self.by_id.insert(report.id.clone(), read_code(folder, &report.id));
            }
        }
        if self.starter.is_empty() {
            self.starter = read_starter(folder);
        }
    }

    /// Replaces each submission's folder in `folder`, if the code has changed.
    pub fn write(&self, folder: &Path, staging: &Path) -> Result<()> {
        fs::create_dir_all(folder.join(FOLDER)).map_err(Error::io("write in", folder))?;
        for (id, code) in &self.by_id {
            if read_code(folder, id) != *code {
                replace_code(&code_folder(folder, id), &code_folder(staging, id), code)?;
            }
        }
        for (path, bytes) in &self.starter {
            files::replace(&folder.join(STARTER_FOLDER).join(path), bytes)?;
        }
        Ok(())
    }

    pub fn are_of_a_package(&self) -> bool {
        self.starter.keys().any(|path| path.starts_with("src/"))
    }
}

/// Makes `destination` hold `code`. The files are written in `staged` first, so that it never holds only some.
fn replace_code(destination: &Path, staged: &Path, code: &Files) -> Result<()> {
    if code.is_empty() {
        remove_if_present(destination);
        return Ok(());
    }
    files::write_all(staged, code)?;
    remove_if_present(destination);
    fs::rename(staged, destination).map_err(Error::io("write", destination))
}

fn remove_if_present(folder: &Path) {
    // The usual error is that there is no such folder, as on a first run.
    let _ = fs::remove_dir_all(folder);
}

/// The rows that the code in `folder` earned, without the instructor's decisions. They are sorted by id.
pub fn read_rows(folder: &Path) -> Result<Results> {
    let mut results = results_file::read(folder)?;
    adjust::undo(&mut results);
    Ok(results)
}

/// The name of the folder that holds the code of `id`.
pub fn folder_name(id: &str) -> String {
    file_name(id)
}

pub fn read_starter(folder: &Path) -> Files {
    files::read_all(&folder.join(STARTER_FOLDER)).unwrap_or_default()
}

/// The code of `id` in the folder of results `folder`. It has no file if none was kept.
pub fn read_code(folder: &Path, id: &str) -> Files {
    files::read_all(&code_folder(folder, id)).unwrap_or_default()
}

pub fn code_folder(folder: &Path, id: &str) -> PathBuf {
    folder.join(FOLDER).join(folder_name(id))
}
