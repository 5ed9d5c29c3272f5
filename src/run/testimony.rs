//! Sorts what a test or a program prints into its own prints and the events that `runtime/events.rs` lists.

use std::io::{BufRead, BufReader, Read};

use super::capture::Prints;
use super::events;
use super::reply::Stop;

/// A longer line is read in pieces. No event is that long.
const LONGEST_LINE: u64 = 64 * 1024;

/// The two sides of an `assert_eq!`, as `Debug` prints them.
#[derive(Clone)]
pub struct Comparison {
    pub left: String,
    pub right: String,
    /// What the assertion says beside them, if anything.
    pub message: String,
}

/// All that came on a child's stderr.
#[derive(Default)]
pub struct Testimony {
    pub prints: Prints,
    pub has_started: bool,
    pub is_out_of_memory: bool,
    /// The first `todo!()` that was reached, even if its panic was caught.
    pub todo: Option<Stop>,
    /// The last panic, apart from those that only pass on that of another thread.
    pub panic: Option<Stop>,
    /// What that panic compared, if it is that of an `assert_eq!`.
    pub comparison: Option<Comparison>,
    /// The sides of an `assert_eq!` come just before its panic, and wait here for it.
    next_comparison: Option<Comparison>,
    /// The secret that a test gave back, to prove that it ran to its end.
    pub proof: Option<String>,
}

impl Testimony {
    /// Reads `pipe` to its end. Only a bounded part of it is kept.
    pub(super) fn read(pipe: impl Read) -> Testimony {
        let mut pipe = BufReader::new(pipe);
        let mut testimony = Testimony::default();
        let mut line = Vec::new();
        while read_line(&mut pipe, &mut line) {
            // An event may follow a print that has no line end.
            match line.iter().rposition(|byte| *byte == events::MARK) {
                Some(mark) => {
                    testimony.prints.add(&line[..mark]);
                    testimony.add_event(&String::from_utf8_lossy(&line[mark + 1..]));
                }
                None => testimony.prints.add(&line),
            }
            line.clear();
        }
        testimony
    }

    fn add_event(&mut self, line: &str) {
        let fields: Vec<String> = line.trim_end_matches('\n').split('\t').map(unescaped).collect();
        let fields: Vec<&str> = fields.iter().map(String::as_str).collect();
        match fields[..] {
            [events::START] => self.has_started = true,
            [events::MEMORY] => self.is_out_of_memory = true,
            [events::PROOF, secret] => self.proof = Some(secret.to_owned()),
            [events::SIDES, left, right, message] => {
                self.next_comparison = Some(Comparison {
                    left: left.to_owned(),
                    right: right.to_owned(),
                    message: message.to_owned(),
                });
            }
            [events::NOT_STARTED, _message, file, line] => {
                let at = Some((file.replace('\\', "/"), line.parse().unwrap_or(0)));
                self.todo.get_or_insert(Stop::NotStarted { at, cut: false });
            }
            [events::PANIC, message, file, line] => self.add_panic(message, file, line),
            _ => {}
        }
    }

    fn add_panic(&mut self, message: &str, file: &str, line: &str) {
        // `join().unwrap()` only repeats the panic of the thread that it joins, which says more.
        if self.panic.is_some() && message.ends_with("Any { .. }") {
            return;
        }
        self.comparison = self.next_comparison.take();
        self.panic = Some(Stop::Panic {
            message: message.to_owned(),
            file: file.replace('\\', "/"),
            line: line.parse().unwrap_or(0),
        });
    }
}

/// Adds the next line of `pipe` to `line`, and tells whether there was one. An error ends the text.
fn read_line(pipe: &mut impl BufRead, line: &mut Vec<u8>) -> bool {
    let length = pipe.take(LONGEST_LINE).read_until(b'\n', line).unwrap_or(0);
    length > 0
}

fn unescaped(field: &str) -> String {
    field.replace(events::TAB, "\t").replace(events::LINE_END, "\n")
}
