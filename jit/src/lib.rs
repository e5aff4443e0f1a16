//! Internal to Cullet: the pipeline as SIMD machine code, through Cranelift
