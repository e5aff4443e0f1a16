//! The caller's side of the renderer: it gathers draws into *packets*, which the [`Engine`](crate::engine::Engine) runs.
//!
//! A packet has one owner at a time. The caller fills it, the engine reads it, and the caller then gets it back to
//! empty and fill again. So buffers are let go of on the caller's thread, and a warm frame allocates nothing.

mod gather;
mod indices;
mod pace;
mod packet;
mod paint;
mod sources;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use pace::Pace;
pub(crate) use packet::{DRAW_COST, Ending, Packet, QueuedDraw};
pub(crate) use paint::{Paint, Paints};

use crate::kernels::Program;
use crate::{Array, Budgets, DrawState, Geometry, PathCounts, SpecialPath};

/// A draw that has been checked.
pub(crate) struct NewDraw<'a> {
    pub program: &'a Arc<Program>,
    /// The last draw may have had another.
    pub has_new_program: bool,
    pub arrays: &'a [Array<'a>],
    pub geometry: Geometry<'a>,
    pub primitives: usize,
    pub is_chained: bool,
    /// The most bytes of what it borrows that are worth copying.
    pub max_copied_bytes: usize,
}

#[derive(Default)]
pub(crate) struct Queue {
    /// The packet that is being filled.
    pub open: Packet,
    spare: Vec<Packet>,
    /// How many paints there have been.
    paints: u64,
    /// The engine will still have the last of them when it comes to the next draw.
    can_share_paint: bool,
    /// The packets that are out, and their [`Sources::bytes`](sources::Sources::bytes).
    packets_out: usize,
    bytes_out: usize,
}

impl Queue {
    /// Adds a draw to the open packet. Returns whether it could keep its arrays and geometry.
    #[inline]
    pub fn push(&mut self, draw: NewDraw, state: &mut DrawState, paths: &mut PathCounts) -> bool {
        let packet = &mut self.open;
        let has_new_state = Paint::take_change(state);
        if has_new_state || draw.has_new_program || !self.can_share_paint {
            packet.paints.push(Paint::new(draw.program, state));
            self.paints += 1;
            self.can_share_paint = true;
        } else {
            paths.note(SpecialPath::SharedPaint);
        }

        let copied_before = packet.sources.copied_bytes();
        let kept = packet.sources.keep(draw.arrays, draw.geometry, draw.max_copied_bytes);
        let is_kept = kept.is_some();
        paths.note_if(packet.sources.copied_bytes() > copied_before, SpecialPath::CopiedArrays);
        paths.note_if(kept.as_ref().is_some_and(|kept| kept.is_gathered), SpecialPath::GatheredVertices);

        let versions = packet.keep_uniforms(state);
        let work = packet.work.end..packet.work.end + DRAW_COST + draw.primitives as u64;
        packet.work.end = work.end;
        packet.draws.push(QueuedDraw { work, paint: self.paints - 1, versions, kept, is_chained: draw.is_chained });
        is_kept
    }

    /// Why the caller must not get any further ahead, if it sends the open packet.
    pub fn why_full(&self, budgets: &Budgets) -> Option<SpecialPath> {
        if self.packets_out >= budgets.queued_packets {
            Some(SpecialPath::TooManyPackets)
        } else if self.bytes_out + self.open.sources.bytes() > budgets.queued_bytes {
            Some(SpecialPath::TooManyBytes)
        } else {
            None
        }
    }

    /// Gives out the open packet, and opens another.
    pub fn seal(&mut self) -> Packet {
        let mut next = self.spare.pop().unwrap_or_default();
        next.work = self.open.work.end..self.open.work.end;
        next.first_paint = self.paints;
        self.can_share_paint &= self.open.ending.is_none();
        self.packets_out += 1;
        self.bytes_out += self.open.sources.bytes();
        std::mem::replace(&mut self.open, next)
    }

    /// Notes that the engine is about to let go of every paint.
    pub fn forget_paint(&mut self) {
        self.can_share_paint = false;
    }

    /// Takes back packets that the engine is done with.
    pub fn reclaim(&mut self, spent: &mut Vec<Packet>, budgets: &Budgets) {
        if spent.is_empty() {
            return;
        }
        // In time every packet might grow to hold the largest of copies, so the room of the spare ones is bounded too.
        let mut spare_room: usize = self.spare.iter().map(|packet| packet.sources.room_for_copies()).sum();
        for mut packet in spent.drain(..) {
            self.packets_out -= 1;
            self.bytes_out -= packet.sources.bytes();
            packet.clear();
            if spare_room > 2 * budgets.queued_bytes {
                packet.sources = Default::default();
            }
            spare_room += packet.sources.room_for_copies();
            self.spare.push(packet);
        }
    }
}
