//! What reaches the pixels, against the specification's formulas, and what those tests share.
//!
//! Rows count from the bottom. Until a test changes the matrices, a vertex's x, y and z are its window coordinates.

mod array_formats;
mod assembly;
mod blending;
mod clipping;
mod cloud;
mod clusters;
mod coverage;
mod culling;
mod depth;
mod fog;
mod golden;
mod hiding;
mod interpolation;
mod lighting;
mod lines;
mod multisampling;
mod order;
mod outlines;
mod points;
mod random;
mod sprites;
mod stencil;
mod tex_coords;

use std::cell::OnceCell;
use std::fmt::Debug;

use cullet::*;
use glam::Vec4;

use crate::pixels::colors;
use crate::support::{BLANK, GREEN, RED, SIDE, WHITE, assert_filled, primitive};
use crate::texture::{BLUE, Rgba, assert_near};
use random::Random;

/// The corners of the box that [`is_in_box`] tests for, counter-clockwise.
const BOX: [[f32; 2]; 4] = [[8.0, 8.0], [24.0, 8.0], [24.0, 24.0], [8.0, 24.0]];

/// Each comparison, and whether it holds for a new value that is less than, equal to and greater than the other.
const COMPARISONS: [(CompareFunc, [bool; 3]); 8] = [
    (CompareFunc::Never, [false, false, false]),
    (CompareFunc::Less, [true, false, false]),
    (CompareFunc::Equal, [false, true, false]),
    (CompareFunc::LessOrEqual, [true, true, false]),
    (CompareFunc::Greater, [false, false, true]),
    (CompareFunc::NotEqual, [true, false, true]),
    (CompareFunc::GreaterOrEqual, [false, true, true]),
    (CompareFunc::Always, [true, true, true]),
];

fn holds<T: Ord>(outcomes: [bool; 3], new: T, other: T) -> bool {
    outcomes[(new.cmp(&other) as isize + 1) as usize]
}

fn is_in_box(x: i32, y: i32) -> bool {
    (8..24).contains(&x) && (8..24).contains(&y)
}

fn builder() -> ContextBuilder {
    Context::builder(SIDE as u32, SIDE as u32).stencil(true)
}

fn on_each_backend(test: impl Fn(&mut Context) -> Result<()>) {
    on_each_backend_of(builder(), test);
}

/// Runs a test on each back end, and checks that they leave the same picture.
fn on_each_backend_of(builder: ContextBuilder, test: impl Fn(&mut Context) -> Result<()>) {
    let interpreted = OnceCell::<Vec<Rgba>>::new();
    crate::support::on_each_backend_of(builder, |gl| {
        println!("{}", if interpreted.get().is_none() { "interpreter" } else { "JIT" });
        let [width, height] = gl.size().map(u32::next_power_of_two);
        // Powers of two keep the way to window coordinates free of rounding.
        gl.viewport(0, 0, width, height)?;
        project(gl, |gl| gl.ortho(0.0, width as f32, 0.0, height as f32, 0.0, -1.0))?;
        test(gl)?;
        match interpreted.get() {
            Some(picture) => assert_picture(gl, "the interpreter's picture", picture),
            None => _ = interpreted.set(frame(gl)),
        }
        Ok(())
    });
}

/// Replaces the projection with what `multiply` makes of the identity.
fn project(gl: &mut Context, multiply: impl FnOnce(&mut Context) -> Result<()>) -> Result<()> {
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_identity()?;
    multiply(gl)?;
    gl.matrix_mode(MatrixMode::ModelView)
}

/// A right angle of view, from 1 to 9 in front of the eye.
fn perspective(gl: &mut Context) -> Result<()> {
    project(gl, |gl| gl.frustum(-1.0, 1.0, -1.0, 1.0, 1.0, 9.0))
}

fn enable(gl: &mut Context, capabilities: &[Capability]) -> Result<()> {
    capabilities.iter().try_for_each(|&capability| gl.enable(capability))
}

fn switch(gl: &mut Context, capability: Capability, is_on: bool) -> Result<()> {
    if is_on { gl.enable(capability) } else { gl.disable(capability) }
}

fn wipe(gl: &mut Context) -> Result<()> {
    gl.clear(BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL)
}

fn fill(gl: &mut Context) -> Result<()> {
    gl.rect([0.0; 2], gl.size().map(|side| side as f32))
}

fn fill_at(gl: &mut Context, depth: f32) -> Result<()> {
    let [x, y] = gl.size().map(|side| side as f32);
    gl.draw(Primitive::Quads, &Vertices::new(&[[0.0, 0.0, depth], [x, 0.0, depth], [x, y, depth], [0.0, y, depth]]))
}

/// Makes each fragment of [`ONCE`] add itself to the pixel, so that the picture counts them.
fn count_fragments(gl: &mut Context) -> Result<()> {
    gl.color(ONCE);
    gl.blend_func(BlendFactor::One, BlendFactor::One)?;
    gl.enable(Capability::Blend)
}

const ONCE: Rgba = [40; 4];

/// The samples of `draw` that pass every test.
fn samples_passed(gl: &mut Context, draw: impl FnOnce(&mut Context) -> Result<()>) -> Result<u64> {
    gl.begin_query(QueryTarget::SamplesPassed, 1)?;
    draw(gl)?;
    gl.end_query(QueryTarget::SamplesPassed)?;
    gl.get_query_object(1, QueryObjectParameter::Result)
}

fn frame(gl: &mut Context) -> Vec<Rgba> {
    let [width, height] = gl.size();
    colors(gl, [0, 0], width, height)
}

/// What `draw` makes of a cleared frame.
fn frame_of(gl: &mut Context, draw: impl FnOnce(&mut Context) -> Result<()>) -> Result<Vec<Rgba>> {
    wipe(gl)?;
    draw(gl)?;
    Ok(frame(gl))
}

fn plane<T: bytemuck::Pod>(gl: &mut Context, format: PixelFormat, ty: PixelType) -> Vec<T> {
    let [width, height] = gl.size();
    gl.pixel_store(PixelStoreParameter::PackAlignment, 1).unwrap();
    crate::pixels::read(gl, [0, 0], PixelLayout::new(width, height, format, ty))
}

fn depths(gl: &mut Context) -> Vec<f32> {
    plane(gl, PixelFormat::DepthComponent, PixelType::Float)
}

fn stencils(gl: &mut Context) -> Vec<u8> {
    plane(gl, PixelFormat::StencilIndex, PixelType::UnsignedByte)
}

/// Each pixel's column and row, in the order of [`frame`].
fn places(gl: &Context) -> impl Iterator<Item = (i32, i32)> + use<> {
    let [width, height] = gl.size().map(|side| side as i32);
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

fn centers(gl: &Context) -> Vec<[f32; 2]> {
    places(gl).map(|(x, y)| [x as f32 + 0.5, y as f32 + 0.5]).collect()
}

/// Gives each pixel a fragment of its own colour.
fn paint(gl: &mut Context, colors: &[Rgba]) -> Result<()> {
    gl.draw(Primitive::Points, &Vertices::new(&centers(gl)).colors(colors))
}

fn is_blank(picture: &[Rgba]) -> bool {
    picture.iter().all(|&pixel| pixel == BLANK)
}

fn fractions(color: Rgba) -> Vec4 {
    Vec4::from(color.map(f32::from)) / 255.0
}

#[track_caller]
fn assert_picture(gl: &mut Context, what: impl Debug, expected: &[Rgba]) {
    let actual = frame(gl);
    assert_eq!(actual.len(), expected.len());
    for ((place, actual), expected) in places(gl).zip(actual).zip(expected) {
        assert_eq!(actual, *expected, "{what:?} at {place:?}");
    }
}

#[track_caller]
fn assert_pixels(gl: &mut Context, what: impl Debug, expected: impl Fn(i32, i32) -> Rgba) {
    assert_picture(gl, what, &places(gl).map(|(x, y)| expected(x, y)).collect::<Vec<_>>());
}

/// The pixels that `is_covered` picks are white, and the others blank.
#[track_caller]
fn assert_covers(gl: &mut Context, what: impl Debug, is_covered: impl Fn(i32, i32) -> bool) {
    assert_pixels(gl, what, |x, y| if is_covered(x, y) { WHITE } else { BLANK });
}

/// Each pixel is its expected colour, clamped, as nearly as rounding allows.
#[track_caller]
fn assert_shades(gl: &mut Context, what: impl Debug, expected: impl IntoIterator<Item = Vec4>) {
    let mut expected = expected.into_iter();
    for (place, actual) in places(gl).zip(frame(gl)) {
        let expected = expected.next().expect("a colour for each pixel").clamp(Vec4::ZERO, Vec4::ONE);
        assert_near(actual, (expected * 255.0).into(), (&what, place));
    }
}

#[track_caller]
fn assert_depths(gl: &mut Context, what: impl Debug, expected: impl Fn(i32, i32) -> f32) {
    for ((x, y), actual) in places(gl).zip(depths(gl)) {
        let expected = expected(x, y);
        assert!((actual - expected).abs() < 2e-5, "{what:?} at {x}, {y}: depth {actual} should be {expected}");
    }
}
