//! A text file of the course, which can point at its own faults.

use std::ops::Range;

use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::error::{Error, Result};

pub struct Document {
    /// As the user would type it.
    pub path: String,
    pub text: String,
}

impl Document {
    pub fn read(path: &std::path::Path) -> Result<Document> {
        let text = crate::files::decode_leniently(&crate::files::read(path)?);
        Ok(Document { path: path.display().to_string(), text })
    }
    pub fn toml<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|bad| self.error(bad.span().unwrap_or(0..0), bad.message()))
    }

    pub fn error(&self, span: Range<usize>, message: impl AsRef<str>) -> Error {
        Error::marked(&self.path, 1, &self.text, span, message.as_ref())
    }

    /// Marks `part` of a string, or all of it where escapes have moved things.
    pub fn error_in(&self, string: &Spanned<String>, part: Range<usize>, message: &str) -> Error {
        let span = string.span();
        match self.text[span.clone()].find(string.get_ref()) {
            Some(quotes) => {
                self.error(span.start + quotes + part.start..span.start + quotes + part.end, message)
            }
            None => self.error(span, message),
        }
    }

    /// `path:line`
    pub fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.path, 1 + self.text[..offset].matches('\n').count())
    }
}
