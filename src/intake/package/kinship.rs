//! Tells this sheet's code from that of other assignments in the same upload.

use super::choice::Choice;
use super::definitions::Definitions;
use super::expected::ExpectedPackage;
use super::offers::Version;
use super::paths::folder_name;
use super::settle::{holds_a_choice, narrow};

/// The signs that a version is, or is not, an answer to this sheet.
pub struct Kinship {
    /// Its folder or its package has this sheet's name.
    is_named: bool,
    /// Its package has another name.
    pub is_named_otherwise: bool,
    is_of_another_sheet: bool,
    /// It defines what the starter has in the files that it offers.
    pub fits: bool,
}

impl Kinship {
    pub fn of(version: &Version, expected: &ExpectedPackage) -> Kinship {
        let folder = folder_name(&version.tree.project);
        let package = version.tree.package_name();
        let is_named = expected.is_called(folder) || package.is_some_and(|name| expected.is_called(name));
        // The folder counts for more, since a student may copy one manifest from sheet to sheet.
        let package_is_another_sheet =
            !is_named && package.is_some_and(|name| expected.is_another_sheet(name));
        Kinship {
            is_named,
            is_named_otherwise: !is_named && package.is_some(),
            is_of_another_sheet: expected.is_another_sheet(folder) || package_is_another_sheet,
            fits: fits(version, expected),
        }
    }
}

fn fits(version: &Version, expected: &ExpectedPackage) -> bool {
    let mut defined = Definitions::default();
    for file in &version.tree.files {
        defined.add(&file.definitions);
    }
    let mut wanted = Definitions::default();
    for place in version.offers.iter().filter_map(|offer| expected.file(&offer.place)) {
        wanted.add(&place.definitions);
    }
    defined.cover(&wanted)
}

/// The versions from which the answer is taken.
pub fn of_this_sheet<'a>(
    all: &'a [Version],
    expected: &ExpectedPackage,
    choices: &[Choice],
) -> Vec<&'a Version> {
    let mut versions: Vec<&Version> = all.iter().collect();
    // A `src/` that the instructor has chosen is graded alone. Loose files may be laid over a package.
    let chosen: Vec<&Version> = all.iter().filter(|version| holds_a_choice(&version.tree, choices)).collect();
    if chosen.iter().any(|version| version.tree.is_src) {
        return chosen;
    }
    leave_out_strangers(&mut versions, expected);
    for version in chosen {
        if !versions.iter().any(|kept| kept.tree.folder == version.tree.folder) {
            versions.push(version);
        }
    }
    versions
}

fn leave_out_strangers(versions: &mut Vec<&Version>, expected: &ExpectedPackage) {
    let kinship = |version: &Version| Kinship::of(version, expected);
    narrow(versions, |version| !kinship(version).is_of_another_sheet);
    let has_kin = versions.iter().any(|version| kinship(version).fits || kinship(version).is_named);
    if has_kin {
        versions.retain(|version| kinship(version).fits || !kinship(version).is_named_otherwise);
    }
    // An untouched starter proves nothing, so only work can put other versions out.
    if versions.iter().any(|version| version.has_work() && kinship(version).fits) {
        versions.retain(|version| kinship(version).fits || !version.tree.is_src);
    }
    if versions.iter().any(|version| version.has_work() && kinship(version).is_named) {
        versions.retain(|version| !kinship(version).is_named_otherwise);
    }
}
