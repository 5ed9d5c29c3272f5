//! The runtime's items, apart from those that take over a whole program.

mod api;
pub mod data;
mod grammar;
pub mod kernel;
mod list;
pub mod prints;
mod rng;
pub mod serve;
pub mod teacher;
pub mod wire;

pub use crate::term::Term;
pub use data::Data;
pub use grammar::Grammar;
pub use list::List;
pub use rng::Rng;
