//! The position stage: object space to clip space, and on to the window.

use std::mem::offset_of;

use cullet_pipeline::numeric::{SUBPIXELS, W_RANGE};
use cullet_pipeline::{Attribute, CLIP_PLANES, LANES, PositionKey, Region, ScreenVertex, Transform, Viewport};

use crate::arguments::{VertexArguments, region, uniforms};
use crate::emit::{F32x4, I32x4, Int, Typed, Var, Vector, store_columns};
use crate::fetch::{Array, indices};

/// Returns whether any vertex is outside the clip volume.
pub fn emit<'a>(key: &PositionKey, arguments: Int<'a>) -> Int<'a> {
    assert!(usize::from(key.clip_planes) <= CLIP_PLANES, "the kernel would read past the planes");
    let e = arguments.emitter();
    let (transform, viewport, region) =
        (uniforms!(arguments, transform), uniforms!(arguments, viewport), region(arguments, key.clips_to_view_volume));
    let positions = Array::new(arguments, Attribute::POSITION, key.format);
    let list = arguments.load(offset_of!(VertexArguments, indices));
    let screen: Int = arguments.load(offset_of!(VertexArguments, results));
    let in_subpixels = |offset: usize| {
        let [x, y, z] = viewport.floats(offset);
        [x * SUBPIXELS as f32, y * SUBPIXELS as f32, z]
    };
    let (scale, offset) = (in_subpixels(offset_of!(Viewport, scale)), in_subpixels(offset_of!(Viewport, offset)));
    let any_outside = Var::new(e.int(0));

    e.count(e.int(0), arguments.load(offset_of!(VertexArguments, count)), LANES, |first| {
        let object = positions.fetch(indices(list, first));
        let clip: [F32x4; 4] =
            std::array::from_fn(|axis| object.transformed(transform, offset_of!(Transform, clip_from_object), axis));
        let w = clip[3];
        let is_inside = |plane: usize| match plane {
            0 | 2 => (region.float(offset_of!(Region, min) + 2 * plane) * w).le(clip[plane / 2]),
            1 | 3 => clip[plane / 2].le(region.float(offset_of!(Region, max) + 2 * (plane - 1)) * w),
            4 => (viewport.float(offset_of!(Viewport, near)) * w).le(clip[2]),
            5 => clip[2].le(w),
            6 => w.constant(W_RANGE[0]).le(w),
            7 => w.le(w.constant(W_RANGE[1])),
            _ => w.constant(0.0).le(object.dot(transform, offset_of!(Transform, clip_planes) + 16 * (plane - 8), 4)),
        };
        let planes = 0..8 + usize::from(key.clip_planes);
        let inside = planes.clone().map(is_inside).reduce(|a, b| a & b).expect("there are planes");

        let w_inverse = w.recip();
        let window = |axis: usize| clip[axis] * w_inverse * scale[axis] + offset[axis];
        let (x, y) = (Var::new(window(0).round()), Var::new(window(1).round()));
        let z = window(2);
        e.when(inside.bits().differs(0b1111), || {
            let beyond = planes
                .fold(inside.constant(0), |code, plane| code | code.constant(1 << plane).and_not(is_inside(plane)));
            x.update(|x| inside.select(x, x.constant(ScreenVertex::OUTSIDE)));
            y.update(|y| inside.select(y, beyond));
            any_outside.set(e.int(1));
        });
        let columns: [I32x4; 4] = [x.get(), y.get(), z.cast(), w_inverse.cast()];
        store_columns(screen + first.scaled(16), 0, 16, &columns);
    });
    any_outside.get()
}
