//! The shade stage: a fragment's way from its span to the tile, in the order of the specification.

use std::cell::OnceCell;
use std::mem::offset_of;

use cullet_pipeline::numeric::ONE;
use cullet_pipeline::{
    FragmentUniforms, Merge, RasterUniforms, RecordLayout, Samples, ShadeKey, Source, TEXTURE_UNITS, TILE_SIZE,
};

use crate::arguments::{TileArguments, uniforms};
use crate::combine::{add_secondary, combine, fog};
use crate::emit::{F32x4, I8x16, I32x4, Int, Rgba, Typed, Var, Vector};
use crate::interpolate::{Quad, Row};
use crate::math::where_holds;
use crate::sample::sample;
use crate::{blend, depth, outline, span, stencil};

struct Shader<'a, 'k> {
    key: &'k ShadeKey,
    arguments: Int<'a>,
    raster: Int<'a>,
    uniforms: Int<'a>,
    /// The colour, depth and stencil tiles.
    planes: [Int<'a>; 3],
    /// Counts downward, in four lanes.
    passed: Var<I32x4<'a>>,
}

/// Returns the samples that passed, if the key counts them.
pub fn emit<'a>(key: &ShadeKey, arguments: Int<'a>) -> Int<'a> {
    let (e, samples) = (arguments.emitter(), key.fragment.samples);
    let planes =
        [offset_of!(TileArguments, color), offset_of!(TileArguments, depth), offset_of!(TileArguments, stencil)];
    let shader = Shader {
        key,
        arguments,
        raster: uniforms!(arguments, raster),
        uniforms: uniforms!(arguments, fragment),
        planes: planes.map(|offset| arguments.load(offset)),
        passed: Var::new(I32x4::of(e, [0])),
    };
    let records: Int = arguments.load(offset_of!(TileArguments, records));
    let corner = |axis: usize| arguments.word::<I32x4>(offset_of!(TileArguments, corner) + 4 * axis);
    let first_quad = [corner(0) + I32x4::of(e, [0, 1, 0, 1]), corner(1) + I32x4::of(e, [0, 0, 1, 1])];
    let quad_bytes = 16 * samples.count();

    let (first, end) =
        (arguments.load(offset_of!(TileArguments, spans)), arguments.load(offset_of!(TileArguments, spans_end)));
    e.count(first, end, span::size(samples), |span| {
        let record = records + span.load_u32(span::RECORD).scaled(4);
        let head: I32x4 = span.load(0);
        let [x, y] = [(0, span::COLUMN), (1, span::ROW)].map(|(axis, byte)| {
            // The last byte of the head's third word is zero.
            let in_tile = head.pick_bytes(|place| if place % 4 == 0 { byte } else { span::KEPT_BYTES + 1 } as u8);
            (in_tile + first_quad[axis]).to_float() - record.float(4 * (RecordLayout::ORIGIN + axis))
        });
        let row = Row::new(record, key.record, y, key.fragment.depth.map(|_| samples));
        let (x, coverage) =
            (Var::new(x), Coverage::new(samples, if samples == Samples::One { head } else { span.load(16) }));
        let [first, end] = [span::FIRST_QUAD, span::END_QUAD].map(|offset| span.load_u16(offset).scaled(quad_bytes));
        e.count(first, end, quad_bytes, |offset| {
            shader.quad(&Quad::new(&row, x.get()), offset, coverage.next());
            x.update(|x| x + 2.0);
        });
    });
    (-shader.passed.get().across(|a, b| a + b)).first()
}

/// Walks along a span's stretches, with a byte for each sample of a quad, or four if a pixel has only one.
struct Coverage<'a> {
    samples: Samples,
    along: Var<I8x16<'a>>,
    lengths: I8x16<'a>,
}

impl<'a> Coverage<'a> {
    /// `vector` is the one of the span that has the stretches.
    fn new(samples: Samples, vector: I32x4<'a>) -> Self {
        let sample_and_pixel = |byte: u8| if samples == Samples::One { (0, byte / 4) } else { (byte / 4, byte % 4) };
        let field = |field: u8| {
            vector.cast::<I8x16>().pick_bytes(|byte| {
                let (sample, pixel) = sample_and_pixel(byte);
                span::stretches(samples) as u8 % 16 + 4 * sample + field + pixel / 2
            })
        };
        let columns =
            I8x16::from_bytes(vector.emitter(), std::array::from_fn(|byte| sample_and_pixel(byte as u8).1 % 2));
        Self { samples, along: Var::new(field(0) + columns), lengths: field(2) }
    }

    /// A mask for each sample of the next quad.
    fn next(&self) -> Vec<I32x4<'a>> {
        let inside = self.along.get().lt(self.lengths);
        self.along.update(|along| along + 2);
        match self.samples {
            Samples::One => vec![inside.cast()],
            _ => (0..4).map(|sample| inside.pick_bytes(|byte| 4 * sample + byte / 4).cast()).collect(),
        }
    }
}

impl<'a> Shader<'a, '_> {
    /// `offset` is the quad's in each plane's tile.
    fn quad(&self, quad: &Quad<'a, '_>, offset: Int<'a>, mut masks: Vec<I32x4<'a>>) {
        let key = &self.key.fragment;
        let place = || {
            let index = offset >> (16 * key.samples.count()).ilog2() as usize;
            [(index & (TILE_SIZE as usize / 2 - 1)) << 1, (index >> (TILE_SIZE / 2).ilog2() as usize) << 1]
        };
        let alpha_factor = outline::trim(self.key, self.raster, quad, place, &mut masks);
        for (_, mask) in masks.iter_mut().enumerate().filter(|(sample, _)| key.dropped_samples >> sample & 1 == 1) {
            *mask = mask.constant(0);
        }

        if !key.discards_by_alpha() {
            let masks = self.visible(quad, offset, &masks, true);
            return self.unless_empty(&masks, || self.write(|| self.color(quad, alpha_factor), offset, &masks));
        }
        // Alpha comes first, but a quad that the depth test would drop anyway need not be coloured to learn that.
        let may_show = if key.stencil.is_none() { self.visible(quad, offset, &masks, false) } else { masks.clone() };
        self.unless_empty(&may_show, || {
            let color = self.color(quad, alpha_factor);
            let masks = self.visible(quad, offset, &self.kept_by_alpha(color, may_show.clone()), true);
            self.write(|| color, offset, &masks);
        });
    }

    /// Skips `shading` for a quad with no sample left, if that saves more than a mispredicted branch costs.
    fn unless_empty(&self, masks: &[I32x4<'a>], shading: impl FnOnce()) {
        let key = &self.key.fragment;
        let blends = key.color.is_some_and(|color| matches!(color.merge, Merge::Blend { .. }));
        let is_costly = key.needs_color() && (self.key.record.floats > 0 || blends || key.samples != Samples::One);
        if is_costly && (key.depth.is_some() || key.stencil.is_some()) {
            let any = masks.iter().copied().reduce(|a, b| a | b).expect("a pixel has a sample");
            any.emitter().when(any.any(), shading);
        } else {
            shading();
        }
    }

    fn kept_by_alpha(&self, color: Rgba<'a>, mut masks: Vec<I32x4<'a>>) -> Vec<I32x4<'a>> {
        let key = &self.key.fragment;
        for (sample, mask) in masks.iter_mut().enumerate().filter(|_| key.alpha_to_coverage) {
            *mask = *mask & mask.constant(8192 * sample as i32 + 4095).lt(color.alpha());
        }
        if let Some(compare) = key.alpha_test {
            let alpha = self.with_final_alpha(color).map(|channels| channels.to_bytes()).alpha();
            let reference = self.uniforms.word(offset_of!(FragmentUniforms, alpha_reference));
            masks.iter_mut().for_each(|mask| *mask = where_holds(*mask, alpha, compare, reference));
        }
        masks
    }

    fn with_final_alpha(&self, color: Rgba<'a>) -> Rgba<'a> {
        if self.key.fragment.alpha_to_one { color.with_alpha_of(Rgba::gray(color.ga.constant(ONE))) } else { color }
    }

    /// The samples that pass the stencil and depth tests. Only a test that `commits` stores depths and counts samples.
    fn visible(&self, quad: &Quad<'a, '_>, offset: Int<'a>, masks: &[I32x4<'a>], commits: bool) -> Vec<I32x4<'a>> {
        let key = &self.key.fragment;
        let samples = masks.iter().zip(key.samples.offsets()).enumerate();
        let test = |(sample, (&mask, &[sample_x, _])): (usize, (&I32x4<'a>, &[i32; 2]))| {
            let at = |plane: usize| (self.planes[plane] + offset, 16 * sample);
            let depth_test = |mask: I32x4<'a>| {
                let Some(mut test) = key.depth else { return mask };
                test.write &= commits;
                let depth = quad.depth(sample, sample_x);
                depth::test(
                    test,
                    mask,
                    depth::encode(depth, self.raster.float(offset_of!(RasterUniforms, depth_max)), test.float),
                    at(1),
                )
            };
            let passes = match key.stencil {
                Some(test) => stencil::test(test, self.uniforms, mask, at(2), depth_test),
                None => depth_test(mask),
            };
            if key.count_samples && commits {
                self.passed.update(|count| count + passes);
            }
            passes
        };
        samples.map(test).collect()
    }

    fn write(&self, color: impl FnOnce() -> Rgba<'a>, offset: Int<'a>, masks: &[I32x4<'a>]) {
        if let Some(key) = self.key.fragment.color {
            blend::write(key, self.uniforms, self.with_final_alpha(color()), masks, self.planes[0] + offset);
        }
    }

    fn color(&self, quad: &Quad<'a, '_>, alpha_factor: Option<I32x4<'a>>) -> Rgba<'a> {
        let key = &self.key.fragment;
        let (samples, primary) = (<[OnceCell<Rgba>; TEXTURE_UNITS]>::default(), OnceCell::new());
        let primary = || *primary.get_or_init(|| quad.color(0));
        let mut previous = None;
        for (unit, stage) in key.textures.iter().enumerate() {
            let Some(stage) = stage else { continue };
            previous = Some(combine(stage, |source| match source {
                Source::Texture(unit) => *samples[usize::from(unit)].get_or_init(|| self.sample(quad, unit.into())),
                Source::Constant => {
                    Rgba::load(self.uniforms, offset_of!(FragmentUniforms, environment_colors) + 8 * unit)
                }
                Source::Primary => primary(),
                Source::Previous => previous.unwrap_or_else(primary),
            }));
        }
        let mut color = previous.unwrap_or_else(primary);
        if key.color_sum {
            color = add_secondary(color, quad.color(1));
        }
        if let Some(mode) = key.fog {
            color = fog(mode, self.uniforms, color, quad.float(usize::from(self.key.record.floats) - 1));
        }
        alpha_factor.map_or(color, |factor| color.with_alpha_of(Rgba::gray(color.ga.mul_q15(factor.doubled()))))
    }

    fn sample(&self, quad: &Quad<'a, '_>, unit: usize) -> Rgba<'a> {
        let stage = self.key.fragment.textures[unit].as_ref().expect("a combiner reads only enabled units");
        let mut floats = self.key.varyings.first_tex_coord(unit)..;
        let coords: [Option<F32x4>; 4] = self.key.varyings.tex_coords[unit]
            .map(|present| present.then(|| floats.next()).flatten().map(|at| quad.float(at)));
        sample(&stage.sampler, self.arguments.load(offset_of!(TileArguments, textures) + 8 * unit), coords)
    }
}
