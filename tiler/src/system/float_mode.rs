//! Keeps the host's floating-point mode out of the picture.
//!
//! A C program may change the rounding, unmask exceptions, or load a library that flushes subnormal numbers to zero.

#![allow(unsafe_code)]

/// While it lives, this thread computes in IEEE 754's default mode.
pub(crate) struct DefaultFloatMode {
    /// `None` if it was the default already, which spares two slow writes.
    previous: Option<register::Mode>,
}

impl DefaultFloatMode {
    pub fn enter() -> Self {
        let mode = register::read();
        if register::is_default(mode) {
            return Self { previous: None };
        }
        register::write(register::DEFAULT);
        Self { previous: Some(mode) }
    }
}

impl Drop for DefaultFloatMode {
    fn drop(&mut self) {
        if let Some(mode) = self.previous {
            register::write(mode);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub type Mode = u32;
    /// Round to nearest, keep subnormal numbers and mask every exception.
    pub const DEFAULT: Mode = 0x1f80;
    /// These bits only record past exceptions.
    pub const STATUS: Mode = 0x3f;

    pub fn is_default(mode: Mode) -> bool {
        mode & !STATUS == DEFAULT
    }

    pub fn read() -> Mode {
        let mut mode = 0;
        // SAFETY: this stores four bytes to `mode`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mode, options(nostack, preserves_flags)) };
        mode
    }

    pub fn write(mode: Mode) {
        // SAFETY: this sets the mode that Rust assumes, or gives the caller back the one that it came with.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mode, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub type Mode = u64;
    /// Round to nearest, keep subnormal numbers and trap nothing.
    pub const DEFAULT: Mode = 0;

    pub fn is_default(mode: Mode) -> bool {
        mode == DEFAULT
    }

    pub fn read() -> Mode {
        let mode;
        // SAFETY: this only reads the control register.
        unsafe { asm!("mrs {}, fpcr", out(reg) mode, options(nostack, preserves_flags)) };
        mode
    }

    pub fn write(mode: Mode) {
        // SAFETY: this sets the mode that Rust assumes, or gives the caller back the one that it came with.
        unsafe { asm!("msr fpcr, {}", in(reg) mode, options(nostack)) };
    }
}

/// Elsewhere the mode is left alone.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Mode = u32;
    pub const DEFAULT: Mode = 0;

    pub fn is_default(mode: Mode) -> bool {
        mode == DEFAULT
    }

    pub fn read() -> Mode {
        DEFAULT
    }

    pub fn write(_: Mode) {}
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use std::hint::black_box;
    use std::sync::{Barrier, Mutex};

    use super::*;
    use crate::system::pool;

    #[test]
    fn workers_round_to_nearest_even_if_their_starter_did_not() {
        const UPWARD: register::Mode = register::DEFAULT | 0x4000;
        let sums = Mutex::new([0.0; 2]);
        let both = Barrier::new(2);
        let sum = || black_box(1f32) + black_box(1e-10);
        register::write(UPWARD);
        pool::run(2, &|seat| {
            sums.lock().unwrap()[seat] = sum();
            both.wait();
        });
        let guard = DefaultFloatMode::enter();
        let guarded = black_box(sum());
        drop(guard);
        let restored = register::read() & !register::STATUS;
        register::write(register::DEFAULT);
        assert_eq!((sums.into_inner().unwrap(), guarded, restored), ([1f32.next_up(), 1.0], 1.0, UPWARD));
    }
}
