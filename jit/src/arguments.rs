//! What each kernel is given a pointer to. Generated code reads the fields by their offsets.

use std::mem::offset_of;

use cullet_pipeline::{
    Bounds, CullCounts, LANES, Primitive, Rect, Region, ScreenVertex, Streams, TEXTURE_UNITS, Texture, Uniforms,
    Viewport,
};

use crate::emit::Int;

/// For the position and varying stages.
#[repr(C)]
pub struct VertexArguments<'a> {
    pub uniforms: Uniforms<'a>,
    pub streams: &'a Streams<'a>,
    pub indices: *const u32,
    pub count: usize,
    /// Only for the varying stage.
    pub needed: *const u8,
    pub results: *mut u8,
}

#[repr(C)]
pub struct CullArguments<'a> {
    pub uniforms: Uniforms<'a>,
    pub triangles: *const Primitive,
    pub count: usize,
    pub screen: *const ScreenVertex,
    pub survivors: *mut Primitive,
    pub counts: CullCounts,
}

#[repr(C)]
pub struct SetupArguments<'a> {
    pub uniforms: Uniforms<'a>,
    pub primitives: *const Primitive,
    pub count: usize,
    pub stipple_counts: *const f32,
    pub screen: *const ScreenVertex,
    pub varyings: *const u32,
    pub records: *mut u32,
    pub bounds: *mut Bounds,
}

/// Records are covered this many at a time, between prefetches. A CPU drops those when it is asked for many more at once.
pub const RECORDS_AT_ONCE: usize = 2 * LANES;

/// A number for each pixel of the widest stamp.
pub type StampPixels = [i32; 8];

/// For the cover and shade stages.
#[repr(C)]
pub struct TileArguments<'a> {
    pub uniforms: Uniforms<'a>,
    pub textures: [Option<&'a Texture>; TEXTURE_UNITS],
    pub records: *const u32,
    /// Where the records start that the cover stage takes next. All are valid, but only the first `count` are covered.
    pub starts: [u32; RECORDS_AT_ONCE],
    pub count: usize,
    pub pixels: Rect,
    /// The columns and the rows of the pixels of the tile's first stamp.
    pub first_stamp: [StampPixels; 2],
    pub backlog: *mut u8,
    pub spans: *mut u8,
    /// The cover stage adds its spans here, and moves this on.
    pub spans_end: *mut u8,
    pub color: *mut u32,
    pub depth: *mut u32,
    pub stencil: *mut u32,
}

/// The address of one part of the [`Uniforms`], which all arguments start with.
macro_rules! uniforms {
    ($arguments:expr, $part:ident) => {
        $arguments.load::<$crate::emit::Int>(std::mem::offset_of!(cullet_pipeline::Uniforms, $part))
    };
}

pub(crate) use uniforms;

/// The address of one of the viewport's regions.
pub fn region(arguments: Int, is_view_volume: bool) -> Int {
    let offset = if is_view_volume { offset_of!(Viewport, view_volume) } else { offset_of!(Viewport, guard_band) };
    uniforms!(arguments, viewport) + offset
}

/// Where a region has its pixels' `x0`, `y0`, `x1` and `y1`.
pub const REGION_PIXELS: usize = offset_of!(Region, pixels);
