//! What one case may use.

use std::num::NonZeroU16;
use std::time::Duration;

use serde::Deserialize;

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

const DEFAULT_TIME: Duration = Duration::from_secs(1);
/// A test or a run may make many calls.
const DEFAULT_PROCESS_TIME: Duration = Duration::from_secs(10);
const DEFAULT_STACK_MIB: NonZeroU16 = NonZeroU16::new(16).unwrap();
const DEFAULT_MEMORY_MIB: NonZeroU16 = NonZeroU16::new(128).unwrap();
const DEFAULT_ANSWER_KIB: NonZeroU16 = NonZeroU16::new(256).unwrap();

/// The table `[limits]` of `sheet.toml`.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Limits {
    time_ms: Option<NonZeroU16>,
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
            time_ms: None,
            stack_mib: DEFAULT_STACK_MIB,
            memory_mib: DEFAULT_MEMORY_MIB,
            answer_kib: DEFAULT_ANSWER_KIB,
        }
    }
}

impl Limits {
    /// What a call may use.
    pub fn budget(self) -> Budget {
        self.with_default_time(DEFAULT_TIME)
    }

    /// What a test or a run may use.
    pub fn process_budget(self) -> Budget {
        self.with_default_time(DEFAULT_PROCESS_TIME)
    }

    fn with_default_time(self, default: Duration) -> Budget {
        Budget {
            time: self.time_ms.map_or(default, |millis| Duration::from_millis(u64::from(millis.get()))),
            stack: usize::from(self.stack_mib.get()).saturating_mul(MIB),
            memory: usize::from(self.memory_mib.get()).saturating_mul(MIB),
            answer: usize::from(self.answer_kib.get()) * KIB,
        }
    }
}
