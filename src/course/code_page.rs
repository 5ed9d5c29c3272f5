//! Guesses the code page of a text that is not UTF-8.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// The name of the code page that `bytes` seem to be in, unless that is Windows-1252.
pub fn other_code_page(bytes: &[u8]) -> Option<&'static str> {
    if is_mostly_utf8(bytes) {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let is_whole_text = true;
    detector.feed(bytes, is_whole_text);
    let guess = detector.guess(None, Utf8Detection::Deny);
    if guess == encoding_rs::WINDOWS_1252 { None } else { Some(guess.name()) }
}

/// A few stray bytes among UTF-8 are in no code page, and would mislead the detector.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut characters = 0;
    let mut stray_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray_bytes += chunk.invalid().len();
    }
    characters > stray_bytes
}
