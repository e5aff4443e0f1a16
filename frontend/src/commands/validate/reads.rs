//! Which of its arrays a draw reads. The others may be anything, even freed memory, and must not be looked at.

use cullet_pipeline::{Attribute, Demand, Kind};
use cullet_tiler::Topology;

use crate::Context;
use crate::commands::call::Purpose;
use crate::commands::geometry::{EDGE_FLAG, SlotSet};

impl Context {
    /// The slots that a draw reads. The state must be prepared for it.
    #[inline]
    pub(crate) fn slots_read(&mut self, topology: Topology) -> SlotSet {
        let kind = topology.kind();
        let mut slots = match self.derived.attributes_read[kind as usize] {
            Some(known) => known,
            None => self.find_attributes_read(kind),
        };
        if topology.has_edge_flags() && self.renderer.state.key.get().primitive.facing.has_outlines() {
            slots.insert(EDGE_FLAG);
        }
        slots
    }

    fn find_attributes_read(&mut self, kind: Kind) -> SlotSet {
        let key = self.renderer.state.key.get();
        let demand = match self.derived.purpose {
            Purpose::Draw => Demand::of(key, kind),
            Purpose::Trace => self.feedback.demand(),
        };
        let read = Attribute::all().filter(|&attribute| demand.reads(&key.vertex, kind, attribute));
        let slots = read.map(Attribute::index).collect();
        self.derived.attributes_read[kind as usize] = Some(slots);
        slots
    }
}
