//! All the files of one submission, by path, with its archives opened.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::rc::Rc;

use super::limits::{self, Spending};
use super::platform::ONLINE_TEXT;
use super::text::{self, Text};
use super::tree::{EntryKind, File, Folder, FolderEntry};
use super::unread::Unread;
use super::{archive, html, names};
use crate::report::intake::{Cause, Flaw, Limit};

#[derive(Default)]
pub struct Contents {
    files: BTreeMap<String, File>,
    /// Links and special files.
    pub special: Vec<String>,
    pub unopened: Vec<UnopenedArchive>,
    /// The files that have been read. One that is not text has `None`.
    texts: BTreeMap<String, Option<Rc<Text>>>,
    /// How many entries have asked for each path.
    uses: HashMap<String, usize>,
    spending: Spending,
}

#[derive(Clone)]
pub struct UnopenedArchive {
    pub file: String,
    pub flaw: Flaw,
}

/// The place in the submission that is being listed.
#[derive(Clone, Copy)]
struct Whereabouts<'a> {
    /// The folder's path, which is empty or ends with `/`.
    folder: &'a str,
    /// How many archives the folder lies in.
    archives: u64,
    /// The folder named by `--out`, which is never read.
    out: Option<&'a Path>,
}

impl Contents {
    pub fn list(parts: &[FolderEntry], out: Option<&Path>) -> Result<Contents, Unread> {
        let mut contents = Contents::default();
        let top = Whereabouts { folder: "", archives: 0, out };
        for part in parts {
            match &part.kind {
                EntryKind::Folder(folder) => contents.add_all(folder, top)?,
                _ => contents.add(part, top)?,
            }
        }
        Ok(contents)
    }

    fn add_all(&mut self, folder: &Folder, here: Whereabouts<'_>) -> Result<(), Unread> {
        let depth = here.folder.matches('/').count();
        limits::check(Limit::FolderDepth, depth as u64)?;
        limits::check(Limit::ArchiveDepth, here.archives)?;
        let entries = folder.entries(here.folder, here.out)?;
        self.spending.spend(Limit::Entries, entries.len() as u64)?;
        for entry in &entries {
            self.add(entry, here)?;
        }
        Ok(())
    }

    fn add(&mut self, entry: &FolderEntry, here: Whereabouts<'_>) -> Result<(), Unread> {
        let path = self.free_path(here.folder, &entry.name);
        limits::check(Limit::NameBytes, names::file_name(&path).len() as u64)?;
        limits::check(Limit::PathBytes, path.len() as u64)?;
        let inside = Whereabouts { folder: &format!("{path}/"), ..here };
        match &entry.kind {
            EntryKind::Special => self.special.push(path),
            EntryKind::Folder(folder) => self.add_all(folder, inside)?,
            EntryKind::File(file) if entry.is_archive() => self.add_archive(file, &path, inside)?,
            EntryKind::File(file) => {
                self.files.insert(path, file.clone());
            }
        }
        Ok(())
    }

    /// An archive counts as a folder of its name: `lab.zip/src/lib.rs`.
    fn add_archive(&mut self, file: &File, path: &str, mut inside: Whereabouts<'_>) -> Result<(), Unread> {
        inside.archives += 1;
        match archive::open(file, path, file.owner(), &mut self.spending) {
            Ok(folder) => self.add_all(&folder, inside),
            Err(Unread::Student(Cause::UnreadableArchive { file, flaw })) => {
                self.unopened.push(UnopenedArchive { file, flaw });
                Ok(())
            }
            Err(other) => Err(other),
        }
    }

    /// Two uploads can have one name, and neither may hide the other. The second `lib.rs` becomes `lib (2).rs`.
    fn free_path(&mut self, folder: &str, name: &str) -> String {
        let path = format!("{folder}{name}");
        let uses = self.uses.entry(path.clone()).or_default();
        *uses += 1;
        if *uses == 1 {
            return path;
        }
        let stem = names::stem(name);
        let extension = &name[stem.len()..];
        let numbered = format!("{stem} ({uses}){extension}");
        self.free_path(folder, &numbered)
    }

    pub fn paths(&self) -> impl Iterator<Item = &String> {
        self.files.keys()
    }

    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    /// The bytes of one of [`Contents::paths`].
    pub fn bytes(&mut self, path: &str) -> Result<Vec<u8>, Unread> {
        self.spending.spend(Limit::SourceFiles, 1)?;
        let bytes = self.files[path].read(Limit::FileBytes)?;
        self.spending.spend(Limit::SourceBytes, bytes.len() as u64)?;
        Ok(bytes)
    }

    /// The text of one of [`Contents::paths`], if it is text. It is read only once.
    pub fn text(&mut self, path: &str) -> Result<Option<Rc<Text>>, Unread> {
        if let Some(known) = self.texts.get(path) {
            // The text counts towards the limit each time. Otherwise many small roots could each have
            // one huge module scanned again.
            let length = known.as_ref().map_or(0, |text| text.text.len());
            self.spending.spend(Limit::SourceBytes, length as u64)?;
            return Ok(known.clone());
        }
        let bytes = self.bytes(path)?;
        let mut decoded = text::decode(&bytes);
        if path == ONLINE_TEXT
            && let Some(page) = &mut decoded
        {
            page.text = html::typed_text(&page.text);
        }
        let shared = decoded.map(Rc::new);
        self.texts.insert(path.to_owned(), shared.clone());
        Ok(shared)
    }
}
