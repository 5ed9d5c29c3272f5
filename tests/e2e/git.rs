//! Hand-ins by git, and their deadline.
