//! Wrapping and filtering within one mipmap level.

use cullet_pipeline::numeric::{FILTER_BITS, ONE, encode_depth};
use cullet_pipeline::{DepthSampling, Filter, Level, Plane, SamplerKey, Sampling, Texels, Texture, Wrap};

use crate::math::{Rgba, Vec3, channels, clamp, holds, lerp, max, to_fixed};

const FILTER_STEPS: i32 = 1 << FILTER_BITS;

/// Where to look in a texture.
pub struct Lookup {
    pub coords: Vec3,
    /// A cube's face.
    pub layer: i32,
}

/// The first of two texels along an axis, from -1 to the size, and the second one's weight in `FILTER_STEPS`.
#[derive(Clone, Copy, Default)]
struct Tap {
    texel: i32,
    weight: i16,
}

/// A colour in 8.7 fixed point, or a depth texture's value in the first channel in 1.15.
pub fn filter(key: &SamplerKey, texture: &Texture, level: usize, filter: Filter, lookup: &Lookup) -> Rgba {
    let level = &texture.levels()[level];
    let mut taps = [Tap::default(), Tap::default(), Tap { texel: lookup.layer, weight: 0 }];
    for (axis, out) in taps.iter_mut().enumerate().take(key.dimension.axes()) {
        *out = tap(key.wrap[axis], filter, lookup.coords[axis], level.size()[axis] as i32);
    }
    match (level, key.depth) {
        (Level::Color(texels), None) => color(texels, taps),
        (Level::Depth(plane), Some(depth)) => {
            let texel = |x, y| depth_texel(key, depth, texture.sampling(), plane, [x, y], lookup.coords[2]);
            between(taps[1], |y| {
                between(taps[0], |x| [texel(taps[0].texel + x as i32, taps[1].texel + y as i32), 0, 0, 0])
            })
        }
        _ => unreachable!("a texture is of the kind that its key names"),
    }
}

fn tap(wrap: Wrap, filter: Filter, coord: f32, size: i32) -> Tap {
    let fraction = |x: f32| max(x - x.floor(), 0.0);
    let coord = match wrap {
        Wrap::Repeat => fraction(coord),
        Wrap::MirroredRepeat => 1.0 - (fraction(coord * 0.5) * 2.0 - 1.0).abs(),
        Wrap::ClampToEdge | Wrap::Clamp => clamp(coord, 0.0, 1.0),
        Wrap::ClampToBorder => clamp(coord, -1.0, 2.0),
    };
    let reaches_border = wrap == Wrap::ClampToBorder;
    match filter {
        Filter::Nearest => {
            let texel = (coord * size as f32).floor() as i32;
            Tap { texel: if reaches_border { texel.clamp(-1, size) } else { texel.min(size - 1) }, weight: 0 }
        }
        Filter::Linear => {
            // Counted from the middle of texel -1, so that it is never negative.
            let steps = (coord * (size * FILTER_STEPS) as f32 + (FILTER_STEPS as f32 / 2.0 + 0.5)) as i32;
            let steps = steps.clamp(0, (size + 1) * FILTER_STEPS);
            Tap { texel: steps / FILTER_STEPS - 1, weight: (steps % FILTER_STEPS) as i16 }
        }
    }
}

/// Filters between `value(0)` and `value(1)`.
#[inline]
fn between(tap: Tap, value: impl Fn(usize) -> Rgba) -> Rgba {
    let first = value(0);
    if tap.weight == 0 {
        return first;
    }
    let second = value(1);
    channels(|channel| lerp(first[channel], second[channel], tap.weight << (15 - FILTER_BITS)))
}

fn color(texels: &Texels, [s, t, r]: [Tap; 3]) -> Rgba {
    let (first, [_, row, layer]) = (texels.index([s.texel, t.texel, r.texel]), texels.strides());
    let texel = |at: usize| texels.words()[at].to_le_bytes().map(|byte| i16::from(byte) << FILTER_BITS);
    between(r, |z| between(t, |y| between(s, |x| texel(first + x + y * row + z * layer))))
}

fn depth_texel(
    key: &SamplerKey,
    depth: DepthSampling,
    sampling: &Sampling,
    plane: &Plane,
    at: [i32; 2],
    r: f32,
) -> i16 {
    let size = [plane.width() as i32, plane.height() as i32];
    let wrapped = [0, 1].map(|axis| match key.wrap[axis] {
        Wrap::Repeat => Some(at[axis].rem_euclid(size[axis])),
        Wrap::MirroredRepeat | Wrap::ClampToEdge => Some(at[axis].clamp(0, size[axis] - 1)),
        Wrap::Clamp | Wrap::ClampToBorder => Some(at[axis]).filter(|texel| (0..size[axis]).contains(texel)),
    });
    let word = match wrapped {
        [Some(x), Some(y)] => plane.get(x, y, 0),
        _ => sampling.depth_border,
    };
    match depth.compare {
        Some(compare) => {
            ONE * i16::from(holds(encode_depth(r * sampling.depth_max, sampling.depth_max), compare, word))
        }
        None if depth.float => to_fixed(f32::from_bits(word)),
        None => to_fixed(word as f32 / sampling.depth_max),
    }
}
