//! A class split among machines, and joined again.

use std::path::PathBuf;
use std::str::FromStr;

use super::results_file;
use super::sources::Sources;
use crate::cache::Key;
use crate::error::{Error, Result};
use crate::intake::Submission;
use crate::report::{Results, Shard};

/// `K/N`
#[derive(Clone, Copy)]
pub struct Share {
    index: u32,
    count: u32,
}

impl FromStr for Share {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Share, &'static str> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => Ok(Share { index, count }),
            _ => Err("expected K/N with K from 1 to N, such as 2/8"),
        }
    }
}

impl Share {
    /// Deals the class like cards, in the order of its ids, and keeps this share.
    pub fn take(self, class: &mut Vec<Submission>) -> Shard {
        let Share { index, count } = self;
        let ids = class.iter().fold(Key::default(), |key, submission| key.and(&submission.id));
        let mut hands = (1..=count).cycle();
        class.retain(|_| hands.next() == Some(index));
        Shard { index, count, class: crate::course::digest::short(ids) }
    }
}

/// The results that one run would have given.
pub fn merge(folders: &[PathBuf]) -> Result<(Results, Sources)> {
    let (mut parts, mut sources) = (Vec::new(), Sources::default());
    for folder in folders {
        let mut results = results_file::read(folder)?;
        sources.complete(folder, results.submissions.iter().map(|report| &report.id));
        let shard = results.shard.take().ok_or_else(|| {
            Error::new(format!(
                "{} does not hold a shard alone: give each `tme grade --shard` a new --out",
                folder.display()
            ))
        })?;
        parts.push((shard, folder.display(), results));
    }
    parts.sort_by_key(|(shard, ..)| shard.index);
    for ((left, one, earlier), (right, other, later)) in parts.iter().zip(&parts[1..]) {
        let fault = if earlier.sheet != later.sheet {
            format!("are of different sheets, `{}` and `{}`", earlier.sheet, later.sheet)
        } else if earlier.cases != later.cases {
            "were graded with different cases".to_owned()
        } else if left.count != right.count {
            format!("split the class differently, in {} and in {}", left.count, right.count)
        } else if left.class != right.class {
            "come from different lists of submissions".to_owned()
        } else if left.index == right.index {
            format!("repeat shard {}/{}", left.index, left.count)
        } else {
            continue;
        };
        return Err(Error::new(format!("{one} and {other} {fault}")));
    }
    let (count, empty) = (parts[0].0.count, parts[0].2.with(Vec::new()));
    let missing = (1..=count).filter(|index| parts.binary_search_by_key(index, |part| part.0.index).is_err());
    let missing: Vec<String> = missing.take(100).map(|index| format!("{index}/{count}")).collect();
    if !missing.is_empty() {
        return Err(Error::new(format!("missing shards: {}", missing.join(", "))));
    }
    let translations = Vec::from_iter(parts.iter().map(|(.., results)| results.translations.clone()));
    let mut rows: Vec<_> = parts.into_iter().flat_map(|(.., results)| results.submissions).collect();
    rows.sort_by(|left, right| left.id.cmp(&right.id));
    let mut merged = empty.with(rows);
    translations.iter().for_each(|known| merged.take_translations(known));
    Ok((merged, sources))
}
