//! Imports run one way, between modules and between files, and one cut parts the student's half from the
//! instructor's.

#[path = "layers/modules.rs"]
mod modules;

use std::collections::{BTreeSet, VecDeque};
use std::fs;

use proc_macro2::{TokenStream, TokenTree};
use syn::{Item, Meta, Visibility};
use walkdir::WalkDir;

use modules::{CRATE_ROOTS, Imports, Modules, Sources};

const LAYERS: &str = "language console error files stack batch term runtime sheet draw cache run sandbox rust package \
    reference judge report grader course harness intake export author cli lib main";

const MOST_FEATURE_LINES: usize = 15;

fn sources() -> Sources {
    let mut sources = Sources::new();
    for entry in WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src")) {
        let entry = entry.unwrap();
        let file = entry.relative_path().to_str().unwrap().replace('\\', "/");
        if file.ends_with(".rs") {
            sources.insert(file, fs::read_to_string(entry.path()).unwrap());
        }
    }
    sources
}

/// The shortest circle through each file that is on one, as `a.rs -(path)-> b.rs -(path)-> a.rs`.
fn circles(imports: &Imports) -> Vec<String> {
    let mut seen = BTreeSet::new();
    let mut circles = Vec::new();
    for start in imports.keys() {
        let Some(circle) = shortest_circle(start, imports) else { continue };
        let members: BTreeSet<&String> = circle.iter().copied().collect();
        if seen.insert(members) {
            let mut text = start.clone();
            for step in circle.windows(2) {
                text += &format!(" -({})-> {}", imports[step[0]][step[1]], step[1]);
            }
            circles.push(text);
        }
    }
    circles
}

/// The files on the shortest way from `start` back to it, with `start` at both ends.
fn shortest_circle<'a>(start: &'a String, imports: &'a Imports) -> Option<Vec<&'a String>> {
    let mut reached = BTreeSet::new();
    let mut ways = VecDeque::from([vec![start]]);
    while let Some(way) = ways.pop_front() {
        for next in imports[way[way.len() - 1]].keys() {
            let mut longer = way.clone();
            longer.push(next);
            if next == start {
                return Some(longer);
            }
            if reached.insert(next) {
                ways.push_back(longer);
            }
        }
    }
    None
}

/// The rank in `LAYERS` of a file or of a top module.
fn layer(file: &str) -> Option<usize> {
    let top = file.split(['/', '.']).next()?;
    LAYERS.split(' ').position(|layer| layer == top)
}

/// The lines on which `feature = "…"` stands.
fn feature_lines(tokens: TokenStream) -> BTreeSet<usize> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut lines = BTreeSet::new();
    for index in 0..tokens.len() {
        match &tokens[index..] {
            [TokenTree::Group(group), ..] => lines.extend(feature_lines(group.stream())),
            [TokenTree::Ident(name), TokenTree::Punct(sign), TokenTree::Literal(_), ..]
                if name == "feature" && sign.as_char() == '=' =>
            {
                lines.insert(name.span().start().line);
            }
            _ => {}
        }
    }
    lines
}

/// The lines on which a feature switches a whole `mod`, or a re-export of `lib.rs`.
fn module_switch_lines(file: &str, text: &str) -> BTreeSet<usize> {
    let mut lines = BTreeSet::new();
    for item in syn::parse_file(text).unwrap().items {
        let attributes = match item {
            Item::Mod(module) if module.content.is_none() => module.attrs,
            Item::Use(import) if file == "lib.rs" && matches!(import.vis, Visibility::Public(_)) => {
                import.attrs
            }
            _ => continue,
        };
        for attribute in attributes {
            if let Meta::List(list) = attribute.meta
                && list.path.is_ident("cfg")
            {
                lines.extend(feature_lines(list.tokens));
            }
        }
    }
    lines
}

#[test]
fn a_module_imports_only_from_earlier_ones() {
    let modules = Modules::read(&sources(), &CRATE_ROOTS);
    let mut faults = BTreeSet::new();
    for (path, module) in &modules.by_path {
        let own = layer(&module.file).unwrap_or_else(|| panic!("{} is in no layer", module.file));
        for mention in module.mentions.iter().chain(&module.re_exports) {
            let defined_in = modules.defining_file(path, mention).and_then(|file| layer(file));
            let written_in = match mention.as_slice() {
                [first, top, ..] if first == "crate" => layer(top),
                _ => None,
            };
            if defined_in > Some(own) || written_in > Some(own) {
                faults.insert(format!("{} names {}", module.file, mention.join("::")));
            }
        }
    }
    assert!(faults.is_empty(), "these come from a later layer: {faults:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = circles(&Modules::read(&sources(), &CRATE_ROOTS).imports());
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_through_a_mod_rs_is_found_however_it_is_written() {
    let circles_with = |parent: &str, child: &str| {
        let sources = Sources::from([
            ("lib.rs".to_owned(), "mod sheet;".to_owned()),
            ("sheet/mod.rs".to_owned(), format!("mod cases; pub struct Sheet; {parent}")),
            ("sheet/cases.rs".to_owned(), format!("pub struct Case; {child}")),
        ]);
        circles(&Modules::read(&sources, &["lib.rs"]).imports())
    };
    assert_eq!(
        circles_with("fn first(_: cases::Case) {}", "use super::Sheet;"),
        ["sheet/cases.rs -(super::Sheet)-> sheet/mod.rs -(cases::Case)-> sheet/cases.rs"]
    );
    for (parent, child, count) in [
        ("use self::cases::Case as One;", "use crate::{sheet::{Sheet}};", 1),
        ("pub use cases::Case; fn first(_: Case) {}", "use super::*; fn of(_: Sheet) {}", 1),
        ("fn first() { vec![cases::Case]; }", "use crate::sheet; fn of(_: sheet::Sheet) {}", 1),
        ("pub use cases::Case;", "use super::Sheet;", 0),
        ("pub use cases::Case; fn first(_: Case) {}", "fn of(_: super::Case) { \"super::Sheet\"; }", 0),
    ] {
        assert_eq!(circles_with(parent, child).len(), count, "`{parent}` with `{child}`");
    }
}

#[test]
fn features_switch_only_a_few_whole_modules() {
    let mut places = Vec::new();
    for (file, text) in sources() {
        let allowed = module_switch_lines(&file, &text);
        for line in feature_lines(text.parse().unwrap()) {
            assert!(allowed.contains(&line), "{file}:{line} switches less than a whole `mod`");
            places.push(format!("{file}:{line}"));
        }
    }
    assert!(!places.is_empty(), "the instructor's half is behind a feature");
    assert!(places.len() <= MOST_FEATURE_LINES, "{places:#?}");
}
