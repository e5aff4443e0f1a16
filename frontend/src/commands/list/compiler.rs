//! Finds the runs of a list that can be drawn as one mesh.
//!
//! A run is whole primitives of one kind, with nothing between them but attributes. Every vertex in it must have been
//! given the same attributes by the run, through calls or arrays, since the others come from whoever calls the list. Any
//! other vertex calls and draws stay as they are.

use super::Op;
use super::batch::Batch;
use super::vertices::{Values, for_each_vertex};
use crate::base::{OrGl, Result};
use crate::commands::geometry::{Primitive, SLOTS, SlotSet, Vector};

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
    // The first primitive and the first vertex set the pattern for the others.
    let (mut run_kind, mut run_slots) = (None, None);
    let mut kind_fits = |primitive: Primitive| {
        let kind = primitive.topology().kind();
        *run_kind.get_or_insert(kind) == kind
    };
    let mut slots_fit = |slots: SlotSet| *run_slots.get_or_insert(slots) == slots;

    let (mut given, mut is_open, mut run_len) = (SlotSet::POSITION, false, 0);
    for (index, op) in ops.iter().enumerate() {
        match *op {
            Op::Attribute(slot, _) => given.insert(slot.into()),
            Op::Begin(primitive) if !is_open && kind_fits(primitive) => is_open = true,
            Op::Vertex(_) if is_open && slots_fit(given) => {}
            Op::End if is_open => (is_open, run_len) = (false, index + 1),
            Op::Draw(ref draw)
                if !is_open && draw.is_whole() && kind_fits(draw.primitive) && slots_fit(given.with(draw.slots)) =>
            {
                run_len = index + 1;
            }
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

fn is_same(left: Vector, right: Vector) -> bool {
    left.map(f32::to_bits) == right.map(f32::to_bits)
}

/// The slots that differ among a run's vertices, and the value of each other slot that the run gives them.
fn varying_and_shared(run: &[Op]) -> (SlotSet, [Option<Vector>; SLOTS]) {
    let mut first = None::<(SlotSet, Values)>;
    let mut varying = SlotSet::POSITION;
    for_each_vertex(run, |given, values| {
        let (_, first_values) = first.get_or_insert((given, *values));
        for slot in given.without(varying).iter().filter(|&slot| !is_same(values[slot], first_values[slot])) {
            varying.insert(slot);
        }
    });
    let (given, values) = first.unwrap_or_default();
    let shared = given.without(varying);
    (varying, std::array::from_fn(|slot| shared.contains(slot).then_some(values[slot])))
}

/// Makes a batch, and steps that leave current what the run's attribute calls would.
fn compile_run(run: &[Op], compiled: &mut Vec<Op>) -> Result<()> {
    let mut last_set = [None::<Vector>; SLOTS];
    for op in run {
        if let Op::Attribute(slot, value) = *op {
            last_set[usize::from(slot)] = Some(value);
        }
    }
    let (varying, shared) = varying_and_shared(run);

    compiled.try_reserve(SLOTS + 1).or_gl()?;
    let mut constants = Vec::new();
    for (slot, value) in shared.into_iter().enumerate() {
        let Some(value) = value else { continue };
        // A value that ends up current anyway may as well be set before the batch.
        if last_set[slot].take_if(|last| is_same(*last, value)).is_some() {
            compiled.push(Op::Attribute(slot as u8, value));
        } else {
            constants.push((slot, value));
        }
    }
    compiled.push(Op::Batch(Box::new(Batch::new(run, varying, constants)?)));
    compiled.extend((0..SLOTS).filter_map(|slot| Some(Op::Attribute(slot as u8, last_set[slot]?))));
    Ok(())
}
