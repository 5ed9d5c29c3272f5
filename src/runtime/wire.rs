//! What the grader and a program say to each other: one line each way per call.
//!
//! A line is one of these tags, then a term where there is something to add.

/// A call whose prints are kept. A digit comes before the call: the seed of its hash tables.
pub const LOUD: char = '!';
/// A call whose prints nobody will read.
pub const QUIET: char = '.';

/// A call for which the frames of a panic are printed, and nothing else.
pub const TRACED: char = '?';

/// The program has started.
pub const READY: char = 'R';
/// The call made a hash table. Its reply is on the next line.
pub const HASHED: char = 'H';
/// The answer follows.
pub const ANSWER: char = '=';
/// The call reached a `todo!()`. The same follows as for a panic.
pub const NOT_STARTED: char = 'T';
/// `(message, file, line)` follows.
pub const PANIC: char = 'P';
/// The answer is past a limit.
pub const TOO_LARGE: char = 'L';
/// The call asked for more memory than it may have.
pub const MEMORY: char = 'M';

/// Written among the prints, before a loud call.
pub const PRINTS_START: u8 = 0xFE;
/// Written after it. Neither byte occurs in UTF-8.
pub const PRINTS_END: u8 = 0xFF;
/// How many bytes of a call's prints are kept.
pub const PRINTS_CAP: usize = 2048;
