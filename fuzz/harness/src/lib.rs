//! The generators and oracles behind the fuzz targets. Each target is a function that panics if its input finds a fault.

mod choices;
pub mod differential;
pub mod scene;

pub use choices::{Choices, seeded_input};
