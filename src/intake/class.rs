//! Tells a class from one submission, and splits a class among its students.

use std::collections::HashMap;

use super::limits::{self, Spending};
use super::names::{self, Format};
use super::platform::{self, Label};
use super::tree::{Entry, File, Folder, Node};
use super::zipped::Owner;
use super::{Context, Submission, Unread, archive, text};
use crate::report::intake::{Limit, Note, Platform};
use crate::rust::needs::{Need, needs};

/// Past this many loose source files, a folder is not searched for `mod` lines.
const LOOSE_MODULES: usize = 20;

/// The submissions in the paths of the command line.
pub fn submissions(given: Vec<Entry>, context: &Context) -> Result<Vec<Submission>, Unread> {
    let alone = given.len() == 1;
    let mut entries = Vec::new();
    for entry in given {
        let mut members = if label(&entry).is_some() { None } else { members(&entry, context, 0)? };
        if alone && members.is_none() {
            members = class_of_one(&entry, context)?;
        }
        entries.extend(members.unwrap_or_else(|| vec![entry]));
    }
    Ok(by_student(entries, context))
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
    if !entries.iter().any(|entry| label(entry).is_some()) {
        let work: Vec<&Entry> = entries.iter().filter(|entry| may_be_work(entry)).collect();
        match work[..] {
            _ if is_crate(&work) => return Ok(None),
            [only] if depth < limits::most(Limit::FolderDepth) => return members(only, context, depth + 1),
            [] | [_] => return Ok(None),
            _ if folder.is_project() => return Ok(None),
            _ => {}
        }
    }
    let entries = entries.into_iter().flat_map(|entry| download(&entry, context).unwrap_or(vec![entry]));
    Ok(Some(entries.filter(|entry| !is_paperwork(entry)).collect()))
}

/// `entry` as a folder, if it is one or is an archive that could hold a class.
fn open(entry: &Entry) -> Result<Option<Folder>, Unread> {
    match &entry.node {
        Node::Folder(folder) => Ok(Some(folder.clone())),
        // Archives within archives are the students' own.
        Node::File(file @ File::Disk(_, owner))
            if names::archive(&entry.name).is_some_and(|format| format != Format::Unsupported) =>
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
    if label(entry).is_some() || names::archive(&entry.name) == Some(Format::Tar) {
        return None;
    }
    let entries = open(entry).ok()??.entries("", context.out.as_deref()).ok()?;
    (entries.iter().filter_map(label).count() > 1).then_some(entries)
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

/// Whether two such entries side by side suggest two students.
fn may_be_work(entry: &Entry) -> bool {
    let name = entry.name.to_lowercase();
    if entry.is_folder() {
        !names::is_annex(&name) && !matches!(name.as_str(), "doc" | "docs" | "report" | "rapport")
    } else {
        (names::is_rust(&name) && name != "build.rs") || names::archive(&name).is_some()
    }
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
        && (extensions.contains(&names::extension(&entry.name).as_str())
            || matches!(names::first_stem(&entry.name).as_str(), "readme" | "license" | "makefile"))
}

/// One submission for each entry, except that those with the same sender are put together.
fn by_student(entries: Vec<Entry>, context: &Context) -> Vec<Submission> {
    let mut submissions: Vec<Submission> = Vec::new();
    let mut places = HashMap::new();
    for entry in entries {
        let origin = entry.origin();
        let new = |id, sender, parts| Submission {
            id,
            sender,
            origin,
            parts,
            notes: Vec::new(),
            context: context.clone(),
        };
        let Some(label) = label(&entry) else {
            let id = if entry.is_folder() { &entry.name } else { names::stem(&entry.name) };
            submissions.push(new(id.to_owned(), None, vec![entry]));
            continue;
        };
        let place =
            *places.entry((label.sender.platform == Platform::Moodle, label.id())).or_insert_with(|| {
                submissions.push(new(label.id(), Some(label.sender.clone()), Vec::new()));
                submissions.len() - 1
            });
        submissions[place].parts.push(Entry { name: label.file, node: entry.node });
        if label.late {
            submissions[place].notes = vec![Note::Late];
        }
    }
    submissions
}
