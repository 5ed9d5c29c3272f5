//! Keeps a submission from replacing the row of another that has its name, as two files called `lib.rs` would.
//!
//! A place that was graded before keeps its row. From a new place, a member of a class replaces the row of its
//! name, while other code that is given by itself gets a row of its own.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::ledger::Ledger;
use crate::export::notices::NameLists;
use crate::export::sources;
use crate::files::Files;
use crate::intake::{self, Submission};
use crate::report::intake::Note;

const NEW_ROW: &str = "given a new row, since the row of that name may be another student's";
const KEPT_ROW: &str = "kept as it was; if the new row is the same student's, list this one in `remove = [...]` in adjustments.toml";
const REPLACED: &str = "replaced by a submission of the same name from another place";

/// Gives each submission the id of its own row, and notes its place in `ledger`. Gives the notices.
pub fn settle(submissions: &mut [Submission], ledger: &mut Ledger, paths: &[PathBuf]) -> Vec<String> {
    let mut namer = RowNamer::new(submissions, ledger, paths);
    let mut newcomers = Vec::new();
    for submission in submissions.iter_mut().filter(|submission| submission.place().is_some()) {
        if !namer.take_own_row(submission) {
            newcomers.push(submission);
        }
    }
    for submission in newcomers {
        namer.find_a_row(submission);
    }
    let notices = namer.lists.notices();

    submissions.sort_by(|one, other| one.id.cmp(&other.id));
    for submission in submissions.iter() {
        if let Some(place) = submission.place() {
            ledger.set_place(&submission.id, place);
        }
    }
    notices
}

struct RowNamer<'a> {
    ledger: &'a Ledger,
    /// The real paths of the command line.
    given: HashSet<PathBuf>,
    /// Those of them that have the name of an earlier row.
    given_again: Vec<PathBuf>,
    /// The id of each earlier row, by its place.
    by_place: HashMap<&'a str, &'a str>,
    /// The ids that this run has settled, in lower case.
    settled: HashSet<String>,
    /// Every id of the folder or of this run, in lower case.
    used: HashSet<String>,
    lists: NameLists,
}

impl<'a> RowNamer<'a> {
    fn new(submissions: &[Submission], ledger: &'a Ledger, paths: &[PathBuf]) -> RowNamer<'a> {
        let mut by_place = HashMap::new();
        let mut settled = HashSet::new();
        let mut used = HashSet::new();
        for row in ledger.rows() {
            used.insert(row.id.to_lowercase());
            if let Some(place) = ledger.place_of(&row.id) {
                by_place.insert(place, row.id.as_str());
            }
        }
        for submission in submissions {
            used.insert(submission.id.to_lowercase());
            if submission.place().is_none() {
                settled.insert(submission.id.to_lowercase());
            }
        }
        let given: HashSet<PathBuf> = paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let mut given_again = Vec::new();
        for submission in submissions {
            if let Some(place) = submission.place()
                && given.contains(place)
                && ledger.row(&submission.id).is_some()
            {
                given_again.push(place.to_owned());
            }
        }
        RowNamer { ledger, given, given_again, by_place, settled, used, lists: NameLists::default() }
    }

    /// Gives `submission` the row that came from its place. It is `false` if there is none to take.
    fn take_own_row(&mut self, submission: &mut Submission) -> bool {
        let Some(place) = submission.place() else { return false };
        let Some(&id) = self.by_place.get(self.ledger.way_to(place).as_str()) else { return false };
        if !self.settled.insert(id.to_lowercase()) {
            return false;
        }
        submission.id = id.to_owned();
        let Some(row) = self.ledger.row(id) else { return true };
        if row.notes.iter().any(|note| matches!(note, Note::SharedName { .. })) {
            submission.note_shared_name();
        }
        true
    }

    fn find_a_row(&mut self, submission: &mut Submission) {
        let id = submission.id.clone();
        let has_namesake = self.ledger.row(&id).is_some() && !self.has_only_moved(submission);
        let may_be_anothers = has_namesake && (submission.is_anonymous() || self.is_another_mail(submission));
        if self.settled.contains(&id.to_lowercase()) || may_be_anothers {
            submission.id = self.unused_id(submission.name());
            submission.note_shared_name();
            self.lists.add(NEW_ROW, submission.id.clone());
            if may_be_anothers {
                self.lists.add(KEPT_ROW, id);
            }
        } else if has_namesake && self.is_given(submission) && self.ledger.place_of(&id).is_some() {
            self.lists.add(REPLACED, id);
        }
        self.settled.insert(submission.id.to_lowercase());
        self.used.insert(submission.id.to_lowercase());
    }

    /// Whether it is the very work of the row that has its id, as when a class is downloaded again.
    fn has_only_moved(&self, submission: &Submission) -> bool {
        let is_given = self.is_given(submission);
        let earlier_way = self.ledger.place_of(&submission.id);
        // In a class, a student's name is enough. So is any name, if the folder does not say where the row is from.
        if !is_given && (!submission.is_anonymous() || earlier_way.is_none()) {
            return true;
        }
        // Two students can mail the same code, such as the starter.
        let earlier_place = earlier_way.and_then(|way| self.ledger.follow(way));
        if is_given && earlier_place.is_some() {
            return false;
        }
        code_of(submission) == sources::read_code(&self.ledger.folder, &submission.id)
    }

    /// Whether it is given by itself, and the row of its name came from another file with other code.
    fn is_another_mail(&self, submission: &Submission) -> bool {
        if !self.is_given(submission) || self.is_with_its_class(submission) {
            return false;
        }
        // A platform's id names one student, so a file that is named after it is theirs.
        let is_of_a_platform = self.ledger.row(&submission.id).is_some_and(|row| row.sender.is_some());
        if is_of_a_platform || self.ledger.place_of(&submission.id).is_none() {
            return false;
        }
        let code = code_of(submission);
        code.is_empty() || code != sources::read_code(&self.ledger.folder, &submission.id)
    }

    /// Whether a neighbour that has a row is given too, as when a class is downloaded again and given as `class/*`.
    fn is_with_its_class(&self, submission: &Submission) -> bool {
        let folder = submission.place().and_then(Path::parent);
        self.given_again.iter().filter(|place| place.parent() == folder).count() > 1
    }

    /// Whether it is itself a path of the command line, and not a member of a class.
    fn is_given(&self, submission: &Submission) -> bool {
        submission.place().is_some_and(|place| self.given.contains(place))
    }

    fn unused_id(&self, name: &str) -> String {
        let mut number = 2;
        while self.used.contains(&intake::numbered(name, number).to_lowercase()) {
            number += 1;
        }
        intake::numbered(name, number)
    }
}

/// Its code as a folder of results would keep it. It has no file if it cannot be read.
fn code_of(submission: &Submission) -> Files {
    let Ok(reading) = submission.read() else { return Files::new() };
    reading.source.map(|source| sources::kept(&source)).unwrap_or_default()
}
