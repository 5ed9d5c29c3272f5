//! Puts the sheet's own texts in a report into the reader's language.

use super::{Failure, Report, Results};
use crate::judge::Verdict;
use crate::language::Language;
use crate::sheet::translation::{Catalog, Translations};

/// Who wrote a text.
#[derive(Clone, Copy)]
enum Writer {
    Author,
    Checker,
}

type Visit<'a> = &'a mut dyn FnMut(&mut String, Writer);

fn translation(catalog: &Catalog, text: &str, writer: Writer) -> String {
    match writer {
        Writer::Author => catalog.translate(text),
        Writer::Checker => catalog.translate_reason(text),
    }
}

/// Replaces each text by its translation.
fn translator(translations: &Translations) -> impl FnMut(&mut String, Writer) {
    let catalog = translations.get(&Language::current());
    move |text, writer| catalog.into_iter().for_each(|catalog| *text = translation(catalog, text, writer))
}

impl Results {
    /// To be shown, and never stored.
    pub fn for_display(mut self) -> Results {
        let translations = std::mem::take(&mut self.translations);
        self.each_text(&mut translator(&translations));
        // Format 1 stored a zero for work that was not read.
        for report in self.submissions.iter_mut().filter(|report| report.adjustment.is_none()) {
            if report.problem.as_ref().is_some_and(super::Problem::leaves_no_mark) {
                report.score = None;
                report.questions.iter_mut().for_each(|question| question.score = None);
            }
        }
        self
    }

    /// Keeps, of `known`, what these results need.
    pub fn take_translations(&mut self, known: &Translations) {
        let mut needed = std::mem::take(&mut self.translations);
        for (language, catalog) in known {
            self.each_text(&mut |text, writer| {
                let translation = translation(catalog, text, writer);
                if translation != *text {
                    needed.entry(*language).or_default().0.entry(text.clone()).or_insert(translation);
                }
            });
        }
        self.translations = needed;
    }

    fn each_text(&mut self, visit: Visit<'_>) {
        self.rules.values_mut().chain([&mut self.title]).for_each(|text| visit(text, Writer::Author));
        self.submissions.iter_mut().chain(&mut self.removed).for_each(|report| report.each_text(visit));
    }
}

impl Report {
    pub fn translated(mut self, translations: &Translations) -> Report {
        self.each_text(&mut translator(translations));
        self
    }

    fn each_text(&mut self, visit: Visit<'_>) {
        self.explanations.iter_mut().for_each(|text| visit(text, Writer::Author));
        for question in &mut self.questions {
            visit(&mut question.title, Writer::Author);
            for group in &mut question.groups {
                [&mut group.name, &mut group.hint].into_iter().for_each(|text| visit(text, Writer::Author));
                group.failures.iter_mut().for_each(|failure| failure.each_text(visit));
            }
        }
    }
}

impl Failure {
    pub fn translated(mut self, translations: &Translations) -> Failure {
        self.each_text(&mut translator(translations));
        self
    }

    fn each_text(&mut self, visit: Visit<'_>) {
        let (mut texts, mut verdicts) = (vec![&mut self.behaviour], vec![&mut self.verdict]);
        texts.extend(&mut self.case);
        if let Some(blame) = &mut self.blame {
            texts.extend(blame.partners.values_mut().chain([&mut blame.statement]));
            verdicts.push(&mut blame.verdict);
        }
        texts.into_iter().for_each(|text| visit(text, Writer::Author));
        for verdict in verdicts {
            if let Verdict::Rejected { reason: Some(reason), .. } = verdict {
                visit(reason, Writer::Checker);
            }
        }
    }
}
