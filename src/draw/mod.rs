//! Draws calls from an API's types, and by varying other calls. Nothing here runs any code.
//!
//! A seed must always give the same calls, since stored results hold a digest of them.
//! So no random draw here may be added, removed or moved before another.

mod alphabet;
mod choices;
mod drawer;
mod number;
#[path = "../runtime/rng.rs"]
mod rng;
mod small;
mod text;
mod value;
mod vary;

pub use drawer::Drawer;
