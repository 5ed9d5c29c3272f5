//! Writes a handout in a folder, or updates the one that is there.

use std::fs;
use std::path::Path;

use super::contents::Contents;
use super::listing::{self, FileListing, LISTING, LONE_LISTING};
use super::offline::{self, VendoredCrates};
use super::update::{self, Update};
use super::{calls, package};
use crate::author::{secrets, vacant};
use crate::cache::Cache;
use crate::course::{Course, CourseGrader};
use crate::error::{Error, Result};
use crate::grader::HandoutKind;
use crate::harness::project::KIT;
use crate::language::Language;
use crate::run::Role;
use crate::sheet::Material;
use crate::{course, files};

#[derive(Clone, Copy)]
pub struct HandoutOptions {
    /// Whether the folder may hold an earlier handout.
    pub update: bool,
    /// Whether the handout comes with its crates. One that has them keeps them in any case.
    pub offline: bool,
}

pub struct WrittenHandout {
    /// The file or the folder that students edit.
    pub edited: String,
    /// The names of the files that were set aside in [`update::REPLACED`].
    pub replaced: Vec<String>,
    pub notices: Vec<String>,
}

/// Writes the handout in `folder`, which must be empty unless this is an update of it.
pub fn write(
    course: &Course,
    sheet: &str,
    cache: Cache,
    folder: &Path,
    options: HandoutOptions,
) -> Result<WrittenHandout> {
    let material = course.material(sheet)?;
    secrets::refuse_leaks(course, &material)?;
    let earlier = earlier_listing(&material.name, folder, options.update)?;
    let (recording, kit) = course::record(&material, cache.clone())?;
    let notices = refuse_solved_starter(&material, cache.clone())?;
    let edited = if material.is_package() { "src/".to_owned() } else { kit.root().to_owned() };
    let mut contents = match kit.kind {
        HandoutKind::Calls => calls::contents(&material, recording, &kit)?,
        HandoutKind::Tests | HandoutKind::Package => package::contents(&material, recording, kit)?,
    };
    if options.offline || offline::is_offline(folder) {
        VendoredCrates::fetch(&mut contents, &cache)?.install(folder)?;
    }
    let replaced = Update::plan(folder, &earlier, &contents).apply()?;
    write_listing(&material.name, &contents, folder)?;
    Ok(WrittenHandout { edited, replaced, notices })
}

fn write_listing(sheet: &str, contents: &Contents, folder: &Path) -> Result<()> {
    // The sheet may have gained or lost its runner, and a handout has one listing.
    let has_runner = contents.has(KIT);
    let path = if has_runner { LISTING } else { LONE_LISTING };
    let other_path = if has_runner { LONE_LISTING } else { LISTING };
    files::replace(&folder.join(path), listing::text(sheet, contents).as_bytes())?;
    update::remove(folder, other_path);
    Ok(())
}

/// Gives a notice if the starter cannot be graded. A handout does not need the hidden cases to be ready.
fn refuse_solved_starter(material: &Material, cache: Cache) -> Result<Vec<String>> {
    let grader = CourseGrader::open(material, cache, Role::Unconfined);
    match grader.and_then(|grader| secrets::solved_starters(&grader, material)) {
        Ok(leaks) => secrets::refuse(&leaks)?,
        Err(error) => {
            return Ok(vec![format!("the starter was not graded, so it may be a solution: {error}")]);
        }
    }
    Ok(Vec::new())
}

/// The language in which the handout in `folder` was made, if there is one.
pub fn language(folder: &Path) -> Option<Language> {
    if let Some(language) = FileListing::read(folder).and_then(|listing| listing.language) {
        return Some(language);
    }
    let json = fs::read(folder.join(KIT)).ok()?;
    // Only this key is read, since the rest may be as an earlier release wrote it.
    let kit: serde_json::Value = serde_json::from_slice(&json).ok()?;
    kit["language"].as_str()?.parse().ok()
}

/// What an earlier handout put in `folder`.
fn earlier_listing(sheet: &str, folder: &Path, update: bool) -> Result<FileListing> {
    if vacant::is_vacant(folder)? {
        return Ok(FileListing::default());
    }
    let refusal = |why: &str| Error::new(format!("{} is not empty{why}", folder.display()));
    let Some(listing) = FileListing::read(folder) else { return Err(refusal(", and is not a handout")) };
    if listing.sheet != sheet {
        return Err(refusal(&format!(": it is a handout of `{}`", listing.sheet)));
    }
    if !update {
        return Err(refusal("; `--update` refreshes a handout and keeps the student's files"));
    }
    Ok(listing)
}
