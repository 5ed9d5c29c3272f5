//! Sorts a program's prints by call. They are drained as they come, so printing never blocks.

use std::io::{BufRead, BufReader, Read};
use std::sync::mpsc::SyncSender;

use super::wire::{PRINTS_CAP, PRINTS_END, PRINTS_START};

/// What Rust's own handler writes last. Before it stands a thread's number, which varies.
const OVERFLOW: &str = "has overflowed its stack";
const TAIL: usize = 256;

/// The prints of one call.
#[derive(Default)]
pub struct Prints {
    head: Vec<u8>,
    tail: Vec<u8>,
}

impl Prints {
    fn add(&mut self, bytes: &[u8]) {
        self.head.extend(bytes.iter().take(PRINTS_CAP + TAIL - self.head.len()));
        self.tail.extend(&bytes[bytes.len().saturating_sub(TAIL)..]);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL));
    }

    pub fn ends_in_overflow(&self) -> bool {
        String::from_utf8_lossy(&self.tail).contains(OVERFLOW)
    }

    pub fn text(&self) -> String {
        let mut text = String::from_utf8_lossy(&self.head).into_owned();
        if self.ends_in_overflow()
            && let Some(start) = text.rfind("\nthread '")
        {
            text.truncate(start);
        }
        if text.len() > PRINTS_CAP {
            text.truncate((0..=PRINTS_CAP).rfind(|end| text.is_char_boundary(*end)).unwrap_or(0));
            text += "\n[…]";
        }
        text
    }
}

/// Sends the prints of each loud call, and returns those during which the program ended.
pub fn collect(pipe: impl Read, out: &SyncSender<Prints>) -> Prints {
    let mut pipe = BufReader::new(pipe);
    let (mut prints, mut inside) = (Prints::default(), false);
    while let Ok(chunk @ [_, ..]) = pipe.fill_buf() {
        for part in chunk.split_inclusive(|byte| *byte >= PRINTS_START) {
            match part {
                [.., PRINTS_START] => (prints, inside) = (Prints::default(), true),
                [text @ .., PRINTS_END] if inside => {
                    prints.add(text);
                    inside = false;
                    // Full only if the program prints the marks itself.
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
