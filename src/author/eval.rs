//! Puts the author's own calls to the reference.

use std::cell::RefCell;

use super::derivation::derivation;
use crate::course::{CourseGrader, LiveSession};
use crate::error::{Error, Result};
use crate::reference::Session;
use crate::rust;
use crate::sheet::{Readers, Sheet};

pub struct Evaluator<'a> {
    sheet: &'a Sheet,
    /// The reference also parses the quotations in a call, for a reader that can only share it.
    reference: RefCell<LiveSession<'a>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(grader: &'a CourseGrader) -> Evaluator<'a> {
        Evaluator { sheet: &grader.sheet, reference: RefCell::new(grader.reference.session()) }
    }

    /// Reads a call as a case file has it, and gives it printed. An error places it at `line` of `input`.
    pub fn read_call(&self, text: &str, input: &str, line: usize) -> Result<String> {
        let quote = |quotation: &str| self.reference.borrow_mut().parse(quotation);
        let readers = Readers { quote: &quote, rust: rust::notation::read };
        match self.sheet.notation(readers).call(text) {
            Ok(call) => Ok(call.to_string()),
            Err(bad) => Err(Error::marked(input, line, text, bad.span, &bad.message)),
        }
    }

    /// The reference's answer, as a line in the sheet's notation.
    pub fn answer(&self, call: &str) -> Result<String> {
        let answer = self.reference.borrow_mut().answer(call)?;
        Ok(self.sheet.written_answer(call, &answer) + "\n")
    }

    pub fn derivation(&self, call: &str) -> Result<String> {
        derivation(&mut self.reference.borrow_mut(), call, self.sheet)
    }
}
