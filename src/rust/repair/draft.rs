//! A crate under repair, and the list of what has been done to it.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::Outline;
use crate::rust::{Action, Repair, Source};

pub struct Draft {
    pub source: Source,
    /// The files that the student wrote.
    own: BTreeSet<String>,
    repairs: Vec<Repair>,
    errors: Vec<Diagnostic>,
}

/// New text for some bytes of a file.
pub struct Edit {
    pub bytes: Range<usize>,
    pub text: String,
    pub action: Action,
    /// The bytes that the student is pointed to. `None` for the second half of a repair.
    pub listed_at: Option<Range<usize>>,
}

impl Edit {
    pub fn new(bytes: Range<usize>, text: impl Into<String>, action: Action) -> Edit {
        Edit { listed_at: Some(bytes.clone()), bytes, text: text.into(), action }
    }

    pub fn insert(at: usize, text: impl Into<String>, action: Action) -> Edit {
        Edit::new(at..at, text, action)
    }

    /// Removes `tokens`, and the doc comments before them.
    pub fn remove(outline: &Outline<'_>, tokens: Range<usize>, action: Action) -> Edit {
        let bytes = outline.bytes(tokens.clone());
        let start = tokens.start.checked_sub(1).map_or(0, |before| outline.tokens[before].end());
        Edit::new(start..bytes.end, " ", action)
    }
}

impl Draft {
    pub fn new(own: &Source, whole: Source) -> Draft {
        Draft {
            source: whole,
            own: own.files.keys().cloned().collect(),
            repairs: Vec::new(),
            errors: Vec::new(),
        }
    }

    pub fn text(&self, file: &str) -> Option<String> {
        String::from_utf8(self.source.files.get(file)?.clone()).ok()
    }

    /// The student's files of Rust, with their texts.
    pub fn modules(&self) -> Vec<(String, String)> {
        let is_rust = |file: &&String| file.ends_with(".rs") || **file == self.source.root;
        self.own.iter().filter(is_rust).filter_map(|file| Some((file.clone(), self.text(file)?))).collect()
    }

    /// Makes `edits`, except those inside another. Each is listed with the nearest of `errors`.
    pub fn apply(&mut self, file: &str, mut edits: Vec<Edit>, errors: &[Diagnostic]) -> bool {
        let Some(mut text) = self.text(file) else { return false };
        edits.sort_by_key(|edit| (edit.bytes.start, !edit.bytes.is_empty(), usize::MAX - edit.bytes.end));
        edits.dedup_by(|inner, outer| {
            inner.bytes.start < outer.bytes.end || (&inner.bytes, &inner.text) == (&outer.bytes, &outer.text)
        });
        for edit in &edits {
            edit.listed_at
                .iter()
                .for_each(|bytes| self.list(file, &text, bytes.clone(), edit.action, errors));
        }
        for edit in edits.iter().rev() {
            let lines = "\n".repeat(text[edit.bytes.clone()].matches('\n').count());
            text.replace_range(edit.bytes.clone(), &(edit.text.clone() + &lines));
        }
        self.source.files.insert(file.to_owned(), text.into());
        !edits.is_empty()
    }

    /// Lists what is done to some `bytes` of `file`, which holds `text`.
    pub fn list(
        &mut self,
        file: &str,
        text: &str,
        bytes: Range<usize>,
        action: Action,
        errors: &[Diagnostic],
    ) {
        let distance = |error: &&Diagnostic| {
            let here = error.places.iter().filter(|place| place.file == file);
            here.map(|place| {
                bytes.start.saturating_sub(place.bytes.start) + place.bytes.start.saturating_sub(bytes.end)
            })
            .min()
            .unwrap_or(usize::MAX)
        };
        let Some(error) = errors.iter().min_by_key(distance) else { return };
        if !self.own.contains(file) {
            let own = error.places.iter().find(|place| self.own.contains(&place.file));
            let (file, line) =
                own.map_or((self.source.root.clone(), 1), |place| (place.file.clone(), place.line));
            return self.repairs.push(Repair {
                file,
                line,
                action: Action::NotAsInStarter,
                message: error.message.clone(),
            });
        }
        let first = crate::rust::tokens::lex(&text[bytes.clone()])
            .first()
            .map_or(bytes.start, |token| bytes.start + token.start);
        let place = &error.places[0];
        let is_inside = place.file == file && (first..=bytes.end).contains(&place.bytes.start);
        let line = if is_inside { place.line } else { 1 + text[..first].matches('\n').count() as u32 };
        self.repairs.push(Repair { file: file.to_owned(), line, action, message: error.message.clone() });
        let is_known =
            |known: &Diagnostic| (&known.message, known.places[0].line) == (&error.message, place.line);
        if self.own.contains(&place.file) && !error.touches_glue && !self.errors.iter().any(is_known) {
            self.errors.push(error.clone());
        }
    }

    /// Mends each file that has one of `errors`. `edit` gets the file's outline.
    pub fn mend_each(
        &mut self,
        errors: &[Diagnostic],
        edit: impl Fn(&Outline<'_>, &Diagnostic) -> Option<Edit>,
    ) -> bool {
        let mut mended = false;
        for file in BTreeSet::from_iter(errors.iter().map(|error| &error.places[0].file)) {
            let Some(text) = self.text(file) else { continue };
            let Some(outline) = Outline::of(&text) else { continue };
            let here = errors
                .iter()
                .filter(|error| error.places[0].file == *file && error.places[0].bytes.start < text.len());
            mended |= self.apply(file, here.filter_map(|error| edit(&outline, error)).collect(), errors);
        }
        mended
    }

    /// The repairs and their errors, in the order of the source.
    pub fn finish(mut self) -> (Vec<Repair>, Vec<Diagnostic>) {
        self.repairs.sort_by(|one, other| (&one.file, one.line).cmp(&(&other.file, other.line)));
        self.repairs.dedup_by(|next, kept| {
            (&next.file, next.action) == (&kept.file, kept.action)
                && ((next.line, &next.message) == (kept.line, &kept.message) || kept.action == Action::Spaces)
        });
        self.errors.sort_by_key(|error| (error.places[0].file.clone(), error.places[0].line));
        (self.repairs, self.errors)
    }
}
