//! A display for each test, and short ways to draw and to check errors.

use std::ptr::{null, null_mut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use cullet::{BufferMask, ComponentType, PixelFormat};
pub use cullet_abi_egl::consts::*;
pub use cullet_abi_egl::*;
pub use cullet_abi_gl::gl::*;

pub type Pixel = [u8; 4];
pub const RED: Pixel = [255, 0, 0, 255];
pub const GREEN: Pixel = [0, 255, 0, 255];
pub const BLUE: Pixel = [0, 0, 255, 255];

/// Asserts that a call returns zero, and leaves this error.
macro_rules! assert_fails {
    ($call:expr, $error:expr) => {
        assert_eq!(($call as usize, eglGetError(), eglGetError()), (0, $error, EGL_SUCCESS))
    };
}
pub(crate) use assert_fails;

/// An initialized display. Displays belong to the process, so tests take turns.
pub struct Display {
    pub handle: usize,
    _turn: MutexGuard<'static, ()>,
}

impl Display {
    pub unsafe fn surfaceless() -> Self {
        Self::new(EGL_PLATFORM_SURFACELESS_MESA, 0)
    }

    pub unsafe fn new(platform: i32, native: usize) -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let handle = eglGetPlatformDisplay(platform, native, null());
        assert_eq!([eglInitialize(handle, null_mut(), null_mut()), eglBindAPI(EGL_OPENGL_API)], [1; 2]);
        Self { handle, _turn }
    }

    /// The pbuffer configs that match, unless `attributes` names another kind of surface.
    pub unsafe fn choose(&self, attributes: &[i32]) -> Vec<usize> {
        let list = [&[EGL_SURFACE_TYPE, EGL_PBUFFER_BIT], attributes, &[EGL_NONE]].concat();
        let (mut configs, mut count) = ([0; 100], -1);
        assert_eq!(eglChooseConfig(self.handle, list.as_ptr(), configs.as_mut_ptr(), 100, &mut count), 1);
        configs[..count as usize].to_vec()
    }

    /// RGBA, with depth and stencil.
    pub unsafe fn config(&self) -> usize {
        self.choose(&[EGL_ALPHA_SIZE, 8, EGL_STENCIL_SIZE, 8])[0]
    }

    pub unsafe fn pbuffer(&self, config: usize, width: i32, height: i32) -> usize {
        let attributes = [EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE];
        let surface = eglCreatePbufferSurface(self.handle, config, attributes.as_ptr());
        assert_ne!(surface, 0);
        surface
    }

    pub unsafe fn context(&self, config: usize) -> usize {
        let context = eglCreateContext(self.handle, config, 0, null());
        assert_ne!(context, 0);
        context
    }

    #[track_caller]
    pub unsafe fn make_current(&self, surface: usize, context: usize) {
        assert_eq!(eglMakeCurrent(self.handle, surface, surface, context), 1, "{:#x}", eglGetError());
    }

    /// Makes a square pbuffer and a context current, and returns them.
    pub unsafe fn start_drawing(&self, side: i32) -> (usize, usize) {
        let (surface, context) = (self.pbuffer(self.config(), side, side), self.context(self.config()));
        self.make_current(surface, context);
        (surface, context)
    }

    /// The answer of a call such as `eglQuerySurface`.
    #[track_caller]
    pub unsafe fn ask(&self, query: Query, object: usize, name: i32) -> i32 {
        let mut value = -77;
        assert_eq!(query(self.handle, object, name, &mut value), 1);
        value
    }
}

type Query = unsafe extern "C" fn(usize, usize, i32, *mut i32) -> u32;

impl Drop for Display {
    fn drop(&mut self) {
        unsafe {
            eglReleaseThread();
            eglTerminate(self.handle);
        }
    }
}

/// Covers the viewport with a rectangle.
pub unsafe fn paint(color: Pixel) {
    glColor4ubv(color.as_ptr());
    glRecti(-1, -1, 1, 1);
}

pub unsafe fn clear() {
    glClear(BufferMask::COLOR.bits());
}

/// The lower left pixel of the read buffer.
#[track_caller]
pub unsafe fn pixel() -> Pixel {
    let mut pixel = [7; 4];
    glReadPixels(0, 0, 1, 1, PixelFormat::Rgba.into(), ComponentType::UnsignedByte.into(), pixel.as_mut_ptr());
    assert_eq!(glGetError(), 0);
    pixel
}

pub unsafe fn integers<const N: usize>(name: cullet::Parameter) -> [i32; N] {
    let mut values = [-77; N];
    glGetIntegerv(name.into(), values.as_mut_ptr());
    values
}
