//! What the tests of state share.

use std::fmt::Debug;

use cullet::{Backend, Context, ContextBuilder, ErrorCode, FrameLayout, Parameter, Primitive, Result};

pub const SIDE: usize = 32;
pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const GREEN: [u8; 4] = [0, 255, 0, 255];
pub const WHITE: [u8; 4] = [255; 4];
pub const BLANK: [u8; 4] = [0; 4];
/// Counter-clockwise around the whole viewport.
pub const SQUARE: [[f32; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];

pub fn context() -> Context {
    Context::builder(SIDE as u32, SIDE as u32).stencil(true).build().unwrap()
}

/// Runs `test` on each back end, in a context from `builder`, and checks that it leaves no error.
pub fn on_each_backend_of(builder: ContextBuilder, test: impl Fn(&mut Context) -> Result<()>) {
    let backends = [Some(Backend::Interpreter), cfg!(feature = "jit").then_some(Backend::Jit)];
    for backend in backends.into_iter().flatten() {
        let mut gl = builder.clone().backend(backend).build().unwrap();
        test(&mut gl).unwrap();
        assert_eq!(gl.get_error(), None);
    }
}

/// The frame, from the top row down.
pub fn picture(gl: &mut Context) -> Vec<[u8; 4]> {
    let mut pixels = vec![BLANK; gl.size().iter().product::<u32>() as usize];
    gl.read_frame(FrameLayout::default(), pixels.as_flattened_mut()).unwrap();
    pixels
}

/// What `draw` makes of a new context, without an error.
pub fn picture_of(draw: impl FnOnce(&mut Context) -> Result<()>) -> Vec<[u8; 4]> {
    let mut gl = context();
    draw(&mut gl).unwrap();
    assert_eq!(gl.get_error(), None);
    picture(&mut gl)
}

#[track_caller]
pub fn assert_filled(gl: &mut Context, color: [u8; 4]) {
    assert_eq!(picture(gl).into_iter().find(|&pixel| pixel != color), None, "every pixel should be {color:?}");
}

pub fn primitive(gl: &mut Context, primitive: Primitive, positions: &[[f32; 2]]) -> Result<()> {
    gl.begin(primitive)?;
    positions.iter().for_each(|&position| gl.vertex(position));
    gl.end()
}

pub fn floats(gl: &mut Context, parameter: impl Into<Parameter>) -> Vec<f32> {
    gl.get(parameter).unwrap().floats().collect()
}

pub fn integers(gl: &mut Context, parameter: impl Into<Parameter>) -> Vec<i32> {
    gl.get(parameter).unwrap().integers().collect()
}

/// The call returns this error, and latches it.
#[track_caller]
pub fn assert_fails<T: Debug>(gl: &mut Context, code: ErrorCode, call: impl FnOnce(&mut Context) -> Result<T>) {
    assert_eq!(call(gl).unwrap_err().code(), code);
    assert_eq!(gl.get_error().map(|error| error.code()), Some(code));
}
