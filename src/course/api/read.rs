//! Reads a sheet's API from its `api.rs`, or else from its starter and its driver.

use super::starter::StarterCrate;
use super::{plain, with_trait};
use crate::course::crate_name;
use crate::course::kinds::CaseKinds;
use crate::error::{Error, Result};
use crate::rust::api::Api;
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
            return with_trait::read(sheet, api_path, &document);
        }
        let driver = if material.has(&driver_path) { Some(material.document(&driver_path)?) } else { None };
        if !CaseKinds::of(material).has_calls {
            return Ok(plain::without_calls(sheet, &material.starter()?));
        }
        let mut root = "starter.rs".to_owned();
        if material.is_package() {
            root = format!("starter/{}", StarterCrate::of_package(material)?.root);
        }
        let starter = material.document(&material.public(&root))?;
        plain::read(sheet, &starter, driver.as_ref())
    }
}
