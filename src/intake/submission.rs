//! A submission that has been found, and how it is read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::contents::Contents;
use super::tree::FolderEntry;
use super::unread::Unread;
use super::{attempts, choose, names};
use crate::error::Result;
use crate::report::intake::{Cause, Note, Sender};
use crate::rust::Source;
use crate::rust::api::Api;

/// A submission that has been found but not yet read.
pub struct Submission {
    pub id: String,
    pub sender: Option<Sender>,
    /// Its name where it was found, which tells it from another with the same id.
    pub(super) origin: String,
    /// Files, and folders that stand for what they hold.
    pub(super) parts: Vec<FolderEntry>,
    pub(super) notes: Vec<Note>,
    pub(super) settings: IntakeSettings,
    /// The root of its crate, if the instructor has said which.
    chosen: Option<String>,
}

/// What a submission holds.
pub struct Reading {
    /// Its crate, or why there is none.
    pub source: Result<Source, Cause>,
    pub notes: Vec<Note>,
}

/// What is the same for every submission.
#[derive(Clone)]
pub(super) struct IntakeSettings {
    pub api: Arc<Api>,
    /// The real path of the folder named by `--out`, which is never read.
    pub out: Option<PathBuf>,
}

impl Submission {
    /// The submission that is `entry`, with its name for an id.
    pub(super) fn new(entry: FolderEntry, settings: &IntakeSettings) -> Submission {
        let id = if entry.is_folder() { &entry.name } else { names::stem(&entry.name) };
        Submission {
            id: id.to_owned(),
            sender: None,
            origin: entry.origin(),
            parts: vec![entry],
            notes: Vec::new(),
            settings: settings.clone(),
            chosen: None,
        }
    }

    /// Makes `file` the one to grade. It is one of the submission's files, named by its path or by the end
    /// of its path. If none fits, it is a path in the folder `beside`. The error lists the submission's files.
    pub fn choose(&mut self, file: &str, beside: &Path) -> Result<(), Vec<String>> {
        let paths = self.paths();
        let wanted = file.replace('\\', "/");
        let ending = format!("/{wanted}");
        let with_ending: Vec<&String> = paths.iter().filter(|path| path.ends_with(&ending)).collect();
        if paths.contains(&wanted) {
            self.chosen = Some(wanted);
        } else if let [only] = with_ending[..] {
            self.chosen = Some(only.clone());
        } else if with_ending.is_empty()
            && let Some(entry) = entry_in(beside, file)
        {
            self.parts = vec![entry];
        } else {
            return Err(paths);
        }
        self.notes.push(Note::ChosenFile { file: file.to_owned() });
        Ok(())
    }

    /// The paths of its files. There are none if it cannot be listed.
    fn paths(&self) -> Vec<String> {
        match Contents::list(&self.parts, self.settings.out.as_deref()) {
            Ok(contents) => contents.paths().cloned().collect(),
            Err(_) => Vec::new(),
        }
    }

    /// An `Err` is a fault on the instructor's side.
    pub fn read(&self) -> Result<Reading> {
        let mut notes = self.notes.clone();
        match self.source(&mut notes) {
            Ok(source) => Ok(Reading { source: Ok(source), notes }),
            Err(Unread::Student(cause)) => Ok(Reading { source: Err(cause), notes }),
            Err(Unread::Grader(error)) => Err(error),
        }
    }

    fn source(&self, notes: &mut Vec<Note>) -> Result<Source, Unread> {
        let out = self.settings.out.as_deref();
        if let Some(root) = &self.chosen {
            let contents = Contents::list(&self.parts, out)?;
            return choose::source_at(root, contents);
        }
        let contents = match attempts::last_folder(&self.parts, notes) {
            Some(last) => Contents::list(&[last], out)?,
            None => Contents::list(&self.parts, out)?,
        };
        choose::likeliest_source(contents, &self.settings.api, notes)
    }
}

fn entry_in(folder: &Path, path: &str) -> Option<FolderEntry> {
    let real = folder.join(path).canonicalize().ok()?;
    FolderEntry::given(Path::new(path), real).ok()
}
