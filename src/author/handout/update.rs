//! Decides what to write in a folder and what to remove from it, so that no work of a student's is lost.

use std::fs;
use std::path::Path;

use super::contents::{Contents, LOCKFILE};
use super::listing::FileListing;
use super::settings::{self, SETTINGS};
use crate::error::Result;
use crate::files::{self, Files};
use crate::harness::project::{ORIGINALS, SHEET_FOLDER};
use crate::package::teacher::other_spelling;

/// Where an update keeps the files that it replaces, unless it knows that they were not edited.
pub const REPLACED: &str = ".tme/replaced/";

pub struct Update<'a> {
    folder: &'a Path,
    earlier: &'a FileListing,
    written: Files,
    removed: Vec<String>,
    /// By their names in [`REPLACED`].
    set_aside: Files,
}

impl<'a> Update<'a> {
    /// For a new folder, `earlier` lists nothing.
    pub fn plan(folder: &'a Path, earlier: &'a FileListing, contents: &Contents) -> Update<'a> {
        let written = contents.ours.clone();
        let mut update = Update { folder, earlier, written, removed: Vec::new(), set_aside: Files::new() };
        update.set_aside_edited_files();
        update.set_aside_namesakes(contents);
        for (path, bytes) in &contents.teachers {
            if path == SETTINGS {
                update.add_settings(bytes);
            } else if path == LOCKFILE && contents.is_offline {
                // Any other lockfile may name a crate that the handout lacks.
                update.overwrite(path, bytes);
            } else {
                update.add_teachers_file(path, bytes);
            }
        }
        for (path, bytes) in &contents.students {
            update.add_students_file(path, bytes);
        }
        for (path, bytes) in &contents.starter {
            if update.on_disk(path).is_none() {
                update.written.insert(path.clone(), bytes.clone());
            }
        }
        update.remove_stale_files(contents);
        update
    }

    fn on_disk(&self, path: &str) -> Option<Vec<u8>> {
        fs::read(self.folder.join(path)).ok()
    }

    /// These are the files of ours that are about to be replaced or removed, and that someone has edited.
    fn set_aside_edited_files(&mut self) {
        for path in &self.earlier.ours {
            let Some(bytes) = self.on_disk(path) else { continue };
            let is_up_to_date = self.written.get(path) == Some(&bytes);
            if !is_up_to_date && self.is_edited(path, &bytes) {
                self.put_aside(path.strip_prefix(SHEET_FOLDER).unwrap_or(path), bytes);
            }
        }
    }

    fn is_edited(&self, path: &str, bytes: &[u8]) -> bool {
        if self.earlier.hashes.contains_key(path) {
            return !self.earlier.handed_out(path, bytes);
        }
        // An earlier release kept no hash, but it kept a second copy of `sheet/`.
        let Some(name) = path.strip_prefix(SHEET_FOLDER) else { return false };
        !holds(&self.folder.join(ORIGINALS).join(name), bytes)
    }

    /// A student may have written a `sheet/cases/extra.toml` before the sheet gained a file of that name.
    fn set_aside_namesakes(&mut self, contents: &Contents) {
        for (path, new) in &contents.ours {
            let Some(name) = path.strip_prefix(SHEET_FOLDER) else { continue };
            if self.earlier.ours.contains(path) {
                continue;
            }
            if let Some(current) = self.on_disk(path)
                && current != *new
            {
                self.put_aside(name, current);
            }
        }
    }

    /// A student's edit stays in place, unless the teacher has changed that file too.
    fn add_teachers_file(&mut self, path: &str, new: &[u8]) {
        let has_nothing_new = self.earlier.handed_out(path, new) && self.on_disk(path).is_some();
        if !has_nothing_new {
            self.overwrite(path, new);
        }
    }

    /// The file that is there is set aside, unless it is as it was handed out.
    fn overwrite(&mut self, path: &str, new: &[u8]) {
        if let Some(current) = self.on_disk(path)
            && current != new
            && !self.earlier.handed_out(path, &current)
        {
            self.put_aside(path, current);
        }
        self.written.insert(path.to_owned(), new.to_vec());
    }

    /// What someone has added to cargo's settings stays in place.
    fn add_settings(&mut self, new: &[u8]) {
        let edited = self.on_disk(SETTINGS).filter(|current| !self.earlier.handed_out(SETTINGS, current));
        let Some(current) = edited else { return self.overwrite(SETTINGS, new) };
        let merged = settings::merge(&current, new);
        if merged.has_loss {
            self.put_aside(SETTINGS, current);
        }
        self.written.insert(SETTINGS.to_owned(), merged.text.into_bytes());
    }

    fn add_students_file(&mut self, path: &str, new: &[u8]) {
        let is_free = match self.on_disk(path) {
            Some(current) => self.earlier.handed_out(path, &current),
            // The student may have moved `src/area.rs` to `src/area/mod.rs`, and a crate cannot have both.
            None => !self.is_students_own(&other_spelling(path)),
        };
        if is_free {
            self.written.insert(path.to_owned(), new.to_vec());
        }
    }

    /// Whether there is a file at `path` that a student has written or edited.
    fn is_students_own(&self, path: &str) -> bool {
        self.on_disk(path).is_some_and(|current| !self.earlier.handed_out(path, &current))
    }

    /// What an earlier update has set aside stays too: the next copy of `a.rs` is `a.rs.2`.
    fn put_aside(&mut self, name: &str, bytes: Vec<u8>) {
        let mut free_name = name.to_owned();
        let mut number = 1;
        while self.on_disk(&format!("{REPLACED}{free_name}")).is_some_and(|earlier| earlier != bytes) {
            number += 1;
            free_name = format!("{name}.{number}");
        }
        self.set_aside.insert(free_name, bytes);
    }

    /// These are the files that the new handout lacks. One that a student has edited is theirs from now on.
    fn remove_stale_files(&mut self, contents: &Contents) {
        for path in self.earlier.ours.iter().filter(|path| !contents.has(path)) {
            self.removed.push(path.clone());
        }
        for path in self.earlier.hashes.keys().filter(|path| !contents.has(path)) {
            if !self.is_students_own(path) {
                self.removed.push(path.clone());
            }
        }
    }

    /// Gives the names of the files that were set aside in [`REPLACED`].
    pub fn apply(self) -> Result<Vec<String>> {
        files::write_all(&self.folder.join(REPLACED), &self.set_aside)?;
        for path in &self.removed {
            remove(self.folder, path);
        }
        for (name, bytes) in &self.written {
            let path = self.folder.join(name);
            // An unchanged file keeps its date, so that cargo does not build the runner again.
            if !holds(&path, bytes) {
                files::replace(&path, bytes)?;
            }
        }
        Ok(self.set_aside.into_keys().collect())
    }
}

/// Removes a file, and the folders that this leaves empty.
pub fn remove(folder: &Path, path: &str) {
    // The student may have removed it already.
    let _ = fs::remove_file(folder.join(path));
    for parent in Path::new(path).ancestors().skip(1) {
        let was_empty = fs::remove_dir(folder.join(parent)).is_ok();
        if !was_empty {
            break;
        }
    }
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    fs::read(path).is_ok_and(|on_disk| on_disk == bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_students_own_case_file_is_set_aside_when_the_sheet_gains_one_of_its_name() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        let path = "sheet/cases/extra.toml";
        files::replace(&folder.join(path), b"the student's").unwrap();
        let mut contents = Contents::default();
        contents.ours.insert(path.to_owned(), "the teacher's".into());

        let replaced = Update::plan(folder, &FileListing::default(), &contents).apply().unwrap();
        assert_eq!(replaced, ["cases/extra.toml"]);
        assert!(holds(&folder.join(REPLACED).join("cases/extra.toml"), b"the student's"));
        assert!(holds(&folder.join(path), b"the teacher's"));
    }
}
