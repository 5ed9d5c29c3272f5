//! Where the items, the `match` arms and the statements of a file are. It needs balanced brackets, and no more.

mod arms;
mod items;
mod parts;
mod patterns;
mod read;
mod statements;

pub use items::starts_item;
pub use parts::{Arm, Item, ItemKind, Outline, Statement};
