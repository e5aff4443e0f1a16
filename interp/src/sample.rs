//! From texture coordinates to a colour: cube faces, the level of detail and the choice of filter.

use cullet_pipeline::numeric::{LOD_BITS, LOD_CURVE, ONE};
use cullet_pipeline::{DepthChannels, Dimension, Filter, SamplerKey, Texture};

use crate::math::{Rgba, Vec3, Vec4, channels, lerp, max, min, widen};
use crate::texel::{Lookup, filter};

const LOD_STEPS: i32 = 1 << LOD_BITS;

/// s, t and r, divided by q.
pub fn project(key: &SamplerKey, [s, t, r, q]: Vec4) -> Vec3 {
    if key.projective { [s, t, r].map(|coord| coord * (1.0 / q)) } else { [s, t, r] }
}

/// A quad's level of detail, from the coordinates of its first pixel, the one to the right and the one above.
pub fn level_of_detail(key: &SamplerKey, texture: &Texture, mut coords: [Vec3; 3]) -> i32 {
    if key.dimension == Dimension::Cube {
        // All three are measured on the face that the quad's centre looks at.
        let axis = major_axis([0, 1, 2].map(|axis| coords[1][axis] + coords[2][axis]));
        coords = coords.map(|[x, y, z]| {
            let (s, t, major) = [(z, y, x), (x, z, y), (x, y, z)][axis];
            [s * (0.5 / major), t * (0.5 / major), 0.0]
        });
    }
    let size = texture.levels()[0].size();
    let squared_step = |to: Vec3| {
        let texels = (0..key.dimension.axes()).map(|axis| (to[axis] - coords[0][axis]) * size[axis] as f32);
        texels.fold(0.0, |sum, step| sum + step * step)
    };
    // A float's bits are a straight-line logarithm of it. That of a square, in half steps, is that of its root in steps.
    let bits = min(max(squared_step(coords[1]), squared_step(coords[2])), f32::MAX).to_bits();
    let fraction = bits >> 15 & 255;
    let log2 = ((bits >> 16) + ((fraction * (256 - fraction) * LOD_CURVE) >> 17)) as i32 - 127 * 128;
    (log2 + texture.lod().bias).max(texture.lod().least).min(texture.lod().most)
}

pub fn sample(key: &SamplerKey, texture: &Texture, coords: Vec3, lod: i32) -> Rgba {
    let lookup = if key.dimension == Dimension::Cube { cube_face(coords) } else { Lookup { coords, layer: 0 } };
    let at = |level: i32, within: Filter| filter(key, texture, level as usize, within, &lookup);
    let magnified = lod <= (key.minify_threshold() * LOD_STEPS as f32) as i32;
    let lod = lod.min(texture.lod().last);
    let value = match key.mipmap {
        _ if magnified => at(0, key.magnify),
        None => at(0, key.minify),
        Some(Filter::Nearest) => at((lod + LOD_STEPS / 2 - 1) / LOD_STEPS, key.minify),
        Some(Filter::Linear) if lod % LOD_STEPS == 0 => at(lod / LOD_STEPS, key.minify),
        Some(Filter::Linear) => {
            let [fine, coarse] = [0, 1].map(|next| at(lod / LOD_STEPS + next, key.minify));
            channels(|channel| lerp(fine[channel], coarse[channel], ((lod % LOD_STEPS) << 7) as i16))
        }
    };
    let depth = value[0];
    match key.depth.map(|depth| depth.channels) {
        None => value.map(widen),
        Some(DepthChannels::Luminance) => [depth, depth, depth, ONE],
        Some(DepthChannels::Intensity) => [depth; 4],
        Some(DepthChannels::Alpha) => [0, 0, 0, depth],
    }
}

fn major_axis(direction: Vec3) -> usize {
    match direction.map(f32::abs) {
        [x, y, z] if y <= x && z <= x => 0,
        [_, y, z] if z <= y => 1,
        _ => 2,
    }
}

fn cube_face(direction @ [x, y, z]: Vec3) -> Lookup {
    let axis = major_axis(direction);
    let face = 2 * axis + usize::from(direction[axis] < 0.0);
    let (s, t) = [(-z, -y), (z, -y), (x, z), (x, -z), (x, -y), (-x, -y)][face];
    let scale = 0.5 / direction[axis].abs();
    Lookup { coords: [s * scale + 0.5, t * scale + 0.5, 0.0], layer: face as i32 }
}
