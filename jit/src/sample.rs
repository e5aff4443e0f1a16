//! From texture coordinates to a colour: cube faces, the level of detail and the choice of filter.

use std::mem::offset_of;

use cullet_pipeline::numeric::{LOD_BITS, LOD_CURVE, ONE};
use cullet_pipeline::{DepthChannels, Dimension, Filter, LevelView, SamplerKey, Sampling, Texture};

use crate::backlog::{Backlog, Carried};
use crate::emit::{F32x4, I16x8, I32x4, Int, Rgba, Typed, Var, Vector};
use crate::math::{Vec3, exponent_and_fraction};
use crate::texel::{Fetch, Lookup};

const LOD_STEPS: i32 = 1 << LOD_BITS;

/// How one unit's texture is read.
#[derive(Clone, Copy)]
pub struct Sampler<'a, 'k> {
    pub key: &'k SamplerKey,
    /// The address of the [`Texture`].
    pub texture: Int<'a>,
}

/// The texels that a quad may need.
pub struct Located<'a, 'k> {
    sampler: Sampler<'a, 'k>,
    /// In the only level that is read, or the finer of two.
    fine: Fetch<'a, 'k>,
    /// In the coarser level, and its weight in [`LOD_STEPS`].
    coarse: Option<(Fetch<'a, 'k>, Carried<'a, I32x4<'a>>)>,
    /// If magnifying takes another filter, those for it, and the level of detail.
    magnified: Option<(Fetch<'a, 'k>, Carried<'a, I32x4<'a>>)>,
}

impl<'a, 'k> Sampler<'a, 'k> {
    /// Runs the passes that find every waiting quad's texels. `coords` gives those of s, t, r and q that it reads.
    pub fn locate(self, backlog: &Backlog<'a>, coords: impl FnOnce() -> [Option<F32x4<'a>>; 4]) -> Located<'a, 'k> {
        let (key, base) = (self.key, self.texture + Texture::VIEWS_OFFSET);
        let alone = |fine| Located { sampler: self, fine, coarse: None, magnified: None };
        if !key.needs_lod() {
            return backlog
                .pass(|| alone(self.look(self.project(coords()), backlog).fetch(base, key.magnify, backlog)));
        }
        let (lookup, lod) = backlog.pass(|| {
            let coords = self.project(coords());
            let measured = if key.dimension == Dimension::Cube { on_one_face(coords) } else { coords };
            (self.look(coords, backlog), backlog.carry(level_of_detail(key, self.texture, measured)))
        });
        backlog.pass(|| {
            let last = || self.texture.load_u32(Texture::LAST_LOD_OFFSET);
            let steps = key.mipmap.map(|_| (lod.first_int(), last()));
            let fetch = |bias: i32| {
                let level = |(steps, last): (Int<'a>, Int<'a>)| (steps + bias as usize).min(last) >> LOD_BITS as usize;
                lookup.fetch(
                    steps.map_or(base, |steps| base + level(steps).scaled(size_of::<LevelView>())),
                    key.minify,
                    backlog,
                )
            };
            let weight = || backlog.carry(lod.get().min(self.texture.word(Texture::LAST_LOD_OFFSET)) & (LOD_STEPS - 1));
            Located {
                coarse: (key.mipmap == Some(Filter::Linear)).then(|| (fetch(LOD_STEPS), weight())),
                magnified: (key.magnify != key.minify).then(|| (lookup.fetch(base, key.magnify, backlog), lod)),
                ..alone(fetch(if key.mipmap == Some(Filter::Nearest) { LOD_STEPS / 2 - 1 } else { 0 }))
            }
        })
    }

    /// s, t and r, divided by q.
    fn project(self, coords: [Option<F32x4<'a>>; 4]) -> Vec3<'a> {
        let q_inverse = coords[3].map(|q| q.divide(1.0));
        [0, 1, 2].map(|axis| match coords[axis] {
            Some(coord) => q_inverse.map_or(coord, |q_inverse| coord * q_inverse),
            None => F32x4::of(self.texture.emitter(), [0.0]),
        })
    }

    fn look(self, coords: Vec3<'a>, backlog: &Backlog<'a>) -> Lookup<'a, 'k> {
        if self.key.dimension != Dimension::Cube {
            return Lookup::new(self, coords, None, backlog);
        }
        let (coords, face) = MajorAxis::of(coords).face(coords);
        Lookup::new(self, coords, Some(face), backlog)
    }
}

impl<'a> Located<'a, '_> {
    pub fn sample(&self) -> Rgba<'a> {
        let (e, key) = (self.sampler.texture.emitter(), self.sampler.key);
        let value = match &self.magnified {
            None => self.minified(),
            Some((magnified, lod)) => {
                let (result, threshold) =
                    (Choice::new(Rgba::gray(I16x8::of(e, [0]))), key.minify_threshold() * LOD_STEPS as f32);
                let is_minified = e.int(threshold as i64).below(lod.first_int());
                e.either(is_minified, || result.set(self.minified()), || result.set(magnified.filter()));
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

    fn minified(&self) -> Rgba<'a> {
        let fine = self.fine.filter();
        let Some((coarse, weight)) = &self.coarse else { return fine };
        let result = Choice::new(fine);
        fine.rb.emitter().when(weight.first_int().differs(0), || {
            let (coarse, weight) = (coarse.filter(), (weight.get() << (15 - LOD_BITS)).doubled());
            result.set(fine.zip(coarse, |fine, coarse| fine.lerp(coarse, weight)));
        });
        result.get()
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

    /// The place on a face that each pixel looks at, and the face.
    fn face(self, direction: Vec3<'a>) -> (Vec3<'a>, I32x4<'a>) {
        let [s, t, major] = self.split(direction);
        let backward = major.lt(major.constant(0.0));
        let scale = major.abs().divide(0.5);
        let place =
            |coord: F32x4<'a>, negate: I32x4<'a>| (coord.cast::<I32x4>() ^ negate << 31).cast::<F32x4>() * scale + 0.5;
        let coords = [place(s, (backward ^ self.is_x).and_not(self.is_y)), place(t, backward | !self.is_y), major];
        // Masks are minus one.
        let axis = self.is_x + self.is_x + self.is_y + 2;
        (coords, axis + axis - backward)
    }
}
