//! The sentences about what was handed in.

use crate::report::intake::{Cause, Note};

pub fn note(note: &Note) -> String {
    match note {
        Note::Late => "The platform marks this submission as late.".into(),
    }
}

pub fn cause(cause: &Cause) -> String {
    match cause {
        Cause::NoSource => "No Rust source file was found.".into(),
    }
}
