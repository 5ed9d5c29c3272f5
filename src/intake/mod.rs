//! Finds the submissions in what the instructor names, and reads each into a crate in memory.
//!
//! Nothing is written or extracted, and no link inside a submission is followed.

mod archive;
mod attempts;
mod choose;
mod class;
mod contents;
mod crates;
mod gradescope;
mod limits;
mod listing;
mod modules;
mod names;
mod platform;
mod sequential;
mod sheet;
mod text;
mod tree;
mod zipped;

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::report::intake::{Cause, Note, Sender};
use crate::report::wording;
use crate::rust::Source;
use crate::rust::api::Api;
use contents::Contents;
pub use sheet::require_sheet;
use tree::Entry;

/// What the paths of the command line are.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    One,
    Class,
    Unknown,
}

/// A submission that has been found but not yet read.
pub struct Submission {
    pub id: String,
    pub sender: Option<Sender>,
    /// Its name where it was found, which tells it from another with the same id.
    origin: String,
    /// Files, and folders that stand for what they hold.
    parts: Vec<Entry>,
    notes: Vec<Note>,
    /// The root of its crate, if the instructor has said which.
    chosen: Option<String>,
    context: Context,
}

/// What a submission holds.
pub struct Reading {
    /// Its crate, or why there is none.
    pub source: Result<Source, Cause>,
    pub notes: Vec<Note>,
}

/// What is the same for every submission.
#[derive(Clone)]
struct Context {
    api: Arc<Api>,
    out: Option<PathBuf>,
}

/// Why reading stopped.
enum Unread {
    Student(Cause),
    Grader(Error),
}

impl From<Cause> for Unread {
    fn from(cause: Cause) -> Unread {
        Unread::Student(cause)
    }
}

/// The submissions in `paths`, sorted by id. No two have the same id, even ignoring case.
pub fn find(paths: &[PathBuf], shape: Extent, api: Api, out: Option<&Path>) -> Result<Vec<Submission>> {
    let context = Context { api: api.into(), out: out.and_then(|out| out.canonicalize().ok()) };
    // By real path, so that neither the order of the arguments nor a repeat changes an id.
    let mut given = BTreeMap::new();
    for path in paths {
        let real = path.canonicalize().map_err(Error::io("read", path))?;
        if Some(&real) != context.out.as_ref() {
            given.insert(real.clone(), Entry::given(path, real)?);
        }
    }
    let mut submissions =
        class::submissions(given.into_values().collect(), shape, &context).map_err(|stop| match stop {
            Unread::Student(cause) => Error::new(wording::intake::cause(&cause)),
            Unread::Grader(error) => error,
        })?;
    if submissions.is_empty() {
        return Err(Error::new("no submission was found: the folder named by --out is never graded"));
    }
    separate(&mut submissions);
    submissions.sort_by(|left, right| left.id.cmp(&right.id));
    Ok(submissions)
}

/// Numbers the submissions that share an id, without taking the id of any other.
fn separate(submissions: &mut [Submission]) {
    let mut namesakes: BTreeMap<String, Vec<&mut Submission>> = BTreeMap::new();
    for submission in submissions {
        namesakes.entry(submission.id.to_lowercase()).or_default().push(submission);
    }
    let mut taken: HashSet<String> = namesakes.keys().cloned().collect();
    for group in namesakes.into_values().filter(|group| group.len() > 1) {
        let mut numbers = 2..;
        for (index, submission) in group.into_iter().enumerate() {
            submission.notes.push(Note::SharedName { origin: submission.origin.clone() });
            if index > 0 {
                let mut ids = numbers.by_ref().map(|number: u64| format!("{}-{number}", submission.id));
                submission.id =
                    ids.find(|id| taken.insert(id.to_lowercase())).expect("numbers do not run out");
            }
        }
    }
}

impl Submission {
    /// Has `file` graded: one of its own, by its path or the end of that, or else what lies at that path in `beside`.
    /// Failing both, gives the paths that it has.
    pub fn choose(&mut self, file: &str, beside: &Path) -> Result<(), Vec<String>> {
        let contents = Contents::list(&self.parts, self.context.out.as_deref());
        let paths = Vec::from_iter(contents.iter().flat_map(Contents::paths).cloned());
        let wanted = file.replace('\\', "/");
        let endings = Vec::from_iter(paths.iter().filter(|path| path.ends_with(&format!("/{wanted}"))));
        let outside =
            beside.join(file).canonicalize().ok().and_then(|real| Entry::given(file.as_ref(), real).ok());
        match (&endings[..], outside) {
            _ if paths.contains(&wanted) => self.chosen = Some(wanted),
            ([only], _) => self.chosen = Some(only.to_string()),
            ([], Some(entry)) => self.parts = vec![entry],
            _ => return Err(paths),
        }
        self.notes.push(Note::ChosenFile { file: file.to_owned() });
        Ok(())
    }
    /// An `Err` is a fault on the instructor's side.
    pub fn read(&self) -> Result<Reading> {
        let mut notes = self.notes.clone();
        let (Context { api, out }, chosen) = (&self.context, self.chosen.as_deref());
        let last = attempts::last_folder(&self.parts, &mut notes).filter(|_| chosen.is_none());
        notes.retain(|note| chosen.is_none() || self.notes.contains(note));
        let source = Contents::list(last.as_ref().map_or(&self.parts, std::slice::from_ref), out.as_deref())
            .and_then(|contents| choose::source(contents, api, chosen, &mut notes));
        match source {
            Ok(source) => Ok(Reading { source: Ok(source), notes }),
            Err(Unread::Student(cause)) => Ok(Reading { source: Err(cause), notes }),
            Err(Unread::Grader(error)) => Err(error),
        }
    }
}
