//! Sorts a program's prints by call. They are drained as they come, so printing never blocks.

use std::io::{BufRead, BufReader, Read};
use std::sync::mpsc::SyncSender;

use super::wire::{PRINTS_CAP, PRINTS_END, PRINTS_START};

/// Rust prints these words when a stack overflows. They follow the thread's number, which varies.
const OVERFLOW: &str = "has overflowed its stack";
/// How that message starts.
const OVERFLOW_START: &str = "\nthread '";
/// This many bytes are enough to hold that message.
const TAIL: usize = 256;

/// The prints of one call.
#[derive(Default)]
pub struct Prints {
    /// The first bytes, which are shown.
    head: Vec<u8>,
    /// The last bytes, which tell whether the stack overflowed.
    tail: Vec<u8>,
}

impl Prints {
    pub(super) fn add(&mut self, bytes: &[u8]) {
        let room = PRINTS_CAP + TAIL - self.head.len();
        self.head.extend(bytes.iter().take(room));

        self.tail.extend(bytes);
        let excess = self.tail.len().saturating_sub(TAIL);
        self.tail.drain(..excess);
    }

    pub fn ends_in_overflow(&self) -> bool {
        String::from_utf8_lossy(&self.tail).contains(OVERFLOW)
    }

    /// What is shown: the start of the prints, without Rust's message about an overflow.
    pub fn text(&self) -> String {
        let mut text = String::from_utf8_lossy(&self.head).into_owned();
        if self.ends_in_overflow()
            && let Some(start) = text.rfind(OVERFLOW_START)
        {
            text.truncate(start);
        }
        if text.len() > PRINTS_CAP {
            // The cut must not fall inside a character.
            let end = (0..=PRINTS_CAP).rfind(|end| text.is_char_boundary(*end));
            text.truncate(end.unwrap_or(0));
            text += "\n[…]";
        }
        text
    }
}

/// The runtime writes a mark before and after the prints of a call. This sends to `out` what lies between
/// each pair of marks. It returns the prints of the call during which the program ended.
pub fn collect(pipe: impl Read, out: &SyncSender<Prints>) -> Prints {
    let mut pipe = BufReader::new(pipe);
    let mut prints = Prints::default();
    let mut is_in_call = false;
    while let Ok(chunk) = pipe.fill_buf() {
        if chunk.is_empty() {
            break;
        }
        for part in chunk.split_inclusive(|byte| matches!(*byte, PRINTS_START | PRINTS_END)) {
            match part {
                [.., PRINTS_START] => {
                    prints = Prints::default();
                    is_in_call = true;
                }
                [text @ .., PRINTS_END] if is_in_call => {
                    prints.add(text);
                    is_in_call = false;
                    // The channel is full only if the program prints the marks itself.
                    let _ = out.try_send(std::mem::take(&mut prints));
                }
                text => prints.add(text),
            }
        }
        let length = chunk.len();
        pipe.consume(length);
    }
    prints
}
