//! One pointer for each thread, null at first. Every GL call starts by reading it.
//!
//! In a shared library `thread_local!` calls `__tls_get_addr`, which costs as much as the rest of `glVertex`. The
//! initial-exec model is free, but makes `dlopen` fail in a process that has used up its static TLS. A TLS descriptor
//! is two instructions while there is room and still works when there is none. Rust uses descriptors on AArch64; on
//! x86-64 they need assembly.

#[cfg(all(target_arch = "x86_64", target_os = "linux", target_pointer_width = "64"))]
mod word {
    use std::arch::{asm, global_asm};

    global_asm!(
        ".pushsection .tbss.cullet_slot, \"awT\", @nobits",
        ".globl cullet_slot",
        ".hidden cullet_slot",
        ".type cullet_slot, @tls_object",
        ".balign 8",
        "cullet_slot: .zero 8",
        ".size cullet_slot, 8",
        ".popsection",
    );

    /// The word's distance from the thread pointer.
    #[inline(always)]
    fn offset() -> isize {
        let offset;
        // SAFETY: this is the ABI's sequence for a TLS descriptor. It should change only `rax`, but on a thread's
        // first access glibc before 2.40 may change vector registers, so it is declared as an ordinary call.
        unsafe {
            asm!(
                "leaq cullet_slot@tlsdesc(%rip), %rax",
                "call *cullet_slot@tlscall(%rax)",
                out("rax") offset,
                clobber_abi("C"),
                options(att_syntax),
            );
        }
        offset
    }

    #[inline(always)]
    pub fn get() -> *mut () {
        let value;
        // SAFETY: reads this thread's own word.
        unsafe { asm!("mov {}, fs:[{}]", lateout(reg) value, in(reg) offset(), options(nostack, readonly)) };
        value
    }

    pub fn set(value: *mut ()) {
        // SAFETY: writes this thread's own word.
        unsafe { asm!("mov fs:[{}], {}", in(reg) offset(), in(reg) value, options(nostack)) };
    }
}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux", target_pointer_width = "64")))]
mod word {
    thread_local!(static WORD: std::cell::Cell<*mut ()> = const { std::cell::Cell::new(std::ptr::null_mut()) });

    #[inline(always)]
    pub fn get() -> *mut () {
        WORD.get()
    }

    pub fn set(value: *mut ()) {
        WORD.set(value);
    }
}

pub use word::{get, set};
