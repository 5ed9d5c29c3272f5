//! Which names a submission shows to be outside crates.

use std::collections::BTreeSet;

use super::contents::Contents;
use super::{Unread, names};

/// Crates that are known as such without a `Cargo.toml`.
const COMMON: &str = "anyhow chumsky either fxhash hashbrown im im_rc indexmap itertools lalrpop_util lazy_static \
    libc log logos nom num num_bigint num_traits once_cell peg pest rand rayon regex rpds rustc_hash serde \
    serde_json smallvec stacker thiserror tokio winnow";

/// The common crates and those of the `Cargo.toml` that goes with `root`, unless a file has the name.
pub fn known(root: &str, contents: &mut Contents) -> Result<BTreeSet<String>, Unread> {
    let folder = names::split(root).0;
    let path = format!("{}Cargo.toml", folder.strip_suffix("src/").unwrap_or(folder));
    let text = if contents.has(&path) { contents.text(&path)? } else { None };
    let manifest: toml::Table = text.and_then(|text| text.text.parse().ok()).unwrap_or_default();
    let declared = manifest.get("dependencies").and_then(toml::Value::as_table).into_iter().flatten();
    let mut crates: BTreeSet<String> = declared.map(|(name, _)| name.replace('-', "_")).collect();
    crates.extend(COMMON.split(' ').map(str::to_owned));
    for path in contents.paths().filter(|path| names::is_rust(path)) {
        crates.remove(&names::first_stem(path.strip_suffix("/mod.rs").unwrap_or(path)));
    }
    Ok(crates)
}
