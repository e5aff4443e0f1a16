//! The shade stage: a fragment's way from its span to the tile, in the order of the specification.

use std::cell::OnceCell;
use std::mem::offset_of;

use cullet_pipeline::numeric::ONE;
use cullet_pipeline::{
    Compare, FragmentUniforms, RasterUniforms, RecordLayout, ShadeKey, Source, TEXTURE_UNITS, TILE_SIZE,
};

use crate::arguments::{TileArguments, uniforms};
use crate::backlog::{Backlog, Carried};
use crate::combine::{add_secondary, combine, fog};
use crate::emit::{F32x4, I32x4, Int, Rgba, Typed, Var};
use crate::interpolate::{Row, Varyings};
use crate::math::where_holds;
use crate::sample::{Located, Sampler};
use crate::span::{self, Coverage};
use crate::{blend, depth, stencil, trim};

/// A mask for each sample of a quad.
type Masks<'a> = Vec<I32x4<'a>>;

struct Shader<'a, 'k> {
    key: &'k ShadeKey,
    arguments: Int<'a>,
    depth_max: Option<F32x4<'a>>,
    /// Counts downward, in four lanes.
    passed: Var<I32x4<'a>>,
}

/// A quad that has been through the first pass.
struct Waiting<'a> {
    record: Carried<'a, Int<'a>>,
    /// Its place in each plane's tile.
    offset: Carried<'a, Int<'a>>,
    masks: Vec<Carried<'a, I32x4<'a>>>,
    /// Each sample's, if the depth test has to wait for alpha.
    depths: Vec<Carried<'a, I32x4<'a>>>,
    weights: Option<[Carried<'a, F32x4<'a>>; 2]>,
    alpha_factor: Option<Carried<'a, I32x4<'a>>>,
}

/// Returns the samples that passed, if the key counts them.
pub fn emit<'a>(key: &ShadeKey, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let depth_max =
        key.fragment.depth.map(|_| uniforms!(arguments, raster).float(offset_of!(RasterUniforms, depth_max)));
    let shader = Shader { key, arguments, depth_max, passed: Var::new(I32x4::of(e, [0])) };
    let span = Var::new(arguments.load::<Int>(offset_of!(TileArguments, spans)));
    let has_more = || span.get().below(arguments.load(offset_of!(TileArguments, spans_end)));
    e.repeat(|| {
        let backlog = Backlog::new(arguments.load(offset_of!(TileArguments, backlog)));
        let mut waiting = None;
        e.hoisting(|| {
            e.repeat(|| {
                waiting = shader.walk(span.get(), &backlog);
                span.update(|span| span + span::size(key.fragment.samples));
                if waiting.is_some() { e.both(has_more(), backlog.has_room()) } else { has_more() }
            });
        });
        if let Some(quad) = waiting {
            backlog.drain(|| shader.color_all(&quad, &backlog));
        }
        has_more()
    });
    if key.fragment.count_samples { (-shader.passed.get().across(|a, b| a + b)).first() } else { e.int(0) }
}

impl<'a> Shader<'a, '_> {
    /// The first pass over one span: coverage, and the tests that need no colour.
    fn walk(&self, span: Int<'a>, backlog: &Backlog<'a>) -> Option<Waiting<'a>> {
        let (e, key, mut waiting) = (span.emitter(), &self.key.fragment, None);
        let records: Int = self.arguments.load(offset_of!(TileArguments, records));
        let record = records + span.load_u32(span::RECORD).scaled(4);
        let head: I32x4 = span.load(0);
        let [x, y] = [0, 1].map(|axis| {
            let first_quad = self.arguments.load::<I32x4>(offset_of!(TileArguments, first_quad) + 16 * axis);
            (span::place(head, axis) + first_quad).to_float() - record.float(4 * (RecordLayout::ORIGIN + axis))
        });
        let row = Row::new(record, self.key.record, y, key.depth.map(|_| key.samples));
        let (x, coverage) = (Var::new(x), Coverage::new(key.samples, span, head));
        let [first, end] = [span::FIRST_QUAD, span::END_QUAD].map(|at| span.load_u16(at).scaled(self.quad_bytes()));
        e.count(first, end, self.quad_bytes(), |offset| {
            waiting = self.test(&row, x.get(), offset, coverage.next(), backlog);
            x.update(|x| x + 2.0);
        });
        waiting
    }

    fn quad_bytes(&self) -> usize {
        16 * self.key.fragment.samples.count()
    }

    /// Returns nothing if the key is so simple that the quad is done.
    fn test(
        &self,
        row: &Row<'a>,
        x: F32x4<'a>,
        offset: Int<'a>,
        mut masks: Masks<'a>,
        backlog: &Backlog<'a>,
    ) -> Option<Waiting<'a>> {
        let key = &self.key.fragment;
        let place = || {
            let (index, row_bits) = (offset >> self.quad_bytes().ilog2() as usize, (TILE_SIZE / 2).ilog2() as usize);
            [(index & ((1 << row_bits) - 1)) << 1, (index >> row_bits) << 1]
        };
        let alpha_factor = trim::trim(self.key, || uniforms!(self.arguments, raster), row, x, place, &mut masks);
        for (_, mask) in masks.iter_mut().enumerate().filter(|(sample, _)| key.dropped_samples >> sample & 1 == 1) {
            *mask = mask.constant(0);
        }

        let known = <[OnceCell<I32x4>; 4]>::default();
        let depth = |sample: usize| {
            let sample = sample % span::distinct(key.samples).len();
            *known[sample].get_or_init(|| {
                let depth_max = self.depth_max.expect("the key tests depth");
                depth::encode(row.depth(x, sample), depth_max, key.depth.is_some_and(|test| test.float))
            })
        };
        let mut depths = Vec::new();
        if !key.discards_by_alpha() {
            masks = self.visible(offset, &masks, depth, true);
        } else if let Some(test) = key.depth {
            depths = (0..masks.len()).map(|sample| backlog.carry(depth(sample))).collect();
            // Alpha comes first. But a sample that fails now would fail after the waiting quads too, and needs no colour.
            if key.stencil.is_none() && test.compare != Compare::NotEqual {
                masks = self.visible(offset, &masks, |sample| depths[sample].get(), false);
            }
        }
        if !self.key.record.interpolates() && !key.discards_by_alpha() {
            if key.color.is_some() {
                self.write(
                    self.color(&Varyings::new(row.record, self.key.record, None), &[], alpha_factor),
                    offset,
                    &masks,
                );
            }
            return None;
        }

        let waiting = Waiting {
            record: backlog.carry(row.record),
            offset: backlog.carry(offset),
            masks: masks.iter().map(|&mask| backlog.carry(mask)).collect(),
            depths,
            weights: row.weights(x).map(|weights| weights.map(|weight| backlog.carry(weight))),
            alpha_factor: alpha_factor.map(|factor| backlog.carry(factor)),
        };
        let may_vanish = key.depth.is_some() || key.stencil.is_some() || self.key.stipple;
        backlog.keep(may_vanish.then(|| masks.into_iter().reduce(|a, b| a | b).expect("a pixel has a sample").any()));
        Some(waiting)
    }

    /// The later passes: where each texture is looked at, which texels lie there, and all the rest.
    fn color_all(&self, quad: &Waiting<'a>, backlog: &Backlog<'a>) {
        let key = &self.key.fragment;
        let varyings =
            || Varyings::new(quad.record.get(), self.key.record, quad.weights.map(|weights| weights.map(Carried::get)));
        let textures: [Option<Located>; TEXTURE_UNITS] = std::array::from_fn(|unit| {
            let key = &key.textures[unit].as_ref().filter(|_| key.reads_texture(unit))?.sampler;
            let sampler = Sampler { key, texture: self.arguments.load(offset_of!(TileArguments, textures) + 8 * unit) };
            Some(sampler.locate(backlog, || self.tex_coords(&varyings(), unit)))
        });
        backlog.pass(|| {
            let samples = textures.each_ref().map(|texture| texture.as_ref().map(Located::sample));
            let color = self.color(&varyings(), &samples, quad.alpha_factor.map(Carried::get));
            let (offset, mut masks) = (quad.offset.get(), quad.masks.iter().map(|mask| mask.get()).collect());
            if key.discards_by_alpha() {
                masks =
                    self.visible(offset, &self.kept_by_alpha(color, masks), |sample| quad.depths[sample].get(), true);
            }
            self.write(color, offset, &masks);
        });
    }

    fn tex_coords(&self, varyings: &Varyings<'a>, unit: usize) -> [Option<F32x4<'a>>; 4] {
        let mut floats = self.key.varyings.first_tex_coord(unit)..;
        self.key.varyings.tex_coords[unit]
            .map(|present| present.then(|| floats.next()).flatten().map(|at| varyings.float(at)))
    }

    fn uniforms(&self) -> Int<'a> {
        uniforms!(self.arguments, fragment)
    }

    fn color(
        &self,
        varyings: &Varyings<'a>,
        samples: &[Option<Rgba<'a>>],
        alpha_factor: Option<I32x4<'a>>,
    ) -> Rgba<'a> {
        let (key, primary) = (&self.key.fragment, OnceCell::new());
        let primary = || *primary.get_or_init(|| varyings.color(0));
        let mut previous = None;
        for (unit, stage) in key.textures.iter().enumerate() {
            let Some(stage) = stage else { continue };
            previous = Some(combine(stage, |source| match source {
                Source::Texture(unit) => samples[usize::from(unit)].expect("a combiner reads only enabled units"),
                Source::Constant => {
                    Rgba::load(self.uniforms(), offset_of!(FragmentUniforms, environment_colors) + 8 * unit)
                }
                Source::Primary => primary(),
                Source::Previous => previous.unwrap_or_else(primary),
            }));
        }
        let mut color = previous.unwrap_or_else(primary);
        if key.color_sum {
            color = add_secondary(color, varyings.color(1));
        }
        if let Some(mode) = key.fog {
            color = fog(mode, self.uniforms(), color, varyings.float(usize::from(self.key.record.floats) - 1));
        }
        alpha_factor.map_or(color, |factor| color.with_alpha_of(Rgba::gray(color.ga.mul_q15(factor.doubled()))))
    }

    fn kept_by_alpha(&self, color: Rgba<'a>, mut masks: Masks<'a>) -> Masks<'a> {
        let key = &self.key.fragment;
        for (sample, mask) in masks.iter_mut().enumerate().filter(|_| key.alpha_to_coverage) {
            *mask = *mask & mask.constant(8192 * sample as i32 + 4095).lt(color.alpha());
        }
        if let Some(compare) = key.alpha_test {
            let alpha = self.with_final_alpha(color).map(|channels| channels.to_bytes()).alpha();
            let reference = self.uniforms().word(offset_of!(FragmentUniforms, alpha_reference));
            masks.iter_mut().for_each(|mask| *mask = where_holds(*mask, alpha, compare, reference));
        }
        masks
    }

    fn with_final_alpha(&self, color: Rgba<'a>) -> Rgba<'a> {
        if self.key.fragment.alpha_to_one { color.with_alpha_of(Rgba::gray(color.ga.constant(ONE))) } else { color }
    }

    /// The samples that pass the stencil and depth tests. Only a test that `commits` stores depths and counts samples.
    fn visible(
        &self,
        offset: Int<'a>,
        masks: &[I32x4<'a>],
        depth: impl Fn(usize) -> I32x4<'a>,
        commits: bool,
    ) -> Masks<'a> {
        let key = &self.key.fragment;
        let quad_in = |plane: usize| self.arguments.load::<Int>(plane) + offset;
        let depth_test = key.depth.map(|test| (test, quad_in(offset_of!(TileArguments, depth))));
        let stencil_test = key.stencil.map(|test| (test, quad_in(offset_of!(TileArguments, stencil)), self.uniforms()));
        let test = |(sample, &mask): (usize, &I32x4<'a>)| {
            let depth_test = |mask: I32x4<'a>| {
                let Some((mut test, quad)) = depth_test else { return mask };
                test.write &= commits;
                depth::test(test, mask, depth(sample), (quad, 16 * sample))
            };
            let passes = match stencil_test {
                Some((test, quad, uniforms)) => stencil::test(test, uniforms, mask, (quad, 16 * sample), depth_test),
                None => depth_test(mask),
            };
            if key.count_samples && commits {
                self.passed.update(|count| count + passes);
            }
            passes
        };
        masks.iter().enumerate().map(test).collect()
    }

    fn write(&self, color: Rgba<'a>, offset: Int<'a>, masks: &[I32x4<'a>]) {
        if let Some(key) = self.key.fragment.color {
            let quad = self.arguments.load::<Int>(offset_of!(TileArguments, color)) + offset;
            blend::write(key, &|| self.uniforms(), self.with_final_alpha(color), masks, quad);
        }
    }
}
