//! Tells a class from one submission, and splits a class among its students.

use std::collections::{BTreeMap, BTreeSet};

use super::gradescope::{METADATA, Submitters};
use super::limits::{self, Spending};
use super::names;
use super::platform::{self, Label};
use super::tree::{Entry, File, Folder, Format, Node};
use super::zipped::Owner;
use super::{Context, Extent, Submission, Unread, archive, text};
use crate::report::intake::{Limit, Note, Platform};
use crate::rust::needs::{Need, needs};

/// Past this many loose source files, a folder is not searched for `mod` lines.
const LOOSE_MODULES: usize = 20;

/// The submissions in the paths of the command line.
pub fn submissions(given: Vec<Entry>, shape: Extent, context: &Context) -> Result<Vec<Submission>, Unread> {
    // One entry that a platform has named is one submission in any case, and keeps its id.
    if let (Extent::One, [first, others @ ..]) = (shape, &given[..])
        && (label(first).is_none() || !others.is_empty())
    {
        return Ok(vec![Submission { parts: given.clone(), ..unlabelled(first.clone(), context) }]);
    }
    let (alone, mut entries) = (given.len() == 1, Vec::new());
    for entry in given {
        let mut members = match shape {
            Extent::Class => {
                open(&entry)?.map(|folder| folder.entries("", context.out.as_deref())).transpose()?
            }
            _ if label(&entry).is_some() => None,
            _ => members(&entry, context, 0)?,
        };
        if alone && members.is_none() {
            members = class_of_one(&entry, context)?;
        }
        match members {
            Some(members) => {
                let members =
                    members.into_iter().flat_map(|entry| download(&entry, context).unwrap_or(vec![entry]));
                entries.extend(members.filter(|entry| !is_paperwork(entry)));
            }
            None => entries.push(entry),
        }
    }
    by_student(entries, context)
}

fn label(entry: &Entry) -> Option<Label> {
    // Canvas makes no folders.
    platform::label(&entry.name)
        .filter(|label| label.sender.platform == Platform::Moodle || !entry.is_folder())
}

/// What the students handed in, if `entry` is a class or a wrapper round one.
fn members(entry: &Entry, context: &Context, depth: u64) -> Result<Option<Vec<Entry>>, Unread> {
    let Some(folder) = open(entry)? else { return Ok(None) };
    let entries = folder.entries("", context.out.as_deref())?;
    let work: Vec<&Entry> = entries.iter().filter(|entry| entry.may_be_work()).collect();
    // A report named with two students' numbers looks like one of Canvas's files.
    let is_download = |entry: &Entry| match label(entry) {
        Some(label) if label.sender.platform == Platform::Canvas => {
            (entry.may_be_work() || work.iter().all(|entry| self::label(entry).is_some())) && !is_crate(&work)
        }
        other => other.is_some() || entry.name == METADATA,
    };
    if !entries.iter().any(is_download) {
        match work[..] {
            _ if is_crate(&work) => return Ok(None),
            [only] if depth < limits::most(Limit::FolderDepth) => return members(only, context, depth + 1),
            [] | [_] => return Ok(None),
            _ if folder.is_project() => return Ok(None),
            _ => {}
        }
    }
    Ok(Some(entries))
}

/// `entry` as a folder, if it is one or is an archive that could hold a class.
fn open(entry: &Entry) -> Result<Option<Folder>, Unread> {
    match &entry.node {
        Node::Folder(folder) => Ok(Some(folder.clone())),
        // Archives within archives are the students' own.
        Node::File(file @ File::Disk(_, owner))
            if entry.is_archive() && file.format() != Some(Format::Unsupported) =>
        {
            // If it proves to be a class, later damage is the instructor's, whoever seemed to own it.
            match archive::open(file, &entry.name, Owner::Instructor, &mut Spending::default()) {
                Ok(folder) => Ok(Some(folder)),
                Err(Unread::Grader(error)) if *owner == Owner::Instructor => Err(Unread::Grader(error)),
                // It is met again, and reported, when the submission is read.
                Err(_) => Ok(None),
            }
        }
        _ => Ok(None),
    }
}

/// What a platform's download holds, if `entry` is one that lies among other submissions.
fn download(entry: &Entry, context: &Context) -> Option<Vec<Entry>> {
    if label(entry).is_some() || matches!(&entry.node, Node::File(file) if file.format() != Some(Format::Zip))
    {
        return None;
    }
    let entries = open(entry).ok()??.entries("", context.out.as_deref()).ok()?;
    (entries.iter().filter(|entry| label(entry).is_some() && entry.may_be_work()).count() > 1)
        .then_some(entries)
}

/// A folder whose only source file has the name of a student rather than that of an exercise.
fn class_of_one(entry: &Entry, context: &Context) -> Result<Option<Vec<Entry>>, Unread> {
    let Node::Folder(folder) = &entry.node else { return Ok(None) };
    let entries = folder.entries("", context.out.as_deref())?;
    let [only] = &entries[..] else { return Ok(None) };
    let stem = names::first_stem(&only.name);
    let word = stem.trim_end_matches(|c: char| !c.is_alphabetic());
    let exercise = ["lib", "main", "solution", "starter", "answer", "lab", "tp", "tme", &context.api.sheet];
    let named = names::is_rust(&only.name) && !exercise.contains(&word);
    Ok((named && label(entry).is_none() && !folder.is_project()).then_some(entries))
}

/// Whether the entries of a folder are the parts of one crate.
fn is_crate(work: &[&Entry]) -> bool {
    let roots = work.iter().filter(|entry| names::is_root(&entry.name)).count();
    // In a class, one student may well have left the name `lib.rs`.
    (roots > 0 && work.len() - roots < 2)
        || work.iter().any(|entry| entry.name.eq_ignore_ascii_case("src"))
        || work.iter().any(|entry| {
            (work.len() <= LOOSE_MODULES || entry.name == "lib.rs") && declares_one_of(entry, work)
        })
}

fn declares_one_of(entry: &Entry, siblings: &[&Entry]) -> bool {
    let Node::File(file) = &entry.node else { return false };
    // A file that cannot be read is reported when its submission is.
    let bytes = names::is_rust(&entry.name).then(|| file.read(Limit::FileBytes).ok()).flatten();
    let Some(text) = bytes.and_then(|bytes| text::decode(&bytes)) else { return false };
    let others = siblings.iter().filter(|other| other.name != entry.name);
    let stems: Vec<String> = others.map(|other| names::first_stem(&other.name)).collect();
    let is_sibling = |need: &Need| matches!(need, Need::Module(name) if stems.contains(&name.to_lowercase()));
    needs(&text.text, "", "").iter().any(is_sibling)
}

/// Whether a file that lies in a class is the instructor's own, such as a worksheet.
fn is_paperwork(entry: &Entry) -> bool {
    let extensions = ["csv", "tsv", "xlsx", "ods", "md", "html", "json", "toml", "lock", "yml", "sh", "log"];
    matches!(entry.node, Node::File(_))
        && label(entry).is_none()
        && entry.name != METADATA
        && (extensions.contains(&names::extension(&entry.name).as_str())
            || matches!(names::first_stem(&entry.name).as_str(), "readme" | "license" | "makefile"))
}

fn unlabelled(entry: Entry, context: &Context) -> Submission {
    let id = if entry.is_folder() { &entry.name } else { names::stem(&entry.name) }.to_owned();
    let (origin, context) = (entry.origin(), context.clone());
    Submission { id, sender: None, origin, parts: vec![entry], notes: Vec::new(), chosen: None, context }
}

/// One submission for each entry, except that those with the same sender are put together.
fn by_student(entries: Vec<Entry>, context: &Context) -> Result<Vec<Submission>, Unread> {
    let (submitters, mut submissions) = (Submitters::read(&entries)?, Vec::new());
    let mut uploads: BTreeMap<(u8, String), Vec<(Label, Entry)>> = BTreeMap::new();
    for entry in entries.into_iter().filter(|entry| entry.name != METADATA) {
        match (label(&entry), submitters.of(&entry.name)) {
            (Some(label), _) => {
                uploads.entry((label.sender.platform as u8, label.id())).or_default().push((label, entry))
            }
            (None, team) if team.is_empty() => submissions.push(unlabelled(entry, context)),
            (None, team) => submissions.extend(team.into_iter().map(|(id, sender)| Submission {
                id,
                sender: Some(sender),
                ..unlabelled(entry.clone(), context)
            })),
        }
    }
    let mut sent = Vec::from_iter(uploads.into_values().map(|files| from_uploads(files, context)));
    remove_assignment(&mut sent);
    submissions.extend(sent);
    Ok(submissions)
}

/// All that one student sent: at least one file.
fn from_uploads(mut files: Vec<(Label, Entry)>, context: &Context) -> Submission {
    let (first, entry) = &files[0];
    let mut submission = Submission {
        id: first.id(),
        sender: Some(first.sender.clone()),
        ..unlabelled(entry.clone(), context)
    };
    let attempts = BTreeSet::from_iter(files.iter().map(|(label, _)| label.attempt.clone()));
    if let Some(last) = attempts.last().filter(|_| attempts.len() > 1) {
        files.retain(|(label, _)| label.attempt == *last);
        submission.notes.push(Note::LastAttempt { attempt: last.clone(), count: attempts.len() });
    }
    submission.notes.extend(files.iter().any(|(label, _)| label.late).then_some(Note::Late));
    // A receipt alone may hold an answer that was typed in.
    if files.len() > 1 {
        files.retain(|(label, _)| label.attempt.is_empty() || label.file != platform::RECEIPT);
    }
    submission.parts =
        files.into_iter().map(|(label, entry)| Entry { name: label.file, node: entry.node }).collect();
    submission
}

/// Blackboard starts each name with the assignment's, and either may hold `_`: it is what they all share.
fn remove_assignment(submissions: &mut [Submission]) {
    let is_blackboard = |submission: &&mut Submission| {
        submission.sender.as_ref().is_some_and(|sender| sender.platform == Platform::Blackboard)
    };
    let mut named = Vec::from_iter(submissions.iter_mut().filter(is_blackboard));
    let first = named.first().map(|submission| submission.id.clone()).unwrap_or_default();
    let mut starts = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    let shared = starts
        .find(|start| named.iter().all(|submission| submission.id.starts_with(start)))
        .unwrap_or_default();
    for submission in &mut named {
        submission.id.drain(..shared.len());
        submission.sender.iter_mut().for_each(|sender| sender.name = submission.id.clone());
    }
}
