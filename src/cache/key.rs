//! What an entry of the cache is stored under.

use sha2::{Digest, Sha256};

use crate::files::Files;

/// A SHA-256 hash, built part by part.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Key(pub(super) [u8; 32]);

impl Key {
    #[must_use]
    pub fn and(self, part: impl AsRef<[u8]>) -> Key {
        let mut hash = Sha256::new();
        hash.update(self.0);
        hash.update(part.as_ref());
        Key(hash.finalize()[..].try_into().expect("SHA-256 has 32 bytes"))
    }

    #[must_use]
    pub fn and_files(self, files: &Files) -> Key {
        files.iter().fold(self, |key, (path, bytes)| key.and(path).and(bytes))
    }

    /// Enough of it to tell apart the entries of one table.
    pub fn short(self) -> u128 {
        u128::from_le_bytes(self.0.as_chunks().0[0])
    }

    pub fn hex(self) -> String {
        self.0.iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
