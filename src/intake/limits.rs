//! How much a submission may hold. `docs/intake.md` states the same figures.

use std::collections::HashMap;
use std::io::{self, Read};

use crate::report::intake::{Cause, Limit};

const MIB: u64 = 1024 * 1024;

/// The memory that a decoder may use. The strongest usual setting takes a little over 64 MiB.
pub const DECODER_KIB: u32 = 260 * 1024;

pub const fn most(limit: Limit) -> u64 {
    match limit {
        Limit::Entries => 10_000,
        Limit::FolderDepth => 32,
        Limit::NameBytes => 255,
        Limit::PathBytes => 1024,
        Limit::SourceFiles => 500,
        Limit::FileBytes => 2 * MIB,
        Limit::SourceBytes => 8 * MIB,
        Limit::ArchiveDepth => 3,
        Limit::ArchiveBytes => 256 * MIB,
        Limit::TarBytes => 1024 * MIB,
    }
}

pub fn check(limit: Limit, amount: u64) -> Result<(), Cause> {
    if amount > most(limit) { Err(exceeded(limit)) } else { Ok(()) }
}

pub fn exceeded(limit: Limit) -> Cause {
    Cause::OverLimit { limit, most: most(limit) }
}

/// The first `most` bytes of `reader`, or all of them if it has fewer.
pub fn read_up_to(reader: impl Read, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// What a submission has used so far, of the limits that add up.
#[derive(Default)]
pub struct Spending {
    spent: HashMap<Limit, u64>,
}

impl Spending {
    pub fn spend(&mut self, limit: Limit, amount: u64) -> Result<(), Cause> {
        let spent = self.spent.entry(limit).or_default();
        *spent = spent.saturating_add(amount);
        check(limit, *spent)
    }

    pub fn left(&self, limit: Limit) -> u64 {
        let spent = self.spent.get(&limit).copied().unwrap_or(0);
        most(limit).saturating_sub(spent)
    }
}
