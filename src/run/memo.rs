//! The replies of a program that keeps no state, so that no call is asked twice, even across runs.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Reply;
use super::cache::{Cache, Key};

/// Past this many bytes it starts again from nothing.
const CAPACITY: usize = 32 << 20;

pub struct Memo {
    cache: Cache,
    key: Key,
    table: Mutex<Table>,
}

#[derive(Default)]
struct Table {
    replies: HashMap<u128, Reply>,
    bytes: usize,
    changed: bool,
}

impl Memo {
    pub fn open(cache: &Cache, program: Key) -> Memo {
        let key = program.and("replies").and(super::BUILD);
        let replies: HashMap<u128, Reply> = cache.load(key).unwrap_or_default();
        let table = Table { bytes: replies.values().map(size).sum(), replies, changed: false };
        Memo { cache: cache.clone(), key, table: Mutex::new(table) }
    }

    pub fn get(&self, asked: Key) -> Option<Reply> {
        self.table().replies.get(&asked.short()).cloned()
    }

    pub fn put(&self, asked: Key, reply: &Reply) {
        let mut table = self.table();
        if table.bytes > CAPACITY {
            *table = Table::default();
        }
        table.bytes += size(reply);
        table.changed = true;
        table.replies.insert(asked.short(), reply.clone());
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Memo {
    fn drop(&mut self) {
        let table = self.table();
        if table.changed {
            self.cache.save(self.key, &table.replies);
        }
    }
}

fn size(reply: &Reply) -> usize {
    size_of::<(u128, Reply)>() + reply.outcome.as_ref().map_or(0, String::len) + reply.prints.len()
}
