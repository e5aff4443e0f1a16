//! The scenes that the benchmarks draw: those of `conformance/scenes/scenes.c`, against the Rust API.

pub mod assets;
pub mod peer;
pub mod scenes;
pub mod stage;

/// The mean that suits ratios.
pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<_> = values.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
