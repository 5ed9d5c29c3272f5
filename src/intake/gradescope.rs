//! The names in a Gradescope export, which has a folder `submission_<number>` for each upload.

use yaml_rust2::{Yaml, YamlLoader};

use super::names;
use super::tree::{EntryKind, FolderEntry};
use super::unread::Unread;
use crate::error::Error;
use crate::files;
use crate::report::intake::{Limit, Platform, Sender};

pub const METADATA: &str = "submission_metadata.yml";

#[derive(Default)]
pub struct Submitters {
    documents: Vec<Yaml>,
}

pub struct Submitter {
    pub id: String,
    pub sender: Sender,
}

impl Submitters {
    /// Reads the export's own file, if it is among `entries`.
    pub fn read(entries: &[FolderEntry]) -> Result<Submitters, Unread> {
        let Some(metadata) = entries.iter().find(|entry| entry.name == METADATA) else {
            return Ok(Submitters::default());
        };
        let EntryKind::File(file) = &metadata.kind else { return Ok(Submitters::default()) };
        let bytes = file.read(Limit::ArchiveBytes)?;
        match YamlLoader::load_from_str(&files::decode_leniently(&bytes)) {
            Ok(documents) => Ok(Submitters { documents }),
            Err(cause) => Err(Unread::Grader(Error::new(format!("cannot read {METADATA}: {cause}")))),
        }
    }

    /// The students who handed in `folder`.
    pub fn of(&self, folder: &str) -> Vec<Submitter> {
        let mut team = Vec::new();
        for document in &self.documents {
            let Some(students) = document[folder][":submitters"].as_vec() else { continue };
            for student in students {
                if let Some(submitter) = submitter(student, folder) {
                    team.push(submitter);
                }
            }
        }
        team
    }
}

fn submitter(student: &Yaml, folder: &str) -> Option<Submitter> {
    let name = student[":name"].as_str()?.trim();
    let name = names::decode(name.as_bytes());
    let id = match &student[":sid"] {
        Yaml::String(sid) if !sid.is_empty() => format!("{name}_{}", names::decode(sid.as_bytes())),
        Yaml::Integer(sid) => format!("{name}_{sid}"),
        _ => name.clone(),
    };
    let number = folder.rsplit('_').next().and_then(|digits| digits.parse().ok());
    Some(Submitter { id, sender: Sender { platform: Platform::Gradescope, name, number } })
}
