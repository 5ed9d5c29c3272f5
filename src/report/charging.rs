//! Makes a report's marks agree with which of its findings are charged. No code runs for that, so a decision
//! can be taken, and taken back, on stored results.

use super::lints::count_lints;
use super::{Finding, GroupReport, Problem, QuestionReport, Report, Stake};
use crate::judge;
use crate::sheet::Points;

impl Report {
    /// To be called after setting `charged` in the findings, and before any other decision.
    pub fn charge_findings(&mut self) {
        if self.findings.is_empty() {
            return;
        }
        for finding in &self.findings {
            self.blamed_rules.retain(|rule| Some(rule) != finding.new_rule.as_ref());
            for stake in &finding.stakes {
                if let Some(group) = group_at(&mut self.questions, stake) {
                    give_back(group);
                }
            }
        }
        for finding in self.findings.iter().filter(|finding| finding.charged) {
            add_rule(&mut self.blamed_rules, finding.new_rule.as_ref());
            for stake in &finding.stakes {
                if let Some(group) = group_at(&mut self.questions, stake) {
                    take(group, stake, finding);
                }
            }
        }
        self.add_up();
    }

    /// The findings that cost nothing. A student reads them as remarks.
    pub fn remarks(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| !finding.charged)
    }

    pub(super) fn add_up(&mut self) {
        count_lints(&mut self.questions);
        for question in &mut self.questions {
            question.score = Some(question.groups.iter().map(|group| group.score).sum());
        }
        let penalty = match self.problem {
            Some(Problem::PartlyBuilt { penalty, .. }) => penalty,
            _ => Points::ZERO,
        };
        let earned = self.questions.iter().filter_map(|question| question.score).sum();
        self.score = Some(judge::total(earned, penalty));
        self.earned = self.score;
    }
}

fn group_at<'r>(questions: &'r mut [QuestionReport], stake: &Stake) -> Option<&'r mut GroupReport> {
    let question = questions.iter_mut().find(|question| question.id == stake.question)?;
    question.groups.iter_mut().find(|group| group.name == stake.group)
}

fn give_back(group: &mut GroupReport) {
    group.score = group.max_score;
    group.hint.clear();
    group.rule = None;
    group.blamed_rules.clear();
    group.failures.clear();
}

fn take(group: &mut GroupReport, stake: &Stake, finding: &Finding) {
    group.score = stake.score;
    group.hint = stake.hint.clone();
    group.rule = stake.rule.clone();
    add_rule(&mut group.blamed_rules, finding.failure.blame.as_ref().map(|blame| &blame.rule));
    group.failures.push(finding.failure.clone());
}

fn add_rule(rules: &mut Vec<String>, rule: Option<&String>) {
    if let Some(rule) = rule
        && !rules.contains(rule)
    {
        rules.push(rule.clone());
    }
}
