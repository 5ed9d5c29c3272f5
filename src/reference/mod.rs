//! The reference, live or recorded. `runtime/request.rs` lists what it can be asked.

mod recording;
#[path = "../runtime/request.rs"]
mod request;
mod session;

use std::sync::Mutex;

pub use recording::Recording;
pub use session::{Ruling, Session, Step};

use crate::error::Result;
use crate::run::Program;
use crate::rust::Compiler;
use crate::sheet::course::Material;
use crate::sheet::{Budget, Manifest};

pub enum Reference {
    /// The solution and its helpers, as one program. While a handout is made, it notes its replies.
    Live {
        program: Program,
        budget: Budget,
        notes: Option<Mutex<Recording>>,
        /// Whether a panic is an answer, as in ordinary Rust, and not a bug.
        may_panic: bool,
    },
    /// In a handout, the sheet's public checker on a student's own functions. They may do anything.
    StandIn { program: Program, budget: Budget },
    /// In a handout, what it replied when that was made.
    Recorded {
        recording: Recording,
        /// Reads and writes the quotations that it lacks, if the sheet's syntax is public.
        syntax: Option<Program>,
        budget: Budget,
    },
}

impl Reference {
    #[cfg(not(feature = "handout"))]
    pub fn build(material: &Material, compiler: &Compiler) -> Result<Reference> {
        let program = compiler.reference(material)?;
        Ok(Reference::Live {
            program,
            budget: Manifest::read(material)?.0.limits.budget(),
            notes: None,
            may_panic: !material.has(&material.public("api.rs")),
        })
    }

    /// Notes every reply from now on.
    #[cfg(feature = "instructor")]
    pub fn record(&mut self) {
        if let Reference::Live { notes, .. } = self {
            *notes = Some(Mutex::default());
        }
    }

    /// What was noted since [`Reference::record`].
    #[cfg(feature = "instructor")]
    pub fn notes(&self) -> Recording {
        match self {
            Reference::Live { notes: Some(notes), .. } => {
                notes.lock().expect("nothing panics with it").clone()
            }
            _ => Recording::default(),
        }
    }

    /// One thread's line to the reference. A process starts when it is first needed.
    pub fn session(&self) -> Session<'_> {
        Session::new(self)
    }
}
