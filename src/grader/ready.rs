//! What grading needs: the sheet, its reference and a compiler.

use std::cell::RefCell;
use std::collections::HashSet;

use crate::cache::{BUILD, Key};
use crate::error::Result;
use crate::judge::diagnosis::Fingerprint;
use crate::judge::{Curriculum, Judge};
use crate::reference::Session;
use crate::run::{Program, Role, Runner};
use crate::rust::{self, Compiler, Source};
use crate::sheet::{Material, Readers, Sheet};

/// What knows the right answers: the solution itself in a course, a recording of it in a handout.
pub trait Reference: Sized + Sync {
    fn consult(&self) -> Box<dyn Session + '_>;

    /// How the sheet's known mistakes at these `indices` go wrong.
    fn fingerprints<'g>(grader: &'g Grader<Self>, indices: &[usize]) -> Vec<&'g Fingerprint>;

    /// A program that runs the sheet's checker on the functions of `source`, if the reference cannot run it.
    fn stand_in(grader: &Grader<Self>, source: &Source) -> Result<Option<Program>>;
}

pub struct Grader<R> {
    pub sheet: Sheet,
    pub reference: R,
    pub compiler: Compiler,
    /// That of submissions.
    pub role: Role,
    /// Whether a panic comes with all the lines that led to it.
    pub wants_backtraces: bool,
    /// All that a report depends on, apart from the submission.
    pub key: Key,
    pub(super) curriculum: Curriculum,
}

impl<R: Reference> Grader<R> {
    /// With the written cases only.
    pub fn new(material: &Material, reference: R, compiler: Compiler) -> Result<Grader<R>> {
        let sheet = load_sheet(material, &reference, &compiler)?;
        Ok(Grader {
            key: compiler.key.and(BUILD.unwrap_or_default()).and_files(&material.files),
            curriculum: Curriculum::of(&sheet),
            sheet,
            reference,
            compiler,
            role: Role::Unconfined,
            wants_backtraces: false,
        })
    }

    pub fn judge<'a>(&'a self, program: &'a Program) -> Judge<'a> {
        Judge {
            sheet: &self.sheet,
            runner: Runner::new(program, self.sheet.budget),
            reference: self.reference.consult(),
            stand_in: None,
            over_limit: HashSet::new(),
        }
    }
}

/// The cases may hold quotations, which the reference reads.
fn load_sheet(material: &Material, reference: &impl Reference, compiler: &Compiler) -> Result<Sheet> {
    let session = RefCell::new(reference.consult());
    let readers = Readers { quote: &|text| session.borrow_mut().parse(text), rust: rust::notation::read };
    Sheet::load(material, &compiler.api.signature, readers)
}
