//! Reads and writes `results.json`.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::files;
use crate::report::{FORMAT, Results};

pub const NAME: &str = "results.json";

/// The one key that is read first, since a later format may have changed all the others.
#[derive(serde::Deserialize)]
struct FormatKey {
    format: u32,
}

/// The results in `folder`.
pub fn read(folder: &Path) -> Result<Results> {
    let path = folder.join(NAME);
    let text = files::decode_leniently(&files::read(&path)?);
    let FormatKey { format } = parse(&path, &text)?;
    if format != FORMAT {
        let path = path.display();
        let message = format!("{path} has format {format}, and this tme reads format {FORMAT}: update tme");
        return Err(Error::new(message));
    }
    parse(&path, &text)
}

fn parse<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T> {
    let path = path.display();
    serde_json::from_str(text)
        .map_err(|cause| Error::new(format!("{path} is not a file of results: {cause}")))
}

pub fn write(results: &Results, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, results)?;
    writeln!(out)?;
    out.flush()
}
