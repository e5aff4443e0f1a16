//! Keeps a tile of a depth-only target as a [`Sketch`], if only a few large triangles are drawn on it.

use bytemuck::Zeroable;
use cullet_pipeline::{Compare, DepthKey, Kind, Rect, Samples, Sketch, Tile, TileMut};

use super::Scene;
use super::large::{LargeRecord, SampleBox};
use crate::geometry::{Placement, Run};

/// Whether `runs` could be sketched on `depth`, which is then done with.
pub(super) fn sketch<'r>(
    scene: &Scene,
    runs: impl Iterator<Item = &'r (usize, Run)>,
    tile: Rect,
    depth: &mut TileMut,
) -> bool {
    let Tile::Blank(fill) = depth.get() else { return false };
    let mut sketch = Sketch::zeroed();
    for (bins, run) in runs {
        let (Placement::Large(bounds), Kind::Triangle) = (run.placement, run.kind) else { return false };
        let record = LargeRecord::new(&scene.bins[*bins], run);
        let draw = &scene.queue.draws[run.draw as usize];
        let key = &scene.programs[draw.program].raster(run.kind).shade_key;
        if record.misses(SampleBox::new(bounds.rect().intersect(tile), key.fragment.samples)) {
            continue;
        }
        let flip = match key.fragment.depth {
            _ if !key.is_solid() || key.fragment.count_samples || key.fragment.samples != Samples::One => return false,
            Some(DepthKey { write: true, compare: Compare::Less | Compare::LessOrEqual, .. }) => 0,
            Some(DepthKey { write: true, compare: Compare::Greater | Compare::GreaterOrEqual, .. }) => -1,
            _ => return false,
        };
        let uniforms = scene.state.uniforms(&draw.versions);
        let pixels = uniforms.viewport.guard_band.pixels.intersect(tile);
        if sketch.count > 0 && (sketch.pixels, sketch.flip) != (pixels, flip) {
            return false;
        }
        let Some(facet) = sketch.facets.get_mut(sketch.count as usize) else { return false };
        *facet = record.facet(tile);
        (sketch.pixels, sketch.flip, sketch.depth_max) = (pixels, flip, uniforms.raster.depth_max);
        sketch.count += 1;
    }
    if sketch.count > 0 {
        depth.set(Tile::Sketched(fill, &sketch));
    }
    true
}
