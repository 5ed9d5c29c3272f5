//! What a folder of results already holds, and where that came from: the course, and each row's file or folder.
//!
//! The places are in `origins.json`, each as the way to it from the folder. `results.json` is then the same anywhere.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{self, Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::course_stamp::CourseStamp;
use crate::error::{Error, Result};
use crate::export::{results_file, side_file, sources};
use crate::files;
use crate::report::{Report, Results};

const NAME: &str = "origins.json";

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Origins {
    course: Option<CourseStamp>,
    /// The place of each row, by its id.
    places: BTreeMap<String, String>,
}

pub struct Ledger {
    /// The folder of results, as it was named.
    pub folder: PathBuf,
    real_folder: PathBuf,
    /// Its rows as the grader made them, without the instructor's decisions.
    pub results: Option<Results>,
    earlier: Origins,
    /// What this run adds.
    new: Origins,
}

impl Ledger {
    /// The folder need not exist yet.
    pub fn read(folder: &Path) -> Result<Ledger> {
        let mut results = None;
        let mut earlier = Origins::default();
        if folder.join(results_file::NAME).exists() {
            results = Some(sources::read_rows(folder)?);
            earlier = read_origins(folder)?;
        }
        let real_folder = real_path(folder);
        Ok(Ledger { folder: folder.to_owned(), real_folder, results, earlier, new: Origins::default() })
    }

    pub fn rows(&self) -> &[Report] {
        self.results.as_ref().map_or(&[], |results| &results.submissions)
    }

    pub fn row(&self, id: &str) -> Option<&Report> {
        // The rows are sorted by id.
        let position = self.rows().binary_search_by(|row| row.id.as_str().cmp(id)).ok()?;
        Some(&self.rows()[position])
    }

    /// It is `None` for a folder that an older tme or `tme merge` wrote.
    pub fn course(&self) -> Option<&CourseStamp> {
        self.earlier.course.as_ref()
    }

    pub fn set_course(&mut self, stamp: CourseStamp) {
        self.new.course = Some(stamp);
    }

    pub fn place_of(&self, id: &str) -> Option<&str> {
        self.earlier.places.get(id).map(String::as_str)
    }

    pub fn set_place(&mut self, id: &str, path: &Path) {
        self.new.places.insert(id.to_owned(), self.way_to(path));
    }

    /// The way from the folder to `path`, such as `../mail/lib.rs`.
    pub fn way_to(&self, path: &Path) -> String {
        let real = real_path(path);
        let from: Vec<Component<'_>> = self.real_folder.components().collect();
        let to: Vec<Component<'_>> = real.components().collect();
        let shared = from.iter().zip(&to).take_while(|(one, other)| one == other).count();
        let mut steps = vec!["..".to_owned(); from.len() - shared];
        for step in &to[shared..] {
            steps.push(step.as_os_str().to_string_lossy().into_owned());
        }
        steps.join("/")
    }

    /// The real path at the end of `way`, if something is still there.
    pub fn follow(&self, way: &str) -> Option<PathBuf> {
        self.real_folder.join(way).canonicalize().ok()
    }

    /// Adds what this run has learnt. The file is read again, since another run may have written it meanwhile.
    pub fn write(&self) -> Result<()> {
        let lock = File::open(&self.folder).map_err(Error::io("read", &self.folder))?;
        // Where the file system cannot lock, the run goes on without.
        let _ = lock.lock();
        let mut origins = read_origins(&self.folder)?;
        origins.places.extend(self.new.places.clone());
        if self.new.course.is_some() {
            origins.course = self.new.course.clone();
        }
        files::replace(&self.folder.join(NAME), &side_file::to_json(&origins))
    }
}

fn read_origins(folder: &Path) -> Result<Origins> {
    Ok(side_file::read(&folder.join(NAME))?.unwrap_or_default())
}

/// `path` without links or detours. Its last steps need not exist.
fn real_path(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let absolute = path::absolute(path).unwrap_or_else(|_| path.to_owned());
    match (absolute.parent(), absolute.file_name()) {
        (Some(parent), Some(name)) => real_path(parent).join(name),
        _ => absolute,
    }
}
