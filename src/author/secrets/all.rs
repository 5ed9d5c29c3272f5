//! Looks for every kind of leak that the files of one sheet show.

use super::other_sheets::OtherSheets;
use super::quoted::Solutions;
use super::{copies, links, names, starter};
use crate::author::layout;
use crate::course::Course;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::intake;
use crate::sheet::Material;

/// A sentence for each file or folder under `exercises/` that students must not get.
pub fn leaks(course: &Course, material: &Material) -> Result<Vec<String>> {
    let mut leaks = links::leaks(course, material);
    leaks.extend(starter::leaks(material)?);
    let private_files = copies::private_files(material);
    let solutions = Solutions::of(material);
    let other_sheets = OtherSheets::read(course, material)?;
    for (path, bytes) in public_files(material) {
        let text = files::decode_leniently(&bytes);
        let is_in_an_archive = !material.has(&path);
        let private_name = if is_in_an_archive { None } else { names::leak(material, &path) };
        let leak = private_name
            .or_else(|| copies::leak(material, &path, &text, &private_files))
            .or_else(|| solutions.leak(&path, &text))
            .or_else(|| other_sheets.leak(material, &path, &text));
        // All the files of a private folder give the same sentence.
        if let Some(leak) = leak
            && !leaks.contains(&leak)
        {
            leaks.push(leak);
        }
    }
    Ok(leaks)
}

/// The sheet's public files, and the files in those that are archives.
fn public_files(material: &Material) -> Files {
    let mut public = Files::new();
    for path in material.paths(material.public(""), "") {
        let bytes = &material.files[path];
        public.insert(path.clone(), bytes.clone());
        let name = layout::file_name(path);
        let folder = path.strip_suffix(name).unwrap_or_default();
        for (inner_path, inner_bytes) in intake::unpack(name, bytes) {
            public.insert(format!("{folder}{inner_path}"), inner_bytes);
        }
    }
    public
}

pub fn refuse_leaks(course: &Course, material: &Material) -> Result<()> {
    refuse(&leaks(course, material)?)
}

/// Fails unless there are no `leaks`.
pub fn refuse(leaks: &[String]) -> Result<()> {
    if leaks.is_empty() {
        return Ok(());
    }
    let list = leaks.join("\n  ");
    Err(Error::new(format!("nothing was written, since all of exercises/ is public:\n  {list}")))
}
