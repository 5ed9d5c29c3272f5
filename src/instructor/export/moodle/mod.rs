//! What goes back to Moodle: the teacher's worksheet, filled in, and a zip of feedback.

use std::path::Path;

use crate::error::Result;
use crate::report::Results;

pub struct Worksheet;

pub struct Filled {
    pub worksheet: Vec<u8>,
    pub feedback: Vec<u8>,
    /// For the teacher: who is missing on either side, and the zeros.
    pub notices: Vec<String>,
}

impl Worksheet {
    pub fn read(_path: &Path) -> Result<Worksheet> {
        Ok(Worksheet)
    }

    pub fn fill(&self, _results: &Results) -> Result<Filled> {
        Ok(Filled { worksheet: Vec::new(), feedback: Vec::new(), notices: Vec::new() })
    }
}
