//! Tells a class from one submission, and finds what the students of a class handed in.

mod blackboard;
mod vpl;

use super::format::ArchiveFormat;
use super::gradescope::METADATA;
use super::limits::{self, Spending};
use super::package::{self, ExpectedPackage};
use super::students::autolab;
use super::submission::{IntakeSettings, Submission};
use super::tree::{EntryKind, File, Folder, FolderEntry};
use super::unread::{Owner, Unread};
use super::{archive, names, students, text};
use crate::report::intake::{Limit, Platform};
use crate::rust::needs::{Need, needs};

/// Past this many loose source files, only `lib.rs` is searched for `mod` lines.
const LOOSE_MODULES: usize = 20;

/// Names that are those of an exercise and not of a student, even with a number after them.
const EXERCISE_NAMES: &[&str] = &["lib", "main", "solution", "starter", "answer", "lab", "tp", "tme"];

const PAPERWORK_STEMS: &[&str] = &["readme", "license", "makefile"];
const PAPERWORK_EXTENSIONS: &[&str] =
    &["csv", "tsv", "xlsx", "ods", "md", "html", "json", "toml", "lock", "yml", "sh", "log"];

/// What the paths of the command line are.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    One,
    Class,
    Unknown,
}

/// The submissions in the paths of the command line.
pub(super) fn submissions(
    mut given: Vec<FolderEntry>,
    extent: Extent,
    settings: &IntakeSettings,
) -> Result<Vec<Submission>, Unread> {
    blackboard::name_in_english(&mut given);
    let Some(first) = given.first() else { return Ok(Vec::new()) };
    let is_alone = given.len() == 1;
    // One entry that a platform has named is one submission in any case, and keeps the platform's id.
    let has_platform_id = is_alone && first.label().is_some();
    let is_one = extent == Extent::One || (extent == Extent::Unknown && are_one_package(&given, settings));
    if is_one && !has_platform_id {
        let mut submission = Submission::new(first.clone(), settings);
        submission.parts = given;
        return Ok(vec![submission]);
    }
    let mut entries = Vec::new();
    for entry in given {
        let mut members = given_members(&entry, extent, settings)?;
        if is_alone && members.is_none() {
            members = class_of_one(&entry, settings)?;
        }
        match members {
            Some(members) => entries.extend(handed_in(members, settings)),
            None => entries.push(entry),
        }
    }
    students::by_student(entries, settings)
}

fn are_one_package(given: &[FolderEntry], settings: &IntakeSettings) -> bool {
    settings.package.as_ref().is_some_and(|expected| package::are_files_of_one_package(given, expected))
}

/// What a path of the command line holds, if it is a class.
fn given_members(
    entry: &FolderEntry,
    extent: Extent,
    settings: &IntakeSettings,
) -> Result<Option<Vec<FolderEntry>>, Unread> {
    if extent == Extent::Class {
        let Some(folder) = open(entry)? else { return Ok(None) };
        return Ok(Some(list(&folder, settings)?));
    }
    if entry.label().is_some() {
        return Ok(None);
    }
    members(entry, settings, 0)
}

/// The members of the class in `entry`, if there is one. A folder or an archive that holds only one piece
/// of work is a wrapper, and is looked into. `depth` counts the wrappers around `entry`.
fn members(
    entry: &FolderEntry,
    settings: &IntakeSettings,
    depth: u64,
) -> Result<Option<Vec<FolderEntry>>, Unread> {
    let Some(folder) = open(entry)? else { return Ok(None) };
    let entries = list(&folder, settings)?;
    let work: Vec<&FolderEntry> = entries.iter().filter(|entry| entry.may_be_work()).collect();
    let is_from_vpl = vpl::is_download(&entries) && !is_crate(&work);
    if is_from_vpl
        || is_from_autolab(&entries)
        || entries.iter().any(|entry| is_from_a_platform(entry, &work))
    {
        return Ok(Some(entries));
    }
    let is_package =
        settings.package.as_ref().is_some_and(|expected| package::is_one_submission(&entries, expected));
    if is_package || is_crate(&work) {
        return Ok(None);
    }
    if let [only] = work[..]
        && depth < limits::most(Limit::FolderDepth)
    {
        return members(only, settings, depth + 1);
    }
    if work.len() < 2 || folder.is_project() {
        return Ok(None);
    }
    Ok(Some(entries))
}

/// Whether `entry` shows that its folder, which holds `work`, is a platform's download.
fn is_from_a_platform(entry: &FolderEntry, work: &[&FolderEntry]) -> bool {
    let Some(label) = entry.label() else { return entry.name == METADATA };
    if label.sender.platform != Platform::Canvas {
        return true;
    }
    // A report named with two students' numbers, `report_123_456_final.pdf`, looks like a file of Canvas.
    let all_work_is_labelled = work.iter().all(|other| other.label().is_some());
    let is_convincing = entry.may_be_work() || all_work_is_labelled;
    is_convincing && !is_crate(work)
}

fn is_from_autolab(entries: &[FolderEntry]) -> bool {
    let has_work = entries.iter().any(FolderEntry::may_be_work);
    has_work && entries.iter().all(|entry| autolab::version(entry).is_some() || is_paperwork(entry))
}

fn list(folder: &Folder, settings: &IntakeSettings) -> Result<Vec<FolderEntry>, Unread> {
    let mut entries = folder.entries("", settings.out.as_deref())?;
    blackboard::name_in_english(&mut entries);
    Ok(entries)
}

/// `entry` as a folder, if it is one or is an archive that could hold a class.
fn open(entry: &FolderEntry) -> Result<Option<Folder>, Unread> {
    let file = match &entry.kind {
        EntryKind::Folder(folder) => return Ok(Some(folder.clone())),
        EntryKind::File(file) => file,
        EntryKind::Special => return Ok(None),
    };
    // Archives within archives are the students' own.
    let is_on_disk = matches!(file, File::Disk(..));
    if !is_on_disk || !entry.is_archive() || file.format() == Some(ArchiveFormat::Unsupported) {
        return Ok(None);
    }
    // The archive is opened as the instructor's: if it proves to be a class, no one student is to blame
    // for damage that is found in it later.
    match archive::open(file, &entry.name, Owner::Instructor, &mut Spending::default()) {
        Ok(folder) => Ok(Some(folder)),
        Err(Unread::Grader(error)) if file.owner() == Owner::Instructor => Err(Unread::Grader(error)),
        // The fault is met again, and reported, when the submission is read.
        Err(_) => Ok(None),
    }
}

/// The members of a class without its paperwork. If one member is a platform's download, it is replaced
/// by the uploads that it holds.
fn handed_in(members: Vec<FolderEntry>, settings: &IntakeSettings) -> Vec<FolderEntry> {
    let mut entries = Vec::new();
    for member in members {
        match download(&member, settings) {
            Some(uploads) => entries.extend(uploads),
            None => entries.push(member),
        }
    }
    entries.retain(|entry| !is_paperwork(entry));
    vpl::remove_reports(&mut entries);
    entries
}

/// What `entry` holds, if it is a folder or a zip with several pieces of work that a platform has named.
fn download(entry: &FolderEntry, settings: &IntakeSettings) -> Option<Vec<FolderEntry>> {
    if entry.label().is_some() {
        return None;
    }
    if let EntryKind::File(file) = &entry.kind
        && file.format() != Some(ArchiveFormat::Zip)
    {
        return None;
    }
    let Ok(Some(folder)) = open(entry) else { return None };
    let entries = list(&folder, settings).ok()?;
    let has_several_versions = entries.len() > 1 && is_from_autolab(&entries);
    let uploads = entries.iter().filter(|entry| entry.label().is_some() && entry.may_be_work());
    if uploads.count() > 1 || has_several_versions || vpl::is_download(&entries) {
        Some(entries)
    } else {
        None
    }
}

/// What a folder holds, if that is one source file with the name of a student rather than that of an exercise.
fn class_of_one(entry: &FolderEntry, settings: &IntakeSettings) -> Result<Option<Vec<FolderEntry>>, Unread> {
    let EntryKind::Folder(folder) = &entry.kind else { return Ok(None) };
    let entries = list(folder, settings)?;
    if let Some(expected) = &settings.package {
        let is_class =
            entry.label().is_none() && !folder.is_project() && holds_one_student(&entries, expected);
        return Ok(if is_class { Some(entries) } else { None });
    }
    let [only] = &entries[..] else { return Ok(None) };
    if !names::is_rust(&only.name) || entry.label().is_some() || folder.is_project() {
        return Ok(None);
    }
    let stem = names::first_stem(&only.name);
    let word = stem.trim_end_matches(|c: char| !c.is_alphabetic());
    let names_an_exercise = EXERCISE_NAMES.contains(&word) || word == settings.api.sheet;
    if names_an_exercise { Ok(None) } else { Ok(Some(entries)) }
}

/// The same for a package, where a folder or an archive may have the name of a student too.
fn holds_one_student(entries: &[FolderEntry], expected: &ExpectedPackage) -> bool {
    let [only] = entries else { return false };
    let stem = if only.is_folder() { only.name.to_lowercase() } else { names::first_stem(&only.name) };
    // `tp3` and `lab_2` are known by their word.
    let word = stem.trim_end_matches(|c: char| !c.is_alphabetic());
    // GitHub adds the branch to the name of a repository that is downloaded.
    let repository = stem.trim_end_matches("-main").trim_end_matches("-master");
    let names_the_sheet = expected.is_called(word) || expected.is_called(repository);
    let names_an_exercise =
        EXERCISE_NAMES.contains(&word) || names_the_sheet || expected.has_part(&only.name);
    only.may_be_work() && !names_an_exercise
}

/// Whether the pieces of work in a folder are the parts of one crate.
fn is_crate(work: &[&FolderEntry]) -> bool {
    let roots = work.iter().filter(|entry| names::is_root(&entry.name)).count();
    let others = work.len() - roots;
    // A root beside many other files proves nothing: in a class, one student may have left the name `lib.rs`.
    if roots > 0 && others < 2 {
        return true;
    }
    if work.iter().any(|entry| entry.name.eq_ignore_ascii_case("src")) {
        return true;
    }
    let mut searched = work.iter().filter(|entry| work.len() <= LOOSE_MODULES || entry.name == "lib.rs");
    searched.any(|entry| declares_one_of(entry, work))
}

/// Whether `entry` names one of its `neighbours` in a `mod` line.
fn declares_one_of(entry: &FolderEntry, neighbours: &[&FolderEntry]) -> bool {
    let Some(code) = rust_code(entry) else { return false };
    let others = neighbours.iter().filter(|other| other.name != entry.name);
    let stems: Vec<String> = others.map(|other| names::first_stem(&other.name)).collect();
    // Both the file and its modules lie in the folder that is being looked at.
    let here = "";
    for need in needs(&code, here, here) {
        if let Need::Module(name) = need
            && stems.contains(&name.to_lowercase())
        {
            return true;
        }
    }
    false
}

fn rust_code(entry: &FolderEntry) -> Option<String> {
    let EntryKind::File(file) = &entry.kind else { return None };
    if !names::is_rust(&entry.name) {
        return None;
    }
    // A file that cannot be read is reported when its submission is.
    let bytes = file.read(Limit::FileBytes).ok()?;
    Some(text::decode(&bytes)?.text)
}

/// Whether a file that lies in a class is the instructor's own, such as a worksheet.
fn is_paperwork(entry: &FolderEntry) -> bool {
    let is_file = matches!(entry.kind, EntryKind::File(_));
    let is_upload = entry.label().is_some() || autolab::version(entry).is_some();
    if !is_file || is_upload || entry.name == METADATA {
        return false;
    }
    let extension = names::extension(&entry.name);
    let stem = names::first_stem(&entry.name);
    PAPERWORK_EXTENSIONS.contains(&extension.as_str()) || PAPERWORK_STEMS.contains(&stem.as_str())
}
