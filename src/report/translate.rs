//! Puts the sheet's own texts in a report into the reader's language.

use super::{Failure, Problem, Report, Results};
use crate::judge::Verdict;
use crate::language::Language;
use crate::sheet::translation::{Catalog, Translations};

/// A text of a report that comes from the sheet.
enum SheetText<'a> {
    /// A title, a name, a hint or a rule, word for word as the author wrote it.
    Fixed(&'a mut String),
    /// Why the checker rejected an answer. Parts of it vary.
    Reason(&'a mut String),
}

impl SheetText<'_> {
    fn original(&self) -> &str {
        match self {
            SheetText::Fixed(text) | SheetText::Reason(text) => text,
        }
    }

    fn translation(&self, catalog: &Catalog) -> String {
        match self {
            SheetText::Fixed(text) => catalog.translate(text),
            SheetText::Reason(text) => catalog.translate_reason(text),
        }
    }

    fn replace(self, new: String) {
        match self {
            SheetText::Fixed(text) | SheetText::Reason(text) => *text = new,
        }
    }
}

/// Replaces each text by its translation into the reader's language.
fn translate(texts: Vec<SheetText<'_>>, translations: &Translations) {
    let Some(catalog) = translations.get(&Language::current()) else { return };
    for text in texts {
        let translation = text.translation(catalog);
        text.replace(translation);
    }
}

impl Results {
    /// To be shown, and never stored.
    pub fn for_display(mut self) -> Results {
        let translations = std::mem::take(&mut self.translations);
        translate(self.sheet_texts(), &translations);
        for report in &mut self.submissions {
            report.drop_zero_of_unread_work();
        }
        self
    }

    /// Keeps, of `known`, what these results need.
    pub fn take_translations(&mut self, known: &Translations) {
        let mut needed = std::mem::take(&mut self.translations);
        for text in self.sheet_texts() {
            for (language, catalog) in known {
                let translation = text.translation(catalog);
                if translation != text.original() {
                    let Catalog(kept) = needed.entry(*language).or_default();
                    kept.entry(text.original().to_owned()).or_insert(translation);
                }
            }
        }
        self.translations = needed;
    }

    fn sheet_texts(&mut self) -> Vec<SheetText<'_>> {
        let mut texts = vec![SheetText::Fixed(&mut self.title)];
        texts.extend(self.rules.values_mut().map(SheetText::Fixed));
        for report in self.submissions.iter_mut().chain(&mut self.removed) {
            texts.extend(report.sheet_texts());
        }
        texts
    }
}

impl Report {
    pub fn translated(mut self, translations: &Translations) -> Report {
        translate(self.sheet_texts(), translations);
        self
    }

    /// Older results have a zero for work that was not read. It has no mark, unless the instructor gave one.
    fn drop_zero_of_unread_work(&mut self) {
        let is_unread = self.problem.as_ref().is_some_and(Problem::leaves_no_mark);
        if is_unread && self.adjustment.is_none() {
            self.score = None;
            for question in &mut self.questions {
                question.score = None;
            }
        }
    }

    fn sheet_texts(&mut self) -> Vec<SheetText<'_>> {
        let mut texts: Vec<SheetText<'_>> = self.explanations.iter_mut().map(SheetText::Fixed).collect();
        texts.extend(self.mistake_titles.values_mut().map(SheetText::Fixed));
        for question in &mut self.questions {
            texts.push(SheetText::Fixed(&mut question.title));
            for group in &mut question.groups {
                texts.push(SheetText::Fixed(&mut group.name));
                texts.push(SheetText::Fixed(&mut group.hint));
                for failure in &mut group.failures {
                    texts.extend(failure.sheet_texts());
                }
            }
        }
        for finding in &mut self.findings {
            texts.extend(finding.failure.sheet_texts());
            for stake in &mut finding.stakes {
                texts.push(SheetText::Fixed(&mut stake.group));
                texts.push(SheetText::Fixed(&mut stake.hint));
            }
        }
        texts
    }
}

impl Failure {
    pub fn translated(mut self, translations: &Translations) -> Failure {
        translate(self.sheet_texts(), translations);
        self
    }

    fn sheet_texts(&mut self) -> Vec<SheetText<'_>> {
        let mut texts = vec![SheetText::Fixed(&mut self.behaviour)];
        if let Some(name) = &mut self.case {
            texts.push(SheetText::Fixed(name));
        }
        if let Verdict::Rejected { reason: Some(reason), .. } = &mut self.verdict {
            texts.push(SheetText::Reason(reason));
        }
        if let Some(blame) = &mut self.blame {
            texts.push(SheetText::Fixed(&mut blame.statement));
            texts.extend(blame.partners.values_mut().map(SheetText::Fixed));
            if let Verdict::Rejected { reason: Some(reason), .. } = &mut blame.verdict {
                texts.push(SheetText::Reason(reason));
            }
        }
        texts
    }
}
