//! The tests' allocator. It counts, and on request puts each block flush against a page that cannot be touched.

use std::alloc::{GlobalAlloc, Layout};
use std::ptr::null_mut;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicUsize};

use cullet_fuzz_harness::Capped;

pub static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);
pub static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);
pub static PEAK_BYTES: AtomicUsize = AtomicUsize::new(0);

/// Where a block meets its guard page.
#[derive(Clone, Copy)]
pub enum Guard {
    Nowhere,
    Before,
    After,
}

static GUARD: AtomicU8 = AtomicU8::new(Guard::Nowhere as u8);

/// A multiple of any page size.
const PAGE: usize = 1 << 16;
const RESERVED: usize = 1 << 38;
/// Guarded blocks come from one reservation and are never reused, so that a use after free faults too.
static RESERVATION: OnceLock<usize> = OnceLock::new();
static USED: AtomicUsize = AtomicUsize::new(PAGE);

/// Guards the blocks that are allocated from now on.
pub fn guard(side: Guard) {
    // SAFETY: a new mapping disturbs no other.
    RESERVATION.get_or_init(|| unsafe { forbid(0, RESERVED + PAGE, 0) }.next_multiple_of(PAGE));
    GUARD.store(side as u8, Relaxed);
}

/// Maps pages that cannot be touched.
unsafe fn forbid(address: usize, len: usize, flags: i32) -> usize {
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: the caller owns whatever this replaces.
    let start = unsafe { libc::mmap(address as _, len, libc::PROT_NONE, flags, -1, 0) };
    assert_ne!(start, libc::MAP_FAILED);
    start.expose_provenance()
}

fn guarded(layout: Layout, at_end: bool) -> Option<*mut u8> {
    let len = layout.size().next_multiple_of(PAGE);
    let offset = USED.fetch_add(len + PAGE, Relaxed);
    let pages = std::ptr::with_exposed_provenance_mut::<u8>(RESERVATION.get()? + offset);
    // SAFETY: these pages of the reservation have been given to no other block.
    let is_open = offset + len < RESERVED
        && unsafe { libc::mprotect(pages.cast(), len, libc::PROT_READ | libc::PROT_WRITE) } == 0;
    is_open.then(|| pages.wrapping_add(if at_end { len - layout.pad_to_align().size() } else { 0 }))
}

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: a block is `Capped`'s, or has pages of the reservation to itself. Its address tells which.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = match GUARD.load(Relaxed) {
            // SAFETY: the caller's conditions are the same.
            side if side == Guard::Nowhere as u8 => unsafe { Capped.alloc(layout) },
            side => guarded(layout, side == Guard::After as u8).unwrap_or(null_mut()),
        };
        if !block.is_null() {
            ALLOCATIONS.fetch_add(1, Relaxed);
            PEAK_BYTES.fetch_max(LIVE_BYTES.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        }
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), Relaxed);
        if RESERVATION.get().is_some_and(|&start| (start..start + RESERVED).contains(&block.addr())) {
            // SAFETY: the pages are this block's alone.
            unsafe { forbid(block.addr() / PAGE * PAGE, layout.size().next_multiple_of(PAGE), libc::MAP_FIXED) };
        } else {
            // SAFETY: it came from there.
            unsafe { Capped.dealloc(block, layout) }
        }
    }
}
