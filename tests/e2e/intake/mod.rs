//! What students really hand in, and the shapes in which it reaches the instructor.

mod archives;
mod folders;
mod guards;
mod moodle_class;
mod pack;
mod packages;
mod phantoms;
mod platforms;
mod repeats;

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use serde_json::Value;
use zip::write::SimpleFileOptions;

use crate::world::*;

/// A path, and the bytes of the file there.
type Entry = (String, Vec<u8>);

const MIB: usize = 1024 * 1024;
const PDF: &[u8] = b"%PDF-1.7\n\0\xE2\xE3";

/// Where these fields start, in the entry that a zip's directory has for a file.
const FLAGS_FIELD: usize = 8;
const CHECKSUM_FIELD: usize = 16;
const SIZE_FIELD: usize = 24;

pub fn file(path: &str, bytes: impl AsRef<[u8]>) -> Entry {
    (path.to_owned(), bytes.as_ref().to_vec())
}

/// A path that ends with `/` is an empty folder.
pub fn zip(entries: &[Entry]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in entries {
        zip.start_file(path, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn tar_gz(entries: &[Entry]) -> Vec<u8> {
    let mut tar = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::fast()));
    for (path, bytes) in entries {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        tar.append_data(&mut header, path, &bytes[..]).unwrap();
    }
    tar.into_inner().unwrap().finish().unwrap()
}

/// `bytes` with each `find` overwritten, to make an archive that no writer of ours would.
fn patched(mut bytes: Vec<u8>, find: &[u8], replace: &[u8]) -> Vec<u8> {
    let starts: Vec<usize> = (0..bytes.len()).filter(|start| bytes[*start..].starts_with(find)).collect();
    assert!(!starts.is_empty(), "nothing to patch");
    for start in starts {
        bytes[start..start + replace.len()].copy_from_slice(replace);
    }
    bytes
}

/// A zip of one file, with a field of its directory entry overwritten.
fn with_header(mut zip: Vec<u8>, offset: usize, field: &[u8]) -> Vec<u8> {
    let entry = zip.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    let start = entry + offset;
    zip[start..start + field.len()].copy_from_slice(field);
    zip
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect()
}

/// Windows-1252, as far as French letters go.
fn latin(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect()
}

/// Another right answer.
fn variant() -> String {
    format!("{SOLUTION}// second try\n")
}

fn write_all(world: &World, folder: &str, entries: &[Entry]) {
    for (path, bytes) in entries {
        world.write(&format!("{folder}/{path}"), bytes);
    }
}

fn reports(world: &World, arguments: &[&str]) -> Vec<Value> {
    let mut command = vec!["grade", "expressions", "--format=json"];
    command.extend(arguments);
    let json = world.tme(&command).ok();
    assert!(!json.contains(world.path("").to_str().unwrap()), "an absolute path in {json}");
    let results: Value = serde_json::from_str(&json).unwrap();
    items(&results["submissions"]).cloned().collect()
}

/// A report in one line: its id, its mark or status, its problem and its notes.
fn row(report: &Value) -> String {
    let outcome = match report["status"].as_str().unwrap() {
        "graded" => score(report).to_string(),
        status => status.to_owned(),
    };
    let mut words = vec![outcome];
    for key in ["kind", "flaw", "limit"] {
        if let Some(word) = report["problem"][key].as_str() {
            words.push(word.to_owned());
        }
    }
    for note in items(&report["notes"]) {
        words.push(format!("+{}", note["kind"].as_str().unwrap()));
    }
    format!("{}: {}", report["id"].as_str().unwrap(), words.join(" "))
}

fn rows(world: &World, arguments: &[&str]) -> Vec<String> {
    rows_in(&reports(world, arguments))
}

fn rows_in(reports: &[Value]) -> Vec<String> {
    reports.iter().map(row).collect()
}
