//! Huge pages, which save a first frame most of its page faults, and every frame TLB misses.

#![allow(unsafe_code)]

use cullet_pipeline::{Dimension, OutOfMemory, Texels};

/// As [`Texels::new`]. A filter that walks across the rows of a large level would find each in another small page.
pub fn new_texels(dimension: Dimension, size: [u32; 3]) -> Result<Texels, OutOfMemory> {
    let texels = Texels::new(dimension, size)?;
    prefer_huge(texels.words().as_ptr_range());
    Ok(texels)
}

/// A hint for memory that is likely to be used densely. It changes no contents.
#[cfg(target_os = "linux")]
pub(crate) fn prefer_huge<T>(memory: std::ops::Range<*const T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = memory.start.addr().next_multiple_of(HUGE_PAGE);
    let end = memory.end.addr() / HUGE_PAGE * HUGE_PAGE;
    if start < end {
        // SAFETY: this advice changes only how the range is backed, whoever owns it.
        unsafe { libc::madvise(memory.start.with_addr(start).cast_mut().cast(), end - start, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn prefer_huge<T>(_: std::ops::Range<*const T>) {}
