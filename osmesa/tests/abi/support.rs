//! Contexts and child processes for tests.

use std::process::Command;
use std::ptr::null_mut;

pub use OSMesa::*;

pub use crate::enums::*;

pub type Pixel = [u8; 4];
pub const RED: Pixel = [255, 0, 0, 255];
pub const GREEN: Pixel = [0, 255, 0, 255];
pub const BLUE: Pixel = [0, 0, 255, 255];
/// What a buffer holds until the library writes to it.
pub const UNTOUCHED: Pixel = [7; 4];

/// An RGBA context and its square buffer.
pub struct Canvas {
    pub context: OSMesaContext,
    pixels: *mut [Pixel],
    side: i32,
}

unsafe impl Send for Canvas {}

impl Canvas {
    /// It becomes current.
    pub fn new(side: i32) -> Self {
        Self::sharing(side, OSMesaContext::NULL)
    }

    pub fn sharing(side: i32, share: OSMesaContext) -> Self {
        let pixels = Box::into_raw(vec![UNTOUCHED; (side * side) as usize].into());
        let canvas = Self { context: unsafe { OSMesaCreateContext(OSMESA_RGBA, share) }, pixels, side };
        canvas.make_current();
        canvas
    }

    pub fn make_current(&self) {
        let made =
            unsafe { OSMesaMakeCurrent(self.context, self.pixels.cast(), GL_UNSIGNED_BYTE, self.side, self.side) };
        assert_eq!(made, 1);
    }

    /// The colour of the whole buffer as it is now.
    #[track_caller]
    pub fn color(&self) -> Pixel {
        let pixels = unsafe { &*self.pixels };
        assert!(pixels.iter().all(|pixel| *pixel == pixels[0]), "the buffer has several colours");
        pixels[0]
    }

    #[track_caller]
    pub fn finish(&self) -> Pixel {
        unsafe { glFinish() };
        assert_error(GL_NO_ERROR);
        self.color()
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        unsafe {
            OSMesaDestroyContext(self.context);
            drop(Box::from_raw(self.pixels));
        }
    }
}

/// Covers the viewport with a rectangle.
pub unsafe fn paint(color: Pixel) {
    glColor4ubv(color.as_ptr());
    glRecti(-1, -1, 1, 1);
}

pub unsafe fn release() {
    assert_eq!(OSMesaMakeCurrent(OSMesaContext::NULL, null_mut(), 0, 0, 0), 1);
}

pub unsafe fn integers<const N: usize>(name: u32) -> [i32; N] {
    let mut values = [-77; N];
    glGetIntegerv(name, values.as_mut_ptr());
    values
}

#[track_caller]
pub fn assert_error(expected: u32) {
    assert_eq!(unsafe { [glGetError(), glGetError()] }, [expected, GL_NO_ERROR]);
}

/// Ends this process if it hangs.
pub fn set_deadline() {
    unsafe { libc::alarm(120) };
}

/// Runs the calling test again in a process of its own, which does `work` and must succeed. Returns the library's
/// messages.
pub fn in_process(environment: &[(&str, &str)], work: impl FnOnce()) -> Vec<String> {
    const MARK: &str = "CULLET_TEST_CHILD";
    if std::env::var_os(MARK).is_some() {
        set_deadline();
        work();
        println!("{MARK} is done");
        std::process::exit(0);
    }
    let closure = std::any::type_name_of_val(&work);
    let test = closure.split_once("::").unwrap().1.trim_end_matches("::{{closure}}");
    let mut command = Command::new(std::env::current_exe().unwrap());
    for name in ["CULLET_BACKEND", "CULLET_THREADS", "CULLET_VECTOR_BITS", "CULLET_DEBUG"] {
        command.env_remove(name);
    }
    let output =
        command.args([test, "--exact", "--nocapture"]).env(MARK, "1").envs(environment.to_vec()).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{}: {said}", output.status);
    assert!(String::from_utf8_lossy(&output.stdout).contains(MARK), "{test} did not run");
    said.lines().map(str::to_owned).collect()
}
