//! Feedback names rules, so a student must find each name in the statement.

use crate::sheet::{Material, Sheet};

/// A remark if the sheet has the statement `file`, and some rules are not named in it.
pub fn remark(sheet: &Sheet, material: &Material, file: &str) -> Option<String> {
    let path = material.public(file);
    let statement = material.document(&path).ok()?;
    let mut unnamed = Vec::new();
    for rule in sheet.rules.keys() {
        if !has_whole_word(&statement.text, rule) {
            unnamed.push(format!("`{rule}`"));
        }
    }
    if unnamed.is_empty() {
        return None;
    }
    Some(format!("feedback may name rules that {path} never names: {}", unnamed.join(", ")))
}

/// `R12` does not name the rule `R1`, and `F-let` does not name the rule `let`.
fn has_whole_word(text: &str, word: &str) -> bool {
    for (start, _) in text.match_indices(word) {
        let before = &text[..start];
        let after = &text[start + word.len()..];
        if !before.ends_with(is_part_of_a_name) && !after.starts_with(is_part_of_a_name) {
            return true;
        }
    }
    false
}

fn is_part_of_a_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '-' || letter == '_'
}
