//! Names the outside crates that a submission uses.
//!
//! rustc says the same of a missing crate as of a forgotten `mod`. So a name is blamed only when
//! the submission shows it to be a crate, and rustc then fails to find it.

use std::collections::BTreeSet;

use super::contents::Contents;
use super::modules::Crate;
use super::{Stop, names};
use crate::report::intake::{Cause, Note};
use crate::report::{Problem, Report};

/// Crates that are known as such without a `Cargo.toml`.
const COMMON: &str = "anyhow chumsky either fxhash hashbrown im im_rc indexmap itertools lalrpop_util lazy_static \
    libc log logos nom num num_bigint num_traits once_cell peg pest rand rayon regex rpds rustc_hash serde \
    serde_json smallvec stacker thiserror tokio winnow";

/// The outside crates that `code` seems to use. [`confirm_crates`] has the last word.
pub(super) fn suspects(code: &Crate, contents: &mut Contents, sheet: &str) -> Result<Option<Note>, Stop> {
    let declared = dependencies(&code.root, contents)?;
    let is_known = |name: &str| declared.contains(name) || COMMON.split(' ').any(|common| common == name);
    let mut own: BTreeSet<String> =
        contents.paths().filter(|path| names::is_rust(path)).map(|path| module(path)).collect();
    own.extend(["std", "core", "alloc", "self", sheet].map(str::to_owned));
    let (tokens, mut used) = (code.tokens(), BTreeSet::new());
    for start in 0..tokens.len() {
        match tokens[start..] {
            ["mod", name, ..] => _ = own.insert(name.to_owned()),
            ["extern", "crate", name, ..] => _ = used.insert(name.to_owned()),
            [name, ":", ":", ..] | ["use", name, ..] if is_known(name) => _ = used.insert(name.to_owned()),
            _ => {}
        }
    }
    let crates: Vec<String> = used.difference(&own).cloned().collect();
    Ok((!crates.is_empty()).then_some(Note::OutsideCrates { crates }))
}

/// The name of the module that a file would be.
fn module(path: &str) -> String {
    names::first_stem(path.strip_suffix("/mod.rs").unwrap_or(path))
}

/// The dependencies in the `Cargo.toml` that goes with `root`.
fn dependencies(root: &str, contents: &mut Contents) -> Result<BTreeSet<String>, Stop> {
    let folder = names::split(root).0;
    let path = format!("{}Cargo.toml", folder.strip_suffix("src/").unwrap_or(folder));
    let text = if contents.has(&path) { contents.text(&path)? } else { None };
    let manifest: toml::Table = text.and_then(|text| text.text.parse().ok()).unwrap_or_default();
    let table = manifest.get("dependencies").and_then(toml::Value::as_table);
    Ok(table.into_iter().flatten().map(|(name, _)| name.replace('-', "_")).collect())
}

/// Keeps the suspected crates that rustc missed, and makes them the cause if nothing was built.
pub fn confirm_crates(mut report: Report) -> Report {
    let suspicion = report.notes.pop_if(|note| matches!(note, Note::OutsideCrates { .. }));
    let Some(Note::OutsideCrates { mut crates }) = suspicion else { return report };
    let Some(Problem::DoesNotCompile { errors } | Problem::PartlyBuilt { errors }) = &report.problem else {
        return report;
    };
    let phrases = ["crate", "crate for", "unresolved import"];
    crates.retain(|name| phrases.iter().any(|phrase| errors.contains(&format!("{phrase} `{name}`"))));
    match report.problem {
        _ if crates.is_empty() => {}
        Some(Problem::PartlyBuilt { .. }) => report.notes.push(Note::OutsideCrates { crates }),
        _ => report.problem = Some(Problem::Intake(Cause::OutsideCrates { crates })),
    }
    report
}
