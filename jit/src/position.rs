//! The position stage: object space to clip space, and on to the window.

use std::mem::offset_of;

use cullet_pipeline::numeric::{SUBPIXELS, W_RANGE};
use cullet_pipeline::{Attribute, CLIP_PLANES, PositionKey, Region, ScreenVertex, Transform, Viewport};

use crate::arguments::{VertexArguments, region, uniforms};
use crate::emit::{F32x4, GROUP, I32x4, Int, Typed, Var, Vector, WORD, store_columns};
use crate::fetch::{Array, Vertices};

// The planes of the clip volume, by their bits in `ScreenVertex::planes_beyond`.
const LEFT: usize = 0;
const RIGHT: usize = 1;
const BOTTOM: usize = 2;
const TOP: usize = 3;
const NEAR: usize = 4;
const FAR: usize = 5;
const LEAST_W: usize = 6;
const MOST_W: usize = 7;
const FIRST_USER_PLANE: usize = 8;

/// Returns whether any vertex is outside the clip volume.
pub fn emit<'a>(key: &PositionKey, arguments: Int<'a>) -> Int<'a> {
    assert!(usize::from(key.clip_planes) <= CLIP_PLANES, "the kernel would read past the planes");
    let e = arguments.emitter();
    let transform = uniforms!(arguments, transform);
    let viewport = uniforms!(arguments, viewport);
    let region = region(arguments, key.clips_to_view_volume);
    let positions = Array::new(arguments, Attribute::POSITION, key.format);
    let screen: Int = arguments.load(offset_of!(VertexArguments, results));
    let in_subpixels = |offset: usize| {
        let [x, y, z] = viewport.floats(offset);
        [x * SUBPIXELS as f32, y * SUBPIXELS as f32, z]
    };
    let scale = in_subpixels(offset_of!(Viewport, scale));
    let offset = in_subpixels(offset_of!(Viewport, offset));
    let any_outside = Var::new(e.int(0));

    Vertices::for_each(arguments, |vertices| {
        let object = positions.fetch(vertices);
        let clip: [F32x4; 4] =
            std::array::from_fn(|axis| object.transformed(transform, offset_of!(Transform, clip_from_object), axis));
        let w = clip[3];
        let least = |axis: usize| region.float(offset_of!(Region, min) + WORD * axis) * w;
        let most = |axis: usize| region.float(offset_of!(Region, max) + WORD * axis) * w;
        let is_inside = |plane: usize| match plane {
            LEFT => least(0).le(clip[0]),
            RIGHT => clip[0].le(most(0)),
            BOTTOM => least(1).le(clip[1]),
            TOP => clip[1].le(most(1)),
            NEAR => (viewport.float(offset_of!(Viewport, near)) * w).le(clip[2]),
            FAR => clip[2].le(w),
            LEAST_W => w.constant(W_RANGE[0]).le(w),
            MOST_W => w.le(w.constant(W_RANGE[1])),
            _ => {
                let equation = offset_of!(Transform, clip_planes) + GROUP * (plane - FIRST_USER_PLANE);
                w.constant(0.0).le(object.dot(transform, equation, WORD))
            }
        };
        let planes = 0..FIRST_USER_PLANE + usize::from(key.clip_planes);
        let inside = planes.clone().map(is_inside).reduce(|a, b| a & b).expect("there are planes");

        let w_inverse = w.recip();
        let window = |axis: usize| clip[axis] * w_inverse * scale[axis] + offset[axis];
        let x = Var::new(window(0).round());
        let y = Var::new(window(1).round());
        let z = window(2);
        e.rarely(inside.not_all(), || {
            // This is rare, so the tests are made again, and the common path need not keep their results.
            let mut beyond = inside.constant(0);
            for plane in planes {
                beyond = beyond | beyond.constant(1 << plane).and_not(is_inside(plane));
            }
            x.update(|x| inside.select(x, x.constant(ScreenVertex::OUTSIDE)));
            y.update(|y| inside.select(y, beyond));
            any_outside.set(e.int(1));
        });
        let columns: [I32x4; 4] = [x.get(), y.get(), z.cast(), w_inverse.cast()];
        let stride = size_of::<ScreenVertex>();
        store_columns(&vertices.places_in(screen, stride), 0, stride, &columns);
    });
    any_outside.get()
}
