//! The limits that never change.

use cullet_pipeline::numeric::SUBPIXEL_BITS;
use cullet_pipeline::{CLIP_PLANES, LIGHTS, MAX_SIZE, MAX_WIDTH, TEXTURE_UNITS};

use crate::commands::attrib::ATTRIB_STACK_DEPTH;
use crate::commands::call::parameters;
use crate::commands::list::MAX_NESTING;
use crate::commands::state::MATRIX_STACK_DEPTH;

/// Smooth points and lines may have any size, so their step is that of the grid.
const GRANULARITY: f32 = 1.0 / (1 << SUBPIXEL_BITS) as f32;
/// Draws have no size that suits them best.
const ANY_COUNT: i32 = i32::MAX;

parameters! {
    fn limit_parameter(_gl) {
        MAX_LIGHTS = 0x0D31 => LIGHTS as u32,
        MAX_CLIP_PLANES = 0x0D32 => CLIP_PLANES as u32,
        MAX_TEXTURE_UNITS = 0x84E2 => TEXTURE_UNITS as u32,
        MAX_MODELVIEW_STACK_DEPTH = 0x0D36 => MATRIX_STACK_DEPTH,
        MAX_PROJECTION_STACK_DEPTH = 0x0D38 => MATRIX_STACK_DEPTH,
        MAX_TEXTURE_STACK_DEPTH = 0x0D39 => MATRIX_STACK_DEPTH,
        MAX_ATTRIB_STACK_DEPTH = 0x0D35 => ATTRIB_STACK_DEPTH,
        MAX_CLIENT_ATTRIB_STACK_DEPTH = 0x0D3B => ATTRIB_STACK_DEPTH,
        MAX_LIST_NESTING = 0x0B31 => MAX_NESTING,
        MAX_VIEWPORT_DIMS = 0x0D3A => [MAX_SIZE; 2],
        MAX_ELEMENTS_VERTICES = 0x80E8 => ANY_COUNT,
        MAX_ELEMENTS_INDICES = 0x80E9 => ANY_COUNT,
        SUBPIXEL_BITS = 0x0D50 => SUBPIXEL_BITS,
        ALIASED_POINT_SIZE_RANGE = 0x846D => [1.0, MAX_WIDTH],
        SMOOTH_POINT_SIZE_RANGE = 0x0B12 => [1.0, MAX_WIDTH],
        SMOOTH_POINT_SIZE_GRANULARITY = 0x0B13 => GRANULARITY,
        ALIASED_LINE_WIDTH_RANGE = 0x846E => [1.0, MAX_WIDTH],
        SMOOTH_LINE_WIDTH_RANGE = 0x0B22 => [1.0, MAX_WIDTH],
        SMOOTH_LINE_WIDTH_GRANULARITY = 0x0B23 => GRANULARITY,
    }
}
