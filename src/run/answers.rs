//! Reads the lines on which a program answers. Each starts with a tag from `wire`.

use std::io::{BufRead, BufReader, Read};
use std::sync::mpsc::SyncSender;

use super::reply::{Outcome, Stop};
use super::wire;
use crate::term::Term;

/// What a program is said to have done when it writes a line that the runtime never would.
const NONSENSE: Stop = Stop::Crash { signal: None };

/// Sends each line of `pipe` to `out`, until either is closed. An answer may have at most `cap` bytes.
pub fn forward_lines(pipe: impl Read, cap: usize, out: &SyncSender<Result<String, Stop>>) {
    let mut pipe = BufReader::new(pipe);
    while let Some(line) = read_line(&mut pipe, cap) {
        if out.send(line).is_err() {
            break;
        }
    }
}

/// The next line, without its end. Gives `None` once the program has ended, even in the middle of a line.
fn read_line(pipe: &mut impl BufRead, cap: usize) -> Option<Result<String, Stop>> {
    // Beside the answer, a line holds its tag and its line end.
    let longest = cap + 2;
    let mut line = Vec::new();
    pipe.take(longest as u64).read_until(b'\n', &mut line).ok()?;
    if line.ends_with(b"\n") {
        line.pop();
        return Some(String::from_utf8(line).map_err(|_| NONSENSE));
    }
    if line.len() == longest { Some(Err(Stop::AnswerTooLarge)) } else { None }
}

/// The outcome of a call, from the line with which the program replied.
pub fn interpret(mut line: String) -> Outcome {
    if line.is_empty() {
        return Err(NONSENSE);
    }
    let tag = line.remove(0);
    match tag {
        wire::ANSWER => Ok(line),
        wire::TOO_LARGE => Err(Stop::AnswerTooLarge),
        wire::MEMORY => Err(Stop::MemoryLimit),
        wire::PANIC | wire::NOT_STARTED => Err(read_panic(tag, &line).unwrap_or(NONSENSE)),
        _ => Err(NONSENSE),
    }
}

/// A panic and a `todo!()` are both written as a message, a file and a line.
fn read_panic(tag: char, text: &str) -> Option<Stop> {
    let term: Term = text.parse().ok()?;
    let [Term::Str(message), Term::Str(file), Term::Int(line)] = term.parts() else { return None };
    let file = file.replace('\\', "/");
    let line = *line as u32;
    if tag == wire::PANIC {
        Some(Stop::Panic { message: message.clone(), file, line })
    } else {
        Some(Stop::NotStarted { at: Some((file, line)), cut: false })
    }
}
