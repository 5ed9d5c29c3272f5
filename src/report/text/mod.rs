//! The report for a terminal. It is always styled: `console` strips that where it is unwanted.

mod answers;
mod block;
mod failure;
mod feedback;
mod field;
mod marks;
mod terminal;

pub use crate::console::plain;
pub use answers::*;
pub use block::*;
pub use failure::*;
pub use feedback::*;
pub use field::*;
pub use marks::*;
pub use terminal::*;
