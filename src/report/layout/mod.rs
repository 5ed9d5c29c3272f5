//! Breaks a long term into indented lines, at its brackets. It works on the text, in either notation.

mod chunks;
mod lines;

pub use lines::{WIDTH, layout, line_width, set_line_width};
