//! Internal to Cullet: the pipeline in plain scalar Rust
