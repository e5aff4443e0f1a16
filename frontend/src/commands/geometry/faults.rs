//! Arrays that cannot be read, in calls that take every array: `array_element`, and draws that go into a list.
//!
//! Such a call goes on without them, and fails only where a draw would have read one.

use cullet_tiler::Indices;

use super::current::SlotSet;
use super::source::{ArraySet, Source, last_vertex};
use crate::base::{Error, Result};

/// The slot of each array that was left out, and the reason.
#[derive(Default)]
pub(super) struct Faults(Vec<(usize, Error)>);

impl Faults {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Fails if a draw that reads these slots lacks one.
    pub fn check(&self, read: SlotSet) -> Result<()> {
        match self.0.iter().find(|(slot, _)| read.contains(*slot)) {
            Some((_, error)) => Err(error.clone()),
            None => Ok(()),
        }
    }
}

/// Those arrays among `slots` that hold all the vertices, and the faults of the rest. Every draw reads the positions, so
/// a fault of theirs is a failure.
pub(super) fn sound_arrays<'a>(
    arrays: &impl ArraySet<'a>,
    slots: SlotSet,
    indices: &Indices,
) -> Result<(Source<'a>, Faults)> {
    let last = last_vertex(indices);
    let checked = |slots: SlotSet| -> Result<Source<'a>> {
        let source = arrays.source(slots, indices)?;
        last.map_or(Ok(()), |last| source.check(last))?;
        Ok(source)
    };
    let mut faults = Faults::default();
    if let Ok(source) = checked(slots) {
        return Ok((source, faults));
    }
    let mut sound = SlotSet::default();
    for slot in slots.iter() {
        match checked(SlotSet::from_iter([slot])) {
            Ok(_) => sound.insert(slot),
            Err(error) => faults.0.push((slot, error)),
        }
    }
    faults.check(SlotSet::POSITION)?;
    Ok((checked(sound)?, faults))
}
