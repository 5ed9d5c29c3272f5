//! A crate under repair, and the list of what has been done to it.

use std::collections::BTreeSet;
use std::ops::Range;

use super::edit::{self, Edit};
use super::repaired::{Action, Repair, Repaired};
use crate::run::Program;
use crate::rust::diagnostic::{Diagnostic, Place};
use crate::rust::outline::Outline;
use crate::rust::{Source, tokens};

pub struct Draft {
    pub source: Source,
    /// The files that the student wrote.
    own: BTreeSet<String>,
    repairs: Vec<Repair>,
    /// The errors that the student will be shown.
    errors: Vec<Diagnostic>,
}

/// A file of a draft, as it was when it was read.
pub struct DraftFile {
    pub path: String,
    pub text: String,
}

/// Where `error` is.
pub fn main_place(error: &Diagnostic) -> &Place {
    error.places.first().expect("errors without a place are dropped before any repair")
}

impl Draft {
    pub fn new(own: &Source, whole: Source) -> Draft {
        let own = own.files.keys().cloned().collect();
        Draft { source: whole, own, repairs: Vec::new(), errors: Vec::new() }
    }

    /// `None` when there is no such file, or when it is not text.
    pub fn file(&self, path: &str) -> Option<DraftFile> {
        let bytes = self.source.files.get(path)?;
        let text = String::from_utf8(bytes.clone()).ok()?;
        Some(DraftFile { path: path.to_owned(), text })
    }

    /// The student's files of Rust.
    pub fn modules(&self) -> Vec<DraftFile> {
        let paths = self.own.iter().filter(|path| path.ends_with(".rs") || **path == self.source.root);
        paths.filter_map(|path| self.file(path)).collect()
    }

    /// Makes the edit that `edit_for` finds for each of `errors`, and tells whether there was any.
    pub fn mend_each(
        &mut self,
        errors: &[Diagnostic],
        edit_for: impl Fn(&Outline<'_>, &Diagnostic) -> Option<Edit>,
    ) -> bool {
        let paths: BTreeSet<&String> = errors.iter().map(|error| &main_place(error).file).collect();
        let mut mended = false;
        for path in paths {
            let Some(file) = self.file(path) else { continue };
            let Some(outline) = Outline::of(&file.text) else { continue };
            let errors_here = errors.iter().filter(|error| file.holds(main_place(error)));
            let edits = errors_here.filter_map(|error| edit_for(&outline, error)).collect();
            mended |= self.apply(&file, edits, errors);
        }
        mended
    }

    /// Makes and lists `edits`, except those inside another. Tells whether there was any.
    pub fn apply(&mut self, file: &DraftFile, edits: Vec<Edit>, errors: &[Diagnostic]) -> bool {
        let edits = edit::without_overlaps(edits);
        for edit in &edits {
            if let Some(bytes) = &edit.listed_at {
                self.list(file, bytes, edit.action, errors);
            }
        }
        // From the end, so that the bytes that are still to change do not move.
        let mut text = file.text.clone();
        for edit in edits.iter().rev() {
            edit.make(&mut text);
        }
        self.source.files.insert(file.path.clone(), text.into());
        !edits.is_empty()
    }

    /// Lists what is done to some `bytes` of `file`. The nearest of `errors` is given as its cause.
    pub fn list(&mut self, file: &DraftFile, bytes: &Range<usize>, action: Action, errors: &[Diagnostic]) {
        let Some(error) = errors.iter().min_by_key(|error| file.distance(bytes, error)) else { return };
        if !self.own.contains(&file.path) {
            self.list_cut_from_glue(error);
            return;
        }
        let line = file.line_to_show(bytes, main_place(error));
        self.repairs.push(Repair { file: file.path.clone(), line, action, message: error.message.clone() });
        self.keep_error(error);
    }

    /// The student never sees the glue. The cut is listed where the error touches their code, or else at its top.
    fn list_cut_from_glue(&mut self, error: &Diagnostic) {
        let own_place = error.places.iter().find(|place| self.own.contains(&place.file));
        let file = own_place.map_or(&self.source.root, |place| &place.file).clone();
        let line = own_place.map_or(1, |place| place.line);
        let message = error.message.clone();
        self.repairs.push(Repair { file, line, action: Action::NotAsInStarter, message });
    }

    /// Keeps `error` to show, once, if it is about the student's code alone.
    fn keep_error(&mut self, error: &Diagnostic) {
        let place = main_place(error);
        let is_own = self.own.contains(&place.file) && !error.touches_glue;
        let is_same =
            |kept: &Diagnostic| kept.message == error.message && main_place(kept).line == place.line;
        if is_own && !self.errors.iter().any(is_same) {
            self.errors.push(error.clone());
        }
    }

    /// The `program` that was built, with the repairs and their errors in the order of the source.
    pub fn finish(mut self, program: Program) -> Repaired {
        self.repairs.sort_by_key(|repair| (repair.file.clone(), repair.line));
        self.repairs.dedup_by(|next, kept| repeats(next, kept));
        self.errors.sort_by_key(|error| {
            let place = main_place(error);
            (place.file.clone(), place.line)
        });
        Repaired { program, repairs: self.repairs, errors: self.errors }
    }
}

/// Whether `next` tells the student no more than `kept`. Odd spaces are told once, however many lines have them.
fn repeats(next: &Repair, kept: &Repair) -> bool {
    let are_spaces = next.action == Action::Spaces && kept.action == Action::Spaces;
    next == kept || (are_spaces && next.file == kept.file)
}

impl DraftFile {
    /// The glue comes after the student's text, so a place past its end is not in the file.
    fn holds(&self, place: &Place) -> bool {
        place.file == self.path && place.bytes.start < self.text.len()
    }

    /// How far from `bytes` the nearest place of `error` starts. An error in another file is as far as can be.
    fn distance(&self, bytes: &Range<usize>, error: &Diagnostic) -> usize {
        let mut least = usize::MAX;
        for place in error.places.iter().filter(|place| place.file == self.path) {
            let nearest_byte = place.bytes.start.clamp(bytes.start, bytes.end);
            least = least.min(nearest_byte.abs_diff(place.bytes.start));
        }
        least
    }

    /// The line of `error` if it is in `bytes`, or else the line on which their code starts.
    fn line_to_show(&self, bytes: &Range<usize>, error: &Place) -> u32 {
        let tokens = tokens::lex(&self.text[bytes.clone()]);
        let start = bytes.start + tokens.first().map_or(0, |token| token.start);
        if error.file == self.path && (start..=bytes.end).contains(&error.bytes.start) {
            return error.line;
        }
        let lines_before = self.text[..start].matches('\n').count();
        lines_before as u32 + 1
    }
}
