//! The text of a source file, however it was saved.

use crate::files;

/// How a PDF, an RTF and a Word document start.
const DOCUMENT_STARTS: [&str; 3] = ["%PDF-", "{\\rtf", "PK\x03\x04"];

pub struct Text {
    /// With `\n` for every line end, and no byte-order mark.
    pub text: String,
    /// Whether the file was not Unicode, so that its code page is a guess.
    pub guessed: bool,
}

/// The text in `bytes`. Gives `None` for what is not plain text, such as a document renamed to `lib.rs`.
pub fn decode(bytes: &[u8]) -> Option<Text> {
    let decoded = match files::decode(bytes) {
        Ok(text) => Text { text, guessed: false },
        Err(_) if bytes.contains(&0) => return None,
        Err(_) => Text { text: files::decode_leniently(bytes), guessed: true },
    };
    let is_document = DOCUMENT_STARTS.iter().any(|start| decoded.text.starts_with(start));
    if is_document { None } else { Some(decoded) }
}
