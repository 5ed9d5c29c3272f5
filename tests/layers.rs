//! Imports run one way, between modules and between the files of each.

use std::collections::{BTreeMap, BTreeSet};

const LAYERS: &str = "language console error files batch term runtime sheet draw cache run rust reference judge report grader harness intake export author cli";

/// The paths and texts of the files in `src/`.
fn sources() -> Vec<(Vec<String>, String)> {
    let files =
        walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).into_iter().map(Result::unwrap);
    let read = |file: walkdir::DirEntry| {
        let path = file.relative_path().to_str().unwrap().strip_suffix(".rs")?.split('/').map(str::to_owned);
        Some((path.collect(), std::fs::read_to_string(file.path()).unwrap()))
    };
    files.filter_map(read).collect()
}

/// The first name of each path that follows `prefix`.
fn named<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let first =
        |path: &'a str| path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    text.split(prefix).skip(1).flat_map(move |path| match path.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').map(first).collect(),
        None => vec![first(path)],
    })
}

#[test]
fn a_module_imports_only_from_earlier_ones() {
    let layers = Vec::from_iter(LAYERS.split(' '));
    for (path, text) in sources().iter().filter(|(path, _)| path[0] != "lib" && path[0] != "main") {
        let rank = layers.iter().position(|layer| *layer == path[0]).expect("every module has a place");
        let later = named(text, "crate::").find(|name| layers[rank + 1..].contains(name));
        assert_eq!(later, None, "in {path:?}");
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut imports: BTreeMap<Vec<String>, BTreeSet<Vec<String>>> = BTreeMap::new();
    for (path, text) in sources().into_iter().filter(|(path, _)| path.last().unwrap() != "mod") {
        let sibling = |name: &str| [&path[..path.len() - 1], &[name.to_owned()]].concat();
        imports.insert(path.clone(), named(&text, "super::").map(sibling).collect());
    }
    while let Some(leaf) =
        imports.keys().find(|path| imports[*path].iter().all(|used| !imports.contains_key(used)))
    {
        imports.remove(&leaf.clone());
    }
    assert!(imports.is_empty(), "{:?}", imports.keys());
}
