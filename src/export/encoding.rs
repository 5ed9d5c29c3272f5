//! The text of a file that a spreadsheet or an editor saved in the code page of its country.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

use crate::files;

const WESTERN: &str = "windows-1252";
const MIXED: &str = "UTF-8, with stray bytes in windows-1252";
/// UTF-8 has more good characters than this for each stray byte. Chinese in GBK has some by chance.
const GOOD_FOR_EACH_STRAY: usize = 3;
/// Unicode has the accented Latin letters up to this one.
const LAST_LATIN_LETTER: char = '\u{24F}';

pub struct DecodedText {
    pub text: String,
    /// The encoding that was assumed. It is `None` for UTF-8 and UTF-16, which leave no doubt.
    assumed: Option<&'static str>,
}

impl DecodedText {
    /// Says which encoding was assumed for `file`, if one was.
    pub fn warning(&self, file: &str) -> Option<String> {
        let encoding = self.assumed?;
        Some(format!(
            "the encoding of {file} was assumed to be {encoding}: if its text looks wrong, save it as UTF-8"
        ))
    }
}

pub fn decode(bytes: &[u8]) -> DecodedText {
    if let Ok(text) = files::decode(bytes) {
        return DecodedText { text, assumed: None };
    }
    if is_mostly_utf8(bytes) {
        return DecodedText { text: files::decode_leniently(bytes), assumed: Some(MIXED) };
    }
    let encoding = guess(bytes);
    let (text, _has_errors) = encoding.decode_without_bom_handling(bytes);
    // A few accents are too little for the detector, which may take them for any code page.
    if !is_in_another_script(&text) {
        return DecodedText { text: files::decode_leniently(bytes), assumed: Some(WESTERN) };
    }
    DecodedText { text: files::decode_leniently(text.as_bytes()), assumed: Some(encoding.name()) }
}

/// The name of the code page that `bytes` seem to be in, unless that is Windows-1252.
pub fn other_code_page(bytes: &[u8]) -> Option<&'static str> {
    if is_mostly_utf8(bytes) {
        return None;
    }
    let encoding = guess(bytes);
    if encoding == WINDOWS_1252 { None } else { Some(encoding.name()) }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let is_whole_file = true;
    detector.feed(bytes, is_whole_file);
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether the text is UTF-8 with a few stray bytes, which would mislead the detector.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut good = 0;
    let mut bad = 0;
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good > GOOD_FOR_EACH_STRAY * bad
}

/// In Cyrillic or Chinese, most letters outside ASCII are in words that have no ASCII. In French, few are.
fn is_in_another_script(text: &str) -> bool {
    let mut in_own_words = 0;
    let mut among_ascii = 0;
    for word in text.split(|c: char| !c.is_alphabetic()) {
        let length = word.chars().count();
        let outside_ascii = word.chars().filter(|c| !c.is_ascii()).count();
        let is_accented_latin = word.chars().all(|c| c <= LAST_LATIN_LETTER);
        if outside_ascii == length && !is_accented_latin {
            in_own_words += outside_ascii;
        } else {
            among_ascii += outside_ascii;
        }
    }
    in_own_words > among_ascii
}
