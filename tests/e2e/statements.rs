//! What the statements and the starters of the built-in sheets must show.
