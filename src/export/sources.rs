//! The code that was graded, kept in the folder of results: a folder for each submission, as JPlag and Dolos read them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::page_path::file_name;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::rust::Source;

const FOLDER: &str = "sources";
const STARTER: &str = "starter/lib.rs";

#[derive(Default)]
pub struct Sources {
    /// By id. A submission that was not read has no file.
    pub by_id: BTreeMap<String, Files>,
    pub starter: Vec<u8>,
}

/// The files of `source`. Its root gets the extension that tools look for.
pub fn kept(source: &Source) -> Files {
    let name = |path: &String| {
        if *path == source.root && !path.ends_with(".rs") { format!("{path}.rs") } else { path.clone() }
    };
    // Hidden files are not read back.
    let visible = source.files.iter().filter(|(path, _)| !path.split('/').any(|step| step.starts_with('.')));
    visible.map(|(path, bytes)| (name(path), bytes.clone())).collect()
}

fn place(id: &str) -> PathBuf {
    Path::new(FOLDER).join(file_name(id))
}

impl Sources {
    /// Adds what `folder` keeps for those of `ids` that are not here yet.
    pub fn complete<'a>(&mut self, folder: &Path, ids: impl Iterator<Item = &'a String>) {
        for id in ids {
            self.by_id
                .entry(id.clone())
                .or_insert_with(|| files::read_all(&folder.join(place(id))).unwrap_or_default());
        }
        if self.starter.is_empty() {
            self.starter = fs::read(folder.join(STARTER)).unwrap_or_default();
        }
    }

    /// Replaces each folder whose code has changed. It is first made whole in `staging`.
    pub fn write(&self, folder: &Path, staging: &Path) -> Result<()> {
        fs::create_dir_all(folder.join(FOLDER)).map_err(Error::io("write in", folder))?;
        for (id, files) in &self.by_id {
            let (kept, staged) = (folder.join(place(id)), staging.join(place(id)));
            if files::read_all(&kept).unwrap_or_default() != *files {
                files::write_all(&staged, files)?;
                let _ = fs::remove_dir_all(&kept);
                if !files.is_empty() {
                    fs::rename(&staged, &kept).map_err(Error::io("write", &kept))?;
                }
            }
        }
        if self.starter.is_empty() { Ok(()) } else { files::replace(&folder.join(STARTER), &self.starter) }
    }
}
