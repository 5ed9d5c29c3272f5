//! Removes the start that the ids of a class share, so that `lab-1-ada` and `lab-2-ada` are one student.
//!
//! Names may share a start too, as `ann-lee` and `ann-roy` do. So a prefix is removed only where that finds
//! the students of another sheet.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::marks::SheetMark;
use super::name_key::name_key;
use crate::export::notices::NameLists;

const REMOVED: &str = "joined without the start that their ids share";
const UNSURE: &str = "perhaps one student, but kept apart: join them by hand";

const SEPARATORS: [char; 4] = ['-', '_', '.', ' '];

/// Two sheets that have this many students in common confirm any prefixes.
const CONVINCING_STUDENTS: usize = 2;

/// The marks of one sheet.
pub struct SheetClass {
    pub sheet: String,
    pub marks: Vec<SheetMark>,
}

/// A class, as it would be without one prefix.
struct PrefixCut<'a> {
    sheet: &'a str,
    prefix: &'a str,
    /// The position of a mark in the class, by what is left of its name.
    positions: BTreeMap<String, usize>,
}

/// A way to cut two classes, and the names that they then have in common.
struct CutPair<'a> {
    own: &'a PrefixCut<'a>,
    other: &'a PrefixCut<'a>,
    shared: Vec<&'a String>,
}

pub fn remove(classes: &mut [SheetClass], lists: &mut NameLists) {
    let cuts_by_class: Vec<Vec<PrefixCut<'_>>> = classes.iter().map(cuts).collect();
    let prefixes = prefixes(&cuts_by_class);
    list_unsure(classes, &cuts_by_class, &prefixes, lists);
    for (class, prefix) in classes.iter_mut().zip(prefixes) {
        if prefix.is_empty() {
            continue;
        }
        lists.add(REMOVED, format!("`{prefix}` in {}", class.sheet));
        for mark in class.marks.iter_mut().filter(|mark| mark.is_named_by_file) {
            mark.name = without_prefix(mark, &prefix).to_owned();
            mark.id = mark.name.clone();
        }
    }
}

/// The prefix to remove from each class. It is often empty.
fn prefixes(cuts_by_class: &[Vec<PrefixCut<'_>>]) -> Vec<String> {
    let confirmed: Vec<&str> =
        cuts_by_class.iter().map(|cuts| confirmed_prefix(cuts, cuts_by_class)).collect();
    let mut prefixes = Vec::new();
    for (cuts, own) in cuts_by_class.iter().zip(&confirmed) {
        // Classes with one prefix must lose it together, or their equal ids would come apart.
        let borrowed = cuts.iter().find(|cut| !cut.prefix.is_empty() && confirmed.contains(&cut.prefix));
        match borrowed {
            Some(cut) if own.is_empty() => prefixes.push(cut.prefix.to_owned()),
            _ => prefixes.push((*own).to_owned()),
        }
    }
    prefixes
}

/// Lists the marks that some cut would join, and that `prefixes` leave apart.
fn list_unsure(
    classes: &[SheetClass],
    cuts_by_class: &[Vec<PrefixCut<'_>>],
    prefixes: &[String],
    lists: &mut NameLists,
) {
    for later in 0..classes.len() {
        for earlier in 0..later {
            let Some(pair) = best_pair(&cuts_by_class[earlier], &cuts_by_class[later]) else { continue };
            for name in pair.shared {
                let first = &classes[earlier].marks[pair.own.positions[name]];
                let second = &classes[later].marks[pair.other.positions[name]];
                if key_without(first, &prefixes[earlier]) != key_without(second, &prefixes[later]) {
                    lists.add(UNSURE, format!("{} and {}", first.origin, second.origin));
                }
            }
        }
    }
}

/// The prefix of a class that surely finds the most students in another class.
fn confirmed_prefix<'a>(cuts: &'a [PrefixCut<'a>], cuts_by_class: &'a [Vec<PrefixCut<'a>>]) -> &'a str {
    let pairs = cuts_by_class.iter().filter_map(|others| best_pair(cuts, others));
    let confirming = pairs.filter(|pair| pair.own.prefix != pair.other.prefix && pair.is_sure());
    confirming.max_by_key(CutPair::rank).map_or("", |pair| pair.own.prefix)
}

fn best_pair<'a>(cuts: &'a [PrefixCut<'a>], others: &'a [PrefixCut<'a>]) -> Option<CutPair<'a>> {
    let mut pairs = Vec::new();
    for own in cuts {
        for other in others {
            let shared: Vec<_> =
                own.positions.keys().filter(|name| other.positions.contains_key(*name)).collect();
            if !shared.is_empty() {
                pairs.push(CutPair { own, other, shared });
            }
        }
    }
    pairs.into_iter().max_by_key(CutPair::rank)
}

/// More students in common are better. Then it is better to cut less.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CutRank {
    students: usize,
    bytes_cut: Reverse<usize>,
}

impl CutPair<'_> {
    fn rank(&self) -> CutRank {
        let bytes_cut = self.own.prefix.len() + self.other.prefix.len();
        CutRank { students: self.shared.len(), bytes_cut: Reverse(bytes_cut) }
    }

    fn is_sure(&self) -> bool {
        // What comes before a space is more often a first name.
        let may_be_first_names = self.own.prefix.ends_with(' ') || self.other.prefix.ends_with(' ');
        if self.shared.len() >= CONVINCING_STUDENTS && !may_be_first_names {
            return true;
        }
        self.own.may_name_an_assignment() && self.other.may_name_an_assignment() && !self.cuts_two_numbers()
    }

    /// In `lab-1-team-1-` and `lab-2-team-2-`, only one of the numbers can be that of the assignment.
    fn cuts_two_numbers(&self) -> bool {
        let side_by_side = self.own.prefix.split(SEPARATORS).zip(self.other.prefix.split(SEPARATORS));
        let differing =
            side_by_side.filter(|(own, other)| own != other && has_digit(own) && has_digit(other));
        differing.count() > 1
    }
}

impl PrefixCut<'_> {
    /// Whether the prefix is empty, or ends with a number or with the name of the sheet.
    fn may_name_an_assignment(&self) -> bool {
        let words = self.prefix.trim_end_matches(SEPARATORS).to_lowercase();
        let ends_with_number = words.ends_with(|c: char| c.is_ascii_digit());
        self.prefix.is_empty() || ends_with_number || words.ends_with(&self.sheet.to_lowercase())
    }
}

fn has_digit(word: &str) -> bool {
    word.contains(|c: char| c.is_ascii_digit())
}

/// The class as it is, then without each prefix that leaves its students distinct.
fn cuts(class: &SheetClass) -> Vec<PrefixCut<'_>> {
    let whole = cut(class, "");
    let students = whole.positions.len();
    let mut cuts = vec![whole];
    for prefix in common_prefixes(&class.marks) {
        let shorter = cut(class, prefix);
        if shorter.positions.len() == students {
            cuts.push(shorter);
        }
    }
    cuts
}

fn cut<'a>(class: &'a SheetClass, prefix: &'a str) -> PrefixCut<'a> {
    let mut positions = BTreeMap::new();
    for (position, mark) in class.marks.iter().enumerate() {
        let key = key_without(mark, prefix);
        if !key.is_empty() {
            positions.insert(key, position);
        }
    }
    PrefixCut { sheet: &class.sheet, prefix, positions }
}

/// The starts that end with a separator, and that most ids have. Work that came by mail may lack them.
fn common_prefixes(marks: &[SheetMark]) -> BTreeSet<&str> {
    let ids: Vec<&str> = marks.iter().filter(|mark| mark.is_named_by_file).map(|mark| &*mark.name).collect();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for id in &ids {
        for (separator, _) in id.match_indices(SEPARATORS) {
            *counts.entry(&id[..=separator]).or_default() += 1;
        }
    }
    counts.retain(|_, count| 2 * *count > ids.len());
    counts.into_keys().collect()
}

fn key_without(mark: &SheetMark, prefix: &str) -> String {
    name_key(without_prefix(mark, prefix))
}

/// A name that a platform gave is never cut.
fn without_prefix<'a>(mark: &'a SheetMark, prefix: &str) -> &'a str {
    match mark.name.strip_prefix(prefix) {
        Some(rest) if mark.is_named_by_file => rest,
        _ => &mark.name,
    }
}
