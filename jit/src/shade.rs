//! The shade stage: a fragment's way from its span to the tile, in the order of the specification.
//!
//! The first pass walks the spans and lists the visible [stamps](crate::stamp) in a [`Backlog`]. The later passes texture and store them.

mod color;
mod first_pass;
mod later_passes;

use std::mem::offset_of;

use cullet_pipeline::{RasterUniforms, ShadeKey};

use crate::arguments::{TileArguments, uniforms};
use crate::backlog::{Backlog, Carried};
use crate::emit::{F32x4, I32x4, Int, Rgba, Typed, Var};
use crate::stamp::StampWords;
use crate::{blend, depth, span, stencil};

/// A mask for each sample of a stamp.
type Masks<'a> = Vec<I32x4<'a>>;

struct ShadeStage<'a, 'k> {
    key: &'k ShadeKey,
    arguments: Int<'a>,
    /// Only if the key tests depth.
    depth_max: Option<F32x4<'a>>,
    /// The samples that passed. It adds up masks, so it counts downward, in every lane.
    passed: Var<I32x4<'a>>,
}

/// A stamp that has been through the first pass.
struct Waiting<'a> {
    record: Carried<'a, Int<'a>>,
    /// The bytes of the quads before it in each plane's tile.
    offset: Carried<'a, Int<'a>>,
    masks: Vec<Carried<'a, I32x4<'a>>>,
    /// Each sample's, if the depth test has to wait for alpha.
    depths: Vec<Carried<'a, I32x4<'a>>>,
    weights: Option<[Carried<'a, F32x4<'a>>; 2]>,
    alpha_factor: Option<Carried<'a, I32x4<'a>>>,
}

/// Whether the stencil and depth tests are the ones that count.
#[derive(Clone, Copy, PartialEq)]
enum Testing {
    /// They store depths and count samples.
    Final,
    /// They only look ahead, and store no depth. There must be no stencil test.
    Tentative,
}

/// Returns the samples that passed, if the key counts them.
pub fn emit<'a>(key: &ShadeKey, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let tests_depth = key.fragment.depth.is_some();
    let depth_max = tests_depth.then(|| uniforms!(arguments, raster).float(offset_of!(RasterUniforms, depth_max)));
    let stage = ShadeStage { key, arguments, depth_max, passed: Var::new(I32x4::of(e, [0])) };
    let span = Var::new(arguments.load::<Int>(offset_of!(TileArguments, spans)));
    let has_more = || span.get().below(arguments.load(offset_of!(TileArguments, spans_end)));
    e.repeat(|| {
        let backlog = Backlog::new(arguments.load(offset_of!(TileArguments, backlog)));
        let mut waiting = None;
        e.hoisting(|| {
            e.repeat(|| {
                waiting = stage.first_pass(span.get(), &backlog);
                span.update(|span| span + span::size(key.fragment.samples));
                if waiting.is_some() { has_more().and(backlog.has_room()) } else { has_more() }
            });
        });
        if let Some(stamp) = waiting {
            backlog.drain(|| stage.later_passes(&stamp, &backlog));
        }
        has_more()
    });
    if !key.fragment.count_samples {
        return e.int(0);
    }
    let passed = (-stage.passed.get().across(|a, b| a + b)).stored();
    (0..e.groups()).map(|group| passed.lane(group, 0)).reduce(|a, b| a + b).expect("a vector has a group")
}

/// What any pass may do. `offset` is a stamp's place in each plane's tile.
impl<'a> ShadeStage<'a, '_> {
    fn uniforms(&self) -> Int<'a> {
        uniforms!(self.arguments, fragment)
    }

    /// A stamp's words in the plane that this field of the arguments points to.
    fn stamp_in(&self, plane: usize, offset: Int<'a>) -> StampWords<'a> {
        StampWords::new(self.arguments.load(plane), offset, self.key.fragment.samples.count())
    }

    /// The samples of `masks` that pass the stencil and depth tests. `depth` gives a sample's depth.
    fn visible(
        &self,
        offset: Int<'a>,
        masks: &[I32x4<'a>],
        depth: impl Fn(usize) -> I32x4<'a>,
        testing: Testing,
    ) -> Masks<'a> {
        let key = &self.key.fragment;
        let depth_test = key.depth.map(|mut test| {
            test.write &= testing == Testing::Final;
            (test, self.stamp_in(offset_of!(TileArguments, depth), offset))
        });
        let stencil_test = key.stencil.map(|test| {
            let stamp = self.stamp_in(offset_of!(TileArguments, stencil), offset);
            (test, stamp, self.uniforms())
        });

        let mut visible = Masks::new();
        for (sample, &mask) in masks.iter().enumerate() {
            let test_depth = |mask: I32x4<'a>| match depth_test {
                Some((test, stamp)) => depth::test(test, mask, depth(sample), stamp.sample(sample)),
                None => mask,
            };
            let passes = match stencil_test {
                Some((test, stamp, uniforms)) => stencil::test(test, uniforms, mask, stamp.sample(sample), test_depth),
                None => test_depth(mask),
            };
            if key.count_samples && testing == Testing::Final {
                self.passed.update(|count| count + passes);
            }
            visible.push(passes);
        }
        visible
    }

    fn write(&self, color: Rgba<'a>, offset: Int<'a>, masks: &[I32x4<'a>]) {
        let Some(key) = self.key.fragment.color else { return };
        let stamp = self.stamp_in(offset_of!(TileArguments, color), offset);
        blend::write(key, &|| self.uniforms(), self.with_final_alpha(color), masks, stamp);
    }
}
