//! The code that was graded, kept in the folder of results: a folder for each submission, as JPlag and Dolos read them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::page_path::file_name;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::report::Report;
use crate::rust::Source;

const FOLDER: &str = "sources";
const STARTER: &str = "starter/lib.rs";

#[derive(Default)]
pub struct Sources {
    /// A submission that was not read has no file.
    pub by_id: BTreeMap<String, Files>,
    pub starter: Vec<u8>,
}

/// The files of `source` that are kept. Its root gets the extension that tools look for.
pub fn kept(source: &Source) -> Files {
    let mut kept = Files::new();
    for (path, bytes) in &source.files {
        // A hidden file would not be read back from the folder.
        let is_hidden = path.split('/').any(|step| step.starts_with('.'));
        if is_hidden {
            continue;
        }
        let needs_extension = *path == source.root && !path.ends_with(".rs");
        let name = if needs_extension { format!("{path}.rs") } else { path.clone() };
        kept.insert(name, bytes.clone());
    }
    kept
}

impl Sources {
    /// Adds what `folder` keeps for those of `reports` whose code is not here yet.
    pub fn complete(&mut self, folder: &Path, reports: &[Report]) {
        for report in reports {
            if !self.by_id.contains_key(&report.id) {
                self.by_id.insert(report.id.clone(), read_kept(folder, &report.id));
            }
        }
        if self.starter.is_empty() {
            self.starter = fs::read(folder.join(STARTER)).unwrap_or_default();
        }
    }

    /// Replaces each submission's folder whose code has changed. The new one is first made whole in `staging`.
    pub fn write(&self, folder: &Path, staging: &Path) -> Result<()> {
        fs::create_dir_all(folder.join(FOLDER)).map_err(Error::io("write in", folder))?;
        for (id, code) in &self.by_id {
            if read_kept(folder, id) == *code {
                continue;
            }
            let staged = code_folder(staging, id);
            let kept = code_folder(folder, id);
            files::write_all(&staged, code)?;
            let _ = fs::remove_dir_all(&kept);
            if !code.is_empty() {
                fs::rename(&staged, &kept).map_err(Error::io("write", &kept))?;
            }
        }
        if !self.starter.is_empty() {
            files::replace(&folder.join(STARTER), &self.starter)?;
        }
        Ok(())
    }
}

fn read_kept(folder: &Path, id: &str) -> Files {
    files::read_all(&code_folder(folder, id)).unwrap_or_default()
}

fn code_folder(folder: &Path, id: &str) -> PathBuf {
    folder.join(FOLDER).join(file_name(id))
}
