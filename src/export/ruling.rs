//! Applies `uphold` and `forgive` to the findings of each row.

use std::collections::BTreeSet;

use toml::Spanned;

use super::adjustments::{Adjustments, FindingName, nearest};
use crate::report::{Report, text};

/// What the instructor has decided about findings. By default, that is nothing.
#[derive(Default)]
pub struct Rulings {
    upholds_all: bool,
    upheld: BTreeSet<FindingName>,
    forgiven: BTreeSet<FindingName>,
}

impl Rulings {
    pub fn of(adjustments: &Adjustments) -> Rulings {
        let decisions = &adjustments.decisions;
        Rulings {
            upholds_all: decisions.uphold.is_all,
            upheld: names(&decisions.uphold.calls),
            forgiven: names(&decisions.forgive),
        }
    }

    /// Replaces any earlier rulings. No group of `report` may be dropped yet, since its points are added up again.
    pub fn apply(&self, report: &mut Report) {
        let mut has_changed = false;
        for finding in &mut report.findings {
            let ruling = self.charges(&finding.call);
            let is_charged = ruling.unwrap_or(finding.charged_by_default);
            finding.decided = ruling.is_some();
            if finding.charged != is_charged {
                finding.charged = is_charged;
                has_changed = true;
            }
        }
        if has_changed {
            report.charge_findings();
        }
    }

    /// `None` when nothing is decided about `call`.
    fn charges(&self, call: &str) -> Option<bool> {
        let name = FindingName::of(call);
        if self.forgiven.contains(&name) {
            return Some(false);
        }
        if self.upholds_all || self.upheld.contains(&name) {
            return Some(true);
        }
        None
    }
}

fn names(calls: &[Spanned<String>]) -> BTreeSet<FindingName> {
    calls.iter().map(|call| FindingName::of(call.get_ref())).collect()
}

/// A notice for each call that names no finding of `rows`. It is no error, since the code may have been mended.
pub fn unused_calls(adjustments: &Adjustments, rows: &[Report]) -> Vec<String> {
    let findings = rows.iter().flat_map(|row| &row.findings);
    let known_calls: BTreeSet<&str> = findings.map(|finding| finding.call.as_str()).collect();
    let known_names: BTreeSet<FindingName> = known_calls.iter().copied().map(FindingName::of).collect();

    let decisions = &adjustments.decisions;
    let mut notices = Vec::new();
    for written in decisions.uphold.calls.iter().chain(&decisions.forgive) {
        let call = written.get_ref();
        if known_names.contains(&FindingName::of(call)) {
            continue;
        }
        let mut notice = format!("{}: no row has the finding `{call}`", adjustments.place(written.span()));
        if !known_calls.is_empty() {
            notice += &format!("; {}", nearest(call, known_calls.iter().copied()));
        }
        notices.push(text::printable(&notice));
    }
    notices
}
