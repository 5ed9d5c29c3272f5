//! The text of a source file, however it was saved.

use crate::files;

pub struct Text {
    /// With `\n` for every line end, and no byte-order mark.
    pub text: String,
    /// Whether it was not Unicode, so that its code page is a guess.
    pub guessed: bool,
}

/// `None` for what is not plain text, such as a document renamed to `lib.rs`.
pub fn decode(bytes: &[u8]) -> Option<Text> {
    let (text, guessed) = match files::decode(bytes) {
        Ok(text) => (text, false),
        Err(_) if bytes.contains(&0) => return None,
        Err(_) => (files::decode_leniently(bytes), true),
    };
    let is_document = ["%PDF-", "{\\rtf", "PK\x03\x04"].iter().any(|start| text.starts_with(start));
    (!is_document).then_some(Text { text, guessed })
}

impl Text {
    /// What was typed into the editor that wrote this HTML.
    pub fn without_html(self) -> Text {
        let mut pieces = self.text.split('<');
        let mut text = unescape(pieces.next().unwrap_or_default());
        for piece in pieces {
            let (tag, after) = piece.split_once('>').unwrap_or(("", piece));
            let tag = tag.split_whitespace().next().unwrap_or_default().trim_end_matches('/').to_lowercase();
            if matches!(tag.as_str(), "br" | "/p" | "/div" | "/pre" | "/li") {
                text.push('\n');
            }
            if !matches!(tag.as_str(), "title" | "h1" | "style" | "script") {
                text += &unescape(after);
            }
        }
        // Editors indent with no-break spaces, which rustc refuses.
        Text { text: text.replace('\u{A0}', " "), ..self }
    }
}

fn unescape(html: &str) -> String {
    let mut pieces = html.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, after)| Some((entity(name)?, after))) {
            Some((character, after)) => text.extend([character].into_iter().chain(after.chars())),
            None => text.extend(["&", piece]),
        }
    }
    text
}

fn entity(name: &str) -> Option<char> {
    Some(match name {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        "nbsp" => ' ',
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        })?,
    })
}
