//! What an entry of the cache is stored under.

use sha2::{Digest, Sha256};

use crate::files::Files;

/// A SHA-256 hash, built part by part.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Key([u8; 32]);

impl Key {
    /// A new key, made by hashing this one together with `part`.
    #[must_use]
    pub fn and(self, part: impl AsRef<[u8]>) -> Key {
        let mut hash = Sha256::new();
        hash.update(self.0);
        hash.update(part.as_ref());
        Key(hash.finalize()[..].try_into().expect("SHA-256 has 32 bytes"))
    }

    #[must_use]
    pub fn and_files(self, files: &Files) -> Key {
        let mut key = self;
        for (path, bytes) in files {
            key = key.and(path).and(bytes);
        }
        key
    }

    pub(super) fn bytes(self) -> [u8; 32] {
        self.0
    }

    /// The first half of the key, which is enough to tell apart the entries of one table.
    pub fn short(self) -> u128 {
        let first_half = self.0.first_chunk().expect("a key has 32 bytes");
        u128::from_le_bytes(*first_half)
    }

    pub fn hex(self) -> String {
        self.0.iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
