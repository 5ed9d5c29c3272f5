//! The crate whose functions the cases of a package call: its library, or else its program.

use toml::{Table, Value};

use crate::error::{Error, Result};
use crate::sheet::Material;

/// It is read without cargo, since a sheet's API is needed where nothing is built.
pub struct StarterCrate {
    /// Such as `src/lib.rs`.
    pub root: String,
}

impl StarterCrate {
    pub fn of_package(material: &Material) -> Result<StarterCrate> {
        let manifest: Table = material.document(&material.public("starter/Cargo.toml"))?.toml()?;
        Ok(StarterCrate { root: root(&manifest, material)? })
    }
}

fn root(manifest: &Table, material: &Material) -> Result<String> {
    let folder = material.public("starter/");
    let has = |path: &str| material.has(&format!("{folder}{path}"));
    let library = text(manifest.get("lib"), "path").unwrap_or("src/lib.rs");
    if has(library) {
        return Ok(library.to_owned());
    }
    let declared = manifest.get("bin").and_then(Value::as_array).into_iter().flatten();
    let mut programs: Vec<&str> = declared.filter_map(|program| text(Some(program), "path")).collect();
    for path in material.paths(folder.clone(), ".rs") {
        let path = &path[folder.len()..];
        if is_found_by_cargo(path) && !programs.contains(&path) {
            programs.push(path);
        }
    }
    match programs[..] {
        [only] => Ok(only.to_owned()),
        _ => Err(Error::new(format!(
            "cases call the functions of a package's library, or of its only program. \
             {folder} has no {library}, and {} programs",
            programs.len()
        ))),
    }
}

/// Whether cargo takes this file for a program without being told.
fn is_found_by_cargo(path: &str) -> bool {
    let steps: Vec<&str> = path.split('/').collect();
    matches!(steps[..], ["src", "main.rs"] | ["src", "bin", _] | ["src", "bin", _, "main.rs"])
}

/// The string that `table` has for `key`.
fn text<'a>(table: Option<&'a Value>, key: &str) -> Option<&'a str> {
    table?.get(key)?.as_str()
}
