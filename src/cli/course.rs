//! Which course is in use, and `tme list`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use crate::course::Course;
use crate::error::{Error, Result};
use crate::language::Language;
use crate::report::table::table;
use crate::report::text::{BOLD, DIM};
use crate::sheet::{Manifest, translation};

fn is_course(folder: &Path) -> bool {
    folder.join("exercises").is_dir() && folder.join("reference").is_dir()
}

/// The one that is `named`, else the nearest from the current folder upward, else the built-in one.
pub fn find(named: Option<PathBuf>) -> Result<Course> {
    if let Some(folder) = named {
        let fault = format!("{} is not a course: it needs `exercises/` and `reference/`", folder.display());
        return if is_course(&folder) { Ok(Course::Folder(folder)) } else { Err(Error::new(fault)) };
    }
    Ok(match env::current_dir().unwrap_or_default().ancestors().position(is_course) {
        Some(0) => Course::Folder(".".into()),
        Some(levels) => Course::Folder(PathBuf::from_iter(vec![".."; levels])),
        None => Course::BuiltIn(crate::author::embedded::ALL),
    })
}

pub fn describe(course: &Course) -> String {
    let Course::Folder(folder) = course else {
        let mut below = Vec::from_iter(
            fs::read_dir(".")
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.path())
                .filter(|path| is_course(path)),
        );
        below.sort();
        let advice = below.first().map(|path| format!("; to use {0}, give --course {0}", path.display()));
        return format!("the built-in course, whose cases are all public{}", advice.unwrap_or_default());
    };
    format!("the course in {}", folder.canonicalize().unwrap_or(folder.clone()).display())
}

pub fn list(course: &Course) -> Result<ExitCode> {
    let mut rows = Vec::new();
    for name in course.sheets()? {
        let title = course.material(&name).and_then(|material| {
            let catalog = translation::read(&material)?.remove(&Language::current()).unwrap_or_default();
            Ok(catalog.translate(&Manifest::read(&material)?.0.title.unwrap_or_default()))
        });
        let title = title.unwrap_or_else(|_| format!("cannot be read: `tme check {name}` says why"));
        rows.push(vec![(name, BOLD), (title, DIM)]);
    }
    super::print(&format!("The sheets of {}:\n\n{}", describe(course), table(&rows, |_| false)))?;
    Ok(ExitCode::SUCCESS)
}
