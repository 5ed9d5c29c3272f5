//! What rustc says, read from its JSON. Decisions are taken on codes and places, never on its words.

use std::ops::Range;

use serde::{Deserialize, Serialize};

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
}

impl Diagnostic {
    /// Whether it lies in the module that calls a plain submission.
    pub fn is_in_calls(&self) -> bool {
        self.places.first().is_some_and(|place| place.file.ends_with(&format!("{}.rs", super::api::CALLS)))
    }

    /// A missing macro has no code either, and is treated alike.
    pub fn is_syntax(&self) -> bool {
        self.code.is_empty()
            || ["E0758", "E0762", "E0763", "E0765", "E0766", "E0748"].contains(&self.code.as_str())
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub bytes: Range<usize>,
    pub line: u32,
    /// What stands there, as far as the end of the line.
    pub text: String,
}

#[derive(Deserialize)]
struct Line {
    message: String,
    code: Option<Code>,
    spans: Vec<Span>,
    rendered: String,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Span {
    file_name: String,
    byte_start: usize,
    byte_end: usize,
    line_start: u32,
    text: Vec<Excerpt>,
    is_primary: bool,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Excerpt {
    text: String,
    /// In characters, from 1.
    highlight_start: usize,
    highlight_end: usize,
}

#[derive(Deserialize)]
struct Expansion {
    span: Span,
}

/// The diagnostics in rustc's output. Lints are off, so there is no warning.
pub fn read(output: &str) -> Vec<Diagnostic> {
    let diagnostic = |Line { message, code, mut spans, rendered }: Line| {
        spans.sort_by_key(|span| !span.is_primary);
        let code = code.map(|code| code.code).unwrap_or_default();
        Diagnostic { code, message, rendered, places: spans.iter().map(place).collect(), touches_glue: false }
    };
    output.lines().filter_map(|line| serde_json::from_str(line).ok()).map(diagnostic).collect()
}

/// Inside a macro, the place where it is called.
fn place(mut span: &Span) -> Place {
    while let Some(expansion) = &span.expansion {
        span = &expansion.span;
    }
    let file = span.file_name.replace('\\', "/").trim_start_matches("./").to_owned();
    let marked = |line: &Excerpt| {
        line.text
            .chars()
            .take(line.highlight_end.saturating_sub(1))
            .skip(line.highlight_start.saturating_sub(1))
            .collect()
    };
    Place {
        file,
        bytes: span.byte_start..span.byte_end,
        line: span.line_start,
        text: span.text.first().map(marked).unwrap_or_default(),
    }
}

pub fn rendered(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.rendered.as_str()).collect()
}

/// Whether some error lies in the source, and not in the linker or the machine.
pub fn any_placed(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| !diagnostic.places.is_empty())
}
