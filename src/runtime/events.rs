//! What a test or a program tells the grader, among its prints. Both sides compile this file.
//!
//! An event is one line: [`MARK`], its kind, then its fields, with a tab before each. Only the proof of a test
//! bears on a mark; the other events explain a failure.

/// No text has this byte.
pub const MARK: u8 = 0xFF;

/// The program has started.
pub const START: &str = "start";
/// Its fields are the message, the file and the line.
pub const PANIC: &str = "panic";
/// The same, for a `todo!()`.
pub const NOT_STARTED: &str = "todo";
/// Its fields are the two sides of an `assert_eq!` that is about to panic, and its message.
pub const SIDES: &str = "sides";
pub const MEMORY: &str = "memory";
/// The tests have ended, and not by the student's doing. Its field is the secret that stdin held.
pub const PROOF: &str = "proof";

/// Within a field, these stand for a tab and a line end.
pub const TAB: &str = "\u{1}";
pub const LINE_END: &str = "\u{2}";

/// The variable that gives the limit on the heap, in bytes.
pub const MEMORY_VARIABLE: &str = "TME_MEMORY";
/// The variable that is set when stdin holds a secret.
pub const SECRET_VARIABLE: &str = "TME_SECRET_ON_STDIN";
