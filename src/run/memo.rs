//! The replies of a program that keeps no state, so that no call is asked twice, even across runs.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::{PoisonError, RwLock};

use super::{Reply, wire};
use crate::cache::{BUILD, Cache, Key};

/// Past this many bytes it starts again from nothing.
const CAPACITY: usize = 32 << 20;

pub struct Memo {
    cache: Cache,
    key: Key,
    table: RwLock<Table>,
}

/// It is kept as it is stored, since most runs read little of it.
#[derive(Default)]
struct Table {
    /// On each line a call's key, a space, and the reply: a bare answer, or else JSON.
    text: String,
    /// Where each reply starts.
    starts: HashMap<u128, usize>,
    changed: bool,
}

impl Memo {
    pub fn open(cache: &Cache, program: Key) -> Memo {
        let key = program.and("replies").and(BUILD.unwrap_or_default());
        let text = cache.get(key).and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_default();
        let (mut starts, mut at) = (HashMap::new(), 0);
        for line in text.split_inclusive('\n') {
            let (asked, _) = line.split_once(' ').unwrap_or_default();
            starts.extend(u128::from_str_radix(asked, 16).map(|key| (key, at + asked.len() + 1)));
            at += line.len();
        }
        Memo { cache: cache.clone(), key, table: RwLock::new(Table { text, starts, changed: false }) }
    }

    pub fn get(&self, asked: Key) -> Option<Reply> {
        let table = self.table.read().unwrap_or_else(PoisonError::into_inner);
        let (written, _) = table.text[*table.starts.get(&asked.short())?..].split_once('\n')?;
        match written.strip_prefix(wire::ANSWER) {
            Some(answer) => Some(Reply {
                outcome: Ok(answer.to_owned()),
                prints: String::new(),
                hashed: false,
                is_suspect: false,
            }),
            None => serde_json::from_str(written).ok(),
        }
    }

    pub fn put(&self, asked: Key, reply: &Reply) {
        let written = match &reply.outcome {
            Ok(answer) if reply.prints.is_empty() && !reply.hashed => {
                Some(format!("{}{answer}", wire::ANSWER))
            }
            _ => serde_json::to_string(reply).ok(),
        };
        let Some(written) = written else { return };
        let mut table = self.table.write().unwrap_or_else(PoisonError::into_inner);
        if table.text.len() > CAPACITY {
            *table = Table::default();
        }
        let Table { text, starts, changed } = &mut *table;
        let _ = write!(text, "{:x} ", asked.short());
        starts.insert(asked.short(), text.len());
        text.extend([&written, "\n"]);
        *changed = true;
    }
}

impl Drop for Memo {
    fn drop(&mut self) {
        if let (Ok(table @ Table { changed: true, .. }), Some(_)) = (self.table.get_mut(), BUILD) {
            self.cache.put(self.key, table.text.as_bytes());
        }
    }
}
