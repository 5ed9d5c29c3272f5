//! The sheet `scope`.
