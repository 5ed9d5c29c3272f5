//! Makes a class: half correct, half with one of the sheet's known mistakes, no two alike.

use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::measure::write;

pub const SOLUTION: &str = include_str!("../../reference/expressions/solution.rs");
const MISTAKES: &str = include_str!("../../reference/expressions/mistakes.toml");

/// A class steps through the mistakes by this prime, so that a small one has some from every question.
const STRIDE: usize = 101;

/// An edit that keeps a submission from compiling.
struct Slip {
    find: &'static str,
    replace: &'static str,
}

/// This one applies to every submission.
const BAD_IMPORT: Slip =
    Slip { find: "pub struct Solution;", replace: "pub struct Solution; use nothing::there;" };

const SLIPS: [Slip; 5] = [
    Slip { find: "Ok(Vint(*n))", replace: "Ok(Vint(n))" },
    Slip { find: "Ok(Vint(*n))", replace: "Ok(Vint(*n)" },
    Slip { find: "Cste(n) =>", replace: "Const(n) =>" },
    BAD_IMPORT,
    Slip { find: "fn list_var_libres(", replace: "pub fn list_var_libres(" },
];

/// Writes `size` submissions in `folder`. Each `round` goes on through the list of mistakes.
pub fn class(folder: &Path, size: usize, round: usize) -> Vec<PathBuf> {
    let file: Table = MISTAKES.parse().expect("the sheet is valid");
    let right = edited_solutions(&file["variant"]);
    let wrong = edited_solutions(&file["mistake"]);
    let mut paths = Vec::new();
    for number in 0..size {
        let is_right = number.is_multiple_of(2);
        let pool = if is_right { &right } else { &wrong };
        let label = if is_right { "right" } else { "wrong" };
        let turn_in_pool = (round * 100 + number) / 2;
        let source = &pool[turn_in_pool * STRIDE % pool.len()];
        let path = folder.join(format!("{label}-{number:05}.rs"));
        write(&path, made_unique(source, round, number));
        paths.push(path);
    }
    paths
}

/// The same, each with one slip.
pub fn with_slips(folder: &Path, size: usize, round: usize) {
    for (number, path) in class(folder, size, round).iter().enumerate() {
        let source = fs::read_to_string(path).expect("it was just written");
        let in_turn = &SLIPS[number % SLIPS.len()];
        let slip = if source.contains(in_turn.find) { in_turn } else { &BAD_IMPORT };
        write(path, source.replacen(slip.find, slip.replace, 1));
    }
}

/// Changes a name and a message, so that neither the source nor the program is in the cache.
fn made_unique(source: &str, round: usize, number: usize) -> String {
    let renamed = source.replace("unless_overflow", &format!("checked_{round}_{number}"));
    renamed.replace("expected {kind}", &format!("error {round}.{number}: expected {{kind}}"))
}

/// The solution as each of `entries` edits it, without the optional question.
fn edited_solutions(entries: &Value) -> Vec<String> {
    let unedited = without_parser(SOLUTION).expect("the solution has a parser");
    let mut sources = Vec::new();
    for entry in entries.as_array().expect("a list") {
        let mut source = SOLUTION.to_owned();
        for edit in entry["edit"].as_array().expect("a list") {
            apply(edit, &mut source);
        }
        // An edit of the optional question goes away with it.
        if let Some(source) = without_parser(&source)
            && source != unedited
        {
            sources.push(source);
        }
    }
    sources
}

/// Replaces the text that `edit` finds, however that text is spaced.
fn apply(edit: &Value, source: &mut String) {
    let find = without_spaces(edit["find"].as_str().expect("a string"));
    let replace = edit["replace"].as_str().expect("a string");
    // Where each byte that is not a space lies in the source.
    let mut offsets = Vec::new();
    for (offset, byte) in source.bytes().enumerate() {
        if !byte.is_ascii_whitespace() {
            offsets.push(offset);
        }
    }
    let first = without_spaces(source).find(&find).expect("the edit applies");
    let last = first + find.len() - 1;
    source.replace_range(offsets[first]..=offsets[last], replace);
}

fn without_spaces(text: &str) -> String {
    text.split_ascii_whitespace().collect()
}

/// Few students do the optional question, and it would make rustc's share look larger.
fn without_parser(source: &str) -> Option<String> {
    let (other_methods, rest) = source.split_once("    fn analyser")?;
    let (_parser, after_impl) = rest.split_once("\n}\n")?;
    let (helpers, _helpers_of_parser) = after_impl.split_once("/// Question 9")?;
    Some(format!("{other_methods}}}\n{helpers}"))
}
