//! What clippy says, read from its JSON.

use std::ops::Range;

use serde::Deserialize;

use super::source::without_detours;

/// A warning or an error.
#[derive(Deserialize)]
pub struct Warning {
    pub message: String,
    /// As clippy would print it.
    pub rendered: String,
    level: String,
    code: Option<LintCode>,
    spans: Vec<WarningSpan>,
    children: Vec<WarningNote>,
}

#[derive(Deserialize)]
struct WarningNote {
    message: String,
}

#[derive(Deserialize)]
struct LintCode {
    code: String,
}

#[derive(Deserialize)]
pub struct WarningSpan {
    file_name: String,
    byte_start: usize,
    byte_end: usize,
    pub line_start: u32,
    is_primary: bool,
    expansion: Option<Box<MacroCall>>,
}

/// The macro that wrote some code. rustc also describes a derive, a `for` or a `?` in this way.
#[derive(Deserialize)]
struct MacroCall {
    span: WarningSpan,
    def_site_span: Option<WarningSpan>,
}

impl Warning {
    /// A line that is not JSON comes from a crash of clippy, or from the system.
    pub fn read_all(output: &str) -> Vec<Warning> {
        output.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
    }

    /// Such as `clippy::needless_return`, `unused_variables` or `E0308`. It may be empty.
    pub fn name(&self) -> &str {
        self.code.as_ref().map_or("", |code| &code.code)
    }

    pub fn is_error(&self) -> bool {
        self.level == "error"
    }

    pub fn has_note(&self, text: &str) -> bool {
        self.children.iter().any(|note| note.message == text)
    }

    pub fn main_span(&self) -> Option<&WarningSpan> {
        self.spans.iter().find(|span| span.is_primary)
    }
}

impl WarningSpan {
    /// With no `.` and no `..`, which a `#[path]` or an `include!` may have.
    pub fn file(&self) -> String {
        without_detours(&self.file_name)
    }

    pub fn bytes(&self) -> Range<usize> {
        self.byte_start..self.byte_end
    }

    /// The call of the macro that wrote this code, if one did.
    pub fn macro_call(&self) -> Option<&WarningSpan> {
        self.expansion.as_ref().map(|call| &call.span)
    }

    /// Where that macro is defined. What the compiler writes by itself has an empty place.
    pub fn macro_definition(&self) -> Option<&WarningSpan> {
        let definition = self.expansion.as_ref()?.def_site_span.as_ref()?;
        if definition.bytes().is_empty() { None } else { Some(definition) }
    }
}
