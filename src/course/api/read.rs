//! Reads a sheet's API from its `api.rs`, or else from its starter and its driver.

use super::{plain, with_trait};
use crate::course::crate_name;
use crate::course::kinds::CaseKinds;
use crate::error::{Error, Result};
use crate::rust::api::Api;
use crate::rust::needs::{Need, needs};
use crate::sheet::Material;

impl Api {
    pub fn read(material: &Material) -> Result<Api> {
        let sheet = crate_name(&material.name);
        let api_path = material.public("api.rs");
        let driver_path = material.public("driver.rs");
        if material.has(&api_path) && material.has(&driver_path) {
            let message = format!("{driver_path} is for a sheet without api.rs: remove one of the two");
            return Err(Error::new(message));
        }
        if material.has(&api_path) {
            let document = material.document(&api_path)?;
            return with_trait::read(sheet, api_path, document);
        }
        refuse_module_files(material)?;
        let starter = material.starter()?;
        if !CaseKinds::of(material).has_calls {
            return Ok(plain::without_calls(sheet, &starter));
        }
        plain::read(sheet, material)
    }
}

/// A student hands in one file, so a `starter.rs` cannot have a module in a file beside it.
fn refuse_module_files(material: &Material) -> Result<()> {
    let Ok(starter) = material.document(&material.public("starter.rs")) else { return Ok(()) };
    for need in needs(&starter.text, "", "") {
        let spellings = match need {
            Need::Module(stem) => vec![format!("{stem}.rs"), format!("{stem}/mod.rs")],
            Need::Code(path) => vec![path],
            Need::Data(_) => continue,
        };
        let mut paths = spellings.iter().map(|name| material.public(name));
        let Some(module) = paths.find(|path| material.has(path)) else { continue };
        return Err(Error::new(format!(
            "{} needs {module}, but a starter.rs is a sheet of one file. For several files, make it a package: \
             put a Cargo.toml and src/ in {}, and the files that differ, solved, in {}",
            starter.path,
            material.public("starter/"),
            material.private("solution/")
        )));
    }
    Ok(())
}
