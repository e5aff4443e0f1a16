//! Chooses the size of packets from how fast the caller drew before the last flush.
//!
//! A caller that is bound by its GL calls does best with large packets, since each costs it a handover. One that
//! computes between a few draws of many pixels needs small ones, or nothing would start before it waits for the picture.

use std::time::{Duration, Instant};

use crate::Budgets;

/// A packet should hold what the caller draws in this time. That is less than an idle worker stays awake for.
const INTERVAL: Duration = Duration::from_micros(100);
/// Small packets wake a worker, which is worth it only if the tiles have work for this many threads.
const THREADS_OF_WORK: u64 = 8;

pub(crate) struct Pace {
    /// This many primitives fill a packet.
    pub packet_primitives: u64,
    /// When the caller made its first draw since it last led.
    drawing_since: Option<Instant>,
    /// The time that it has spent on its own work since the last flush, from the first draw on.
    own_time: Duration,
    /// Where on the work line the last flush was.
    flushed_at: u64,
}

impl Pace {
    pub fn new(budgets: &Budgets) -> Self {
        let packet_primitives = budgets.packet_primitives;
        Self { packet_primitives, drawing_since: None, own_time: Duration::ZERO, flushed_at: 0 }
    }

    #[inline]
    pub fn note_draw(&mut self) {
        self.drawing_since.get_or_insert_with(Instant::now);
    }

    /// Notes that the caller stops to lead.
    pub fn pause(&mut self) {
        self.own_time += self.drawing_since.take().map_or(Duration::ZERO, |since| since.elapsed());
    }

    /// Learns from a flush at this place on the work line, after about this many pixels were shaded.
    pub fn note_flush(&mut self, at: u64, pixels: u64, budgets: &Budgets) {
        let primitives = at - std::mem::replace(&mut self.flushed_at, at);
        let time = std::mem::take(&mut self.own_time);
        if primitives == 0 {
            return;
        }
        self.packet_primitives = budgets.packet_primitives;
        if time > INTERVAL && pixels >= THREADS_OF_WORK * budgets.pixels_for_a_thread {
            let in_an_interval = u128::from(primitives) * INTERVAL.as_nanos() / time.as_nanos();
            self.packet_primitives = self.packet_primitives.min(in_an_interval as u64);
        }
    }
}
