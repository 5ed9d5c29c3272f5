//! Decisions about one member of a team, an absent student, or everyone.
