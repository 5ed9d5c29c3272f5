//! Picks the answer among the files of a submission, or says why there is none.

use std::collections::BTreeSet;

use super::contents::Contents;
use super::modules::{Crate, Module, Renamed};
use super::platform::ONLINE_TEXT;
use super::{Unread, crates, names};
use crate::course::likeness::{self, Likeness};
use crate::files::Files;
use crate::report::intake::{Cause, Note};
use crate::rust::Source;
use crate::rust::api::Api;

struct Candidate {
    code: Crate,
    likeness: Likeness,
}

pub fn source(
    mut contents: Contents,
    api: &Api,
    root: Option<&str>,
    notes: &mut Vec<Note>,
) -> Result<Source, Unread> {
    if let Some(root) = root {
        let renamed = Renamed::new(&contents);
        let code =
            Crate::gather(root, &mut contents, &renamed)?.ok_or(Cause::NotText { file: root.to_owned() })?;
        return in_memory(&code, &mut contents);
    }
    if !contents.special.is_empty() {
        notes.push(Note::NotFollowed { files: contents.special.clone() });
    }
    let candidates = candidates(&mut contents, api)?;
    // The answer is then more likely to be in the archive than in what lies beside it.
    if !candidates.iter().any(|candidate| candidate.likeness.started)
        && let Some((file, flaw)) = contents.unopened.first().cloned()
    {
        return Err(Cause::UnreadableArchive { file, flaw }.into());
    }
    notes.extend(contents.unopened.iter().cloned().map(|(file, flaw)| Note::NotOpened { file, flaw }));
    let chosen = best(&candidates, &contents)?;
    if chosen.code() == BTreeSet::from([""]) {
        return Err(Cause::BlankSource { file: chosen.root.clone() }.into());
    }
    let others =
        candidates.iter().filter(|other| other.likeness.has_solution && other.code.root != chosen.root);
    let files: Vec<String> = others.map(|other| other.code.root.clone()).collect();
    notes.extend(guesses(chosen, &contents));
    notes.extend((!files.is_empty()).then_some(Note::SetAside { files }));
    in_memory(chosen, &mut contents)
}

fn in_memory(chosen: &Crate, contents: &mut Contents) -> Result<Source, Unread> {
    let mut files = Files::new();
    for path in &chosen.data {
        files.insert(path.clone(), contents.bytes(path)?);
    }
    files.extend(chosen.modules.iter().map(|(path, module)| (path.clone(), module.text.text.clone().into())));
    Ok(Source { crates: crates::known(&chosen.root, contents)?, ..Source::new(&chosen.root, files) })
}

/// The crates of a submission.
fn candidates(contents: &mut Contents, api: &Api) -> Result<Vec<Candidate>, Unread> {
    let renamed = Renamed::new(contents);
    let paths = contents.paths().filter(|path| !is_scaffolding(path, contents)).cloned();
    let (rust, others): (Vec<String>, Vec<String>) = paths.partition(|path| names::is_rust(path));
    let mut found = Vec::new();
    for root in rust {
        found.extend(Crate::gather(&root, contents, &renamed)?.map(|code| Candidate::new(code, api)));
    }
    if !found.iter().any(|candidate| candidate.likeness.started) {
        for root in others
            .iter()
            .filter(|path| *path == ONLINE_TEXT || matches!(&*names::extension(path), "txt" | ""))
        {
            let code = match Crate::gather(root, contents, &renamed) {
                // A log or a program, too large to be an answer.
                Err(Unread::Student(Cause::OverLimit { .. })) => break,
                other => other?,
            };
            found
                .extend(code.map(|code| Candidate::new(code, api)).filter(|text| text.likeness.has_solution));
        }
    }
    // A module is no crate, but an answer in `lib.rs` is one even if `main.rs` says `mod lib`.
    let is_library =
        |one: &Candidate| one.likeness.has_solution && names::split(&one.code.root).1 == "lib.rs";
    let libraries: BTreeSet<String> =
        found.iter().filter(|one| is_library(one)).map(|one| one.code.root.clone()).collect();
    found.retain(|one| !one.code.parts().any(|part| libraries.contains(part)));
    let parts: BTreeSet<String> = found.iter().flat_map(|one| one.code.parts()).cloned().collect();
    found.retain(|one| names::is_root(&one.code.root) || !parts.contains(&one.code.root));
    Ok(found)
}

/// Whether `path` is a test, a build script or the sheet that comes with a handout.
fn is_scaffolding(path: &str, contents: &Contents) -> bool {
    let (folder, name) = names::split(path);
    let in_handout = folder.ends_with("sheet/") && contents.has(&format!("{folder}sheet.toml"));
    name == "build.rs" || in_handout || folder.split('/').any(names::is_annex)
}

impl Candidate {
    fn new(code: Crate, api: &Api) -> Candidate {
        Candidate { likeness: likeness::likeness(&code.texts(), api), code }
    }
}

fn best<'a>(candidates: &'a [Candidate], contents: &Contents) -> Result<&'a Crate, Cause> {
    let likeness =
        candidates.iter().map(|candidate| candidate.likeness).max().ok_or_else(|| absence(contents))?;
    let mut best: Vec<&Crate> =
        candidates.iter().filter(|one| one.likeness == likeness).map(|one| &one.code).collect();
    best.sort_by_key(|code| {
        (names::split(&code.root).1 != "lib.rs", !names::is_root(&code.root), code.root.len())
    });
    // In a cargo project, `src/lib.rs` is what the student tested, and the rest are drafts.
    let project =
        best[0].root.strip_suffix("src/lib.rs").filter(|top| contents.has(&format!("{top}Cargo.toml")));
    let is_draft = |other: &Crate| match project {
        _ if !likeness.started => names::is_root(&best[0].root),
        Some(project) => other.root.strip_prefix(project).is_some_and(|inside| {
            // `cargo lab pack` leaves its archive in the project.
            !inside.ends_with("src/lib.rs") || inside.split('/').any(names::is_archive)
        }),
        None => false,
    };
    let mut seen = BTreeSet::from([best[0].code()]);
    let rivals = best.iter().filter(|other| !is_draft(other) && seen.insert(other.code()));
    let files: Vec<String> = best[..1].iter().chain(rivals).map(|code| code.root.clone()).collect();
    if files.len() > 1 { Err(Cause::SeveralCandidates { files }) } else { Ok(best[0]) }
}

/// Why there is no candidate.
fn absence(contents: &Contents) -> Cause {
    if let Some((file, language)) = contents.paths().find_map(|path| Some((path, names::language(path)?))) {
        return Cause::OtherLanguage { file: file.clone(), language: language.to_owned() };
    }
    let mut unread = contents.paths().filter(|path| names::is_root(path) && !is_scaffolding(path, contents));
    match unread.next() {
        Some(file) => Cause::NotText { file: file.clone() },
        None => Cause::NoSource { files: contents.paths().chain(&contents.special).cloned().collect() },
    }
}

/// How `chosen` differs from a crate handed in as asked.
fn guesses(chosen: &Crate, contents: &Contents) -> Vec<Note> {
    let alone = contents.paths().count() == 1 && !chosen.root.contains('/');
    let mut notes = match chosen.root.as_str() {
        "lib.rs" | "src/lib.rs" => vec![],
        ONLINE_TEXT => vec![Note::OnlineText],
        root if alone && root.ends_with(".rs") && !names::is_root(root) => vec![],
        root => vec![Note::GuessedRoot { file: root.to_owned() }],
    };
    for (path, Module { file, text }) in &chosen.modules {
        notes
            .extend((path != file).then(|| Note::GuessedModule { file: file.clone(), module: path.clone() }));
        notes.extend(text.guessed.then(|| Note::GuessedEncoding { file: file.clone() }));
    }
    notes
}
