//! How often the feedback on a known mistake tells the student the right thing.

use super::rewrites::GradedMistake;
use crate::report::wording::grading::count;

pub fn remarks(mistakes: &[GradedMistake<'_>]) -> Vec<String> {
    let mut with_a_rule = mistakes.to_vec();
    with_a_rule.retain(|graded| graded.mistake.rule.is_some());

    let mut remarks = Vec::new();
    if !with_a_rule.is_empty() {
        let share = share(&with_a_rule, blames_the_broken_rule);
        remarks.push(format!("the first blamed rule is the broken one for {share}"));
    }
    if !mistakes.is_empty() {
        let share = share(mistakes, names_this_mistake_alone);
        remarks.push(format!("the diagnosis is right for {share}"));
    }
    remarks
}

fn blames_the_broken_rule(graded: &GradedMistake<'_>) -> bool {
    graded.report.blamed_rules.first() == graded.mistake.rule.as_ref()
}

fn names_this_mistake_alone(graded: &GradedMistake<'_>) -> bool {
    graded.report.mistakes == [graded.mistake.name.as_str()]
}

/// For how many of `mistakes` the feedback is right: `4 of 5 mistakes (not: swapped)`.
fn share(mistakes: &[GradedMistake<'_>], is_right: fn(&GradedMistake<'_>) -> bool) -> String {
    let wrong = mistakes.iter().filter(|graded| !is_right(graded));
    let wrong: Vec<&str> = wrong.map(|graded| graded.mistake.name.as_str()).collect();
    let right = mistakes.len() - wrong.len();
    let mut share = format!("{right} of {}", count(mistakes.len(), "mistake", "mistakes"));
    if !wrong.is_empty() {
        share += &format!(" (not: {})", wrong.join(", "));
    }
    share
}
