//! Tables of named objects.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use foldhash::HashMap;

use crate::base::Result;

/// The one name that `generate` gives when it is asked for one.
pub(crate) fn one_name(generate: impl FnOnce(&mut [u32]) -> Result<()>) -> Result<u32> {
    let mut name = [0];
    generate(&mut name).map(|()| name[0])
}

/// Objects by name. A name may be in use before it has an object. Zero is never generated.
pub(crate) struct Names<T> {
    objects: HashMap<u32, T>,
    /// The first and last name of each run in use, so that a billion names cost no more than one.
    runs: BTreeMap<u32, u32>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { objects: HashMap::default(), runs: BTreeMap::new() }
    }
}

impl<T> Names<T> {
    /// Puts `count` consecutive names in use, at least one, and returns the first.
    pub fn reserve(&mut self, count: u32) -> Result<u32> {
        let after_runs = std::iter::once(1).chain(self.runs.values().map(|&last| u64::from(last) + 1));
        let next_runs = self.runs.keys().map(|&first| u64::from(first)).chain([1 << 32]);
        // From the top, where there is nearly always room.
        let mut gaps = after_runs.rev().zip(next_runs.rev());
        let gap = gaps.find(|&(start, end)| start + u64::from(count) <= end);
        let first = gap.ok_or_else(|| error!(OutOfMemory, "{count} consecutive names are not free"))?.0 as u32;
        self.mark(first, first + (count - 1));
        Ok(first)
    }

    /// Fills `names` with ones that were not in use.
    pub fn generate(&mut self, names: &mut [u32]) -> Result<()> {
        if !names.is_empty() {
            let first = self.reserve(u32::try_from(names.len()).unwrap_or(u32::MAX))?;
            names.iter_mut().zip(first..=u32::MAX).for_each(|(slot, name)| *slot = name);
        }
        Ok(())
    }

    /// Whether the name was generated or has an object.
    pub fn is_in_use(&self, name: u32) -> bool {
        self.runs.range(..=name).next_back().is_some_and(|(_, &last)| name <= last)
    }

    #[inline]
    pub fn get(&self, name: u32) -> Option<&T> {
        self.objects.get(&name)
    }

    pub fn get_or_insert_with(&mut self, name: u32, make: impl FnOnce() -> T) -> &mut T {
        if !self.objects.contains_key(&name) && !self.is_in_use(name) {
            self.mark(name, name);
        }
        self.objects.entry(name).or_insert_with(make)
    }

    /// Gives the name this object, in place of any other.
    pub fn insert(&mut self, name: u32, object: T) {
        self.objects.remove(&name);
        self.get_or_insert_with(name, || object);
    }

    /// Frees the name, and returns its object.
    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.unmark(name, name);
        self.objects.remove(&name)
    }

    pub fn remove_range(&mut self, names: RangeInclusive<u32>) {
        self.unmark(*names.start(), *names.end());
        if (names.end() - names.start()) as usize >= self.objects.len() {
            self.objects.retain(|name, _| !names.contains(name));
        } else {
            names.for_each(|name| drop(self.objects.remove(&name)));
        }
    }

    /// Adds a run of free names, joined to the run before it if they touch.
    fn mark(&mut self, first: u32, last: u32) {
        match self.runs.range_mut(..first).next_back() {
            Some((_, end)) if *end + 1 == first => *end = last,
            _ => drop(self.runs.insert(first, last)),
        }
    }

    fn unmark(&mut self, first: u32, last: u32) {
        while let Some((&start, &end)) = self.runs.range(..=last).next_back().filter(|&(_, &end)| end >= first) {
            self.runs.remove(&start);
            if start < first {
                self.runs.insert(start, first - 1);
            }
            if end > last {
                self.runs.insert(last + 1, end);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_names_avoid_those_in_use() {
        let mut names = Names::default();
        names.insert(u32::MAX, ());
        names.insert(3, ());
        assert_eq!(names.reserve(2), Ok(4));
        assert_eq!(names.reserve(u32::MAX - 6), Ok(6));
        assert_eq!(names.reserve(2), Ok(1));
        assert!(names.reserve(1).is_err());
    }

    #[test]
    fn removing_a_range_splits_a_run() {
        let mut names = Names::default();
        assert_eq!(names.reserve(10), Ok(1));
        names.insert(5, ());
        names.remove_range(4..=6);
        let in_use: Vec<u32> = (0..12).filter(|&name| names.is_in_use(name)).collect();
        assert_eq!(in_use, [1, 2, 3, 7, 8, 9, 10]);
        assert_eq!(names.get(5), None);
    }
}
