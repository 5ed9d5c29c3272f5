//! Which names a submission shows to be outside crates.

use std::collections::BTreeSet;

use super::contents::Contents;
use super::names;
use super::unread::Unread;
use crate::rust::source::beside;

/// Crates that are known as such without a `Cargo.toml`.
const COMMON: &str = "anyhow chumsky either fxhash hashbrown im im_rc indexmap itertools lalrpop_util lazy_static \
    libc log logos nom num num_bigint num_traits once_cell peg pest rand rayon regex rpds rustc_hash serde \
    serde_json smallvec stacker thiserror tokio winnow";

pub fn common() -> BTreeSet<String> {
    COMMON.split(' ').map(str::to_owned).collect()
}

/// The common crates and those of the `Cargo.toml` that goes with `root`, unless a file has the name.
pub fn known(root: &str, contents: &mut Contents) -> Result<BTreeSet<String>, Unread> {
    let mut crates = dependencies(root, contents)?;
    crates.extend(common());
    for path in contents.paths().filter(|path| names::is_rust(path)) {
        // `log/mod.rs` is the module `log`.
        let module = path.strip_suffix("/mod.rs").unwrap_or(path);
        crates.remove(&names::first_stem(module));
    }
    Ok(crates)
}

/// A manifest that is missing or malformed names none.
fn dependencies(root: &str, contents: &mut Contents) -> Result<BTreeSet<String>, Unread> {
    let folder = beside(root, "");
    let project = folder.strip_suffix("src/").unwrap_or(&folder);
    let path = format!("{project}Cargo.toml");
    if contents.has(&path)
        && let Some(text) = contents.text(&path)?
        && let Ok(manifest) = text.text.parse::<toml::Table>()
        && let Some(toml::Value::Table(declared)) = manifest.get("dependencies")
    {
        return Ok(declared.keys().map(|name| name.replace('-', "_")).collect());
    }
    Ok(BTreeSet::new())
}
