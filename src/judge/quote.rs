//! Gets the concrete syntax of all that a report shows, in one exchange.

use std::collections::{BTreeSet, HashMap};

use super::{GroupResult, Judge, Verdict};
use crate::error::Result;
use crate::sheet::{Judgement, Style};
use crate::term::Term;

/// Terms in concrete syntax, by their plain spelling.
pub type Quotations = HashMap<String, String>;

impl Judge<'_> {
    pub fn quotations(&mut self, groups: &[GroupResult<'_>]) -> Result<Quotations> {
        if self.sheet.style == Style::Rust {
            return Ok(Quotations::new());
        }
        let (mut judgements, mut verdicts): (Vec<&Judgement>, Vec<&Verdict>) = (Vec::new(), Vec::new());
        for example in groups.iter().flat_map(GroupResult::examples) {
            judgements.push(example.judgement);
            verdicts.push(example.verdict);
            if let Some(step) = example.blamed {
                judgements.extend(step.premises.iter().chain([&step.conclusion]));
                verdicts.push(&step.verdict);
            }
        }
        let mut terms: BTreeSet<String> = judgements.iter().map(|judgement| judgement.call.clone()).collect();
        if self.sheet.quote_answers {
            terms.extend(
                judgements
                    .iter()
                    .filter(|asked| asked.has_value())
                    .map(|asked| self.sheet.compare.canonical(&asked.call, &asked.expect)),
            );
            let answers = verdicts.iter().filter_map(|verdict| verdict.answer());
            terms.extend(answers.filter(|answer| answer.parse::<Term>().is_ok()).map(str::to_owned));
        }
        let shown = self.reference.show(&Vec::from_iter(terms.iter().map(String::as_str)))?;
        Ok(terms.into_iter().zip(shown).filter_map(|(term, shown)| Some((term, shown?))).collect())
    }
}
