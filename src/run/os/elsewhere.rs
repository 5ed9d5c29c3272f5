//! Outside Linux, time is measured on the wall clock and the runtime counts the memory.

use super::resources::{Activity, Usage};

pub fn kill_group(_leader: u32) {}

pub fn usage(_pid: u32) -> Option<Usage> {
    None
}

pub fn activity(_pid: u32) -> Activity {
    Activity::Asleep
}
