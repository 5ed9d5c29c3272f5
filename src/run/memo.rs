//! The replies of a program that keeps no state, so that no call is asked twice, even across runs.

use std::collections::HashMap;
use std::sync::{PoisonError, RwLock};

use super::reply::Reply;
use super::wire;
use crate::cache::{BUILD, Cache, Key};

/// Once the replies take more than this many bytes, they are all forgotten.
const CAPACITY: usize = 32 * 1024 * 1024;
const HEXADECIMAL: u32 = 16;

pub struct Memo {
    cache: Cache,
    key: Key,
    replies: RwLock<StoredReplies>,
}

/// The replies stay as the text that the cache stores, since most runs read few of them.
#[derive(Default)]
struct StoredReplies {
    /// On each line a call's key, a space, and the reply: a bare answer, or else JSON.
    text: String,
    /// Where in the text the reply to each call starts.
    starts: HashMap<u128, usize>,
    is_changed: bool,
}

impl Memo {
    pub fn open(cache: &Cache, program: Key) -> Memo {
        let key = program.and("replies").and(BUILD.unwrap_or_default());
        let bytes = cache.get(key).unwrap_or_default();
        let text = String::from_utf8(bytes).unwrap_or_default();
        Memo { cache: cache.clone(), key, replies: RwLock::new(StoredReplies::new(text)) }
    }

    pub fn get(&self, call: Key) -> Option<Reply> {
        let replies = self.replies.read().unwrap_or_else(PoisonError::into_inner);
        read_reply(replies.get(call)?)
    }

    pub fn put(&self, call: Key, reply: &Reply) {
        let Some(written) = write_reply(reply) else { return };
        let mut replies = self.replies.write().unwrap_or_else(PoisonError::into_inner);
        if replies.text.len() > CAPACITY {
            *replies = StoredReplies::default();
        }
        replies.add(call, &written);
    }
}

impl Drop for Memo {
    fn drop(&mut self) {
        let Ok(replies) = self.replies.get_mut() else { return };
        // A handout cannot tell one version of its grader from the next, so it stores no reply.
        if replies.is_changed && BUILD.is_some() {
            self.cache.put(self.key, replies.text.as_bytes());
        }
    }
}

impl StoredReplies {
    fn new(text: String) -> StoredReplies {
        let mut starts = HashMap::new();
        let mut line_start = 0;
        for line in text.split_inclusive('\n') {
            if let Some((digits, reply)) = line.split_once(' ')
                && let Ok(call) = u128::from_str_radix(digits, HEXADECIMAL)
            {
                let reply_start = line_start + line.len() - reply.len();
                starts.insert(call, reply_start);
            }
            line_start += line.len();
        }
        StoredReplies { text, starts, is_changed: false }
    }

    fn get(&self, call: Key) -> Option<&str> {
        let start = *self.starts.get(&call.short())?;
        let (reply, _later_lines) = self.text[start..].split_once('\n')?;
        Some(reply)
    }

    fn add(&mut self, call: Key, reply: &str) {
        self.text += &format!("{:x} ", call.short());
        self.starts.insert(call.short(), self.text.len());
        self.text.push_str(reply);
        self.text.push('\n');
        self.is_changed = true;
    }
}

/// Most replies are an answer and nothing more. Those are written bare, which is quicker than JSON.
fn write_reply(reply: &Reply) -> Option<String> {
    match &reply.outcome {
        Ok(answer) if reply.prints.is_empty() && !reply.hashed => Some(format!("{}{answer}", wire::ANSWER)),
        _ => serde_json::to_string(reply).ok(),
    }
}

fn read_reply(written: &str) -> Option<Reply> {
    let Some(answer) = written.strip_prefix(wire::ANSWER) else {
        return serde_json::from_str(written).ok();
    };
    Some(Reply {
        outcome: Ok(answer.to_owned()),
        prints: String::new(),
        hashed: false,
        is_suspect: false,
        was_cut_short: false,
    })
}
