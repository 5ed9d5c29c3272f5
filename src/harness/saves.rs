//! Notices when a student saves a file.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use super::project::{Project, SHEET_FOLDER};
use crate::error::Result;
use crate::files::{self, Files};
use crate::rust::Source;

/// How often the files are read although no size or date has changed. A network drive or a coarse clock can
/// hide a save.
const FULL_CHECK: Duration = Duration::from_secs(2);

#[derive(PartialEq)]
struct FileStamp {
    size: u64,
    modified: Option<SystemTime>,
}

/// The files as they were last read. Sizes and dates say when to read them again, and only their contents say
/// whether they have changed.
pub struct Saves {
    pub source: Source,
    sheet: Files,
    /// The files that were read, and their folders. The date of a folder tells of a new file.
    paths: BTreeSet<PathBuf>,
    stamps: BTreeMap<PathBuf, FileStamp>,
    last_read: Instant,
}

impl Saves {
    pub fn new(project: &Project) -> Result<Saves> {
        let source = project.source()?;
        let sheet = read_sheet(project);
        let paths = paths(&project.root, &source, &sheet);
        Ok(Saves { source, sheet, paths, stamps: BTreeMap::new(), last_read: Instant::now() })
    }

    /// Whether the code or the sheet has changed since the last call.
    pub fn has_new(&mut self, project: &Project) -> bool {
        // The stamps are taken first, so that a save during the reading is seen the next time.
        let stamps = stamps(&self.paths);
        if stamps == self.stamps && self.last_read.elapsed() < FULL_CHECK {
            return false;
        }
        self.stamps = stamps;
        self.last_read = Instant::now();

        // An editor may remove a file for an instant while it saves.
        let source = project.source().unwrap_or_else(|_| self.source.clone());
        let sheet = read_sheet(project);
        let is_same_code = source.files == self.source.files && source.crates == self.source.crates;
        if is_same_code && sheet == self.sheet {
            return false;
        }
        self.paths = paths(&project.root, &source, &sheet);
        self.source = source;
        self.sheet = sheet;
        true
    }
}

fn read_sheet(project: &Project) -> Files {
    files::read_all(&project.root.join(SHEET_FOLDER)).unwrap_or_default()
}

fn paths(root: &Path, source: &Source, sheet: &Files) -> BTreeSet<PathBuf> {
    let mut names = vec!["Cargo.toml".to_owned()];
    names.extend(source.files.keys().cloned());
    names.extend(sheet.keys().map(|name| format!("{SHEET_FOLDER}{name}")));
    let mut paths = BTreeSet::new();
    for name in &names {
        paths.extend(Path::new(name).ancestors().map(|path| root.join(path)));
    }
    paths
}

/// A path that leads nowhere has no stamp.
fn stamps(paths: &BTreeSet<PathBuf>) -> BTreeMap<PathBuf, FileStamp> {
    let mut stamps = BTreeMap::new();
    for path in paths {
        if let Ok(about) = fs::metadata(path) {
            stamps.insert(path.clone(), FileStamp { size: about.len(), modified: about.modified().ok() });
        }
    }
    stamps
}
