//! The caller's memory.
//!
//! C gives no lengths. The caller promises that a pointer is null or has as many elements as GL's specification gives
//! for that call, so every length that is passed to a method here must be that one. No pointer need be aligned.

use std::borrow::Cow;
use std::ffi::{CStr, c_char};

use bytemuck::Pod;
use cullet::{ClientMemory, Error, Result};

/// A parameter of an entry point.
pub trait Argument {
    /// What the body sees.
    type Wrapped;

    /// # Safety
    /// A pointer keeps [the crate's conditions](crate#safety) for as long as the result is used.
    unsafe fn wrap(self) -> Self::Wrapped;
}

macro_rules! unchanged {
    ($($number:ty)+) => {$(
        impl Argument for $number {
            type Wrapped = Self;

            #[inline(always)]
            unsafe fn wrap(self) -> Self {
                self
            }
        }
    )+};
}

unchanged!(i8 u8 i16 u16 i32 u32 i64 u64 isize usize f32 f64);

/// Memory that a call reads.
#[derive(Clone, Copy)]
pub struct In<T>(*const T);

impl<T> Argument for *const T {
    type Wrapped = In<T>;

    #[inline(always)]
    unsafe fn wrap(self) -> In<T> {
        In(self)
    }
}

impl<T: Copy> In<T> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// For a pointer that the context keeps, or takes as an offset into a buffer object.
    pub fn address(self) -> usize {
        self.0.expose_provenance()
    }

    #[inline(always)]
    pub fn array<const N: usize>(self) -> Result<[T; N]> {
        if self.is_null() {
            return Err(null_pointer());
        }
        // SAFETY: the caller's promise.
        Ok(unsafe { self.0.cast::<[T; N]>().read_unaligned() })
    }

    /// The element at `index`, in a list whose length is not known beforehand.
    pub fn at(self, index: usize) -> Result<T> {
        let element = if self.is_null() { self } else { Self(self.0.wrapping_add(index)) };
        element.array().map(|[element]| element)
    }

    /// The names and values of an attribute list, up to the name `end`. A null list is an empty one.
    pub fn pairs(self, end: T) -> impl Iterator<Item = (T, T)>
    where
        T: PartialEq,
    {
        (0..).step_by(2).map_while(move |index| {
            let name = self.at(index).ok().filter(|&name| name != end)?;
            Some((name, self.at(index + 1).ok()?))
        })
    }
}

impl<T: Pod> In<T> {
    /// The bytes of `len` elements, or `None` if the pointer is null or no allocation could be that long.
    #[inline]
    pub fn bytes(&self, len: usize) -> Option<&[u8]> {
        let size = extent(self.0, len)?;
        // SAFETY: the caller's promise; `extent` has checked the rest.
        Some(unsafe { std::slice::from_raw_parts(self.0.cast(), size) })
    }

    #[inline]
    pub fn slice(&self, len: usize) -> Result<Cow<'_, [T]>> {
        if len == 0 {
            return Ok(Cow::Borrowed(&[]));
        }
        let bytes = self.bytes(len).ok_or_else(null_pointer)?;
        Ok(bytemuck::try_cast_slice(bytes).map_or_else(|_| bytemuck::pod_collect_to_vec(bytes).into(), Cow::Borrowed))
    }
}

impl In<c_char> {
    pub fn string(&self) -> Result<&CStr> {
        self.at(0)?;
        // SAFETY: it is not null, and the caller promises a terminator.
        Ok(unsafe { CStr::from_ptr(self.0) })
    }
}

/// Memory that a call writes. Writes to a null pointer are dropped.
#[derive(Clone, Copy)]
pub struct Out<T>(*mut T);

impl<T> Argument for *mut T {
    type Wrapped = Out<T>;

    #[inline(always)]
    unsafe fn wrap(self) -> Out<T> {
        Out(self)
    }
}

impl<T> Default for Out<T> {
    fn default() -> Self {
        Self(std::ptr::null_mut())
    }
}

impl<T: Copy> Out<T> {
    pub fn raw(self) -> *mut T {
        self.0
    }

    pub fn set(self, value: T) {
        self.fill([value]);
    }

    pub fn fill(self, values: impl IntoIterator<Item = T>) {
        if !self.0.is_null() {
            for (index, value) in values.into_iter().enumerate() {
                // SAFETY: the caller's promise.
                unsafe { self.0.add(index).write_unaligned(value) };
            }
        }
    }
}

impl Out<u8> {
    /// Empty if the pointer is null, which the context refuses unless it has nothing to write.
    pub fn bytes(&mut self, len: usize) -> &mut [u8] {
        // SAFETY: the caller's promise; `extent` has checked the rest.
        extent(self.0, len).map_or(&mut [], |size| unsafe { std::slice::from_raw_parts_mut(self.0, size) })
    }
}

/// Lets the context read the vertex arrays and indices whose addresses it was given.
pub struct CallersArrays;

impl ClientMemory for CallersArrays {
    #[inline]
    fn bytes(&self, address: usize, len: usize) -> Option<&[u8]> {
        // An offset that was meant for a buffer object, while none was bound, lands in the first page.
        const FIRST_PAGE: usize = 4096;
        let start = std::ptr::with_exposed_provenance::<u8>(address);
        let size = extent(start, len).filter(|_| address >= FIRST_PAGE)?;
        // SAFETY: the context asks only for elements that the running draw uses, which the caller promises.
        Some(unsafe { std::slice::from_raw_parts(start, size) })
    }
}

/// The size of `len` elements, if a slice at `start` can be that long.
#[inline]
fn extent<T>(start: *const T, len: usize) -> Option<usize> {
    let size = len.checked_mul(size_of::<T>())?;
    (!start.is_null() && size <= isize::MAX as usize && start.addr().checked_add(size).is_some()).then_some(size)
}

#[cold]
#[inline(never)]
pub fn null_pointer() -> Error {
    error!(InvalidValue, "a pointer is null")
}
