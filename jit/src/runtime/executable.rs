//! Pages of machine code.

use std::io;

use memmap2::{Mmap, MmapMut};

/// Pages that were written, then made executable, and are never writable again. Dropping this unmaps them.
pub(super) struct Executable(Mmap);

impl Executable {
    /// Copies `code` to the start of new pages.
    pub fn new(code: &[u8]) -> io::Result<Self> {
        let mut pages = MmapMut::map_anon(code.len())?;
        pages.copy_from_slice(code);
        let pages = pages.make_exec()?;
        sync_instruction_cache(&pages);
        Ok(Self(pages))
    }

    pub fn code(&self) -> &[u8] {
        &self.0
    }
}

/// Most CPUs fetch instructions through a cache that does not see stores.
#[cfg(all(unix, not(target_arch = "x86_64")))]
fn sync_instruction_cache(code: &[u8]) {
    unsafe extern "C" {
        /// From the C compiler's runtime library.
        fn __clear_cache(start: *const u8, end: *const u8);
    }
    let code = code.as_ptr_range();
    // SAFETY: the range is mapped, and its contents stay as they are.
    unsafe { __clear_cache(code.start, code.end) };
}

#[cfg(not(all(unix, not(target_arch = "x86_64"))))]
fn sync_instruction_cache(_: &[u8]) {}
