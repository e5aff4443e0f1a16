//! Asks for records before a kernel needs them.
//!
//! A tile's records lie among those of other tiles, where no CPU guesses them, and Cranelift has no prefetch.

/// Starts to load the records of `record_words` words at these `starts`: the first, middle and last cache line of each.
pub(super) fn records(records: &[u32], starts: &[u32], record_words: usize) {
    let record_bytes = 4 * record_words;
    for &start in starts {
        let first = records.as_ptr().wrapping_add(start as usize).cast::<i8>();
        for offset in [0, record_bytes / 2, record_bytes - 1] {
            cache_line(first.wrapping_add(offset));
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn cache_line(address: *const i8) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};

    // SAFETY: a prefetch reads nothing that the program can see, and never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(address) };
}

#[cfg(not(target_arch = "x86_64"))]
fn cache_line(_: *const i8) {}
