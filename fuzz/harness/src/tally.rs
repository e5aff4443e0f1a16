//! The share of inputs that did real work. A fuzzer whose inputs do none finds nothing, and looks the same.

use std::fmt;
use std::sync::Mutex;

/// Counts an input among all of this process's, and now and then prints the share.
pub fn count_aloud(did_work: bool) {
    static TALLY: Mutex<Tally> = Mutex::new(Tally { inputs: 0, worked: 0 });
    let mut tally = TALLY.lock().unwrap();
    tally.count(did_work);
    if tally.inputs >= 64 && tally.inputs.is_power_of_two() {
        eprintln!("{tally}");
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
