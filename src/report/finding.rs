//! A submission's failures on the unread calls of one function, which a teacher may charge or forgive.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::failure::Failure;
use crate::sheet::Points;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Finding {
    /// Its name: the shrunk call, as feedback prints it.
    pub call: String,
    /// The function whose calls fail.
    #[serde(default)]
    pub function: String,
    /// Whether it costs.
    pub charged: bool,
    /// Whether it does when the instructor has decided nothing.
    pub charged_by_default: bool,
    /// Whether the instructor has upheld or forgiven it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub decided: bool,
    /// How many of the function's unread calls failed, out of how many were asked.
    pub failed: usize,
    pub asked: usize,
    pub failure: Failure,
    /// Whether that call fails only after other calls.
    #[serde(default, skip_serializing_if = "is_default")]
    pub passes_alone: bool,
    /// The groups that it costs when it is charged. Those that are lost anyway are not among them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stakes: Vec<Stake>,
    /// The rule that it is blamed on, unless another failure is too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub new_rule: Option<String>,
}

/// A group that a finding may cost, and what its report then says.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Stake {
    pub question: String,
    pub group: String,
    /// What a `partial` group keeps.
    #[serde(default, skip_serializing_if = "is_default")]
    pub score: Points,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hint: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
}
