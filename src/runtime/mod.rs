//! The runtime's items, apart from those that take over a whole program.

pub mod data;
pub mod fuel;
mod grammar;
mod heap;
pub mod helpers;
mod list;
pub mod prints;
mod request;
mod rng;
pub mod serve;
mod std_data;
pub mod system;
pub mod wire;

pub use crate::term::Term;
pub use data::Data;
pub use grammar::Grammar;
pub use list::List;
pub use rng::Rng;
