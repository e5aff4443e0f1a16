//! Where primitives go after culling and clipping: to the binner, or back to the caller of a trace.

use cullet_pipeline::{BATCH_PRIMITIVES, Kind, LANES, Primitive, Vertices};

use super::Draw;
use crate::Stats;

/// Primitives of one kind that are inside the clip volume.
pub(crate) struct Ready<'a> {
    pub kind: Kind,
    /// Padded to whole groups of [`LANES`].
    pub primitives: &'a [Primitive],
    /// Primitives without the padding.
    pub count: usize,
    /// For each stippled line, how far along the pattern it starts.
    pub stipple_counts: &'a [f32; BATCH_PRIMITIVES + LANES],
    pub vertices: Vertices<'a>,
    /// The vertices' places in clip space, if they are the clipper's.
    pub clip: &'a [[f32; 4]],
}

/// Where finished primitives go.
pub(crate) trait Sink {
    /// Whether a triangle that covers no sample is of no use to it. If not, everything comes through the clipper.
    const NEEDS_SAMPLES: bool;

    fn accept(&mut self, draw: &Draw, ready: Ready, stats: &mut Stats);
}
