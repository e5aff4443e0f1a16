//! Swap intervals. A client cannot see the vertical retrace, so swaps keep its rate by the clock.

use std::time::{Duration, Instant};

use x11rb::protocol::randr::ConnectionExt;

use crate::{Connection, Result};

#[derive(Default)]
pub(crate) struct Pacer {
    /// The time between two refreshes, once it has been asked for. It is zero if the screen has no rate, as in Xvfb.
    period: Option<Duration>,
    last_swap: Option<Instant>,
}

impl Pacer {
    /// How long the next swap must wait to come `interval` refreshes after the last.
    pub fn delay(&mut self, connection: &Connection, root: u32, interval: u32) -> Duration {
        if interval == 0 {
            return Duration::ZERO;
        }
        let period = *self.period.get_or_insert_with(|| refresh_period(connection, root).unwrap_or_default());
        let now = Instant::now();
        let due = self.last_swap.map_or(now, |last| now.max(last + period * interval));
        self.last_swap = Some(due);
        due - now
    }
}

fn refresh_period(connection: &Connection, root: u32) -> Result<Duration> {
    connection.with(|xcb| {
        // Only a client that has named a version gets rates. The program shares it, so it must not be an old one.
        xcb.randr_query_version(1, 5)?.reply()?;
        let rate = xcb.randr_get_screen_info(root)?.reply()?.rate;
        Ok(Duration::from_secs(1).checked_div(rate.into()).unwrap_or_default())
    })
}
