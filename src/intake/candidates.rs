//! Finds the crates in a submission that could be the answer.

use std::collections::BTreeSet;

use super::contents::Contents;
use super::modules::{Crate, Renamed};
use super::names;
use super::platform::ONLINE_TEXT;
use super::unread::Unread;
use crate::course::likeness::{self, Likeness};
use crate::report::intake::Cause;
use crate::rust::api::Api;
use crate::rust::source::beside;

pub struct Candidate {
    pub code: Crate,
    pub likeness: Likeness,
}

impl Candidate {
    fn new(code: Crate, api: &Api) -> Candidate {
        Candidate { likeness: likeness::likeness(&code.texts(), api), code }
    }
}

pub fn candidates(contents: &mut Contents, api: &Api) -> Result<Vec<Candidate>, Unread> {
    let renamed = Renamed::new(contents);
    let paths: Vec<String> =
        contents.paths().filter(|path| !is_scaffolding(path, contents)).cloned().collect();
    let mut found = Vec::new();
    for root in paths.iter().filter(|path| names::is_rust(path)) {
        if let Some(code) = Crate::gather(root, contents, &renamed)? {
            found.push(Candidate::new(code, api));
        }
    }
    if !any_started(&found) {
        found.extend(answers_in_plain_text(&paths, contents, &renamed, api)?);
    }
    remove_modules(&mut found);
    Ok(found)
}

pub fn any_started(candidates: &[Candidate]) -> bool {
    candidates.iter().any(|candidate| candidate.likeness.started)
}

/// The answers in files that are not named as Rust, such as `answer.txt` or an online text.
fn answers_in_plain_text(
    paths: &[String],
    contents: &mut Contents,
    renamed: &Renamed,
    api: &Api,
) -> Result<Vec<Candidate>, Unread> {
    let mut found = Vec::new();
    for root in paths.iter().filter(|path| is_plain_text(path)) {
        let code = match Crate::gather(root, contents, renamed) {
            Ok(Some(code)) => code,
            Ok(None) => continue,
            // The file is a log or a program, too large to be an answer.
            Err(Unread::Student(Cause::OverLimit { .. })) => break,
            Err(other) => return Err(other),
        };
        let candidate = Candidate::new(code, api);
        if candidate.likeness.has_solution {
            found.push(candidate);
        }
    }
    Ok(found)
}

pub fn is_plain_text(path: &str) -> bool {
    let is_text = matches!(names::extension(path).as_str(), "txt" | "");
    path == ONLINE_TEXT || (is_text && !names::is_rust(path))
}

/// Every file was tried as a root, but a module of another candidate is no crate.
fn remove_modules(candidates: &mut Vec<Candidate>) {
    // An answer in `lib.rs` is the crate even if `main.rs` says `mod lib`, so it is `main.rs` that goes.
    let mut libraries = BTreeSet::new();
    for Candidate { code, likeness } in candidates.iter() {
        if likeness.has_solution && names::file_name(&code.root) == "lib.rs" {
            libraries.insert(code.root.clone());
        }
    }
    candidates.retain(|candidate| !candidate.code.parts().any(|part| libraries.contains(part)));

    let modules: BTreeSet<String> =
        candidates.iter().flat_map(|candidate| candidate.code.parts()).cloned().collect();
    candidates
        .retain(|candidate| names::is_root(&candidate.code.root) || !modules.contains(&candidate.code.root));
}

/// Whether `path` is a test, a build script or the sheet that comes with a handout.
pub fn is_scaffolding(path: &str, contents: &Contents) -> bool {
    let folder = beside(path, "");
    let is_of_the_sheet = folder.ends_with("sheet/") && contents.has(&beside(path, "sheet.toml"));
    let is_in_annex = folder.split('/').any(names::is_annex);
    names::file_name(path) == "build.rs" || is_of_the_sheet || is_in_annex
}
