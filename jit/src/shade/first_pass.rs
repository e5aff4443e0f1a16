//! The first pass: coverage, and the tests that need no colour.

use std::cell::OnceCell;
use std::mem::offset_of;

use cullet_pipeline::{Compare, Kind, RecordLayout, TILE_SIZE};

use super::{Masks, ShadeStage, Testing, Waiting};
use crate::arguments::{StampPixels, TileArguments, uniforms};
use crate::backlog::Backlog;
use crate::emit::{Condition, F32x4, GROUP, I32x4, Int, Typed, Var, WORD};
use crate::interpolate::{Row, Varyings};
use crate::span::{self, Coverage};
use crate::{depth, trim};

const QUADS_IN_ROW: usize = TILE_SIZE as usize / 2;

impl<'a> ShadeStage<'a, '_> {
    /// Walks along one span. Returns nothing if the key is so simple that its stamps need no later pass.
    pub(super) fn first_pass(&self, span: Int<'a>, backlog: &Backlog<'a>) -> Option<Waiting<'a>> {
        let key = &self.key.fragment;
        let records: Int = self.arguments.load(offset_of!(TileArguments, records));
        let record = records + span.load_u32(span::RECORD).scaled(WORD);
        // The pixels of the span's first stamp, in the window and then measured from the record's origin.
        let in_tile = span::first_pixel(span);
        let first_stamp = |axis: usize| offset_of!(TileArguments, first_stamp) + size_of::<StampPixels>() * axis;
        let pixels = [0, 1].map(|axis| in_tile[axis] + self.arguments.load::<I32x4>(first_stamp(axis)));
        let [x, y] = [0, 1].map(|axis| pixels[axis].to_float() - record.float(WORD * (RecordLayout::ORIGIN + axis)));
        let tested_samples = key.depth.is_some().then_some(key.samples);
        let row = Row::new(record, self.key.record, y, tested_samples);
        let x = Var::new(x);
        let coverage = Coverage::new(key.samples, span, pixels[0]);
        // A quad takes two places.
        let [first, end] =
            [span::FIRST_PLACE, span::END_PLACE].map(|at| span.load_u16(at).scaled(self.quad_bytes() / 2));
        let stamp_quads = span.emitter().groups();
        let mut waiting = None;
        span.emitter().count(first, end, stamp_quads * self.quad_bytes(), |offset| {
            waiting = self.stamp(&row, x.get(), offset, coverage.next(), backlog);
            x.update(|x| x + 2.0 * stamp_quads as f32);
        });
        waiting
    }

    fn quad_bytes(&self) -> usize {
        GROUP * self.key.fragment.samples.count()
    }

    /// The column and the row in the tile of the stamp at an offset.
    fn place_in_tile(&self, offset: Int<'a>) -> [Int<'a>; 2] {
        let index = offset.divided(self.quad_bytes());
        let column = (index & (QUADS_IN_ROW - 1)).scaled(2);
        let row = index.divided(QUADS_IN_ROW).scaled(2);
        [column, row]
    }

    /// Tests one stamp, and either finishes it or leaves it in the backlog.
    fn stamp(
        &self,
        row: &Row<'a>,
        x: F32x4<'a>,
        offset: Int<'a>,
        mut masks: Masks<'a>,
        backlog: &Backlog<'a>,
    ) -> Option<Waiting<'a>> {
        let key = &self.key.fragment;
        let raster = || uniforms!(self.arguments, raster);
        let alpha_factor = trim::trim(self.key, raster, row, x, || self.place_in_tile(offset), &mut masks);
        for (sample, mask) in masks.iter_mut().enumerate() {
            if key.dropped_samples & (1 << sample) != 0 {
                *mask = mask.constant(0);
            }
        }

        // Samples that lie in the same place share one depth.
        let known = [const { OnceCell::new() }; 4];
        let depth = |sample: usize| {
            let sample = sample % span::distinct(key.samples).len();
            *known[sample].get_or_init(|| self.depth(row, x, sample))
        };
        let mut depths = Vec::new();
        if !key.discards_by_alpha() {
            masks = self.visible(offset, &masks, depth, Testing::Final);
        } else if let Some(test) = key.depth {
            depths = (0..masks.len()).map(|sample| backlog.carry(depth(sample))).collect();
            // Alpha comes first. But a sample that fails now would fail after the waiting stamps too: it needs no colour.
            if key.stencil.is_none() && test.compare != Compare::NotEqual {
                masks = self.visible(offset, &masks, |sample| depths[sample].get(), Testing::Tentative);
            }
        }

        let may_vanish = key.depth.is_some() || key.stencil.is_some() || self.key.stipple;
        // A backlog pays for a long chain of instructions: a texture's, fog's, or a line's colours with few stamps to a span.
        let has_texture = key.textures.iter().any(Option::is_some);
        let is_shaded_line = self.key.kind == Kind::Line && self.key.record.interpolates();
        if !has_texture && key.fog.is_none() && !is_shaded_line && !key.discards_by_alpha() {
            let finish = || {
                let varyings = Varyings::new(row.record, self.key.record, row.weights(x));
                let color = self.color(&varyings, &[], None, alpha_factor);
                self.write(color, offset, &masks);
            };
            let may_skip = may_vanish && self.key.record.interpolates();
            match key.color {
                Some(_) if may_skip => x.emitter().when(any_sample(&masks), finish),
                Some(_) => finish(),
                None => {}
            }
            return None;
        }
        let waiting = Waiting {
            record: backlog.carry(row.record),
            offset: backlog.carry(offset),
            masks: masks.iter().map(|&mask| backlog.carry(mask)).collect(),
            depths,
            weights: row.weights(x).map(|[second, third]| [backlog.carry(second), backlog.carry(third)]),
            alpha_factor: alpha_factor.map(|factor| backlog.carry(factor)),
        };
        let is_visible = may_vanish.then(|| any_sample(&masks));
        backlog.keep(is_visible);
        Some(waiting)
    }

    /// The word for one distinct sample's depth.
    fn depth(&self, row: &Row<'a>, x: F32x4<'a>, sample: usize) -> I32x4<'a> {
        let (Some(test), Some(depth_max)) = (self.key.fragment.depth, self.depth_max) else {
            unreachable!("only the depth test asks for a depth")
        };
        depth::encode(row.depth(x, sample), depth_max, test.float)
    }
}

fn any_sample(masks: &[I32x4]) -> Condition {
    masks.iter().copied().reduce(|a, b| a | b).expect("a pixel has a sample").any()
}
