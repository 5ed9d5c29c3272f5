//! A text file of the course, which can point at its own faults.

use std::ops::Range;
use std::path::Path;

use serde::de::DeserializeOwned;
use toml::Spanned;

use super::encoding;
use crate::error::{Error, Result};
use crate::files;
use crate::term::SyntaxError;

const FIRST_LINE: usize = 1;

pub struct Document {
    /// The path as the user would type it.
    pub path: String,
    pub text: String,
}

impl Document {
    pub fn read(path: &Path) -> Result<Document> {
        let bytes = files::read(path)?;
        let shown = path.display().to_string();
        encoding::note_if_assumed(&shown, &bytes);
        Ok(Document { path: shown, text: files::decode_leniently(&bytes) })
    }

    pub fn toml<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|bad| self.error(bad.span().unwrap_or(0..0), bad.message()))
    }

    /// Applies `read` to one of the file's strings, and shows any fault where it stands in the file.
    pub(super) fn read_string<T>(
        &self,
        string: &Spanned<String>,
        read: impl FnOnce(&str) -> Result<T, SyntaxError>,
    ) -> Result<T> {
        read(string.get_ref()).map_err(|bad| self.error_in(string, bad.span, &bad.message))
    }

    pub fn error(&self, span: Range<usize>, message: impl AsRef<str>) -> Error {
        Error::marked(&self.path, FIRST_LINE, &self.text, span, message.as_ref())
    }

    /// Marks `part` of a string. Escapes would shift that part, so a string that has any is marked whole.
    pub fn error_in(&self, string: &Spanned<String>, part: Range<usize>, message: &str) -> Error {
        let span = string.span();
        let with_quotes = &self.text[span.clone()];
        let Some(opening_quotes) = with_quotes.find(string.get_ref()) else {
            return self.error(span, message);
        };
        let start = span.start + opening_quotes;
        self.error(start + part.start..start + part.end, message)
    }

    /// `path:line`
    pub fn place(&self, offset: usize) -> String {
        let line = FIRST_LINE + self.text[..offset].matches('\n').count();
        format!("{}:{line}", self.path)
    }
}
