//! Keeps a tile of a depth-only target as a [`Sketch`]: its few large triangles, in place of its samples.

use bytemuck::Zeroable;
use cullet_pipeline::{Compare, DepthKey, Kind, Rect, Samples, ShadeKey, Sketch, Tile, TileMut};

use super::Scene;
use super::large::{LargeRecord, SampleBox};
use crate::geometry::{Placement, Run};

/// Returns whether `runs` could be sketched on `depth`. If not, it is left as it was.
pub(super) fn sketch<'r>(scene: &Scene, runs: impl Iterator<Item = &'r Run>, tile: Rect, depth: &mut TileMut) -> bool {
    let Tile::Blank(fill) = depth.get() else { return false };
    let mut sketch = Sketch::zeroed();
    for run in runs {
        let (Placement::Large(bounds), Kind::Triangle) = (run.placement, run.kind) else { return false };
        let record = LargeRecord::new(scene.bins_of(run), run);
        let draw = scene.draw_of(run);
        let key = &scene.stages_of(draw, run.kind).shade_key;
        if record.misses(SampleBox::new(bounds.rect().intersect(tile), key.fragment.samples)) {
            continue;
        }
        let Some(flip) = flip_of(key) else { return false };
        let uniforms = scene.state.uniforms(&draw.versions);
        let pixels = uniforms.viewport.guard_band.pixels.intersect(tile);
        // All of a sketch's facets share these.
        if sketch.count > 0 && (sketch.pixels != pixels || sketch.flip != flip) {
            return false;
        }
        let Some(facet) = sketch.facets.get_mut(sketch.count as usize) else { return false };
        *facet = record.facet(tile);
        sketch.count += 1;
        sketch.pixels = pixels;
        sketch.flip = flip;
        sketch.depth_max = uniforms.raster.depth_max;
    }
    if sketch.count > 0 {
        depth.set(Tile::Sketched(fill, &sketch));
    }
    true
}

/// The [`Sketch::flip`] of a draw, if all that it does is to keep each pixel's least or greatest depth.
fn flip_of(key: &ShadeKey) -> Option<i32> {
    if !key.is_solid() || key.fragment.count_samples || key.fragment.samples != Samples::One {
        return None;
    }
    let Some(DepthKey { write: true, compare, .. }) = key.fragment.depth else { return None };
    match compare {
        Compare::Less | Compare::LessOrEqual => Some(Sketch::KEEP_LEAST),
        Compare::Greater | Compare::GreaterOrEqual => Some(Sketch::KEEP_GREATEST),
        _ => None,
    }
}
