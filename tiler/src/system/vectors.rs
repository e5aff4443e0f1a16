//! Lets the compiler use the CPU's widest vectors for a plain loop.

#![allow(unsafe_code)]

/// Runs `work`, compiled for AVX2 if the CPU has that. Only what is inlined into it gains, so mark it `inline(always)`.
#[inline(always)]
pub fn with_wide_vectors<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the CPU has AVX2.
        return unsafe { with_avx2(work) };
    }
    with_baseline_vectors(work)
}

/// Inlined, this copy of `work` would hold its stack while the other one runs.
#[inline(never)]
fn with_baseline_vectors<R>(work: impl FnOnce() -> R) -> R {
    work()
}
