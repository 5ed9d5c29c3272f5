//! `results.json`

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::files;
use crate::report::{FORMAT, Results};

pub const NAME: &str = "results.json";

/// The results in `folder`.
pub fn read(folder: &Path) -> Result<Results> {
    #[derive(serde::Deserialize)]
    struct Version {
        format: u32,
    }
    let path = folder.join(NAME);
    let unreadable = |cause: serde_json::Error| {
        Error::new(format!("{} is not a file of results: {cause}", path.display()))
    };
    let text = files::decode_leniently(&files::read(&path)?);
    let Version { format } = serde_json::from_str(&text).map_err(unreadable)?;
    if format != FORMAT {
        return Err(Error::new(format!(
            "{} has format {format}, and this tme reads format {FORMAT}: update tme",
            path.display()
        )));
    }
    serde_json::from_str(&text).map_err(unreadable)
}

pub fn write(results: &Results, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, results)?;
    writeln!(out).and_then(|()| out.flush())
}
