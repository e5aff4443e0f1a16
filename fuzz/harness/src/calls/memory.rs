//! Memory that is valid for any call that is generated.

use std::ptr::null_mut;
use std::sync::LazyLock;

use super::arguments::{MOST, float};
use super::table::ENUMERANTS;
use crate::Choices;

/// What a stretch of the readable memory holds.
#[derive(Clone, Copy)]
pub(super) enum Contents {
    Noise,
    Floats,
    Doubles,
    /// Words that serve as names, counts and indices.
    SmallWords,
    /// Small words among enumerants.
    Words,
    /// The addresses of small words.
    Pointers,
}

const STRETCH: usize = 1 << 16;
/// Any 32-bit index at any stride lies inside this. Past the stretches it is zeroes that cost nothing.
const READABLE: usize = (2 * MOST as usize) << 32;
/// The largest image, after the largest skips.
const WRITABLE: usize = 64 * (MOST as usize).pow(3);

fn map(len: usize, protection: i32) -> *mut u8 {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: a new mapping disturbs no other.
    let start = unsafe { libc::mmap(null_mut(), len, protection, flags, -1, 0) };
    assert_ne!(start, libc::MAP_FAILED, "the host refused {len} bytes of address space");
    start.cast()
}

static START: LazyLock<usize> = LazyLock::new(|| {
    use Contents::*;
    let (start, noise) = (map(READABLE, libc::PROT_READ), &mut Choices::new(&[]));
    let mut bytes = Vec::new();
    for contents in [Noise, Floats, Doubles, SmallWords, Words, Pointers] {
        while bytes.len() < (contents as usize + 1) * STRETCH {
            match contents {
                Noise => bytes.push(noise.byte()),
                Floats => bytes.extend(float(noise).to_ne_bytes()),
                Doubles => bytes.extend(f64::from(float(noise)).to_ne_bytes()),
                Words if noise.flag() => bytes.extend(noise.pick(ENUMERANTS).to_ne_bytes()),
                SmallWords | Words => bytes.extend(noise.below(7).to_ne_bytes()),
                Pointers => bytes.extend(
                    (start.addr() + SmallWords as usize * STRETCH + 4 * noise.below(64) as usize).to_ne_bytes(),
                ),
            }
        }
    }
    // SAFETY: the bytes go to the start of the mapping, which nothing else knows yet.
    unsafe {
        assert_eq!(libc::mprotect(start.cast(), bytes.len(), libc::PROT_READ | libc::PROT_WRITE), 0);
        start.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        assert_eq!(libc::mprotect(start.cast(), bytes.len(), libc::PROT_READ), 0);
    }
    start.expose_provenance()
});

/// A place in the first half of a stretch. It cannot be written.
pub(super) fn readable<T>(choices: &mut Choices, contents: Contents) -> *const T {
    std::ptr::with_exposed_provenance(
        *START + contents as usize * STRETCH + 8 * choices.below(STRETCH as u32 / 16) as usize,
    )
}

/// Memory for results, which nothing reads.
pub(super) struct Scratch(*mut u8);

impl Scratch {
    pub fn new() -> Self {
        Self(map(WRITABLE, libc::PROT_READ | libc::PROT_WRITE))
    }

    pub fn start<T>(&self) -> *mut T {
        self.0.cast()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // SAFETY: the contexts that knew the mapping are destroyed first.
        unsafe { libc::munmap(self.0.cast(), WRITABLE) };
    }
}
