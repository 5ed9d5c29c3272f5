//! The work that each decision was made about, so that a decision does not override newer work in silence.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::adjustments::{Adjustments, Decision};
use super::sources::Sources;
use super::subjects::{Subject, Subjects};
use super::{adjust, lookup, side_file};
use crate::cache::Key;
use crate::course::digest;
use crate::error::Result;
use crate::files::Files;
use crate::report::intake::Cause;
use crate::report::{Problem, Report, Results};

pub const DECIDED: &str = "decided.json";

/// Stands for the digest of a student who handed in nothing.
const NOTHING: &str = "nothing";
// The parts of the work that a decision is about. Each partner's own work is one more, under their id.
const GRADED: &str = "(graded)";
const HANDED_IN: &str = "(handed in)";
const LEADERS: &str = "(leader's)";

/// Digests, by name. What is not known has no entry.
pub type WorkDigests = BTreeMap<String, String>;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Decided {
    /// By the id of the entry in `adjustments.toml`.
    decisions: BTreeMap<String, FirstApplied>,
    /// What would be graded without its `file`, for each submission that has one.
    pub handed_in: WorkDigests,
}

/// How things stood when a decision was first applied.
#[derive(Serialize, Deserialize)]
struct FirstApplied {
    subject: Subject,
    /// A digest of the decision.
    decision: String,
    work: WorkDigests,
    /// Whether the work has changed since. Only an edit of the decision clears this.
    is_outdated: bool,
}

/// The rows as the grader gave them, with their code and the decisions about them.
pub struct ClassWork<'a> {
    pub rows: &'a [Report],
    pub sources: &'a Sources,
    pub adjustments: &'a Adjustments,
}

impl Decided {
    pub fn read(folder: &Path) -> Result<Decided> {
        Ok(side_file::read(&folder.join(DECIDED))?.unwrap_or_default())
    }

    pub fn is_empty(&self) -> bool {
        self.decisions.is_empty() && self.handed_in.is_empty()
    }

    pub(super) fn subjects(&self) -> Subjects {
        self.decisions.iter().map(|(id, first)| (id.clone(), first.subject.clone())).collect()
    }

    /// An older release kept no record. But its results show the decisions that it applied, and `folder`
    /// still has the code.
    pub fn recover(&mut self, earlier: &Results, folder: &Path, adjustments: &Adjustments) {
        let mut ids = Vec::new();
        for report in &earlier.submissions {
            if !self.decisions.contains_key(&report.id) && shows_its_decision(report, earlier, adjustments) {
                ids.push(report.id.clone());
            }
        }
        if ids.is_empty() {
            return;
        }
        let mut as_graded = earlier.clone();
        adjust::undo(&mut as_graded);
        let mut sources = Sources::default();
        sources.complete(folder, &as_graded.submissions);
        let class = ClassWork { rows: &as_graded.submissions, sources: &sources, adjustments };
        for id in ids {
            self.note(&id, &Subject::Row { id: id.clone() }, &class);
        }
    }

    /// Records the new decisions, forgets those that are gone, and compares the others with today's work.
    pub(super) fn update(&mut self, subjects: &Subjects, class: &ClassWork<'_>) {
        self.decisions.retain(|id, _| subjects.contains_key(id));
        self.handed_in.retain(|id, _| class.adjustments.of(id).is_some_and(|entry| entry.file.is_some()));
        for (id, subject) in subjects {
            self.note(id, subject, class);
        }
    }

    fn note(&mut self, id: &str, subject: &Subject, class: &ClassWork<'_>) {
        let Some(decision) = class.adjustments.of(id) else { return };
        let mut work = class.work_of(subject, decision);
        if let Some(handed_in) = self.handed_in.get(id) {
            work.insert(HANDED_IN.to_owned(), handed_in.clone());
        }
        let digest = digest_of_decision(decision);
        let mut is_outdated = false;
        if let Some(first) = self.decisions.remove(id)
            && first.decision == digest
        {
            is_outdated = first.is_outdated || (decision.has_effect() && differ(&first.work, &work));
            work.extend(first.work);
        }
        let first = FirstApplied { subject: subject.clone(), decision: digest, work, is_outdated };
        self.decisions.insert(id.to_owned(), first);
    }

    /// The ids of the rows whose decision is older than their work.
    pub fn outdated_rows(&self) -> Vec<String> {
        let outdated = self.decisions.iter().filter(|(_, first)| first.is_outdated);
        outdated.map(|(entry, first)| first.subject.row_id(entry).to_owned()).collect()
    }
}

impl ClassWork<'_> {
    fn work_of(&self, subject: &Subject, decision: &Decision) -> WorkDigests {
        let mut work = WorkDigests::new();
        match subject {
            Subject::Absent { .. } => {
                work.insert(GRADED.to_owned(), NOTHING.to_owned());
            }
            Subject::Member { team, .. } => self.add_digest(&mut work, GRADED, team),
            Subject::Row { id } => {
                self.add_digest(&mut work, GRADED, id);
                if let Some(leader) = self.adjustments.leader_of(id) {
                    self.add_digest(&mut work, LEADERS, leader);
                }
            }
        }
        for partner in &decision.also {
            self.add_digest(&mut work, partner.get_ref(), partner.get_ref());
        }
        work
    }

    /// Adds the digest of the submission `id` under the name `part`, if it is known.
    fn add_digest(&self, work: &mut WorkDigests, part: &str, id: &str) {
        let digest = match self.rows.iter().find(|row| row.id == id) {
            Some(row) => self.digest_of_row(row),
            None => Some(NOTHING.to_owned()),
        };
        if let Some(digest) = digest {
            work.insert(part.to_owned(), digest);
        }
    }

    fn digest_of_row(&self, row: &Report) -> Option<String> {
        if let Some(decision) = self.adjustments.of(&row.id)
            && let Some(file) = &decision.file
        {
            // A copy that the teacher mends is not the student's doing.
            let is_teachers_copy = self.adjustments.folder.join(file.get_ref()).exists();
            if is_teachers_copy || !adjust::was_graded_as_decided(row, decision) {
                return None;
            }
        }
        if let Some(Problem::Intake(cause)) = &row.problem {
            return Some(digest_of_unread(cause));
        }
        let code = self.sources.by_id.get(&row.id)?;
        if code.is_empty() { None } else { Some(digest_of_code(code)) }
    }
}

/// Whether the mark of `report` comes from the decision that it has today.
fn shows_its_decision(report: &Report, results: &Results, adjustments: &Adjustments) -> bool {
    let Some(decision) = adjustments.of(&report.id) else { return false };
    for partner in &decision.also {
        let row = results.submissions.iter().find(|row| row.id == *partner.get_ref());
        if row.and_then(lookup::work_of) != Some(&report.id) {
            return false;
        }
    }
    let applied = report.adjustment.as_ref().map(|adjustment| adjustment.change.clone());
    applied.unwrap_or_default() == decision.change()
}

fn differ(first: &WorkDigests, now: &WorkDigests) -> bool {
    first.iter().any(|(part, digest)| now.get(part).is_some_and(|other| other != digest))
}

fn digest_of_decision(decision: &Decision) -> String {
    let file = decision.file.as_ref().map_or("", |file| file.get_ref());
    let mut key = Key::default().and(side_file::to_json(&decision.change())).and(file);
    for partner in &decision.also {
        key = key.and(partner.get_ref());
    }
    digest::short(key)
}

/// The names of the files are left out, since Canvas renames a file that is uploaded again.
pub fn digest_of_code(code: &Files) -> String {
    let mut key = Key::default();
    for bytes in code.values() {
        key = key.and(bytes);
    }
    digest::short(key)
}

pub fn digest_of_unread(cause: &Cause) -> String {
    digest::short(Key::default().and(side_file::to_json(cause)))
}
