//! Reading and drawing models as they come from other programs.

mod materials;
mod shapes;
mod strokes;
mod support;
