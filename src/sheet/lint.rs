//! A case that reads the student's code and does not run it: one of a group's `lints`, or its `forbid`.

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::document::Document;
use crate::error::{Result, suggest};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Lint {
    Clippy,
    Rustfmt,
    Forbid(Vec<Forbidden>),
}

/// One entry of a `forbid`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Forbidden {
    /// [`UNSAFE`], [`LOOPS`], or the path of a function, a type or a macro.
    pub name: String,
    /// `file:line`
    pub place: String,
}

pub const UNSAFE: &str = "unsafe";
pub const LOOPS: &str = "loops";

impl Lint {
    /// The name of its case.
    pub fn name(&self) -> &'static str {
        match self {
            Lint::Clippy => "clippy",
            Lint::Rustfmt => "rustfmt",
            Lint::Forbid(_) => "forbid",
        }
    }

    /// One entry of a group's `lints`.
    pub(super) fn read(name: &Spanned<String>, document: &Document) -> Result<Lint> {
        let known = [Lint::Clippy, Lint::Rustfmt];
        if let Some(lint) = known.iter().find(|lint| lint.name() == name.get_ref()) {
            return Ok(lint.clone());
        }
        let hint = suggest(name.get_ref(), known.iter().map(Lint::name));
        Err(document.error(name.span(), format!("unknown lint `{}`; {hint}", name.get_ref())))
    }
}

impl Forbidden {
    /// Only its form is checked here. Whether a path leads somewhere takes the compiler to say.
    pub(super) fn read(entry: &Spanned<String>, document: &Document) -> Result<Forbidden> {
        let written = entry.get_ref();
        let name = written.trim_start_matches("::").trim_end_matches('!');
        if !name.split("::").all(is_a_name) {
            let message = format!(
                "`{written}` is not `{UNSAFE}`, `{LOOPS}` or a path such as `std::vec::Vec::push`. \
                 A path has no `<…>` and no `(…)`"
            );
            return Err(document.error(entry.span(), message));
        }
        Ok(Forbidden { name: name.to_owned(), place: document.place(entry.span().start) })
    }

    pub fn is_path(&self) -> bool {
        self.name != UNSAFE && self.name != LOOPS
    }
}

fn is_a_name(text: &str) -> bool {
    let starts_well = text.starts_with(|first: char| first.is_alphabetic() || first == '_');
    starts_well && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}
