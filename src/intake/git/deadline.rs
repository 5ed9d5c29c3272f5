//! The time after which a commit does not count.

use std::str::FromStr;

use jiff::Timestamp;
use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;

const EXPECTED: &str = "expected a date and a time, such as 2026-11-02T18:00 or 2026-11-02T18:00+01:00";

#[derive(Clone, Copy)]
pub struct Deadline {
    time: Timestamp,
}

impl Deadline {
    /// A commit that is made at the deadline itself counts.
    pub(super) fn admits(self, committed: Timestamp) -> bool {
        committed <= self.time
    }
}

impl FromStr for Deadline {
    type Err = String;

    fn from_str(text: &str) -> Result<Deadline, String> {
        let pieces = Pieces::parse(text).map_err(|_| EXPECTED)?;
        let date = pieces.date();
        let Some(time) = pieces.time() else {
            return Err(format!("a date needs a time: for the end of that day, write {date}T23:59:59"));
        };
        let moment = zone(&pieces)?.to_ambiguous_timestamp(date.to_datetime(time));
        if moment.is_ambiguous() {
            return Err("the clocks change at that time: add an offset, such as +01:00".to_owned());
        }
        Ok(Deadline { time: moment.unambiguous().map_err(|_| EXPECTED)? })
    }
}

/// The offset that is written, else the zone that is named in brackets, else the local zone.
fn zone(pieces: &Pieces<'_>) -> Result<TimeZone, String> {
    if let Some(offset) = pieces.to_numeric_offset() {
        return Ok(TimeZone::fixed(offset));
    }
    if let Some(named) = pieces.to_time_zone().map_err(|cause| cause.to_string())? {
        return Ok(named);
    }
    TimeZone::try_system()
        .map_err(|_| "the local time zone is unknown: add an offset, such as +01:00".to_owned())
}
