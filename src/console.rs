//! Prints styled text, without its styles where they are unwanted, and with no command for GitHub's log.

mod breaks;
mod excerpt;
mod glyphs;
pub mod wrap;

use std::env;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anstream::stream::{AsLockedWrite, RawStream};
use anstream::{AutoStream, ColorChoice};
use terminal_size::{Height, Width};

pub use breaks::label_columns;
use glyphs::STYLE_START;

/// Whether a program reads what is printed, even from a terminal.
pub static KEEPS_LINES_WHOLE: AtomicBool = AtomicBool::new(false);

/// Whether `--format github` was given. A step that runs in a container may not have GitHub's variables.
pub static HAS_GITHUB_FORMAT: AtomicBool = AtomicBool::new(false);

/// anstream decides on colours, from the terminal, `--color`, `NO_COLOR` and the like.
pub fn write(mut stream: impl RawStream + AsLockedWrite, styled: &str) -> io::Result<()> {
    if AutoStream::choice(&stream) == ColorChoice::Never {
        // anstream would drop other control characters too, and JSON or CSV may hold some.
        stream.write_all(plain(styled).as_bytes())?;
        return stream.flush();
    }
    let mut stream = AutoStream::always(stream);
    stream.write_all(styled.as_bytes())?;
    stream.flush()
}

/// A reader that has gone, such as `head`, is no fault.
pub fn print(styled: &str) {
    let _ = write(io::stdout(), &wrapped(&io::stdout(), styled));
}

/// `styled`, with its lines broken at spaces if `stream` is a terminal.
pub fn wrapped(stream: &impl IsTerminal, styled: &str) -> String {
    if stream.is_terminal()
        && !KEEPS_LINES_WHOLE.load(Ordering::Relaxed)
        && let Some(size) = terminal_size()
    {
        return wrap::rows(styled, size.width).join("\n");
    }
    styled.to_owned()
}

/// In columns and rows. Neither is 0.
#[derive(Clone, Copy, PartialEq)]
pub struct TerminalSize {
    pub width: usize,
    pub height: usize,
}

pub fn terminal_size() -> Option<TerminalSize> {
    let (Width(width), Height(height)) = terminal_size::terminal_size()?;
    Some(TerminalSize { width: usize::from(width.max(1)), height: usize::from(height.max(1)) })
}

/// All of stderr goes through here, since any message may quote a student's id or the name of their file.
pub fn eprint(styled: &str) {
    let _ = write(io::stderr(), &for_log(styled));
}

pub fn is_on_github() -> bool {
    HAS_GITHUB_FORMAT.load(Ordering::Relaxed) || env::var_os("GITHUB_ACTIONS").is_some()
}

/// `text`, defused if it is going to GitHub's log.
pub fn for_log(text: &str) -> String {
    if is_on_github() { defuse(text) } else { text.to_owned() }
}

/// Puts a backslash in what would start a command of GitHub's: `::` after leading spaces, and `##[` anywhere.
pub fn defuse(text: &str) -> String {
    let mut out = String::new();
    for line in plain(text).split_inclusive(['\n', '\r']) {
        if line.trim_start().starts_with("::") {
            out += &line.replacen("::", r"\::", 1);
        } else {
            out += line;
        }
    }
    out.replace("##[", r"##\[")
}

/// `styled` without its styles.
pub fn plain(styled: &str) -> String {
    let mut pieces = styled.split(STYLE_START);
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('m') {
            Some((_numbers, text)) => out += text,
            None => out += piece,
        }
    }
    out
}

/// Whether `stream` is a terminal that an escape code can clear.
pub fn is_screen(stream: &impl IsTerminal) -> bool {
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    // Each of the newer terminals of Windows sets one of these.
    let is_named = is_set("WT_SESSION") || is_set("TERM_PROGRAM") || is_set("TERM");
    let is_old_windows_console = cfg!(windows) && !is_named;
    stream.is_terminal() && !is_dumb && !is_old_windows_console
}

fn is_set(variable: &str) -> bool {
    env::var_os(variable).is_some_and(|value| !value.is_empty())
}
