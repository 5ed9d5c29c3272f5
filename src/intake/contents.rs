//! All the files of one submission, by path, with its archives opened.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::rc::Rc;

use super::limits::{self, Spending};
use super::names;
use super::platform::ONLINE_TEXT;
use super::text::{self, Text};
use super::tree::{Entry, File, Folder, Node};
use super::zipped::Owner;
use super::{Unread, archive};
use crate::report::intake::{Cause, Flaw, Limit};

#[derive(Default)]
pub struct Contents {
    files: BTreeMap<String, File>,
    /// Links and special files.
    pub special: Vec<String>,
    /// The archives that could not be opened.
    pub unopened: Vec<(String, Flaw)>,
    texts: BTreeMap<String, Option<Rc<Text>>>,
    /// How many entries have asked for each path.
    uses: HashMap<String, usize>,
    spending: Spending,
}

/// Where a listing has got to.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// Empty, or with a last `/`.
    folder: &'a str,
    archives: u64,
    out: Option<&'a Path>,
}

impl Contents {
    pub fn list(parts: &[Entry], out: Option<&Path>) -> Result<Contents, Unread> {
        let (mut contents, top) = (Contents::default(), Place { folder: "", archives: 0, out });
        for part in parts {
            match &part.node {
                Node::Folder(folder) => contents.add_all(folder, top)?,
                _ => contents.add(part, top)?,
            }
        }
        Ok(contents)
    }

    fn add_all(&mut self, folder: &Folder, place: Place<'_>) -> Result<(), Unread> {
        limits::check(Limit::FolderDepth, place.folder.matches('/').count() as u64)?;
        limits::check(Limit::ArchiveDepth, place.archives)?;
        let entries = folder.entries(place.folder, place.out)?;
        self.spending.spend(Limit::Entries, entries.len() as u64)?;
        entries.iter().try_for_each(|entry| self.add(entry, place))
    }

    fn add(&mut self, entry: &Entry, place: Place<'_>) -> Result<(), Unread> {
        let path = self.free_path(place.folder, &entry.name);
        limits::check(Limit::NameBytes, names::split(&path).1.len() as u64)?;
        limits::check(Limit::PathBytes, path.len() as u64)?;
        let inside = Place { folder: &format!("{path}/"), ..place };
        match &entry.node {
            Node::Special => self.special.push(path),
            Node::Folder(folder) => self.add_all(folder, inside)?,
            Node::File(file) if !entry.is_archive() => drop(self.files.insert(path, file.clone())),
            Node::File(file) => {
                let owner = if let File::Disk(_, owner) = file { *owner } else { Owner::Student };
                match archive::open(file, &path, owner, &mut self.spending) {
                    Err(Unread::Student(Cause::UnreadableArchive { file, flaw })) => {
                        self.unopened.push((file, flaw))
                    }
                    folder => self.add_all(&folder?, Place { archives: place.archives + 1, ..inside })?,
                }
            }
        }
        Ok(())
    }

    /// Two uploads can have one name, and neither may hide the other.
    fn free_path(&mut self, folder: &str, name: &str) -> String {
        let uses = self.uses.entry(format!("{folder}{name}")).or_default();
        *uses += 1;
        if *uses == 1 {
            return format!("{folder}{name}");
        }
        let (stem, extension) = name.split_at(names::stem(name).len());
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
        if let Some(text) = self.texts.get(path) {
            // Otherwise many small roots could each have one huge module scanned again.
            self.spending
                .spend(Limit::SourceBytes, text.as_ref().map_or(0, |text| text.text.len() as u64))?;
        } else {
            let text = text::decode(&self.bytes(path)?);
            let text = if path == ONLINE_TEXT { text.map(Text::without_html) } else { text };
            self.texts.insert(path.to_owned(), text.map(Rc::new));
        }
        Ok(self.texts[path].clone())
    }
}
