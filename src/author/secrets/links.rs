//! A link under `exercises/` would publish whatever it leads to, today or later.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::course::Course;
use crate::sheet::Material;

/// Names each link through which a public file was read.
pub fn leaks(course: &Course, material: &Material) -> Vec<String> {
    let Course::Folder(root) = course else { return Vec::new() };
    let mut places = BTreeSet::new();
    for path in material.paths(material.public(""), "") {
        places.extend(Path::new(path).ancestors().take_while(|place| *place != Path::new("exercises")));
    }
    let mut leaks = Vec::new();
    for place in places {
        if let Ok(target) = fs::read_link(root.join(place)) {
            let link = place.display();
            let target = target.display();
            leaks.push(format!("{link} is a link to {target}. If that is public, put a copy in its place"));
        }
    }
    leaks
}
