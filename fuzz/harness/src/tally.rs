//! The share of inputs that did real work. A fuzzer whose inputs do none finds nothing, and looks the same.

use std::fmt;
use std::sync::Mutex;
use std::time::Instant;

/// Counts an input among all of this process's, and now and then prints the share.
pub fn count_aloud(did_work: bool) {
    static TALLY: Mutex<Tally> = Mutex::new(Tally { inputs: 0, worked: 0 });
    let mut tally = TALLY.lock().unwrap();
    tally.count(did_work);
    if tally.inputs >= 64 && tally.inputs.is_power_of_two() {
        eprintln!("{tally}");
    }
}

/// Counts an input's draws among all of this process's, and every ten seconds prints how fast they go.
pub fn count_draws_aloud(draws: u64) {
    struct Pace {
        start: Instant,
        draws: u64,
        reports: u64,
    }
    static PACE: Mutex<Option<Pace>> = Mutex::new(None);
    let mut pace = PACE.lock().unwrap();
    let pace = pace.get_or_insert_with(|| Pace { start: Instant::now(), draws: 0, reports: 0 });
    pace.draws += draws;
    let seconds = pace.start.elapsed().as_secs();
    if seconds / 10 > pace.reports {
        pace.reports = seconds / 10;
        eprintln!("{} draws compared in {seconds} s: {} a second", pace.draws, pace.draws / seconds);
    }
}

/// Counts inputs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    inputs: u64,
    worked: u64,
}

impl Tally {
    /// Counts one, with the answer of its target.
    pub fn count(&mut self, did_work: bool) {
        self.inputs += 1;
        self.worked += u64::from(did_work);
    }

    /// The share that did real work.
    pub fn percent(self) -> u64 {
        100 * self.worked / self.inputs.max(1)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} of {} inputs did real work ({}%)", self.worked, self.inputs, self.percent())
    }
}
