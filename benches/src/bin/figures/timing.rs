//! Times taken in turns, so that a change in the machine's speed hits both sides alike.

use std::time::{Duration, Instant};

use cullet::Result;

/// Something that draws a frame.
pub type Frame<'a> = &'a mut dyn FnMut() -> Result<()>;

/// How long to measure.
#[derive(Clone, Copy)]
pub struct Effort {
    pub rounds: usize,
    /// Each side draws for this long in a round, and at least one frame.
    pub turn: Duration,
}

/// The outcome of a race, as medians over its rounds.
pub struct Race {
    pub first_ms: f64,
    pub second_ms: f64,
    /// The second's time over the first's.
    pub ratio: f64,
}

impl Effort {
    /// Races two sides that have each drawn a frame already.
    pub fn race(self, first: Frame, second: Frame) -> Result<Race> {
        let round = |_| Ok((self.time(first)?, self.time(second)?));
        let rounds = (0..self.rounds).map(round).collect::<Result<Vec<_>>>()?;
        Ok(Race {
            first_ms: median(rounds.iter().map(|round| round.0)),
            second_ms: median(rounds.iter().map(|round| round.1)),
            ratio: median(rounds.iter().map(|round| round.1 / round.0)),
        })
    }

    fn time(self, frame: Frame) -> Result<f64> {
        let mut times = Vec::new();
        let end = Instant::now() + self.turn;
        while times.is_empty() || Instant::now() < end {
            let start = Instant::now();
            frame()?;
            times.push(milliseconds(start.elapsed()));
        }
        Ok(median(times))
    }
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
