//! One pointer for each thread, null at first. Every GL call starts by reading it.
//!
//! In a shared library `thread_local!` calls `__tls_get_addr`, which costs as much as the rest of `glVertex`. The
//! initial-exec model is free, but makes `dlopen` fail in a process that has used up its static TLS. A TLS descriptor
//! uses static TLS while there is room and still works when there is none. Rust uses descriptors on AArch64; on x86-64
//! they need assembly. There, once a descriptor is seen to use static TLS, its answer is kept and it is not called again.

#[cfg(all(target_arch = "x86_64", target_os = "linux", target_pointer_width = "64"))]
mod word {
    use std::arch::{asm, global_asm};
    use std::sync::atomic::{AtomicIsize, Ordering};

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

    /// The word's distance from the thread pointer if that is known to be the same in every thread, or else zero.
    static STATIC_OFFSET: AtomicIsize = AtomicIsize::new(0);

    /// The word's distance from the thread pointer.
    #[inline(always)]
    fn offset() -> isize {
        match STATIC_OFFSET.load(Ordering::Relaxed) {
            0 => offset_from_descriptor(),
            offset => offset,
        }
    }

    #[cold]
    #[inline(never)]
    fn offset_from_descriptor() -> isize {
        let (descriptor, offset): (*const [isize; 2], isize);
        // SAFETY: this is the ABI's sequence for a TLS descriptor. It should change only `rax`, but on a thread's
        // first access glibc before 2.40 may change vector registers, so it is declared as an ordinary call.
        unsafe {
            asm!(
                "leaq cullet_slot@tlsdesc(%rip), %rax",
                "movq %rax, %r12",
                "call *cullet_slot@tlscall(%rax)",
                out("rax") offset,
                out("r12") descriptor,
                clobber_abi("C"),
                options(att_syntax),
            );
        }
        // In an executable the linker has put the offset itself in place of the descriptor's address.
        let is_linked_in = descriptor as isize == offset;
        // A descriptor is a function and its argument. For static TLS, which lies below the thread pointer, that is the
        // offset. For any other it is an address, and so not negative.
        // SAFETY: unless the linker has removed it, the descriptor is in this library's memory and has been resolved.
        let is_static = offset < 0 && (is_linked_in || unsafe { (*descriptor)[1] } == offset);
        if is_static {
            STATIC_OFFSET.store(offset, Ordering::Relaxed);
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
