//! A submission that has been found, and how it is read.

use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use super::contents::Contents;
use super::package::{self, Choice, ExpectedPackage};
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
    /// What the instructor has chosen, where the sheet is a package.
    choices: Vec<Choice>,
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
    /// `None` for a sheet of one file.
    pub package: Option<Arc<ExpectedPackage>>,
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
            choices: Vec::new(),
        }
    }

    /// Makes `file` the one to grade. It is one of the submission's files, named by its path or by the end
    /// of its path. If none fits, it is a path in the folder `beside`. The error lists the submission's files.
    pub fn choose(&mut self, file: &str, beside: &Path) -> Result<(), Vec<String>> {
        let paths = self.paths();
        let wanted = file.replace('\\', "/");
        let ending = format!("/{wanted}");
        let with_ending: Vec<&String> = paths.iter().filter(|path| path.ends_with(&ending)).collect();
        if let Some(expected) = &self.settings.package
            && let Some(choices) = package::choices(&wanted, &paths, expected)
        {
            self.choices = choices;
        } else if paths.contains(&wanted) {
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
        let contents = self.contents(notes)?;
        match &self.settings.package {
            Some(expected) => package::source(contents, expected, &self.choices, notes),
            None => choose::likeliest_source(contents, &self.settings.api, notes),
        }
    }

    /// Its files. Of several attempts only the last is listed, unless the instructor has chosen.
    fn contents(&self, notes: &mut Vec<Note>) -> Result<Contents, Unread> {
        let out = self.settings.out.as_deref();
        let mut note_of_attempt = Vec::new();
        if self.choices.is_empty()
            && let Some(last) = attempts::last_folder(&self.parts, &mut note_of_attempt)
            && !self.is_another_assignment(&last)
        {
            notes.append(&mut note_of_attempt);
            return Contents::list(&[last], out);
        }
        Contents::list(&self.parts, out)
    }

    /// The folders `01/` and `02/` of a repository are named as attempts are, yet each holds its own package.
    fn is_another_assignment(&self, folder: &FolderEntry) -> bool {
        let Some(expected) = &self.settings.package else { return false };
        let Ok(contents) = Contents::list(slice::from_ref(folder), self.settings.out.as_deref()) else {
            return false;
        };
        let Ok(code) = package::all_code(contents, expected) else { return false };
        expected.has_names() && !code.files.is_empty() && !expected.is_found_in(&code.texts())
    }

    /// The code that tells which sheet it is written for, if it can be read.
    pub(super) fn code(&self) -> Option<Source> {
        let Some(expected) = &self.settings.package else { return self.read().ok()?.source.ok() };
        let contents = self.contents(&mut Vec::new()).ok()?;
        let code = package::all_code(contents, expected).ok()?;
        if code.files.is_empty() { None } else { Some(code) }
    }
}

fn entry_in(folder: &Path, path: &str) -> Option<FolderEntry> {
    let real = folder.join(path).canonicalize().ok()?;
    FolderEntry::given(Path::new(path), real).ok()
}
