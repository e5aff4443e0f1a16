//! From texture coordinates to a colour: cube faces, the level of detail and the choice of filter.

use std::mem::offset_of;

use cullet_pipeline::numeric::{LOD_BITS, LOD_CURVE, ONE};
use cullet_pipeline::{DepthChannels, Dimension, Filter, LevelView, SamplerKey, Sampling, Texture};

use crate::emit::{F32x4, I16x8, I32x4, Int, Rgba, Typed, Var, Vector};
use crate::math::{Vec3, exponent_and_fraction};
use crate::texel::Lookup;

const LOD_STEPS: i32 = 1 << LOD_BITS;

/// `texture` is the address of a [`Texture`]. `coords` are those of s, t, r and q that the sampler reads.
pub fn sample<'a>(key: &SamplerKey, texture: Int<'a>, coords: [Option<F32x4<'a>>; 4]) -> Rgba<'a> {
    let e = texture.emitter();
    let q_inverse = coords[3].map(|q| q.divide(1.0));
    let coords = [0, 1, 2].map(|axis| match coords[axis] {
        Some(coord) => q_inverse.map_or(coord, |q_inverse| coord * q_inverse),
        None => F32x4::of(e, [0.0]),
    });
    let is_cube = key.dimension == Dimension::Cube;
    let lod =
        key.needs_lod().then(|| level_of_detail(key, texture, if is_cube { on_one_face(coords) } else { coords }));
    let lookup = if is_cube {
        MajorAxis::of(coords).lookup(key, texture, coords)
    } else {
        Lookup::new(key, texture, coords, None)
    };

    let base = texture + Texture::VIEWS_OFFSET;
    let value = match lod {
        None => lookup.filter(base, key.magnify),
        Some(lod) if key.magnify == key.minify => minified(key, texture, &lookup, lod),
        Some(lod) => {
            let (result, threshold) =
                (Choice::new(Rgba::gray(I16x8::of(e, [0]))), key.minify_threshold() * LOD_STEPS as f32);
            e.either(
                e.int(threshold as i64).below(lod.first()),
                || result.set(minified(key, texture, &lookup, lod)),
                || result.set(lookup.filter(base, key.magnify)),
            );
            result.get()
        }
    };
    let depth = value.rb;
    match key.depth.map(|depth| depth.channels) {
        None => value.map(I16x8::widen),
        Some(DepthChannels::Luminance) => Rgba { rb: depth, ga: depth.with_high(depth.constant(ONE)) },
        Some(DepthChannels::Intensity) => Rgba::gray(depth),
        Some(DepthChannels::Alpha) => Rgba { rb: depth.constant(0), ga: depth.constant(0).with_high(depth) },
    }
}

/// A colour that depends on a branch.
struct Choice<'a>([Var<I16x8<'a>>; 2]);

impl<'a> Choice<'a> {
    fn new(first: Rgba<'a>) -> Self {
        Self([first.rb, first.ga].map(Var::new))
    }

    fn set(&self, color: Rgba<'a>) {
        self.0[0].set(color.rb);
        self.0[1].set(color.ga);
    }

    fn get(&self) -> Rgba<'a> {
        Rgba { rb: self.0[0].get(), ga: self.0[1].get() }
    }
}

fn minified<'a>(key: &SamplerKey, texture: Int<'a>, lookup: &Lookup<'a, '_>, lod: I32x4<'a>) -> Rgba<'a> {
    let base = texture + Texture::VIEWS_OFFSET;
    let Some(between_levels) = key.mipmap else { return lookup.filter(base, key.minify) };
    let lod = lod.min(texture.word(Texture::LAST_LOD_OFFSET));
    let steps = lod.first();
    let level = |steps: Int<'a>| base + (steps >> LOD_BITS as usize).scaled(size_of::<LevelView>());
    if between_levels == Filter::Nearest {
        return lookup.filter(level(steps + (LOD_STEPS as usize / 2 - 1)), key.minify);
    }
    let fine = level(steps);
    let result = Choice::new(lookup.filter(fine, key.minify));
    texture.emitter().when((steps & (LOD_STEPS as usize - 1)).differs(0), || {
        let coarse = lookup.filter(fine + size_of::<LevelView>(), key.minify);
        let weight = ((lod & (LOD_STEPS - 1)) << (15 - LOD_BITS)).doubled();
        result.set(result.get().zip(coarse, |fine, coarse| fine.lerp(coarse, weight)));
    });
    result.get()
}

/// The quad's level of detail, in every lane.
fn level_of_detail<'a>(key: &SamplerKey, texture: Int<'a>, coords: Vec3<'a>) -> I32x4<'a> {
    // The second lane then holds the step to the right, and the third the step up.
    let squared_step = |axis: usize| {
        let step = (coords[axis] - coords[axis].lane(0))
            * texture.float(Texture::VIEWS_OFFSET + offset_of!(LevelView, size) + 4 * axis);
        step * step
    };
    let squares = (0..key.dimension.axes()).map(squared_step).reduce(|a, b| a + b).expect("a texture has an axis");
    let (whole, fraction) = exponent_and_fraction(squares.lane(1).max(squares.lane(2)));
    let log2 = whole + fraction + (fraction.constant(1.0) - fraction) * fraction * LOD_CURVE;
    let sampling = |offset: usize| texture.float(Texture::SAMPLING_OFFSET + offset);
    let lod = log2 * 0.5 + sampling(offset_of!(Sampling, lod_bias));
    let lod = lod.max(sampling(offset_of!(Sampling, lod_range))).min(sampling(offset_of!(Sampling, lod_range) + 4));
    (lod.clamp(0.0, 64.0) * LOD_STEPS as f32).round()
}

/// Every pixel's place on the face of a cube that the quad's centre looks at.
fn on_one_face(direction: Vec3) -> Vec3 {
    let [s, t, major] = MajorAxis::of(direction.map(|axis| axis.lane(1) + axis.lane(2))).split(direction);
    let scale = major.divide(0.5);
    [s * scale, t * scale, major]
}

/// Which axis of a cube each pixel looks along.
#[derive(Clone, Copy)]
struct MajorAxis<'a> {
    is_x: I32x4<'a>,
    /// Only where it is not x.
    is_y: I32x4<'a>,
}

impl<'a> MajorAxis<'a> {
    fn of(direction: Vec3<'a>) -> Self {
        let [x, y, z] = direction.map(F32x4::abs);
        let is_x = y.le(x) & z.le(x);
        Self { is_x, is_y: z.le(y).and_not(is_x) }
    }

    /// A direction's two components across the axis, and the one along it.
    fn split(self, [x, y, z]: Vec3<'a>) -> Vec3<'a> {
        [self.is_x.select(z, x), self.is_y.select(z, y), self.is_x.select(x, self.is_y.select(y, z))]
    }

    fn lookup<'k>(self, key: &'k SamplerKey, texture: Int<'a>, direction: Vec3<'a>) -> Lookup<'a, 'k> {
        let [s, t, major] = self.split(direction);
        let backward = major.lt(major.constant(0.0));
        let scale = major.abs().divide(0.5);
        let place =
            |coord: F32x4<'a>, negate: I32x4<'a>| (coord.cast::<I32x4>() ^ negate << 31).cast::<F32x4>() * scale + 0.5;
        let coords = [place(s, (backward ^ self.is_x).and_not(self.is_y)), place(t, backward | !self.is_y), major];
        // Masks are minus one.
        let axis = self.is_x + self.is_x + self.is_y + 2;
        Lookup::new(key, texture, coords, Some(axis + axis - backward))
    }
}
