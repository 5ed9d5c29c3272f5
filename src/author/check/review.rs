//! What `tme check` has to say of one sheet.

use crate::report::text::{BAD, BOLD, GOOD};

/// Starts the lines that continue a requirement or a remark.
const INDENT: &str = "            ";

pub struct SheetReview {
    pub sheet: String,
    pub requirements: Vec<Requirement>,
    /// Remarks on the quality of the cases and of the feedback. They fail nothing.
    pub remarks: Vec<String>,
}

/// One thing that must be true of a sheet.
pub struct Requirement {
    pub claim: String,
    /// Each way in which the claim is false.
    pub faults: Vec<String>,
}

impl SheetReview {
    pub fn has_faults(&self) -> bool {
        self.requirements.iter().any(|requirement| !requirement.faults.is_empty())
    }

    pub fn text(&self) -> String {
        let mut text = format!("{BOLD}{}{BOLD:#}\n", self.sheet);
        for requirement in &self.requirements {
            text += &requirement.text();
        }
        for remark in &self.remarks {
            let indented = remark.trim_end().replace('\n', &format!("\n{INDENT}"));
            text += &format!("  note    {indented}\n");
        }
        text
    }
}

impl Requirement {
    fn text(&self) -> String {
        let holds = self.faults.is_empty();
        let style = if holds { GOOD } else { BAD };
        let word = if holds { "ok" } else { "FAILED" };
        let mut text = format!("  {style}{word:6}{style:#}  {}\n", self.claim);
        for fault in &self.faults {
            for line in fault.lines() {
                text += &format!("{INDENT}{line}\n");
            }
        }
        text
    }
}
