//! Reads Moodle's offline grading worksheet or Canvas's gradebook, as downloaded or as a spreadsheet saved it again.

use std::collections::HashSet;
use std::path::Path;

use super::lines::{self, CsvLine};
use super::table::{Row, Worksheet};
use super::{canvas, moodle};
use crate::error::{Error, Result};
use crate::export::encoding;
use crate::files;

/// How a zip starts. An `.xlsx` and an `.ods` are zips.
const ZIP_START: &[u8] = b"PK\x03\x04";
/// How an `.xls` starts.
const OLD_EXCEL_START: &[u8] = b"\xD0\xCF\x11\xE0";

const NO_HEADER: &str = "no line has the column `Identifier` or `Identifiant`: download it from Moodle, \
    in English or French, or export Canvas's gradebook";

impl Worksheet {
    /// Canvas's gradebook has a column for each assignment. This takes the one that `wanted` names. Without
    /// that, it takes the only one, or else the one named after `sheet`.
    pub fn read(path: &Path, wanted: Option<&str>, sheet: &str) -> Result<Worksheet> {
        let bytes = files::read(path)?;
        let worksheet = parse(&bytes, wanted, sheet);
        worksheet.map_err(|cause| Error::new(format!("cannot use the worksheet {}: {cause}", path.display())))
    }
}

fn parse(bytes: &[u8], wanted: Option<&str>, sheet: &str) -> Result<Worksheet, String> {
    if bytes.starts_with(ZIP_START) || bytes.starts_with(OLD_EXCEL_START) {
        return Err("it is a workbook or an archive: save it as CSV".to_owned());
    }
    let decoded = encoding::decode(bytes);
    let mut lines = lines_from_header(&decoded.text).ok_or(NO_HEADER)?;
    let header = lines.remove(0);
    let mut worksheet = if moodle::is_header(&header) {
        moodle::read(&header, &lines)?
    } else {
        canvas::read(&header, &lines, wanted, sheet)?
    };
    check_no_repeat(&worksheet.rows)?;
    worksheet.encoding_warning = decoded.warning("the worksheet");
    Ok(worksheet)
}

/// The header and the lines after it. The right separator is the first with which a header is found.
fn lines_from_header(text: &str) -> Option<Vec<CsvLine>> {
    for separator in [b',', b';', b'\t'] {
        let mut lines = lines::split(text, separator);
        let header = lines.iter().position(|line| moodle::is_header(line) || canvas::is_header(line));
        if let Some(header) = header {
            return Some(lines.split_off(header));
        }
    }
    None
}

fn check_no_repeat(rows: &[Row]) -> Result<(), String> {
    let mut seen = HashSet::new();
    for row in rows {
        let is_new = seen.insert(row.number);
        if !is_new {
            return Err(format!("line {} repeats participant {}", row.line_number, row.number));
        }
    }
    Ok(())
}
