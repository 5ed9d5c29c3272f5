//! Shares out the entries of a class among its students.

pub mod autolab;

use std::collections::{BTreeMap, BTreeSet};

use super::gradescope::{METADATA, Submitters};
use super::platform::{self, Classmates, PlatformLabel, RECEIPT};
use super::submission::{IntakeSettings, Submission};
use super::tree::FolderEntry;
use super::unread::Unread;
use crate::report::intake::{Note, Platform};
use autolab::AutolabVersion;

/// A file or a folder that a platform has named.
struct Upload {
    label: PlatformLabel,
    entry: FolderEntry,
}

/// What the uploads of one student have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Uploader {
    /// A `Platform` as a number, which can be sorted.
    platform: u8,
    id: String,
}

/// One submission for each entry, except that those with the same sender are put together.
pub(super) fn by_student(
    entries: Vec<FolderEntry>,
    settings: &IntakeSettings,
) -> Result<Vec<Submission>, Unread> {
    let submitters = Submitters::read(&entries)?;
    let mut submissions = Vec::new();
    let mut by_uploader: BTreeMap<Uploader, Vec<Upload>> = BTreeMap::new();
    let mut by_address: BTreeMap<String, Vec<AutolabVersion>> = BTreeMap::new();
    let classmates = classmates(&entries);
    for entry in entries {
        if let Some(label) = label_among(&entry, &classmates) {
            let uploader = Uploader { platform: label.sender.platform as u8, id: label.id() };
            by_uploader.entry(uploader).or_default().push(Upload { label, entry });
        } else if let Some(version) = autolab::version(&entry) {
            by_address.entry(version.address.clone()).or_default().push(version);
        } else if entry.name != METADATA {
            submissions.extend(from_unlabelled(entry, &submitters, settings));
        }
    }
    for versions in by_address.into_values() {
        submissions.push(from_versions(versions, settings));
    }
    let mut uploaded = Vec::new();
    for uploads in by_uploader.into_values() {
        uploaded.push(from_uploads(uploads, settings));
    }
    remove_assignment(&mut uploaded);
    submissions.extend(uploaded);
    Ok(submissions)
}

fn classmates(entries: &[FolderEntry]) -> Classmates {
    let labelled = entries.iter().filter(|entry| entry.label().is_some());
    Classmates::of(labelled.map(|entry| entry.name.as_str()))
}

fn label_among(entry: &FolderEntry, classmates: &Classmates) -> Option<PlatformLabel> {
    // The entry says whether it has a label at all: most folders cannot.
    entry.label().and(platform::label_among(&entry.name, classmates))
}

/// `versions` is all that one student sent to Autolab, and is not empty. The last one counts.
fn from_versions(mut versions: Vec<AutolabVersion>, settings: &IntakeSettings) -> Submission {
    let numbers: BTreeSet<u32> = versions.iter().map(|version| version.number).collect();
    versions.retain(|version| Some(&version.number) == numbers.last());
    let last = &versions[0];
    let mut submission = Submission::new(last.entry.clone(), settings);
    submission.id = last.address.clone();
    submission.origin = format!("{}_{}_{}", last.address, last.number, last.entry.name);
    if numbers.len() > 1 {
        submission.notes.push(Note::LastAttempt { attempt: last.number.to_string(), count: numbers.len() });
    }
    submission.parts = versions.into_iter().map(|version| version.entry).collect();
    submission
}

/// One submission, or one for each member of the team that Gradescope names.
fn from_unlabelled(
    entry: FolderEntry,
    submitters: &Submitters,
    settings: &IntakeSettings,
) -> Vec<Submission> {
    let team = submitters.of(&entry.name);
    if team.is_empty() {
        return vec![Submission::new(entry, settings)];
    }
    let mut submissions = Vec::new();
    for member in team {
        let mut submission = Submission::new(entry.clone(), settings);
        submission.id = member.id;
        submission.sender = Some(member.sender);
        submissions.push(submission);
    }
    submissions
}

/// `uploads` is all that one student sent, and is not empty.
fn from_uploads(mut uploads: Vec<Upload>, settings: &IntakeSettings) -> Submission {
    let first = &uploads[0];
    let mut submission = Submission::new(first.entry.clone(), settings);
    submission.id = first.label.id();
    submission.sender = Some(first.label.sender.clone());

    let attempts: BTreeSet<String> = uploads.iter().map(|upload| upload.label.attempt.clone()).collect();
    if attempts.len() > 1
        && let Some(last) = attempts.last()
    {
        uploads.retain(|upload| upload.label.attempt == *last);
        submission.notes.push(Note::LastAttempt { attempt: last.clone(), count: attempts.len() });
    }
    if uploads.iter().any(|upload| upload.label.late) {
        submission.notes.push(Note::Late);
    }
    // A receipt alone may hold an answer that was typed in.
    if uploads.len() > 1 {
        uploads.retain(|upload| !upload.is_receipt());
    }
    submission.parts = uploads.into_iter().map(Upload::under_its_own_name).collect();
    submission
}

impl Upload {
    fn is_receipt(&self) -> bool {
        self.label.sender.platform == Platform::Blackboard && self.label.file == RECEIPT
    }

    /// The entry as the student had named it.
    fn under_its_own_name(self) -> FolderEntry {
        FolderEntry { name: self.label.file, kind: self.entry.kind }
    }
}

/// Blackboard starts each id with the name of the assignment: `Lab_1_ada` and `Lab_1_alan` become `ada` and `alan`.
fn remove_assignment(submissions: &mut [Submission]) {
    let mut from_blackboard: Vec<&mut Submission> =
        submissions.iter_mut().filter(|submission| is_from_blackboard(submission)).collect();
    let ids: Vec<&str> = from_blackboard.iter().map(|submission| submission.id.as_str()).collect();
    let length = assignment(&ids).len();
    for submission in &mut from_blackboard {
        submission.id = submission.id[length..].to_owned();
        if let Some(sender) = &mut submission.sender {
            sender.name = submission.id.clone();
        }
    }
}

fn is_from_blackboard(submission: &Submission) -> bool {
    submission.sender.as_ref().is_some_and(|sender| sender.platform == Platform::Blackboard)
}

/// Both an assignment and a user may hold `_`, so the assignment is the longest start that all the ids share.
fn assignment<'a>(ids: &[&'a str]) -> &'a str {
    let Some(first) = ids.first() else { return "" };
    for (underscore, _) in first.rmatch_indices('_') {
        let start = &first[..=underscore];
        if ids.iter().all(|id| id.starts_with(start)) {
            return start;
        }
    }
    ""
}
