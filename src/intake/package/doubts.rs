//! Refuses to grade the starter's code while the student's may lie in a file that was not taken.

use super::assemble::Assembly;
use super::code::UploadedCode;
use super::kinship::Kinship;
use super::offers::{OtherFile, Version};
use super::paths::{is_usual_root, module_name};
use crate::intake::choose::absence;
use crate::intake::contents::{Contents, UnopenedArchive};
use crate::intake::names;
use crate::report::intake::Cause;

/// What could not be read: an archive, a document that is named as code, or a link.
pub fn require_readable(
    assembly: &Assembly<'_>,
    code: &UploadedCode,
    contents: &Contents,
) -> Result<(), Cause> {
    if let Some(UnopenedArchive { file, flaw }) = contents.unopened.first()
        && !assembly.has_work()
    {
        return Err(Cause::UnreadableArchive { file: file.clone(), flaw: *flaw });
    }
    if let Some(file) = code.not_text.iter().find(|file| may_be_missing_work(file, assembly)) {
        return Err(Cause::NotText { file: file.clone() });
    }
    let mut links = contents.special.clone();
    links.retain(|link| names::is_rust(link) && may_be_missing_work(link, assembly));
    if !links.is_empty() {
        return Err(Cause::NoSource { files: links });
    }
    if code.files.is_empty() {
        return Err(absence(contents));
    }
    Ok(())
}

/// Whether no work was found at all, or none for the file of the package that is named as `path` is.
fn may_be_missing_work(path: &str, assembly: &Assembly<'_>) -> bool {
    let mut namesakes =
        assembly.expected.own_files().filter(|place| module_name(&place.path) == module_name(path));
    !assembly.has_work() || namesakes.any(|place| lacks_work(&place.path, assembly))
}

fn lacks_work(place: &str, assembly: &Assembly<'_>) -> bool {
    assembly.taken_for(place).is_none_or(|offer| !offer.is_work)
}

/// Code that was read, and that may be the work for which the starter would stand.
pub fn require_placed(assembly: &Assembly<'_>, all: &[Version]) -> Result<(), Cause> {
    for version in &assembly.versions {
        for other in version.others.iter().filter(|other| !assembly.uses(&other.file.path)) {
            let places = open_places(other, version, assembly);
            if !places.is_empty() {
                return Err(Cause::UnplacedFile { file: other.file.path.clone(), places });
            }
        }
    }
    if assembly.has_work() || !assembly.choices.is_empty() {
        return Ok(());
    }
    let mut files = Vec::new();
    for version in all {
        let may_fit = Kinship::of(version, assembly.expected).fits || !assembly.expected.has_names();
        if may_fit && let Some(offer) = version.work().next() {
            files.push(offer.file.path.clone());
        }
    }
    if files.is_empty() {
        return Ok(());
    }
    if let Some(untouched) = assembly.taken.values().next() {
        files.push(untouched.file.path.clone());
    }
    Err(Cause::SeveralCandidates { files })
}

/// The files of the package that `other` may be, and for which there is no work.
fn open_places(other: &OtherFile, version: &Version, assembly: &Assembly<'_>) -> Vec<String> {
    let expected = assembly.expected;
    let is_chosen = assembly.choices.iter().any(|choice| choice.path == other.file.path);
    let is_settled = !assembly.choices.is_empty() || expected.is_backup(&other.file.path);
    let is_the_starters = expected.files.iter().any(|place| !place.is_changed_in(other.file.code()));
    let is_passed_over = is_settled && assembly.has_work() && !is_chosen;
    if is_the_starters || is_passed_over {
        return Vec::new();
    }
    let mut places = other.places.clone();
    if places.is_empty() && may_be_the_answer(other, version, assembly) {
        places =
            expected.own_files().filter(|place| place.is_to_write).map(|place| place.path.clone()).collect();
    }
    places.retain(|place| is_chosen || lacks_work(place, assembly));
    places
}

/// Whether a file that resembles none of the package's is all the work that there is.
fn may_be_the_answer(other: &OtherFile, version: &Version, assembly: &Assembly<'_>) -> bool {
    if assembly.taken.is_empty() {
        return !other.file.definitions.has_only_tests;
    }
    let is_a_trial =
        is_usual_root(&version.tree.place_of(&other.file)) && !other.file.definitions.has_names();
    let has_code = other.file.definitions.has_names() || other.file.definitions.has_main;
    !assembly.has_work() && has_code && !is_a_trial
}

/// Nothing but empty files, or nothing but the teacher's.
pub fn require_code(assembly: &Assembly<'_>, code: &UploadedCode, contents: &Contents) -> Result<(), Cause> {
    if let Some(first) = code.files.first()
        && code.files.iter().all(|file| file.code().trim().is_empty())
    {
        return Err(Cause::BlankSource { file: first.path.clone() });
    }
    if assembly.taken.is_empty() {
        return Err(Cause::NoSource { files: contents.paths().cloned().collect() });
    }
    Ok(())
}
