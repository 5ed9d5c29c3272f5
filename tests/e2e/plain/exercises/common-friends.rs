use std::collections::HashSet as Set;

pub fn common<'a>(mine: &Set<&'a str>, yours: &Set<&'a str>) -> Set<&'a str> {
    mine.intersection(yours).copied().collect()
}
