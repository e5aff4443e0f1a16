//! Keeps a tile of a depth-only target as a [`Sketch`]: its few triangles, in place of its samples.

use std::mem::offset_of;

use cullet_pipeline::{DepthKey, DepthPlane, Extreme, Facet, Kind, Rect, Samples, ShadeKey, Sketch, Tile, TileMut};

use super::Scene;
use super::shape::{self, Edge, RecordHead, Shape};
use crate::geometry::Run;
use crate::system::prefetch;

/// How many tiles ahead a sketch's memory is fetched. A large map's sketches do not stay in the cache between frames.
const TILES_AHEAD: usize = 3;

/// Returns whether `runs` could be sketched on `depth`. If not, it is left as it was. `sketch` is working memory.
pub(super) fn sketch(scene: &Scene, runs: &[Run], tile: Rect, depth: &mut TileMut, sketch: &mut Sketch) -> bool {
    let Tile::Blank(fill) = depth.get() else { return false };
    sketch.count = 0;
    for together in runs.chunk_by(|a, b| (a.paint, a.kind) == (b.paint, b.kind)) {
        if !adopt_state(scene, &together[0], tile, sketch) {
            return false;
        }
        for run in together {
            let bins = scene.bins_of(run);
            for &start in bins.starts_of(run) {
                let Some(facet) = facet(shape::head(&bins.records, start), tile) else { continue };
                let Some(place) = sketch.facets.get_mut(sketch.count as usize) else { return false };
                *place = facet;
                sketch.count += 1;
            }
        }
    }
    if sketch.count > 0 {
        // Neighbours mostly have about as many facets.
        let len = offset_of!(Sketch, facets) + (sketch.count as usize + 1) * size_of::<Facet>();
        prefetch::bytes(depth.sketch_address().wrapping_add(TILES_AHEAD).cast(), len);
        depth.set(Tile::Sketched(fill, sketch));
    }
    true
}

/// Gives the sketch what all its facets share. Returns whether the run's state allows that.
fn adopt_state(scene: &Scene, run: &Run, tile: Rect, sketch: &mut Sketch) -> bool {
    let paint = scene.paint_of(run);
    let Some(flip) = flip_of(&scene.stages_of(paint, run.kind).shade_key) else { return false };
    let uniforms = scene.uniforms_of(paint);
    let pixels = uniforms.viewport.guard_band.pixels.intersect(tile);
    if sketch.count > 0 {
        return sketch.pixels == pixels && sketch.flip == flip;
    }
    sketch.pixels = pixels;
    sketch.flip = flip;
    sketch.depth_max = uniforms.raster.depth_max;
    true
}

/// A triangle's facet, unless it misses the tile.
#[inline]
fn facet(record: &RecordHead, tile: Rect) -> Option<Facet> {
    let shape = Shape::new(record, Kind::Triangle);
    let edge = |side: usize| Edge::new(shape.side(side)).in_tile(tile);
    let edges = [edge(0), edge(1), edge(2)];
    let misses = edges.iter().fold(false, |misses, &edge| misses | shape::excludes_tile(edge));
    (!misses).then(|| Facet { edges, depth: DepthPlane::of_record(record) })
}

/// The [`Sketch::flip`] of a draw, if all that it does is to keep the least or greatest depth of some triangles.
fn flip_of(key: &ShadeKey) -> Option<i32> {
    let is_plain = key.kind == Kind::Triangle && key.is_solid() && key.fragment.samples == Samples::One;
    if !is_plain || key.fragment.count_samples {
        return None;
    }
    let Some(DepthKey { write: true, compare, .. }) = key.fragment.depth else { return None };
    Some(match compare.keeps()? {
        Extreme::Least => Sketch::KEEP_LEAST,
        Extreme::Greatest => Sketch::KEEP_GREATEST,
    })
}
