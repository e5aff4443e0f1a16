//! Starts threads that stay out of the program's way.

#![allow(unsafe_code)]

use std::io;

/// Named here, since Rust would otherwise look in the environment for a size.
const STACK_BYTES: usize = 2 << 20;

/// Starts a thread that takes none of the program's signals.
///
/// A signal for the process goes to any thread that does not block it. One of ours would take it from a program that
/// blocks it everywhere else to wait for it, or would run a handler where the program expects none.
pub(crate) fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    // A new thread inherits the mask, so there is no moment in which it could take one.
    #[cfg(unix)]
    let _blocked = signals::Blocked::new();
    std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(work).map(drop)
}

#[cfg(unix)]
mod signals {
    /// These come from the thread's own instructions. Blocked, they would kill the process without calling the
    /// program's crash reporter or sandbox.
    const FAULTS: [i32; 6] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];

    /// While it lives, this thread blocks every signal but the faults.
    pub struct Blocked {
        previous: libc::sigset_t,
    }

    impl Blocked {
        pub fn new() -> Self {
            // SAFETY: a set of signals is plain bits, and each call is given whole sets.
            unsafe {
                let mut blocked = std::mem::zeroed();
                let mut previous = std::mem::zeroed();
                libc::sigfillset(&mut blocked);
                for fault in FAULTS {
                    libc::sigdelset(&mut blocked, fault);
                }
                libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut previous);
                Self { previous }
            }
        }
    }

    impl Drop for Blocked {
        fn drop(&mut self) {
            // SAFETY: the set is the one that the system wrote.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.previous, std::ptr::null_mut()) };
        }
    }
}
