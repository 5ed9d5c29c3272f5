//! The small JSON files in which the folder of results remembers what earlier runs did.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::files;

/// Gives `None` if there is no such file.
pub fn read<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    if !path.exists() {
        return Ok(None);
    }
    let text = files::decode_leniently(&files::read(path)?);
    serde_json::from_str(&text).map_err(|cause| {
        Error::new(format!("{} is damaged ({cause}): delete it, and tme starts it afresh", path.display()))
    })
}

pub fn to_json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec_pretty(value).expect("it is plain data")
}
