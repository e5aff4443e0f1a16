//! The vertices of a run: whole primitives, from begin and end or from arrays, with only attributes between them.

use std::ops::Range;

use cullet_pipeline::Attribute;

use super::Op;
use crate::commands::geometry::{Primitive, SLOTS, SlotSet, Vector};

/// A value for each slot.
pub(super) type Values = [Vector; SLOTS];

/// Calls `visit` for each vertex, with the slots that the run has given it and their values.
pub(super) fn for_each_vertex(run: &[Op], mut visit: impl FnMut(SlotSet, &Values)) {
    let (mut given, mut current) = (SlotSet::POSITION, Values::default());
    for op in run {
        match op {
            &Op::Attribute(slot, value) => {
                given.insert(slot.into());
                current[usize::from(slot)] = value;
            }
            &Op::Vertex(position) => {
                current[Attribute::POSITION.index()] = position;
                visit(given, &current);
            }
            Op::Draw(draw) => {
                // Arrays hide the current values, and leave them as they were.
                let mut values = current;
                for vertex in draw.vertices() {
                    draw.slots.iter().zip(vertex).for_each(|(slot, &value)| values[slot] = value);
                    visit(given.with(draw.slots), &values);
                }
            }
            _ => {}
        }
    }
}

/// The values that a run gives one attribute.
pub(super) fn values_of(run: &[Op], attribute: Attribute) -> impl Iterator<Item = &Vector> {
    let from_calls = run.iter().filter_map(move |op| match op {
        Op::Attribute(slot, value) if usize::from(*slot) == attribute.index() => Some(value),
        Op::Vertex(position) if attribute == Attribute::POSITION => Some(position),
        _ => None,
    });
    let draws = run.iter().filter_map(|op| if let Op::Draw(draw) = op { Some(draw) } else { None });
    from_calls.chain(draws.flat_map(move |draw| draw.values_of(attribute.index())))
}

/// Each primitive, with its share of the vertices.
pub(super) fn primitives_of(run: &[Op]) -> Vec<(Primitive, Range<usize>)> {
    let mut primitives: Vec<(Primitive, Range<usize>)> = Vec::new();
    for op in run {
        let start = primitives.last().map_or(0, |(_, vertices)| vertices.end);
        match (op, primitives.last_mut()) {
            (Op::Vertex(_), Some((_, vertices))) => vertices.end += 1,
            (&Op::Begin(primitive), _) => primitives.push((primitive, start..start)),
            (Op::Draw(draw), _) => primitives.push((draw.primitive, start..start + draw.vertices().len())),
            _ => {}
        }
    }
    primitives
}
