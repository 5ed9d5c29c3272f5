//! The case files of a sheet that has none: every test that the starter fails is worth the same, out of 20.

use std::collections::BTreeMap;

use super::suite::FoundTest;
use crate::sheet::tests_named::matches;
use crate::sheet::{Points, slug};

const TOTAL_HUNDREDTHS: usize = 2000;

/// The text of each file, by its name in `cases/`. There is a question for each file of `tests/` and each module.
pub fn default_cases(found: &[FoundTest]) -> BTreeMap<String, String> {
    let mut by_question: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for test in found.iter().filter(|test| !test.passes_on_the_starter) {
        by_question.entry(question(test)).or_default().push(&test.name);
    }
    let all: usize = by_question.values().map(Vec::len).sum();
    let mut files = BTreeMap::new();
    let mut before = 0;
    for (id, names) in by_question {
        // Each question is rounded so that those up to it have their share. So the whole is exactly 20.
        let share_of = |tests: usize| (TOTAL_HUNDREDTHS * tests + all / 2) / all;
        let points = Points { hundredths: (share_of(before + names.len()) - share_of(before)) as u64 };
        before += names.len();
        let filters = list(&filters(&names, found));
        let group =
            format!("[[group]]\nname = \"tests\"\npoints = {points}\npartial = true\ntests = {filters}\n");
        files.insert(format!("{id}.toml"), format!("question = \"{id}\"\n\n{group}"));
    }
    files
}

/// `api` for a test in `tests/api.rs`, `area` for `area::tests::three`, and `tests` for one of the crate's root.
fn question(found: &FoundTest) -> String {
    let mut path: Vec<&str> = found.name.split("::").collect();
    path.pop();
    if !found.test.root.starts_with("src/") && found.name != found.test.name_in_crate {
        path.truncate(1);
    } else if let Some(first_of_tests) = path.iter().position(|module| matches!(*module, "test" | "tests")) {
        path.truncate(first_of_tests);
    }
    let id = slug(&path.join("_"));
    if id.is_empty() { "tests".to_owned() } else { id }
}

/// One filter with a `*`, if that matches these `names` and no other. Otherwise the names themselves.
fn filters(names: &[&str], found: &[FoundTest]) -> Vec<String> {
    let mut module = names[0];
    while let Some((outer, _)) = module.rsplit_once("::") {
        let filter = format!("{outer}::*");
        let matched = found.iter().map(|test| test.name.as_str()).filter(|name| matches(&filter, name));
        if matched.eq(names.iter().copied()) {
            return vec![filter];
        }
        module = outer;
    }
    names.iter().map(|name| name.to_string()).collect()
}

fn list(filters: &[String]) -> String {
    match filters {
        [only] => format!("[\"{only}\"]"),
        _ => {
            let lines: String = filters.iter().map(|filter| format!("    \"{filter}\",\n")).collect();
            format!("[\n{lines}]")
        }
    }
}
