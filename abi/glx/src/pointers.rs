//! What crosses the C boundary beside plain numbers and arrays.

use std::ffi::c_void;

use cullet_abi_gl::pointer::{Argument, Out};
use cullet_abi_x11::XlibDisplay;

/// Xlib's `Display *`.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct DisplayPointer(pub *mut c_void);

impl Default for DisplayPointer {
    fn default() -> Self {
        Self(std::ptr::null_mut())
    }
}

/// A `Display *` that the running call was given.
#[derive(Clone, Copy)]
pub struct DisplayArgument(*mut c_void);

impl Argument for DisplayPointer {
    type Wrapped = DisplayArgument;

    unsafe fn wrap(self) -> DisplayArgument {
        DisplayArgument(self.0)
    }
}

impl DisplayArgument {
    pub fn address(self) -> *mut c_void {
        self.0
    }

    /// Only for the calls whose display must be open.
    pub fn xlib(self) -> cullet_abi_x11::Result<XlibDisplay> {
        // SAFETY: the caller's promise. A `Display` keeps the result, and is forgotten when the program closes its own.
        unsafe { XlibDisplay::new(self.0) }
    }
}

/// An array that the program frees with `XFree`, and its length in `count`. It is null if it would be empty.
pub fn array_for_program(values: &[usize], count: Out<i32>) -> *mut usize {
    count.set(0);
    if values.is_empty() {
        return std::ptr::null_mut();
    }
    // SAFETY: `XFree` is `free`. The new memory has room for the values, and is aligned for any of C's types.
    unsafe {
        let array = libc::malloc(size_of_val(values)).cast::<usize>();
        if !array.is_null() {
            array.copy_from_nonoverlapping(values.as_ptr(), values.len());
            count.set(values.len() as i32);
        }
        array
    }
}
