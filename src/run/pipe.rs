//! Reads what a child prints, without ever making it wait.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

/// Reads `pipe` on another thread. Once the pipe is closed, its first `cap` bytes arrive as one text.
pub fn read_in_background(mut pipe: impl Read + Send + 'static, cap: u64) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        // An error counts as the end of the pipe. The bytes that came before it are kept.
        let _ = pipe.by_ref().take(cap).read_to_end(&mut bytes);
        // The rest is read and thrown away, since a full pipe would block the child. Here too,
        // an error only means that there is no more to read.
        let _ = io::copy(&mut pipe, &mut io::sink());
        let text = String::from_utf8_lossy(&bytes).into_owned();
        // Sending fails only if the caller no longer waits for the text.
        let _ = sender.send(text);
    });
    receiver
}
