//! Names the cases of a sheet as tests, and keeps those that the command line asks for.

use std::collections::{BTreeSet, HashSet};
use std::mem;

use super::case_test::{CaseTest, GroupIndex, Subject};
use super::command_line::{CommandLine, FrenchNames, GroupHeading, Ignored};
use crate::language::Language;
use crate::sheet::translation::Catalog;
use crate::sheet::{Case, CaseKind, Group, Origin, Sheet, function, slug};

/// Every test of a sheet.
#[derive(Default)]
pub struct TestSelection {
    /// In the order of the sheet's cases.
    pub selected: Vec<CaseTest>,
    pub filtered_out: Vec<CaseTest>,
    names: HashSet<String>,
}

/// Gives the tests of a sheet the names that French feedback shows.
struct FrenchNamer {
    /// There is none when the feedback is not in French.
    catalog: Option<Catalog>,
    functions: Vec<String>,
}

/// What the tests of one group have in common.
struct GroupNaming<'a> {
    index: GroupIndex,
    /// Such as `expressions::q2::division`.
    prefix: String,
    question_id: &'a str,
    question_title: &'a str,
    namer: &'a FrenchNamer,
}

impl FrenchNamer {
    fn of(sheet: &Sheet) -> FrenchNamer {
        let mut catalog = None;
        if Language::current() == Language::French {
            catalog = Some(sheet.translations.get(&Language::French).cloned().unwrap_or_default());
        }
        let calls = sheet.cases().filter_map(Case::call);
        let functions: BTreeSet<&str> = calls.map(|judgement| function(&judgement.call)).collect();
        FrenchNamer { catalog, functions: functions.into_iter().map(str::to_owned).collect() }
    }
}

impl GroupNaming<'_> {
    fn heading(&self, group: &Group) -> GroupHeading {
        let name = match &self.namer.catalog {
            Some(catalog) => catalog.translate(&group.name),
            None => group.name.clone(),
        };
        GroupHeading { question_id: self.question_id.to_owned(), name, rule: group.rule.clone() }
    }

    /// Only a public case has a name that feedback shows.
    fn french_names(&self, group: &Group, public_case: Option<&str>) -> FrenchNames {
        let Some(catalog) = &self.namer.catalog else { return FrenchNames::default() };
        let id = self.question_id;
        let question = catalog.translate(self.question_title);
        let group = catalog.translate(&group.name);
        let case = catalog.translate(public_case.unwrap_or_default());
        let names = vec![format!("{id} {question}"), format!("{id} {group} {case}")];
        FrenchNames { names, functions: self.namer.functions.clone() }
    }
}

/// Leaves in `sheet` only the cases of the tests that are selected.
pub fn select(sheet: &mut Sheet, command_line: &CommandLine) -> TestSelection {
    let mut selection = TestSelection::default();
    let namer = FrenchNamer::of(sheet);
    for (question_index, question) in sheet.questions.iter_mut().enumerate() {
        for (group_index, group) in question.groups.iter_mut().enumerate() {
            let naming = GroupNaming {
                index: GroupIndex { question: question_index, group: group_index },
                prefix: format!("{}::{}::{}", sheet.name, question.id, slug(&group.name)),
                question_id: &question.id,
                question_title: &question.title,
                namer: &namer,
            };
            selection.add_written(group, &naming, command_line);
            selection.add_generated(group, &naming, command_line);
        }
    }
    selection.drop_unread_calls_of_other_functions(sheet);
    selection
}

impl TestSelection {
    pub fn all(&self) -> impl Iterator<Item = &CaseTest> {
        self.selected.iter().chain(&self.filtered_out)
    }

    pub fn selected_names(&self) -> Vec<String> {
        self.selected.iter().map(|test| test.name.clone()).collect()
    }

    pub fn filtered_out_names(&self) -> Vec<String> {
        self.filtered_out.iter().map(|test| test.name.clone()).collect()
    }

    fn add_written(&mut self, group: &mut Group, naming: &GroupNaming<'_>, command_line: &CommandLine) {
        // A hidden test is named after its rank in the sheet, but a report knows its rank among those kept.
        let mut hidden_seen = 0;
        let mut hidden_kept = 0;
        for case in mem::take(&mut group.cases) {
            let is_public = case.origin == Origin::Public;
            let (name, subject) = if is_public {
                (public_name(&case), Subject::Public { case: case.name.clone() })
            } else {
                hidden_seen += 1;
                (format!("hidden_{hidden_seen}"), Subject::Hidden { rank: hidden_kept + 1 })
            };
            let name = self.unique(format!("{}::{name}", naming.prefix));
            let function = case.call().map(|judgement| function(&judgement.call).to_owned());
            let french_names = naming.french_names(group, is_public.then_some(&case.name));
            let name_in_crate = name_in_crate(&case);
            let test = CaseTest {
                name,
                function,
                name_in_crate,
                french_names,
                heading: naming.heading(group),
                group: naming.index,
                subject,
            };
            if !is_selected(&test, command_line) {
                self.filtered_out.push(test);
                // It may have to run with a selected one: see `drop_unread_calls_of_other_functions`.
                if case.is_unread {
                    group.cases.push(case);
                }
                continue;
            }
            self.selected.push(test);
            group.cases.push(case);
            if !is_public {
                hidden_kept += 1;
            }
        }
    }

    fn add_generated(&mut self, group: &mut Group, naming: &GroupNaming<'_>, command_line: &CommandLine) {
        if group.generated == 0 {
            return;
        }
        let name = self.unique(format!("{}::generated", naming.prefix));
        let test = CaseTest {
            name,
            function: None,
            name_in_crate: None,
            french_names: naming.french_names(group, None),
            heading: naming.heading(group),
            group: naming.index,
            subject: Subject::Generated,
        };
        if is_selected(&test, command_line) {
            self.selected.push(test);
        } else {
            self.filtered_out.push(test);
            group.generated = 0;
        }
    }

    /// What an unread call costs depends on the others of its function, so those run with it.
    fn drop_unread_calls_of_other_functions(&self, sheet: &mut Sheet) {
        let mut needed = HashSet::new();
        for test in &self.selected {
            let is_unread = test.public_case(sheet).is_some_and(|case| case.is_unread);
            if is_unread && let Some(called) = &test.function {
                needed.insert(called.as_str());
            }
        }
        for group in sheet.questions.iter_mut().flat_map(|question| &mut question.groups) {
            group.cases.retain(|case| !case.is_unread || needed.contains(function(&case.judgement().call)));
        }
    }

    /// The cases "a + b" and "a - b" would have one name, so the second gets a `_` more.
    fn unique(&mut self, mut name: String) -> String {
        while self.names.contains(&name) {
            name.push('_');
        }
        self.names.insert(name.clone());
        name
    }
}

/// A `#[test]` keeps the name that cargo gives it, so that the same filters find it.
fn public_name(case: &Case) -> String {
    if matches!(case.kind, CaseKind::Test(_)) { case.name.clone() } else { slug(&case.name) }
}

fn name_in_crate(case: &Case) -> Option<String> {
    let CaseKind::Test(test) = &case.kind else { return None };
    Some(test.name_in_crate.clone())
}

/// No case has `#[ignore]`, so `--ignored` selects none.
fn is_selected(test: &CaseTest, command_line: &CommandLine) -> bool {
    command_line.ignored != Ignored::RunAlone && command_line.selects(test.names())
}
