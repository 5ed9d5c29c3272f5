//! The lab fits the terminal.
