//! Takes one of the files that are offered for a place in the package, or asks.

use std::rc::Rc;

use super::choice::Choice;
use super::expected::ExpectedPackage;
use super::paths::MANIFEST;
use super::trees::{SourceTree, UploadedFile};
use crate::intake::names;
use crate::report::intake::Cause;
use crate::rust::tokens;

/// A file that was handed in, as one file of the package.
#[derive(Clone)]
pub struct FileOffer {
    pub tree: Rc<SourceTree>,
    pub file: Rc<UploadedFile>,
    /// The file of the package that it stands for.
    pub place: String,
    /// Where it is built. That is its place, unless the student has made `area/mod.rs` of `area.rs` or the reverse.
    pub path: String,
    /// Whether it holds other code than the starter's.
    pub is_work: bool,
    /// Whether it defines what the starter has there.
    pub resembles: bool,
}

impl FileOffer {
    /// Whether it has the name and the folder that it should.
    pub fn is_in_place(&self) -> bool {
        self.tree.place_of(&self.file) == self.path
    }

    pub fn has_the_code_of(&self, other: &FileOffer) -> bool {
        tokens::words(self.file.code()) == tokens::words(other.file.code())
    }

    /// The file in its place under `src/` is what the student tested. Others in the same project are drafts.
    fn is_draft_of(&self, tested: &FileOffer) -> bool {
        if !tested.tree.is_src || !tested.is_in_place() {
            return false;
        }
        if self.tree.folder == tested.tree.folder {
            return !self.is_in_place();
        }
        let Some(inside) = self.file.path.strip_prefix(&tested.tree.project) else { return false };
        let is_packed = inside.split('/').any(names::is_archive);
        tested.tree.manifest.is_some() && (is_packed || !self.tree.is_src)
    }
}

/// Keeps the `items` that are preferred, unless none is.
pub fn narrow<T>(items: &mut Vec<T>, is_preferred: impl Fn(&T) -> bool) {
    if items.iter().any(&is_preferred) {
        items.retain(is_preferred);
    }
}

/// `offers` are for one place, and there is at least one. Of several with the same code, the first is taken.
pub fn settle(
    mut offers: Vec<FileOffer>,
    expected: &ExpectedPackage,
    choices: &[Choice],
) -> Result<FileOffer, Cause> {
    narrow(&mut offers, |offer| choices.iter().any(|choice| choice.path == offer.file.path));
    narrow(&mut offers, |offer| offer.is_work);
    narrow(&mut offers, |offer| holds_a_choice(&offer.tree, choices));
    narrow(&mut offers, |offer| !expected.is_backup(&offer.file.path));
    let rivals = offers.clone();
    narrow(&mut offers, |offer| !rivals.iter().any(|rival| offer.is_draft_of(rival)));
    // A file that has only the name may be of another exercise. One that is in its place is never passed over so.
    narrow(&mut offers, |offer| offer.resembles || offer.is_in_place());
    // Those that are in their place come first.
    offers.sort_by_key(|offer| !offer.is_in_place());

    let mut different: Vec<FileOffer> = Vec::new();
    for offer in offers {
        if !different.iter().any(|earlier| earlier.has_the_code_of(&offer)) {
            different.push(offer);
        }
    }
    if different.len() > 1 && different[0].is_work {
        let files = different.iter().map(|offer| offer.file.path.clone()).collect();
        return Err(Cause::SeveralCandidates { files });
    }
    Ok(different.remove(0))
}

/// Whether the instructor has named one of the files of `tree`, or its manifest.
pub fn holds_a_choice(tree: &SourceTree, choices: &[Choice]) -> bool {
    let manifest = format!("{}{MANIFEST}", tree.project);
    let is_chosen = |path: &str| choices.iter().any(|choice| choice.path == path);
    is_chosen(&manifest) || tree.files.iter().any(|file| is_chosen(&file.path))
}
