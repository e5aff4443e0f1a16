//! The `gl` names that Cullet does not have. They are exported so that any program loads, even under `-z now`.
//!
//! Each gives `INVALID_OPERATION` and returns zero. They declare no parameters, since C's callers clean up their own.

use cullet::Result;

use crate::dispatch::{self, Kind};
use crate::table::EntryPoint;

macro_rules! refuse {
    ($($name:ident -> $result:ty;)+) => {
        $(
            #[unsafe(no_mangle)]
            pub extern "C" fn $name() -> $result {
                refuse(concat!(stringify!($name), "\0").as_ptr()) as $result
            }
        )+

        /// In order of name.
        pub(crate) const TABLE: &[EntryPoint] = &[$(EntryPoint::new(stringify!($name), $name as *const ())),+];
    };
}

include!(concat!(env!("OUT_DIR"), "/unsupported.rs"));

/// It is `extern "C"`, and takes one word, so that each of its thousands of callers is two instructions.
#[inline(never)]
extern "C" fn refuse(name: *const u8) -> u64 {
    // SAFETY: the macro above, its only caller, gives a literal with a terminator.
    let name = unsafe { std::ffi::CStr::from_ptr(name.cast()) };
    dispatch::call(&name.to_string_lossy(), Kind::Immediate, |_| -> Result<Result<u64>> {
        Err(error!(InvalidOperation, "Cullet does not have this function"))
    })
}
