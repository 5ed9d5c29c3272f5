//! The crate whose functions the cases call: a lone file, a package's library, or else its only program.

use toml::{Table, Value};

use crate::error::{Error, Result};
use crate::rust::package::USUAL_LIBRARY;
use crate::sheet::Material;

/// It is read without cargo, since a sheet's API is needed where nothing is built.
pub struct StarterCrate {
    /// That of its files, in the course.
    pub folder: String,
    /// Such as `src/lib.rs`.
    pub root: String,
    /// `None` for a lone file.
    pub name: Option<String>,
    pub dependencies: Vec<String>,
    pub is_of_2015: bool,
}

impl StarterCrate {
    pub fn of(material: &Material) -> Result<StarterCrate> {
        if !material.is_package() {
            let root = "starter.rs".to_owned();
            return Ok(StarterCrate {
                folder: material.public(""),
                root,
                name: None,
                dependencies: Vec::new(),
                is_of_2015: false,
            });
        }
        let manifest: Table = material.document(&material.public("starter/Cargo.toml"))?.toml()?;
        let name = text(manifest.get("lib"), "name").or(text(manifest.get("package"), "name"));
        let mut dependencies = Vec::new();
        if let Some(Value::Table(declared)) = manifest.get("dependencies") {
            dependencies = declared.keys().map(|name| name.replace('-', "_")).collect();
        }
        Ok(StarterCrate {
            folder: material.public("starter/"),
            root: root(&manifest, material)?,
            name: Some(name.unwrap_or(&material.name).replace('-', "_")),
            dependencies,
            is_of_2015: text(manifest.get("package"), "edition").is_none_or(|edition| edition == "2015"),
        })
    }
}

fn root(manifest: &Table, material: &Material) -> Result<String> {
    let folder = material.public("starter/");
    let has = |path: &str| material.has(&format!("{folder}{path}"));
    let library = text(manifest.get("lib"), "path").unwrap_or(USUAL_LIBRARY);
    if has(library) {
        return Ok(library.to_owned());
    }
    let mut programs: Vec<&str> = Vec::new();
    if let Some(Value::Array(declared)) = manifest.get("bin") {
        programs = declared.iter().filter_map(|program| text(Some(program), "path")).collect();
    }
    for path in material.paths(folder.clone(), ".rs") {
        let path = &path[folder.len()..];
        if is_usual_program(path) && !programs.contains(&path) {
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
pub fn is_usual_program(path: &str) -> bool {
    let steps: Vec<&str> = path.split('/').collect();
    matches!(steps[..], ["src", "main.rs"] | ["src", "bin", _] | ["src", "bin", _, "main.rs"])
}

/// The string that `table` has for `key`.
fn text<'a>(table: Option<&'a Value>, key: &str) -> Option<&'a str> {
    table?.get(key)?.as_str()
}
