//! A submission that has been found, and how it is read.

use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use super::contents::Contents;
use super::git::deadline::Deadline;
use super::git::rewind;
use super::package::{self, Choice, ExpectedPackage};
use super::tree::{EntryKind, Folder, FolderEntry};
use super::unread::Unread;
use super::{attempts, choose, names};
use crate::error::Result;
use crate::report::Report;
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
    /// The row that it is graded again for, if its code comes from a folder of results.
    pub earlier_row: Option<Report>,
}

/// A row of a folder of results, with the code that was graded for it.
pub struct KeptCode {
    pub row: Report,
    pub folder: PathBuf,
    /// The root of its crate in `folder`.
    pub root: String,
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
    pub deadline: Option<Deadline>,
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
            earlier_row: None,
        }
    }

    /// The deadline and the instructor's choice were applied when the code was kept.
    pub(super) fn from_kept(kept: KeptCode, settings: &IntakeSettings) -> Submission {
        let has_root = kept.folder.join(&kept.root).is_file();
        let kind = EntryKind::Folder(Folder::Disk(kept.folder));
        let mut submission = Submission::new(FolderEntry { name: kept.row.id.clone(), kind }, settings);
        submission.settings.deadline = None;
        if settings.package.is_none() && has_root {
            submission.chosen = Some(kept.root);
        }
        submission.sender = kept.row.sender.clone();
        submission.earlier_row = Some(kept.row);
        submission
    }

    /// Its real path, if only the name of a file or of a folder tells whose it is.
    pub fn place(&self) -> Option<&Path> {
        if self.sender.is_some() || self.earlier_row.is_some() {
            return None;
        }
        self.parts.first()?.place()
    }

    /// The name of its file or its folder, which is its id unless another submission has taken that.
    pub fn name(&self) -> &str {
        let Some(entry) = self.parts.first() else { return &self.id };
        if entry.is_folder() { &entry.name } else { names::stem(&entry.name) }
    }

    /// Whether its name comes from cargo or from the sheet, as `lib` and `lib (1)` do, and so is no student's.
    pub fn is_anonymous(&self) -> bool {
        let name = self.name().to_lowercase();
        let word = name.trim_end_matches(|c: char| !c.is_alphabetic());
        if let Some(expected) = &self.settings.package
            && (expected.is_called(word) || expected.has_part(&format!("{word}.rs")))
        {
            return true;
        }
        let sheet = self.settings.api.sheet.as_str();
        let names_the_sheet = word == sheet || name.replace('-', "_") == sheet;
        names_the_sheet || word == "src" || names::is_root(&format!("{word}.rs"))
    }

    /// Says in its report that another submission has its name, and where this one is.
    pub fn note_shared_name(&mut self) {
        let note = Note::SharedName { origin: self.origin.clone() };
        if !self.notes.contains(&note) {
            self.notes.push(note);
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
            self.settings.deadline = None;
        } else {
            return Err(paths);
        }
        self.notes.push(Note::ChosenFile { file: file.to_owned() });
        Ok(())
    }

    /// The paths of its files. There are none if it cannot be listed.
    fn paths(&self) -> Vec<String> {
        let Ok(parts) = self.parts_in_time(&mut Vec::new()) else { return Vec::new() };
        match Contents::list(&parts, self.settings.out.as_deref()) {
            Ok(contents) => contents.paths().cloned().collect(),
            Err(_) => Vec::new(),
        }
    }

    /// Its parts as they were at the deadline, if there is one.
    fn parts_in_time(&self, notes: &mut Vec<Note>) -> Result<Vec<FolderEntry>, Unread> {
        let Some(deadline) = self.settings.deadline else { return Ok(self.parts.clone()) };
        rewind::to_deadline(&self.parts, deadline, self.settings.out.as_deref(), notes)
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
            let contents = Contents::list(&self.parts_in_time(notes)?, out)?;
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
        let parts = self.parts_in_time(notes)?;
        let mut note_of_attempt = Vec::new();
        if self.choices.is_empty()
            && let Some(last) = attempts::last_folder(&parts, &mut note_of_attempt)
            && !self.is_another_assignment(&last)
        {
            notes.append(&mut note_of_attempt);
            return Contents::list(&[last], out);
        }
        Contents::list(&parts, out)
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
