//! Looks for every kind of leak in one sheet.

use super::{copies, links, names, starter};
use crate::course::Course;
use crate::error::{Error, Result};
use crate::sheet::Material;

/// A sentence for each file or folder under `exercises/` that students must not get.
pub fn leaks(course: &Course, material: &Material) -> Result<Vec<String>> {
    let mut leaks = links::leaks(course, material);
    leaks.extend(starter::leaks(material)?);
    let private_files = copies::private_files(material);
    for path in material.paths(material.public(""), "") {
        let leak = names::leak(material, path).or_else(|| copies::leak(material, path, &private_files));
        // All the files of a private folder give the same sentence.
        if let Some(leak) = leak
            && !leaks.contains(&leak)
        {
            leaks.push(leak);
        }
    }
    Ok(leaks)
}

pub fn refuse_leaks(course: &Course, material: &Material) -> Result<()> {
    let leaks = leaks(course, material)?;
    if leaks.is_empty() {
        return Ok(());
    }
    let list = leaks.join("\n  ");
    Err(Error::new(format!("nothing was written, since all of exercises/ is public:\n  {list}")))
}
