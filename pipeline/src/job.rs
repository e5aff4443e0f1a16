//! What each stage is given. The interpreter and the generated code take the same jobs.

use crate::{BATCH_PRIMITIVES, Bounds, LANES, Primitive, Rect, ScreenVertex, Streams, Textures, Uniforms, Vertices};

/// The job of the position stage.
pub struct PositionJob<'a> {
    /// The draw's values.
    pub uniforms: &'a Uniforms<'a>,
    /// The draw's arrays.
    pub streams: &'a Streams<'a>,
    /// Each vertex's index in the streams. There is a multiple of [`LANES`] of them.
    pub indices: &'a [u32],
    /// Room for the results.
    pub screen: &'a mut [ScreenVertex],
}

/// The job of the varying stage.
pub struct VaryingJob<'a> {
    /// The draw's values.
    pub uniforms: &'a Uniforms<'a>,
    /// The draw's arrays.
    pub streams: &'a Streams<'a>,
    /// Each vertex's index in the streams. There is a multiple of [`LANES`] of them.
    pub indices: &'a [u32],
    /// For each group of [`LANES`] vertices, zero if no primitive that survived culling uses it. It may be done anyway.
    pub needed: &'a [u8],
    /// Room for the results.
    pub varyings: &'a mut [u32],
}

/// A list that a stage may fill, or read in whole groups of [`LANES`].
pub type PrimitiveList = [Primitive; BATCH_PRIMITIVES + LANES];

/// The job of the cull stage.
pub struct CullJob<'a> {
    /// The draw's values.
    pub uniforms: &'a Uniforms<'a>,
    /// `count` triangles, padded to a multiple of [`LANES`] with any valid ones.
    pub triangles: &'a [Primitive],
    /// See `triangles`.
    pub count: usize,
    /// Their vertices.
    pub screen: &'a [ScreenVertex],
    /// The triangles that stay, in order.
    pub survivors: &'a mut PrimitiveList,
}

/// What became of the triangles of a [`CullJob`]. Those not counted here have no area, or no sample near them.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CullCounts {
    /// Written to the list of survivors.
    pub survivors: u32,
    /// Faced the wrong way.
    pub culled: u32,
    /// Were beyond one plane of the clip volume, or beside the pixels that may be drawn.
    pub outside: u32,
}

/// The job of the setup stage.
pub struct SetupJob<'a> {
    /// The draw's values.
    pub uniforms: &'a Uniforms<'a>,
    /// Primitives inside the clip volume, padded to a multiple of [`LANES`] with any valid ones. A triangle has an area.
    pub primitives: &'a [Primitive],
    /// For each stippled line, how far along the pattern it starts.
    pub stipple_counts: &'a [f32; BATCH_PRIMITIVES + LANES],
    /// Their vertices.
    pub vertices: Vertices<'a>,
    /// Room for a record for each primitive, and [`RecordLayout::SLACK`](crate::RecordLayout::SLACK).
    pub records: &'a mut [u32],
    /// Room for each primitive's bounds.
    pub bounds: &'a mut [Bounds],
}

/// The job of the cover and shade stages: some records of one draw, in one tile.
pub struct TileJob<'a> {
    /// The draw's values.
    pub uniforms: &'a Uniforms<'a>,
    /// The draw's textures.
    pub textures: &'a Textures,
    /// The words that the records are in.
    pub records: &'a [u32],
    /// Where each record to draw starts, in order.
    pub starts: &'a [u32],
    /// The pixels that may be drawn. They are in one tile, and there is at least one.
    pub pixels: Rect,
    /// The tile's colour words, if the key writes them.
    pub color: &'a mut [u32],
    /// The tile's depth words, if the key tests them.
    pub depth: &'a mut [u32],
    /// The tile's stencil words, if the key tests them.
    pub stencil: &'a mut [u32],
    /// For the back end's own use.
    pub scratch: &'a mut Scratch,
}

/// Working memory for a [`TileJob`], too large for a caller's stack. Simple keys touch only a little of it.
#[repr(C, align(64))]
#[derive(bytemuck::Zeroable)]
pub struct Scratch(pub [u8; 176 << 10]);
