//! Makes a class: half correct, half with one of the sheet's known mistakes, no two alike.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::{SOLUTION, write};

const MISTAKES: &str = include_str!("../../reference/expressions/mistakes.toml");

/// Writes `size` submissions in `folder`. Each `round` goes on through the list of mistakes.
pub fn class(folder: &Path, size: usize, round: usize) -> Vec<PathBuf> {
    let file: Table = MISTAKES.parse().expect("the sheet is valid");
    let [right, wrong] = ["variant", "mistake"].map(|kind| {
        let sources = file[kind].as_array().expect("a list").iter().map(edited);
        // An edit of the optional question goes away with it.
        let sources = sources.filter_map(|source| without_parser(&source));
        sources.filter(|source| Some(source) != without_parser(SOLUTION).as_ref()).collect::<Vec<_>>()
    });
    let submission = |number: usize| {
        let pool = if number.is_multiple_of(2) { &right } else { &wrong };
        // A prime stride, so that a small class has mistakes from every question.
        let source = &pool[(round * 100 + number) / 2 * 101 % pool.len()];
        let source = source
            .replace("unless_overflow", &format!("checked_{round}_{number}"))
            .replace("expected {kind}", &format!("error {round}.{number}: expected {{kind}}"));
        let path = folder.join(format!("{}-{number:05}.rs", ["right", "wrong"][number % 2]));
        write(&path, source);
        path
    };
    (0..size).map(submission).collect()
}

/// The same, each with one slip that keeps it from compiling.
pub fn with_slips(folder: &Path, size: usize, round: usize) {
    let slips = [
        ("Ok(Vint(*n))", "Ok(Vint(n))"),
        ("Ok(Vint(*n))", "Ok(Vint(*n)"),
        ("Cste(n) =>", "Const(n) =>"),
        ("pub struct Solution;", "pub struct Solution; use nothing::there;"),
        ("fn list_var_libres(", "pub fn list_var_libres("),
    ];
    for (path, (find, replace)) in class(folder, size, round).iter().zip(slips.iter().cycle()) {
        let source = std::fs::read_to_string(path).expect("it was just written");
        let (find, replace) = if source.contains(find) { (*find, *replace) } else { slips[3] };
        write(path, source.replacen(find, replace, 1));
    }
}

fn edited(entry: &Value) -> String {
    let apply = |mut text: String, edit: &Value| {
        let [find, replace] = ["find", "replace"].map(|key| edit[key].as_str().expect("a string"));
        let (offsets, squeezed): (Vec<usize>, Vec<u8>) =
            text.bytes().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace()).unzip();
        let find: String = find.split_ascii_whitespace().collect();
        let start = String::from_utf8_lossy(&squeezed).find(&find).expect("the edit applies");
        text.replace_range(offsets[start]..=offsets[start + find.len() - 1], replace);
        text
    };
    entry["edit"].as_array().expect("a list").iter().fold(SOLUTION.to_owned(), apply)
}

/// Few students do the optional question, and it would make rustc's share look larger.
fn without_parser(source: &str) -> Option<String> {
    let (start, rest) = source.split_once("    fn analyser")?;
    let helpers = rest.split_once("\n}\n")?.1.split_once("/// Question 9")?.0;
    Some(format!("{start}}}\n{helpers}"))
}
