//! Archives that can only be read from start to end. The files that may be needed are kept as they go by.

use std::io::{self, Read};

use sevenz_rust2::{ArchiveReader, Error, Password};

use super::limits::{self, Spending};
use super::listing::{Listing, steps};
use super::tree::{Entry, File, Format, Node};
use super::zipped::{Input, Named, read_up_to};
use super::{Unread, names};
use crate::report::intake::{Flaw, Limit};

/// What a decoder may use. The strongest usual setting takes a little over 64 MiB.
pub const DECODER_KIB: u32 = 260 << 10;

/// A tar archive, or else one compressed file.
pub fn stream(input: &mut dyn Read, named: &Named, spending: &mut Spending) -> Result<Listing, Unread> {
    let allowed = spending.left(Limit::TarBytes) + 1;
    let (mut input, mut listing) = (input.take(allowed), Listing::default());
    let listed = read_up_to(&mut input, 512).map_err(|cause| named.io(cause)).and_then(|head| {
        let (name, mut whole) = (names::split(&named.file).1, head.as_slice().chain(&mut input));
        // An empty tar is all zeros, and the oldest kind has no mark.
        if Format::of(&head) == Some(Format::Tar)
            || head.len() == 512 && head.contains(&0) && Format::of(&head).is_none()
        {
            tar(&mut whole, &mut listing, named, spending)?;
        } else {
            let inner = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
            keep(&mut listing, inner, Some(&mut whole), named, spending)?;
        }
        // A checksum is at the very end.
        io::copy(&mut whole, &mut io::sink()).map_err(|cause| named.io(cause))
    });
    spending.spend(Limit::TarBytes, allowed - input.limit())?;
    listed.map(|_| listing)
}

fn tar(
    input: &mut dyn Read,
    listing: &mut Listing,
    named: &Named,
    spending: &mut Spending,
) -> Result<(), Unread> {
    for entry in tar::Archive::new(input).entries().map_err(|cause| named.io(cause))? {
        let mut entry = entry.map_err(|cause| named.io(cause))?;
        let kind = entry.header().entry_type();
        limits::check(Limit::TarBytes, entry.size())?;
        limits::check(Limit::PathBytes, entry.path_bytes().len() as u64)?;
        let path = names::decode(&entry.path_bytes());
        if kind.is_dir() {
            listing.folder(&steps(&path));
        } else if !kind.is_pax_global_extensions() {
            keep(listing, &path, kind.is_file().then_some(&mut entry), named, spending)?;
        }
    }
    Ok(())
}

pub fn seven_zip(input: Box<dyn Input>, named: &Named, spending: &mut Spending) -> Result<Listing, Unread> {
    const AES: &str = "AES256_SHA256";
    const FILE_KIND: u32 = 0o170000 << 16;
    const LINK: u32 = 0o120000 << 16;
    let flaw = |cause: Error| match cause {
        Error::PasswordRequired | Error::MaybeBadPassword(_) => named.flaw(Flaw::Encrypted),
        Error::UnsupportedCompressionMethod(method) if method == AES => named.flaw(Flaw::Encrypted),
        Error::UnsupportedCompressionMethod(_) | Error::Unsupported(_) | Error::MaxMemLimited { .. } => {
            named.flaw(Flaw::Unsupported)
        }
        _ => named.flaw(Flaw::Damaged),
    };
    let mut archive =
        ArchiveReader::new_with_memory_limit(input, Password::empty(), DECODER_KIB as usize).map_err(flaw)?;
    archive.set_thread_count(1);
    // No more is unpacked than each entry declares.
    archive.archive().files.iter().try_for_each(|entry| spending.spend(Limit::TarBytes, entry.size))?;
    let (mut listing, mut stop) = (Listing::default(), Ok(()));
    let read = archive.for_each_entries(|entry, bytes| {
        let path = names::decode(entry.name.as_bytes());
        if entry.is_directory {
            listing.folder(&steps(&path));
        } else if stop.is_ok() {
            let is_file = entry.windows_attributes & FILE_KIND != LINK;
            stop = keep(&mut listing, &path, is_file.then_some(&mut *bytes), named, spending);
        }
        // The next entry starts where this one ends.
        Ok(stop.is_ok() && io::copy(bytes, &mut io::sink()).map(|_| true)?)
    });
    stop?;
    read.map(|()| listing).map_err(flaw)
}

/// Adds the file at `path`, unless it is litter. It has no `bytes` if it is a link or a device.
fn keep(
    listing: &mut Listing,
    path: &str,
    bytes: Option<&mut dyn Read>,
    named: &Named,
    spending: &mut Spending,
) -> Result<(), Unread> {
    limits::check(Limit::PathBytes, path.len() as u64)?;
    let Some((folder, name)) = listing.place(path) else { return Ok(()) };
    let Some(input) = bytes else {
        folder.files.push(Entry { name, node: Node::Special });
        return Ok(());
    };
    let mut bytes = read_up_to(&mut *input, Format::HEAD).map_err(|cause| named.io(cause))?;
    let most =
        limits::most(if Format::of(&bytes).is_some() { Limit::ArchiveBytes } else { Limit::FileBytes });
    input.take(most + 1 - bytes.len() as u64).read_to_end(&mut bytes).map_err(|cause| named.io(cause))?;
    let file = if bytes.len() as u64 > most {
        File::Skipped
    } else {
        spending.spend(Limit::ArchiveBytes, bytes.len() as u64)?;
        File::Loaded(bytes.into())
    };
    folder.files.push(Entry { name, node: Node::File(file) });
    Ok(())
}
