//! What one call may use.

use std::num::NonZeroU16;
use std::time::Duration;

use serde::Deserialize;

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

const DEFAULT_TIME_MS: NonZeroU16 = NonZeroU16::new(1000).unwrap();
const DEFAULT_STACK_MIB: NonZeroU16 = NonZeroU16::new(16).unwrap();
const DEFAULT_MEMORY_MIB: NonZeroU16 = NonZeroU16::new(128).unwrap();
const DEFAULT_ANSWER_KIB: NonZeroU16 = NonZeroU16::new(256).unwrap();

/// The table `[limits]` of `sheet.toml`.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Limits {
    time_ms: NonZeroU16,
    stack_mib: NonZeroU16,
    memory_mib: NonZeroU16,
    answer_kib: NonZeroU16,
}

/// The same limits, with sizes in bytes.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    pub time: Duration,
    pub stack: usize,
    pub memory: usize,
    pub answer: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            time_ms: DEFAULT_TIME_MS,
            stack_mib: DEFAULT_STACK_MIB,
            memory_mib: DEFAULT_MEMORY_MIB,
            answer_kib: DEFAULT_ANSWER_KIB,
        }
    }
}

impl Limits {
    pub fn budget(self) -> Budget {
        Budget {
            time: Duration::from_millis(u64::from(self.time_ms.get())),
            stack: usize::from(self.stack_mib.get()).saturating_mul(MIB),
            memory: usize::from(self.memory_mib.get()).saturating_mul(MIB),
            answer: usize::from(self.answer_kib.get()) * KIB,
        }
    }
}
