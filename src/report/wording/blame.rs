//! How a failure is tied to a rule.
