//! The generators and oracles behind the fuzz targets.
//!
//! Each target is a function `run` that panics if its input finds a fault, and says what work the input did.

mod allocator;
#[cfg(unix)]
pub mod calls;
mod choices;
pub mod differential;
pub mod pixels;
pub mod scene;
mod tally;

pub use allocator::Capped;
pub use choices::{Choices, seeded_input};
pub use tally::{Tally, count_aloud, count_draws_aloud};
