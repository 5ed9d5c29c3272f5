//! A crate under repair, and the list of what has been done to it.

use std::collections::BTreeSet;
use std::ops::Range;

use super::edit::{self, Edit};
use super::history::History;
use super::repaired::{Action, Reading, Repair, Repaired};
use crate::run::Program;
use crate::rust::diagnostic::{Diagnostic, Place};
use crate::rust::outline::Outline;
use crate::rust::source::LINE_CHARS;
use crate::rust::{Source, tokens};

#[derive(Clone)]
pub struct Draft {
    pub source: Source,
    /// The files that the student wrote.
    own: BTreeSet<String>,
    pub history: History,
    repairs: Vec<Repair>,
    /// The errors that the student will be shown.
    errors: Vec<Diagnostic>,
}

/// A file of a draft, as it was when it was read.
pub struct DraftFile {
    pub path: String,
    pub text: String,
}

impl Draft {
    pub fn new(own: &Source, whole: Source) -> Draft {
        let own = own.files.keys().cloned().collect();
        Draft { source: whole, own, history: History::default(), repairs: Vec::new(), errors: Vec::new() }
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

    /// Makes the edits that `edits_for` finds for each of `errors`, and tells whether there was any.
    pub fn mend_each<Edits: IntoIterator<Item = Edit>>(
        &mut self,
        errors: &[Diagnostic],
        edits_for: impl Fn(&Outline<'_>, &Diagnostic) -> Edits,
    ) -> bool {
        let paths: BTreeSet<&String> = errors.iter().map(|error| &error.main_place().file).collect();
        let mut mended = false;
        for path in paths {
            let Some(file) = self.file(path) else { continue };
            let Some(outline) = Outline::of(&file.text) else { continue };
            let errors_here = errors.iter().filter(|error| file.holds(error.main_place()));
            let edits = errors_here.flat_map(|error| edits_for(&outline, error)).collect();
            mended |= self.apply(&file, edits, errors);
        }
        mended
    }

    /// Makes and lists `edits`, except those inside another. Tells whether there was any.
    pub fn apply(&mut self, file: &DraftFile, edits: Vec<Edit>, errors: &[Diagnostic]) -> bool {
        let edits = edit::without_overlaps(edits);
        let first_repair = self.repairs.len();
        for edit in &edits {
            if let Some(bytes) = &edit.listed_at {
                if edit.follows_another {
                    self.list_without_error(&file.path, file.first_line(bytes), edit.action);
                } else {
                    self.list(file, bytes, edit.action, errors);
                }
            }
            self.add_to_history(file, edit);
        }
        let text = edit::made(&file.text, &edits);
        for repair in self.repairs.iter_mut().skip(first_repair) {
            if repair.action == Action::Mended {
                let written = shown_line(&file.text, repair.line);
                repair.reading = Some(Reading { written, read: shown_line(&text, repair.line) });
            }
        }
        self.source.files.insert(file.path.clone(), text.into());
        !edits.is_empty()
    }

    fn add_to_history(&mut self, file: &DraftFile, edit: &Edit) {
        if edit.action != Action::Spaces {
            let lines = file.first_line(&edit.bytes)..file.line_of(edit.bytes.end) + 1;
            self.history.note_change(&file.path, lines);
        }
        if edit.action == Action::ArmCut && edit.text.is_empty() {
            self.history.has_removed_arm = true;
        }
        if edit.action != Action::Mended {
            self.history.note_removal(&file.text[edit.bytes.clone()]);
        }
        self.history.lost_names.extend(edit.lost_names.clone());
    }

    /// Lists what is done to some `bytes` of `file`. The nearest of `errors` is given as its cause.
    pub fn list(&mut self, file: &DraftFile, bytes: &Range<usize>, action: Action, errors: &[Diagnostic]) {
        let Some(error) = errors.iter().min_by_key(|error| file.distance(bytes, error)) else { return };
        if !self.own.contains(&file.path) {
            self.list_cut_from_glue(error);
            return;
        }
        let line = file.line_to_show(bytes, error.main_place());
        let mut repair =
            Repair { file: file.path.clone(), line, action, message: String::new(), reading: None };
        if let Some(own_error) = self.history.own(error).cloned() {
            repair.message = own_error.message.clone();
            self.keep_error(own_error);
        } else if action != Action::Imported
            && let Some(earlier) = self.last_repair_at(&file.path, line)
        {
            // The first repair of this line was not enough. This one is listed in its place.
            repair.message = self.repairs.remove(earlier).message;
        }
        self.repairs.push(repair);
    }

    /// The index of the latest repair that is listed at that line.
    fn last_repair_at(&self, file: &str, line: u32) -> Option<usize> {
        self.repairs.iter().rposition(|repair| repair.file == file && repair.line == line)
    }

    fn list_without_error(&mut self, file: &str, line: u32, action: Action) {
        self.repairs.push(Repair {
            file: file.to_owned(),
            line,
            action,
            message: String::new(),
            reading: None,
        });
    }

    /// The student never sees the glue. The cut is listed where the error touches their code, or else at its top.
    /// If it follows from leaving out an item, it is listed with that item.
    fn list_cut_from_glue(&mut self, error: &Diagnostic) {
        let message = self.history.own(error).map(|own| own.message.clone()).unwrap_or_default();
        let is_removal = |repair: &&Repair| matches!(repair.action, Action::ItemCut | Action::TextRemoved);
        let removal = self.repairs.iter().rfind(is_removal);
        if message.is_empty()
            && let Some(cause) = removal.cloned()
        {
            self.list_without_error(&cause.file, cause.line, Action::NotAsInStarter);
            return;
        }
        let own_place = error.places.iter().find(|place| self.own.contains(&place.file));
        let file = own_place.map_or(&self.source.root, |place| &place.file).clone();
        let line = own_place.map_or(1, |place| place.line);
        self.repairs.push(Repair { file, line, action: Action::NotAsInStarter, message, reading: None });
    }

    /// Keeps `error` to show, once, if it is about the student's code alone.
    fn keep_error(&mut self, error: Diagnostic) {
        let is_own = self.own.contains(&error.main_place().file) && !error.touches_glue;
        if is_own && !self.errors.iter().any(|kept| kept.is_same_as(&error)) {
            self.errors.push(error);
        }
    }

    /// The `program` that was built, with the repairs and their errors in the order of the source.
    pub fn finish(mut self, program: Program) -> Repaired {
        self.repairs.sort_by_key(|repair| (repair.file.clone(), repair.line));
        self.repairs.dedup_by(|next, kept| repeats(next, kept));
        self.errors.sort_by_key(|error| {
            let place = error.main_place();
            (place.file.clone(), place.line)
        });
        self.source.files.retain(|path, _| self.own.contains(path));
        Repaired { program, source: self.source, repairs: self.repairs, errors: self.errors }
    }
}

fn shown_line(text: &str, line: u32) -> String {
    let line = text.lines().nth(line as usize - 1).unwrap_or_default();
    line.trim().chars().take(LINE_CHARS).collect()
}

/// Whether `next` tells the student no more than `kept`. Odd spaces are told once, however many lines have them.
fn repeats(next: &Repair, kept: &Repair) -> bool {
    let are_spaces = next.action == Action::Spaces && kept.action == Action::Spaces;
    next == kept || (are_spaces && next.file == kept.file)
}

impl DraftFile {
    /// The glue comes after the student's text, so a place past its end is not in the file.
    pub fn holds(&self, place: &Place) -> bool {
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
        let is_inside = error.file == self.path && (bytes.start..=bytes.end).contains(&error.bytes.start);
        let first_line = self.first_line(bytes);
        if is_inside { error.line.max(first_line) } else { first_line }
    }

    /// The line on which the code of `bytes` starts.
    fn first_line(&self, bytes: &Range<usize>) -> u32 {
        let tokens = tokens::lex(&self.text[bytes.clone()]);
        self.line_of(bytes.start + tokens.first().map_or(0, |token| token.start))
    }

    pub fn line_of(&self, offset: usize) -> u32 {
        self.text[..offset].matches('\n').count() as u32 + 1
    }
}
