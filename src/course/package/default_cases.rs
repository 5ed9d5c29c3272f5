//! The case files of a sheet that has none: every test that the starter fails is worth the same, out of 20.

use std::collections::BTreeMap;

use super::suite::FoundTest;
use crate::files::Files;
use crate::package::sites::sites;
use crate::sheet::tests_named::matches;
use crate::sheet::{Origin, Points, slug};

const TOTAL_HUNDREDTHS: usize = 2000;

/// The text of each file, by its name in `cases/`. There is a question for each file of `tests/` and each module.
pub fn default_cases(found: &[FoundTest], starter: &Files) -> BTreeMap<String, String> {
    let mut by_question: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for test in found.iter().filter(|test| !test.passes_on_the_starter) {
        by_question.entry(question(test, starter)).or_default().push(&test.name);
    }
    let all: usize = by_question.values().map(Vec::len).sum();
    let mut files = BTreeMap::new();
    let mut before = 0;
    for (id, names) in by_question {
        // The running total is what is rounded, and not each question. So the whole is exactly 20.
        let after = before + names.len();
        let hundredths = rounded_share(after, all) - rounded_share(before, all);
        let points = Points { hundredths: hundredths as u64 };
        before = after;
        let filters = list(&filters(&names, found));
        let group =
            format!("[[group]]\nname = \"tests\"\npoints = {points}\npartial = true\ntests = {filters}\n");
        files.insert(format!("{id}.toml"), format!("question = \"{id}\"\n\n{group}"));
    }
    files
}

/// What some of `all` the tests are worth, to the nearest hundredth.
fn rounded_share(tests: usize, all: usize) -> usize {
    (TOTAL_HUNDREDTHS * tests + all / 2) / all
}

/// `api` for a test in `tests/api.rs`, `area` for `area::tests::three`, and `tests` for one of the crate's root.
fn question(found: &FoundTest, starter: &Files) -> String {
    let mut path: Vec<&str> = found.name.split("::").collect();
    path.pop();
    if !found.test.root.starts_with("src/") && found.name != found.test.name_in_crate {
        path.truncate(1);
    } else if found.case().origin == Origin::Hidden {
        path.truncate(depth_in_the_starter(found, &path, starter));
    } else if let Some(first_of_tests) = path.iter().position(|module| matches!(*module, "test" | "tests")) {
        path.truncate(first_of_tests);
    }
    let id = slug(&path.join("_"));
    if id.is_empty() { "tests".to_owned() } else { id }
}

/// How many of the modules in `path` are the student's own. The name of any other is hidden with its tests.
fn depth_in_the_starter(found: &FoundTest, path: &[&str], starter: &Files) -> usize {
    let mut depth = 0;
    for site in sites(starter, &found.test.root) {
        let module: Vec<&str> = site.module.iter().map(String::as_str).collect();
        if !site.is_for_tests && path.starts_with(&module) {
            depth = depth.max(module.len());
        }
    }
    depth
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
