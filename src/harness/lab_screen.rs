//! Where `cargo lab` writes. A terminal is drawn anew each time, and a pipe gets each text once, whole.

use std::io;

use crate::console::{self, TerminalSize};
use crate::error::Error;
use crate::report::text::{self, BAD, DIM, Importance, TextBlock};
use crate::report::wording::{lab as words, screen, titled};

/// Clears the screen and what has scrolled off it, and moves to the top.
const CLEAR: &str = "\x1b[H\x1b[2J\x1b[3J";
/// The size of a terminal that does not tell its own.
const USUAL_SIZE: TerminalSize = TerminalSize { width: 80, height: 24 };

#[derive(Default)]
pub struct LabScreen {
    blocks: Vec<TextBlock>,
    is_checking: bool,
    /// The size of the terminal when it was last drawn.
    drawn_at: Option<TerminalSize>,
}

impl LabScreen {
    pub fn start_checking(&mut self) {
        self.is_checking = true;
        self.draw_or_print(&dim(&words::checking()));
    }

    pub fn stop_checking(&mut self) {
        self.is_checking = false;
        self.draw_or_print(&dim(&words::watching()));
    }

    /// What is shown stays until something is added.
    pub fn forget(&mut self) {
        self.blocks.clear();
    }

    pub fn add(&mut self, blocks: Vec<TextBlock>) {
        let text = text::joined(&blocks);
        self.blocks.extend(blocks);
        self.draw_or_print(&text);
    }

    pub fn add_error(&mut self, error: Error) {
        if !console::is_screen(&io::stdout()) {
            // This only prints the error.
            error.exit();
            return;
        }
        let message = titled(&format!("{BAD}{}{BAD:#}", screen::error()), &error.to_string());
        self.add(vec![Importance::Cause.block(message)]);
    }

    pub fn follow_resize(&mut self) {
        if self.drawn_at.is_some_and(|drawn_at| drawn_at != size()) {
            self.draw();
        }
    }

    fn draw_or_print(&mut self, new_text: &str) {
        if console::is_screen(&io::stdout()) {
            self.draw();
        } else {
            console::print(new_text);
        }
    }

    fn draw(&mut self) {
        let size = size();
        self.drawn_at = Some(size);
        let mut fitted = text::fitted(&self.blocks, size.width, size.height - 1);
        let last_row = Importance::Standing.block(dim(&self.state(&fitted)));
        fitted.rows.extend(text::fitted(&[last_row], size.width, 1).rows);
        print!("{CLEAR}");
        // A line end after the last row would push the first one off the screen.
        console::print(&fitted.rows.join("\n"));
    }

    fn state(&self, fitted: &text::Fitted) -> String {
        if self.is_checking {
            words::checking()
        } else if fitted.is_whole {
            words::watching()
        } else {
            screen::shortened()
        }
    }
}

fn size() -> TerminalSize {
    console::terminal_size().unwrap_or(USUAL_SIZE)
}

fn dim(sentence: &str) -> String {
    format!("{DIM}{sentence}{DIM:#}\n")
}
