//! How long an idle thread stays awake.
//!
//! Waking a thread takes some tens of microseconds on an idle machine. In a virtual machine on a busy host it often takes
//! milliseconds, which is longer than a small frame. So the process measures it, and spins for a few times as long.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Phases follow each other sooner than a sleeping thread ever wakes, so an idle one spins for at least this long.
const SHORTEST: Duration = Duration::from_micros(150);
/// A program that draws now and then pays no more than this on each thread for each pause.
const LONGEST: Duration = Duration::from_millis(4);
/// A thread spins for this many times as long as a slow waking took.
const SPIN_PER_WAKING: u32 = 4;
/// Each waking takes one such part off what earlier ones taught.
const FADE_DIVISOR: u32 = 16;
/// Long spins use patience up, by one such part of their time. Threads that never sleep would not learn that waking is
/// quick again.
const WEAR_DIVISOR: u32 = 64;
/// If yielding takes this long, another thread ran meanwhile.
const SLOW_YIELD: Duration = Duration::from_micros(150);
/// A spinning thread pauses this often between two looks at the clock.
const PAUSES: usize = 8;

/// How long it is worth waiting awake.
#[derive(Default)]
pub(super) struct Patience {
    /// Threads may overwrite each other's figures: it is only an estimate.
    nanos: AtomicU64,
}

impl Patience {
    /// Learns from a thread that took this long to wake, or to wake another.
    pub fn note_waking(&self, time: Duration) {
        let limit = self.limit();
        self.set_limit(time.saturating_mul(SPIN_PER_WAKING).clamp(limit - limit / FADE_DIVISOR, LONGEST));
    }

    fn note_long_spin(&self, time: Duration) {
        self.set_limit(self.limit().saturating_sub(time.min(LONGEST) / WEAR_DIVISOR));
    }

    fn limit(&self) -> Duration {
        Duration::from_nanos(self.nanos.load(Ordering::Relaxed)).max(SHORTEST)
    }

    fn set_limit(&self, limit: Duration) {
        self.nanos.store(limit.as_nanos() as u64, Ordering::Relaxed);
    }

    /// Whether `done` came true before it was time to sleep.
    pub fn spin_until(&self, done: impl Fn() -> bool) -> bool {
        let start = Instant::now();
        if briefly_until(&done) {
            return true;
        }
        while !done() && start.elapsed() < self.limit() {
            if yield_finds_cpu_wanted() {
                break;
            }
        }
        self.note_long_spin(start.elapsed());
        done()
    }
}

/// Offers this CPU to other threads. If one keeps it for a while, spinning would be at its cost.
fn yield_finds_cpu_wanted() -> bool {
    let start = Instant::now();
    std::thread::yield_now();
    start.elapsed() >= SLOW_YIELD
}

/// Whether `done` came true within [`SHORTEST`].
pub(crate) fn briefly_until(done: impl Fn() -> bool) -> bool {
    let start = Instant::now();
    while !done() {
        if start.elapsed() > SHORTEST {
            return false;
        }
        for _ in 0..PAUSES {
            std::hint::spin_loop();
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patience_follows_a_slow_waking_at_once_and_fades_after_quick_ones() {
        let patience = Patience::default();
        assert_eq!(patience.limit(), SHORTEST);
        patience.note_waking(Duration::from_micros(400));
        assert_eq!(patience.limit(), Duration::from_micros(1600));
        patience.note_waking(Duration::from_micros(10));
        assert_eq!(patience.limit(), Duration::from_micros(1500));
        (0..100).for_each(|_| patience.note_waking(Duration::from_micros(10)));
        assert_eq!(patience.limit(), SHORTEST);
    }

    #[test]
    fn patience_wears_off_when_no_thread_ever_sleeps() {
        let patience = Patience::default();
        patience.note_waking(LONGEST);
        // Each of these outlasts the brief spin, so it takes at least a 64th of that off.
        for _ in 0..LONGEST.as_micros() * u128::from(WEAR_DIVISOR) / SHORTEST.as_micros() {
            patience.spin_until(|| false);
        }
        assert_eq!(patience.limit(), SHORTEST);
    }

    #[test]
    fn spinning_ends_however_slow_waking_is() {
        let patience = Patience::default();
        patience.note_waking(Duration::MAX);
        assert_eq!(patience.limit(), LONGEST);
        assert!(!patience.spin_until(|| false));
        assert!(patience.spin_until(|| true));
    }
}
