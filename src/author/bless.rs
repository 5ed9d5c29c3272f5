//! Fills in each missing `expect` or `stdout` with the reference's answer, changing nothing else in the file.

use std::collections::BTreeSet;
use std::path::Path;

use similar::TextDiff;

use super::toml_string::toml_string;
use crate::course::{CourseGrader, LiveSession};
use crate::error::{Error, Result};
use crate::files;
use crate::judge::ProcessJudge;
use crate::package::BuiltPackage;
use crate::reference::session::cause;
use crate::sheet::case::BlankQuestion;
use crate::sheet::document::Document;
use crate::sheet::{Invocation, Material, Origin, TestCopy};

const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// How each encoding writes that mark.
const UTF8_MARK: &[u8] = &[0xEF, 0xBB, 0xBF];
const LITTLE_ENDIAN_MARK: &[u8] = &[0xFF, 0xFE];
const BIG_ENDIAN_MARK: &[u8] = &[0xFE, 0xFF];

struct BlessedFile<'a> {
    /// The bytes on disk.
    original: &'a [u8],
    before: Document,
    after: String,
}

/// Rewrites the files, and gives a diff of what changed. Nothing is written if an answer is missing.
pub fn bless(grader: &CourseGrader, material: &Material) -> Result<String> {
    let paths: BTreeSet<&str> = grader.sheet.blanks.iter().map(|blank| blank.file.as_str()).collect();
    let mut reference = grader.reference.session();
    let mut blessed = Vec::new();
    for path in paths {
        let before = material.document(path)?;
        let after = filled_in(path, &before.text, grader, material, &mut reference)?;
        blessed.push(BlessedFile { original: &material.files[path], before, after });
    }
    let mut diffs = String::new();
    for BlessedFile { original, before, after } in blessed {
        files::replace(Path::new(&before.path), &encoded_like(original, &after))?;
        let diff = TextDiff::from_lines(&before.text, &after);
        diffs += &diff.unified_diff().header(&before.path, &before.path).to_string();
    }
    Ok(diffs)
}

/// The `text` of the file at `path`, with an `expect` in each of its cases.
fn filled_in(
    path: &str,
    text: &str,
    grader: &CourseGrader,
    material: &Material,
    reference: &mut LiveSession<'_>,
) -> Result<String> {
    let mut text = text.to_owned();
    let sheet = &grader.sheet;
    let blanks = sheet.blanks.iter().filter(|blank| blank.file == path);
    // Going backwards keeps the offsets of the other blanks right.
    for blank in blanks.rev() {
        match &blank.question {
            BlankQuestion::Call(call) => {
                let answer = sheet.compare.canonical(call, &reference.answer(call)?);
                let answer = sheet.written_answer(call, &answer);
                insert_key(&mut text, blank.after, "expect", &toml_string(&answer));
            }
            BlankQuestion::Run { invocation, origin, has_status } => {
                let place = material.document(path)?.place(blank.after);
                let ended = run_solution(grader, material, invocation, *origin);
                let (stdout, status) = ended.map_err(|error| Error::new(format!("{place}: {error}")))?;
                if status != 0 && !has_status {
                    insert_key(&mut text, blank.after, "status", &status.to_string());
                }
                insert_key(&mut text, blank.after, "stdout", &toml::Value::from(stdout).to_string());
            }
        }
    }
    Ok(text)
}

/// What the solution's program prints, and its exit code.
fn run_solution(
    grader: &CourseGrader,
    material: &Material,
    invocation: &Invocation,
    origin: Origin,
) -> Result<(String, i32)> {
    let budget = grader.sheet.process_budget;
    let source = grader.teacher.around(&material.solution()?);
    let mut package = BuiltPackage::new(&grader.compiler, &grader.teacher, source, grader.role, budget);
    package.compiles()?;
    let copy = if origin == Origin::Hidden { TestCopy::Hidden } else { TestCopy::Public };
    let executed = ProcessJudge::new(package, budget).invoke(invocation, copy, budget)?;
    let executed = match executed {
        Ok(executed) => executed,
        Err(errors) if errors.is_empty() => {
            return Err(Error::new("rustc runs out of time or memory on the solution"));
        }
        Err(errors) => return Err(Error::new(format!("the solution does not compile:\n{errors}"))),
    };
    match executed.ending {
        Ok(status) => Ok((executed.stdout, status)),
        Err(stop) => Err(Error::new(format!("the solution gives no output for this case: {}", cause(&stop)))),
    }
}

/// `end` is the offset at which the value of another key of the case ends.
fn insert_key(text: &mut String, end: usize, key: &str, value: &str) {
    let (before, after) = text.split_at(end);
    if continues_an_inline_table(after) {
        text.insert_str(end, &format!(", {key} = {value}"));
        return;
    }
    let line = format!("\n{}{key} = {value}", indent_of_last_key(before));
    let line_end = end + after.find('\n').unwrap_or(after.len());
    text.insert_str(line_end, &line);
}

/// In `{ name = "a", call = "f 1" }`, a value is followed by `,` or `}`.
fn continues_an_inline_table(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let next = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    next.is_some_and(|line| line.starts_with([',', '}']))
}

fn indent_of_last_key(text: &str) -> &str {
    let starts_a_key = |line: &&str| ["call", "name"].iter().any(|key| line.trim_start().starts_with(key));
    let line = text.lines().rfind(starts_a_key).unwrap_or_default();
    let width = line.len() - line.trim_start().len();
    &line[..width]
}

/// `text` with the encoding, the byte-order mark and the line ends of `original`.
fn encoded_like(original: &[u8], text: &str) -> Vec<u8> {
    let mut text = text.to_owned();
    if original.contains(&b'\r') {
        text = text.replace('\n', "\r\n");
    }
    let marks = [UTF8_MARK, LITTLE_ENDIAN_MARK, BIG_ENDIAN_MARK];
    if marks.iter().any(|mark| original.starts_with(mark)) {
        text.insert(0, BYTE_ORDER_MARK);
    }
    // Without a mark, UTF-16 is known by the zero byte of the file's first character.
    if original.starts_with(LITTLE_ENDIAN_MARK) || original.get(1) == Some(&0) {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if original.starts_with(BIG_ENDIAN_MARK) || original.first() == Some(&0) {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        text.into_bytes()
    }
}
