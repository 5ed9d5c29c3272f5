//! Picks the answer among the crates of a submission, or says why there is none.

use std::collections::BTreeSet;

use super::candidates::{Candidate, any_started, candidates, is_scaffolding};
use super::contents::{Contents, UnopenedArchive};
use super::modules::{Crate, Renamed};
use super::platform::ONLINE_TEXT;
use super::unread::Unread;
use super::{crates, names};
use crate::files::Files;
use crate::report::intake::{Cause, Note};
use crate::rust::Source;
use crate::rust::api::Api;

/// The crate at the `root` that the instructor has named.
pub fn source_at(root: &str, mut contents: Contents) -> Result<Source, Unread> {
    let renamed = Renamed::new(&contents);
    match Crate::gather(root, &mut contents, &renamed)? {
        Some(code) => in_memory(&code, &mut contents),
        None => Err(Cause::NotText { file: root.to_owned() }.into()),
    }
}

/// The crate that looks most like the answer. Each guess adds a note.
pub fn likeliest_source(mut contents: Contents, api: &Api, notes: &mut Vec<Note>) -> Result<Source, Unread> {
    if !contents.special.is_empty() {
        notes.push(Note::NotFollowed { files: contents.special.clone() });
    }
    let candidates = candidates(&mut contents, api)?;
    for UnopenedArchive { file, flaw } in contents.unopened.clone() {
        // If no other file holds any work, the answer is likely to be in the archive.
        if !any_started(&candidates) {
            return Err(Cause::UnreadableArchive { file, flaw }.into());
        }
        notes.push(Note::NotOpened { file, flaw });
    }
    let chosen = best(&candidates, &contents)?;
    if chosen.code().iter().all(|text| text.is_empty()) {
        return Err(Cause::BlankSource { file: chosen.root.clone() }.into());
    }
    note_root(chosen, &candidates, notes);
    note_modules(chosen, notes);
    note_set_aside(chosen, &candidates, notes);
    in_memory(chosen, &mut contents)
}

fn in_memory(chosen: &Crate, contents: &mut Contents) -> Result<Source, Unread> {
    let mut files = Files::new();
    for path in &chosen.data {
        files.insert(path.clone(), contents.bytes(path)?);
    }
    for (path, module) in &chosen.modules {
        files.insert(path.clone(), module.text.text.clone().into_bytes());
    }
    let mut source = Source::new(&chosen.root, files);
    source.crates = crates::known(&chosen.root, contents)?;
    Ok(source)
}

fn best<'a>(candidates: &'a [Candidate], contents: &Contents) -> Result<&'a Crate, Cause> {
    let Some(likeness) = candidates.iter().map(|candidate| candidate.likeness).max() else {
        return Err(absence(contents));
    };
    let likeliest = candidates.iter().filter(|candidate| candidate.likeness == likeness);
    let mut tied: Vec<&Crate> = likeliest.map(|candidate| &candidate.code).collect();
    tied.sort_by_key(|code| RootRank::of(&code.root));
    let first = tied[0];
    // If no candidate holds any work, the choice hardly matters, so a root with the usual name is taken.
    if !likeness.started && names::is_root(&first.root) {
        return Ok(first);
    }
    // The tie stands only between crates that really differ, so copies and drafts are left out.
    let mut files = vec![first.root.clone()];
    let mut seen = BTreeSet::from([first.code()]);
    for other in &tied[1..] {
        let is_copy = seen.contains(&other.code());
        if is_copy || is_draft_of(other, first, contents) {
            continue;
        }
        seen.insert(other.code());
        files.push(other.root.clone());
    }
    if files.len() > 1 { Err(Cause::SeveralCandidates { files }) } else { Ok(first) }
}

/// Orders roots that look equally like the answer: by the kind of name, then the shortest path first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RootRank {
    name: RootName,
    path_length: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum RootName {
    LibRs,
    /// Such as `main.rs` or `lib (1).rs`.
    Usual,
    Other,
}

impl RootRank {
    fn of(root: &str) -> RootRank {
        let name = if names::file_name(root) == "lib.rs" {
            RootName::LibRs
        } else if names::is_root(root) {
            RootName::Usual
        } else {
            RootName::Other
        };
        RootRank { name, path_length: root.len() }
    }
}

/// In a cargo project, `src/lib.rs` is what the student tested, and the other files are drafts.
fn is_draft_of(other: &Crate, library: &Crate, contents: &Contents) -> bool {
    let Some(project) = library.root.strip_suffix("src/lib.rs") else { return false };
    if !contents.has(&format!("{project}Cargo.toml")) {
        return false;
    }
    let Some(inside) = other.root.strip_prefix(project) else { return false };
    let is_another_project = inside.ends_with("src/lib.rs");
    // `cargo lab pack` leaves its archive in the project.
    let is_packed = inside.split('/').any(names::is_archive);
    is_packed || !is_another_project
}

/// Why there is no candidate.
pub fn absence(contents: &Contents) -> Cause {
    for path in contents.paths() {
        if let Some(language) = names::language(path) {
            return Cause::OtherLanguage { file: path.clone(), language: language.to_owned() };
        }
    }
    // Such a file would have been a candidate, had it been text.
    let root = contents.paths().find(|path| names::is_root(path) && !is_scaffolding(path, contents));
    match root {
        Some(file) => Cause::NotText { file: file.clone() },
        None => Cause::NoSource { files: contents.paths().chain(&contents.special).cloned().collect() },
    }
}

/// No note is needed for `lib.rs` or `src/lib.rs`, nor when no other file could have been the answer.
fn note_root(chosen: &Crate, candidates: &[Candidate], notes: &mut Vec<Note>) {
    let root = chosen.root.as_str();
    let is_as_asked = matches!(root, "lib.rs" | "src/lib.rs");
    if root == ONLINE_TEXT {
        notes.push(Note::OnlineText);
    } else if !is_as_asked && has_a_rival(chosen, candidates) {
        notes.push(Note::GuessedRoot { file: root.to_owned() });
    }
}

/// A copy is no rival. Nor is a file without the solution, if another has it.
fn has_a_rival(chosen: &Crate, candidates: &[Candidate]) -> bool {
    let any_has_solution = candidates.iter().any(|candidate| candidate.likeness.has_solution);
    let mut others = candidates.iter().filter(|other| other.code.code() != chosen.code());
    others.any(|other| other.likeness.has_solution || !any_has_solution)
}

fn note_modules(chosen: &Crate, notes: &mut Vec<Note>) {
    for (path, module) in &chosen.modules {
        if module.file != *path {
            notes.push(Note::GuessedModule { file: module.file.clone(), module: path.clone() });
        }
        if module.text.guessed {
            notes.push(Note::GuessedEncoding { file: module.file.clone() });
        }
    }
}

fn note_set_aside(chosen: &Crate, candidates: &[Candidate], notes: &mut Vec<Note>) {
    let mut files = Vec::new();
    for other in candidates {
        if other.likeness.has_solution && other.code.code() != chosen.code() {
            files.push(other.code.root.clone());
        }
    }
    if !files.is_empty() {
        notes.push(Note::SetAside { files });
    }
}
