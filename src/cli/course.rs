//! Which course is in use.

use std::env;
use std::iter;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::author::embedded;
use crate::author::grading::shell;
use crate::course::Course;
use crate::error::{Error, Result};

/// The course that is `named`, else the nearest from the current folder upward, else the built-in one.
pub fn find(named: Option<&Path>) -> Result<Course> {
    if let Some(folder) = named {
        if !is_course(folder) {
            let folder = folder.display();
            return Err(Error::new(format!(
                "{folder} is not a course: it needs `exercises/` and `reference/`"
            )));
        }
        return Ok(Course::Folder(folder.to_owned()));
    }
    // The path is kept relative, since it starts the name of each file in a message.
    let current = env::current_dir().unwrap_or_default();
    let course = match current.ancestors().position(is_course) {
        Some(0) => Course::Folder(PathBuf::from(".")),
        Some(levels_up) => Course::Folder(iter::repeat_n("..", levels_up).collect()),
        None => Course::BuiltIn(embedded::ALL),
    };
    Ok(course)
}

pub fn describe(course: &Course) -> String {
    if let Course::Folder(folder) = course {
        let absolute = folder.canonicalize().unwrap_or_else(|_| folder.clone());
        return format!("the course in {}", absolute.display());
    }
    let mut description = "the built-in course, whose cases are all public".to_owned();
    if let Some(folder) = first_course_below() {
        let folder = shell::quoted(&folder);
        description += &format!("; to use {folder}, give --course {folder}");
    }
    description
}

/// The first course directly inside the current folder. It only serves for advice, so errors are ignored.
fn first_course_below() -> Option<PathBuf> {
    let entries = WalkDir::new(".").min_depth(1).max_depth(1).sort_by_file_name();
    for entry in entries {
        let Ok(entry) = entry else { continue };
        if is_course(entry.path()) {
            return Some(entry.into_path());
        }
    }
    None
}

fn is_course(folder: &Path) -> bool {
    folder.join("exercises").is_dir() && folder.join("reference").is_dir()
}
