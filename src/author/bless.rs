//! Fills in each missing `expect` with the reference's answer, changing nothing else in the file.

use std::collections::BTreeMap;
use std::path::Path;

use similar::TextDiff;

use crate::course::CourseGrader;
use crate::error::Result;
use crate::files;
use crate::sheet::Blank;
use crate::sheet::Material;

/// Rewrites the files, and gives a diff of what changed. Nothing is written if an answer is missing.
pub fn bless(grader: &CourseGrader, material: &Material) -> Result<String> {
    let mut by_file: BTreeMap<&str, Vec<&Blank>> = BTreeMap::new();
    for blank in &grader.sheet.blanks {
        by_file.entry(&blank.file).or_default().push(blank);
    }
    let (mut reference, mut rewritten) = (grader.reference.session(), Vec::new());
    for (file, blanks) in by_file {
        let document = material.document(file)?;
        let mut text = document.text.clone();
        for blank in blanks.iter().rev() {
            let answer = grader.sheet.compare.canonical(&blank.call, &reference.answer(&blank.call)?);
            let answer = grader.sheet.written_answer(&blank.call, &answer);
            insert(&mut text, blank.after, &answer);
        }
        rewritten.push((document, text, &material.files[file]));
    }
    let mut diff = String::new();
    for (document, text, original) in rewritten {
        files::replace(Path::new(&document.path), &like(original, &text))?;
        diff += &TextDiff::from_lines(&document.text, &text)
            .unified_diff()
            .header(&document.path, &document.path)
            .to_string();
    }
    Ok(diff)
}

/// `after` is the end of the call's string.
fn insert(text: &mut String, after: usize, answer: &str) {
    let value =
        if answer.contains('\'') { toml::Value::from(answer).to_string() } else { format!("'{answer}'") };
    let next = text[after..].lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    if next.is_some_and(|line| line.starts_with([',', '}'])) {
        return text.insert_str(after, &format!(", expect = {value}"));
    }
    let key_line =
        text[..after].lines().rfind(|line| line.trim_start().starts_with("call")).unwrap_or_default();
    let indent = key_line[..key_line.len() - key_line.trim_start().len()].to_owned();
    let line_end = text[after..].find('\n').map_or(text.len(), |end| after + end);
    text.insert_str(line_end, &format!("\n{indent}expect = {value}"));
}

/// `text` with the encoding, the byte-order mark and the line ends of `original`.
fn like(original: &[u8], text: &str) -> Vec<u8> {
    let text = if original.contains(&b'\r') { text.replace('\n', "\r\n") } else { text.to_owned() };
    let marked = matches!(original, [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let text = if marked { format!("\u{FEFF}{text}") } else { text };
    match original {
        [0xFF, 0xFE, ..] | [_, 0, ..] => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] | [0, ..] => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into(),
    }
}
