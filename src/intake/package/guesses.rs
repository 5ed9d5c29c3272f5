//! The notes that tell how a package was read, wherever that was not plain.

use std::collections::BTreeSet;

use super::assemble::Assembly;
use super::kinship::Kinship;
use super::offers::Version;
use super::paths::is_usual_root;
use super::settle::FileOffer;
use crate::intake::contents::{Contents, UnopenedArchive};
use crate::intake::platform::ONLINE_TEXT;
use crate::report::intake::Note;

pub fn note_unread(contents: &Contents, notes: &mut Vec<Note>) {
    for UnopenedArchive { file, flaw } in contents.unopened.clone() {
        notes.push(Note::NotOpened { file, flaw });
    }
}

pub fn note_taken(assembly: &Assembly<'_>, all: &[Version], notes: &mut Vec<Note>) {
    let work: Vec<&FileOffer> = assembly.taken.values().filter(|offer| offer.is_work).collect();
    let folders: BTreeSet<&String> = work.iter().map(|offer| &offer.tree.folder).collect();
    let is_mixed = folders.len() > 1;
    let has_src = assembly.versions.iter().any(|version| version.tree.is_src);
    if let Some(folder) = folders.first()
        && !is_mixed
        && (is_one_of_several(folder, assembly, all) || is_a_stranger(assembly))
    {
        let file = if folder.is_empty() { "./" } else { folder.as_str() };
        notes.push(Note::GuessedRoot { file: file.to_owned() });
    }
    for offer in work {
        let file = offer.file.path.clone();
        let is_placed_by_choice =
            assembly.choices.iter().any(|choice| choice.path == file && choice.place.is_some());
        let is_laid_over = has_src && !offer.tree.is_src;
        let is_guessed = !offer.is_in_place() || is_laid_over || (is_mixed && file != offer.path);
        if file == ONLINE_TEXT {
            notes.push(Note::OnlineText);
        } else if is_guessed && !is_placed_by_choice && !has_no_choice(assembly, all) {
            notes.push(Note::GuessedModule { file: file.clone(), module: offer.path.clone() });
        }
        if offer.file.text.guessed {
            notes.push(Note::GuessedEncoding { file });
        }
    }
}

/// Whether tme has picked `folder` while another holds a package too. The usual `src/` needs no note.
fn is_one_of_several(folder: &str, assembly: &Assembly<'_>, all: &[Version]) -> bool {
    let is_plain = matches!(folder, "" | "src/") || !assembly.choices.is_empty();
    let mut others = all.iter().filter(|version| version.tree.folder != folder);
    !is_plain && others.any(|version| is_a_rival(version, assembly))
}

/// A copy of the files that are graded is no rival.
fn is_a_rival(version: &Version, assembly: &Assembly<'_>) -> bool {
    version.offers.iter().any(|offer| !is_graded(offer, assembly))
}

fn is_graded(offer: &FileOffer, assembly: &Assembly<'_>) -> bool {
    assembly.taken_for(&offer.place).is_some_and(|taken| taken.has_the_code_of(offer))
}

/// Whether one file of code was handed in, for a package in which students write one file.
fn has_no_choice(assembly: &Assembly<'_>, all: &[Version]) -> bool {
    let uploaded: usize = all.iter().map(|version| version.tree.files.len()).sum();
    uploaded == 1 && assembly.expected.own_files().count() == 1
}

/// Whether the only package that was handed in has neither this sheet's name nor its code.
fn is_a_stranger(assembly: &Assembly<'_>) -> bool {
    let [only] = assembly.versions[..] else { return false };
    let kinship = Kinship::of(only, assembly.expected);
    kinship.is_named_otherwise && !kinship.fits && assembly.expected.has_names()
}

/// The files that students had to write, and that the starter has lent.
pub fn note_missing(assembly: &Assembly<'_>, notes: &mut Vec<Note>) {
    let mut files = Vec::new();
    for place in assembly.expected.own_files() {
        if place.is_to_write && assembly.lent.contains(&place.path) {
            files.push(place.path.clone());
        }
    }
    if !files.is_empty() {
        notes.push(Note::FromStarter { files });
    }
}

/// The code that is not graded, apart from copies, the starter's, and that of other assignments.
pub fn note_set_aside(assembly: &Assembly<'_>, all: &[Version], notes: &mut Vec<Note>) {
    let mut files = Vec::new();
    for version in all {
        let kinship = Kinship::of(version, assembly.expected);
        if kinship.is_named_otherwise && !kinship.fits {
            continue;
        }
        for offer in version.work() {
            if !is_graded(offer, assembly) {
                files.push(offer.file.path.clone());
            }
        }
    }
    for version in &assembly.versions {
        files.extend(unused_modules(version, assembly));
    }
    if !files.is_empty() {
        notes.push(Note::SetAside { files });
    }
}

/// The files of `version` that nothing asks for. A program with which the student tried their code is not one.
fn unused_modules(version: &Version, assembly: &Assembly<'_>) -> Vec<String> {
    let mut files = Vec::new();
    for other in &version.others {
        let is_graded = assembly.taken.values().any(|offer| offer.file.code() == other.file.code());
        let is_program =
            other.file.definitions.has_main && is_usual_root(&version.tree.place_of(&other.file));
        if other.file.definitions.has_names() && !is_graded && !is_program {
            files.push(other.file.path.clone());
        }
    }
    files
}
