//! Asks for memory that is about to be used, where no CPU would guess it. Only x86-64 acts on it.

#![allow(unsafe_code)]

pub(crate) const CACHE_LINE: usize = 64;
/// After this many bytes in a row, the CPU sees by itself what comes next.
const START_BYTES: usize = 12 * CACHE_LINE;

/// Starts to bring `len` bytes into the cache. They may be anywhere: nothing is read.
#[inline]
pub(crate) fn bytes(start: *const u8, len: usize) {
    for offset in (0..len).step_by(CACHE_LINE) {
        let _line = start.wrapping_add(offset);
        // SAFETY: a prefetch is only a hint, and cannot fault.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_line.cast())
        };
    }
}

/// The same for all of a small value, or the start of a large one.
#[inline]
pub(crate) fn start_of<T: ?Sized>(value: &T) {
    let start = std::ptr::from_ref(value).cast::<u8>();
    let into_line = start.addr() % CACHE_LINE;
    bytes(start.wrapping_sub(into_line), into_line + size_of_val(value).min(START_BYTES));
}
