//! OpenGL's fixed-function pipeline on the CPU, compiled to SIMD code for each state
