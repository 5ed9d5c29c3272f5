//! The names in a Gradescope export, which has a folder `submission_<number>` for each upload.

use yaml_rust2::{Yaml, YamlLoader};

use super::tree::{Entry, Node};
use super::{Unread, names};
use crate::error::Error;
use crate::files;
use crate::report::intake::{Limit, Platform, Sender};

pub const METADATA: &str = "submission_metadata.yml";

#[derive(Default)]
pub struct Submitters(Vec<Yaml>);

impl Submitters {
    /// From the export's own file, if it is among `entries`.
    pub fn read(entries: &[Entry]) -> Result<Submitters, Unread> {
        let Some(Entry { node: Node::File(file), .. }) = entries.iter().find(|entry| entry.name == METADATA)
        else {
            return Ok(Submitters::default());
        };
        let documents = YamlLoader::load_from_str(&files::decode_leniently(&file.read(Limit::ArchiveBytes)?));
        documents
            .map(Submitters)
            .map_err(|cause| Unread::Grader(Error::new(format!("cannot read {METADATA}: {cause}"))))
    }

    /// The id and the sender of each student who handed in `folder`.
    pub fn of(&self, folder: &str) -> Vec<(String, Sender)> {
        let students =
            self.0.iter().filter_map(|document| document[folder][":submitters"].as_vec()).flatten();
        let student = |student: &Yaml| {
            let name = names::decode(student[":name"].as_str()?.trim().as_bytes());
            let sid = student[":sid"]
                .as_str()
                .map(str::to_owned)
                .or(student[":sid"].as_i64().map(|sid| sid.to_string()));
            let id = sid
                .filter(|sid| !sid.is_empty())
                .map_or(name.clone(), |sid| format!("{name}_{}", names::decode(sid.as_bytes())));
            let number = folder.rsplit('_').next().and_then(|digits| digits.parse().ok());
            Some((id, Sender { platform: Platform::Gradescope, name, number }))
        };
        students.filter_map(student).collect()
    }
}
