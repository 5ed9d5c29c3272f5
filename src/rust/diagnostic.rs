//! What rustc says, read from its JSON. Decisions are taken on codes and places, never on its words.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::api::CALLS;
use super::recipe::TESTS_SUFFIX;

/// The codes for a comment, a character or a string that is never closed.
const UNCLOSED: &[&str] = &["E0748", "E0758", "E0762", "E0763", "E0765", "E0766"];

/// One of rustc's errors.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Diagnostic {
    /// Such as `E0308`. Syntax errors have none.
    pub code: String,
    /// Its first line.
    pub message: String,
    /// As rustc would print it.
    pub rendered: String,
    /// The main one first. There is none when the linker or the disk failed, and for rustc's last lines.
    pub places: Vec<Place>,
    /// Whether one of those is in the glue, which the student never sees.
    pub touches_glue: bool,
    /// The changes that rustc offers, each of which would do by itself.
    pub suggestions: Vec<Suggestion>,
}

/// A change that rustc offers for an error.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Suggestion {
    pub parts: Vec<Replacement>,
    /// Whether it leaves something for the author to fill in.
    pub has_placeholder: bool,
}

/// New text for some bytes of a file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Replacement {
    pub file: String,
    pub bytes: Range<usize>,
    pub text: String,
}

impl Diagnostic {
    /// Where it is. It must have a place.
    pub fn main_place(&self) -> &Place {
        self.places.first().expect("errors without a place are dropped before any repair")
    }

    /// Whether `other` says the same of the same line. Both must have a place.
    pub fn is_same_as(&self, other: &Diagnostic) -> bool {
        let place = self.main_place();
        let other_place = other.main_place();
        self.message == other.message && place.file == other_place.file && place.line == other_place.line
    }

    /// Whether it lies in the module that calls a plain submission.
    pub fn is_in_calls(&self) -> bool {
        let Some(place) = self.places.first() else { return false };
        let file_name = place.file.rsplit('/').next().unwrap_or_default();
        file_name == format!("{CALLS}.rs")
    }

    pub fn is_in_the_teachers_tests(&self) -> bool {
        let Some(place) = self.places.first() else { return false };
        place.file.starts_with("tests/") || place.file.ends_with(TESTS_SUFFIX)
    }

    /// Whether the text does not parse. Most such errors have no code. A missing macro has none either,
    /// and is treated alike.
    pub fn is_syntax(&self) -> bool {
        self.code.is_empty() || UNCLOSED.contains(&self.code.as_str())
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub bytes: Range<usize>,
    pub line: u32,
    pub last_line: u32,
    /// What stands there, as far as the end of the line.
    pub text: String,
}

/// One line of rustc's output. This type and those below have the shape of its JSON.
#[derive(Deserialize)]
struct RustcMessage {
    message: String,
    code: Option<RustcCode>,
    spans: Vec<RustcSpan>,
    rendered: String,
    children: Vec<RustcNote>,
}

#[derive(Deserialize)]
struct RustcNote {
    spans: Vec<RustcSpan>,
}

#[derive(Deserialize)]
struct RustcCode {
    code: String,
}

#[derive(Deserialize)]
struct RustcSpan {
    file_name: String,
    byte_start: usize,
    byte_end: usize,
    line_start: u32,
    line_end: u32,
    text: Vec<RustcExcerpt>,
    is_primary: bool,
    expansion: Option<Box<RustcExpansion>>,
    suggested_replacement: Option<String>,
    suggestion_applicability: Option<String>,
}

#[derive(Deserialize)]
struct RustcExcerpt {
    text: String,
    /// In characters, from 1.
    highlight_start: usize,
    highlight_end: usize,
}

#[derive(Deserialize)]
struct RustcExpansion {
    span: RustcSpan,
}

/// The diagnostics in rustc's output. Lints are off, so the only warnings are those that a recipe asks for.
pub fn read(output: &str) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for line in output.lines() {
        // A line that is not JSON comes from a crash of rustc, or from the system.
        if let Ok(message) = serde_json::from_str(line) {
            diagnostics.push(diagnostic(message));
        }
    }
    diagnostics
}

fn diagnostic(mut said: RustcMessage) -> Diagnostic {
    // `false` sorts before `true`, so the primary span comes first.
    said.spans.sort_by_key(|span| !span.is_primary);
    Diagnostic {
        code: said.code.map(|code| code.code).unwrap_or_default(),
        message: said.message,
        rendered: said.rendered,
        places: said.spans.iter().map(place).collect(),
        touches_glue: false,
        suggestions: said.children.iter().flat_map(suggestions).collect(),
    }
}

/// A note lists the parts of all its suggestions in a row. A place that comes again starts the next one.
fn suggestions(note: &RustcNote) -> Vec<Suggestion> {
    let mut suggestions: Vec<Suggestion> = Vec::new();
    for span in &note.spans {
        let Some(text) = span.suggested_replacement.clone() else { continue };
        let part = Replacement { file: file_of(span), bytes: span.byte_start..span.byte_end, text };
        let has_placeholder = span.suggestion_applicability.as_deref() == Some("HasPlaceholders");
        match suggestions.last_mut() {
            Some(last) if last.parts.iter().all(|other| other.bytes != part.bytes) => last.parts.push(part),
            _ => suggestions.push(Suggestion { parts: vec![part], has_placeholder }),
        }
    }
    suggestions
}

fn file_of(span: &RustcSpan) -> String {
    span.file_name.replace('\\', "/").trim_start_matches("./").to_owned()
}

/// Inside a macro, the place where it is called.
fn place(mut span: &RustcSpan) -> Place {
    while let Some(expansion) = &span.expansion {
        span = &expansion.span;
    }
    Place {
        file: file_of(span),
        bytes: span.byte_start..span.byte_end,
        line: span.line_start,
        last_line: span.line_end,
        text: span.text.first().map(highlighted).unwrap_or_default(),
    }
}

fn highlighted(line: &RustcExcerpt) -> String {
    let start = line.highlight_start.saturating_sub(1);
    let end = line.highlight_end.saturating_sub(1);
    line.text.chars().take(end).skip(start).collect()
}

pub fn rendered(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.rendered.as_str()).collect()
}

/// Whether some error lies in the source, and not in the linker or the machine.
pub fn any_placed(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| !diagnostic.places.is_empty())
}
