//! The runtime's items, apart from those that take over a whole program.

mod api;
pub mod data;
mod grammar;
pub mod helpers;
mod list;
pub mod prints;
mod request;
mod rng;
pub mod serve;
pub mod system;
pub mod wire;

pub use crate::term::Term;
pub use data::Data;
pub use grammar::Grammar;
pub use list::List;
pub use rng::Rng;
