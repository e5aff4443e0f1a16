//! What the examples and benchmarks share: meshes, models, their files, and a studio to show them in.

pub mod mesh;
pub mod model;
pub mod obj;
pub mod picture;
pub mod shapes;
pub mod studio;

use std::error::Error;
use std::process::ExitCode;

/// Ends `main`: a failure is printed as a sentence, where returning it would print its `Debug` form.
pub fn report(outcome: Result<(), Box<dyn Error>>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
