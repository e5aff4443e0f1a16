//! Finds the runs of a list that can be drawn as one mesh.
//!
//! A run is whole primitives of one kind, with nothing between them but attributes. Every vertex in it must have been
//! given the same attributes by the run, since the others come from whoever calls the list. Any other vertex calls stay
//! as they are.

use super::Op;
use super::batch::Batch;
use crate::base::{OrGl, Result};
use crate::commands::geometry::{SLOTS, SlotSet, Vector};

pub(super) fn compile(ops: Vec<Op>) -> Result<Vec<Op>> {
    let (mut compiled, mut rest) = (Vec::new(), ops.into_iter());
    loop {
        let (len, is_run) = next_stretch(rest.as_slice());
        if len == 0 {
            compiled.shrink_to_fit();
            return Ok(compiled);
        } else if is_run {
            compile_run(&rest.as_slice()[..len], &mut compiled)?;
            rest.nth(len - 1);
        } else {
            compiled.try_reserve(len).or_gl()?;
            compiled.extend(rest.by_ref().take(len));
        }
    }
}

/// How many steps from the first on belong together, and whether they are a run.
fn next_stretch(ops: &[Op]) -> (usize, bool) {
    let (mut given, mut given_to_vertices) = (SlotSet::default(), None);
    let (mut kind, mut is_open, mut run_len) = (None, false, 0);
    for (index, op) in ops.iter().enumerate() {
        match *op {
            Op::Attribute(slot, _) => given.insert(slot.into()),
            Op::Begin(primitive)
                if !is_open && *kind.get_or_insert(primitive.topology().kind()) == primitive.topology().kind() =>
            {
                is_open = true;
            }
            Op::Vertex(_) if is_open && *given_to_vertices.get_or_insert(given) == given => {}
            Op::End if is_open => (is_open, run_len) = (false, index + 1),
            _ if run_len > 0 => break,
            // No run can start before this primitive ends.
            _ if is_open => {
                return (ops.iter().position(|op| matches!(op, Op::End)).map_or(ops.len(), |end| end + 1), false);
            }
            _ => return (index + 1, false),
        }
    }
    if run_len > 0 { (run_len, true) } else { (ops.len(), false) }
}

/// Sets the attributes that all vertices share, draws, and leaves the last values current.
fn compile_run(run: &[Op], compiled: &mut Vec<Op>) -> Result<()> {
    let mut latest = [None::<Vector>; SLOTS];
    let (mut first, mut varying) = (None, SlotSet::POSITION);
    for op in run {
        match *op {
            Op::Attribute(slot, value) => {
                let slot = usize::from(slot);
                let bits = |value: Option<Vector>| value.map(|value| value.map(f32::to_bits));
                if first.is_some() && bits(latest[slot]) != bits(Some(value)) {
                    varying.insert(slot);
                }
                latest[slot] = Some(value);
            }
            Op::Vertex(_) => drop(first.get_or_insert(latest)),
            _ => {}
        }
    }
    // What is first given after the last vertex belongs to none.
    let first = first.unwrap_or([None; SLOTS]);
    let unused: SlotSet = (1..SLOTS).filter(|&slot| first[slot].is_none()).collect();
    let setters = |varies: bool| {
        let slots = (0..SLOTS).filter(move |&slot| (varying.contains(slot) || unused.contains(slot)) == varies);
        slots.filter_map(move |slot| Some(Op::Attribute(slot as u8, latest[slot]?)))
    };
    compiled.try_reserve(SLOTS + 1).or_gl()?;
    compiled.extend(setters(false));
    compiled.push(Op::Batch(Box::new(Batch::new(run, varying.without(unused))?)));
    compiled.extend(setters(true));
    Ok(())
}
