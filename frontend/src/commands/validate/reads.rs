//! Which of its arrays a draw reads. The others may be anything, even freed memory, and must not be looked at.

use cullet_pipeline::{Attribute, Demand, Kind};
use cullet_tiler::Topology;

use crate::Context;
use crate::commands::call::Purpose;
use crate::commands::geometry::{EDGE_FLAG, SlotSet};

/// What is known of the attributes that one kind of primitive reads under the present key.
#[derive(Clone, Copy, Default)]
pub(super) struct Reads {
    /// Those that a draw has asked about.
    known: SlotSet,
    read: SlotSet,
}

impl Context {
    /// The slots among `supplied` that a draw reads. The state must be prepared for it.
    #[inline]
    pub(crate) fn slots_read(&mut self, topology: Topology, supplied: SlotSet) -> SlotSet {
        let kind = topology.kind();
        let unknown = supplied.without(self.derived.reads[kind as usize].known);
        if !unknown.is_empty() {
            self.find_reads(kind, unknown);
        }
        let mut slots = self.derived.reads[kind as usize].read;
        if topology.has_edge_flags() && self.renderer.state.key.get().primitive.facing.has_outlines() {
            slots.insert(EDGE_FLAG);
        }
        slots.within(supplied)
    }

    fn find_reads(&mut self, kind: Kind, slots: SlotSet) {
        let key = self.renderer.state.key.get();
        let demand = match self.derived.purpose {
            Purpose::Draw => Demand::of(key, kind),
            Purpose::Trace => self.feedback.demand(),
        };
        let read = slots.attributes().filter(|&attribute| demand.reads(&key.vertex, kind, attribute));
        let reads = &mut self.derived.reads[kind as usize];
        reads.read = reads.read.with(read.map(Attribute::index).collect());
        reads.known = reads.known.with(slots);
    }
}
