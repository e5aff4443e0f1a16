//! The raster position: the vertex at which images and bitmaps are drawn.

use cullet_pipeline::{Attribute, Format, TEXTURE_UNITS};
use cullet_tiler::{Array, Bytes, EdgeFlags, Elements, Geometry, Indices, Topology, TracedVertex};

use crate::Context;
use crate::base::{OrGl, Result, Value};
use crate::commands::call::parameters;
use crate::commands::geometry::{Component, expand};

#[derive(Clone, Copy)]
pub(super) struct RasterPosition {
    pub vertex: TracedVertex,
    /// It was not clipped away.
    pub is_valid: bool,
}

impl Default for RasterPosition {
    fn default() -> Self {
        let origin = [0.0, 0.0, 0.0, 1.0];
        let vertex = TracedVertex {
            window: [0.0; 3],
            clip_w: 1.0,
            color: [1.0; 4],
            secondary_color: origin,
            tex_coords: [origin; TEXTURE_UNITS],
            fog_distance: 0.0,
        };
        Self { vertex, is_valid: true }
    }
}

impl RasterPosition {
    /// Its depth, which rounding cannot have taken outside 0..1.
    pub fn depth(&self) -> f32 {
        self.vertex.window[2].clamp(0.0, 1.0)
    }

    pub fn advance(&mut self, [x, y]: [f32; 2]) {
        if self.is_valid {
            self.vertex.window[0] += x;
            self.vertex.window[1] += y;
        }
    }

    fn coordinates(&self) -> [f32; 4] {
        let [x, y, z] = self.vertex.window;
        [x, y, z, self.vertex.clip_w]
    }
}

/// # Raster position
impl Context {
    /// Sets the raster position to a vertex of two to four coordinates, which is transformed, lit and clipped as a
    /// point is. While it is clipped away, images and bitmaps draw nothing.
    #[doc(alias = "glRasterPos", alias = "glRasterPos2f", alias = "glRasterPos3f", alias = "glRasterPos4f")]
    pub fn raster_pos<T: Component, const N: usize>(&mut self, position: [T; N]) -> Result<()> {
        const { assert!(N >= 2 && N <= 4, "a position has 2 to 4 coordinates") };
        let position = expand(position, false);
        self.command(move |gl| {
            gl.validate_for_trace()?;
            let bytes = Bytes::Borrowed(bytemuck::bytes_of(&position));
            let array = Array { attribute: Attribute::POSITION, format: Format::floats(4), stride: 16, bytes };
            let indices = Indices::Range { first: 0, count: 1 };
            let point = Elements { topology: Topology::Points, indices, edge_flags: EdgeFlags::Constant(true) };
            let mut vertex = None;
            let traced = gl.renderer.trace(&[array], Geometry::Elements(point), &mut |point| {
                vertex = point.vertices.first().copied();
            });
            traced.or_gl()?;
            gl.set_raster_position(vertex);
            Ok(())
        })
    }

    /// Sets the raster position to a window x and y, and any depth from 0 to 1, which maps onto the depth range.
    /// It takes the current colours and texture coordinates as they are, and is never clipped away.
    #[doc(alias = "glWindowPos", alias = "glWindowPos2i", alias = "glWindowPos2f", alias = "glWindowPos3f")]
    pub fn window_pos<T: Component, const N: usize>(&mut self, position: [T; N]) -> Result<()> {
        const { assert!(N == 2 || N == 3, "a window position has 2 or 3 coordinates") };
        let [x, y, z, _] = expand(position, false);
        self.command(move |gl| {
            let [near, far] = gl.state.viewport.depth_range;
            let color = |attribute| gl.current.get(attribute).map(|channel| channel.clamp(0.0, 1.0));
            let vertex = TracedVertex {
                window: [x, y, near + z.clamp(0.0, 1.0) * (far - near)],
                clip_w: 1.0,
                color: color(Attribute::COLOR),
                secondary_color: color(Attribute::SECONDARY_COLOR),
                tex_coords: std::array::from_fn(|unit| gl.current.get(Attribute::tex_coord(unit))),
                fog_distance: if gl.state.fog.uses_coordinate() {
                    gl.current.get(Attribute::FOG_COORD)[0]
                } else {
                    0.0
                },
            };
            gl.set_raster_position(Some(vertex));
            Ok(())
        })
    }

    fn set_raster_position(&mut self, vertex: Option<TracedVertex>) {
        self.pixel.raster.is_valid = vertex.is_some();
        if let Some(vertex) = vertex {
            self.pixel.raster.vertex = vertex;
            self.feedback.record_raster_position(&vertex);
        }
    }
}

parameters! {
    fn raster_position_parameter(gl) {
        CURRENT_RASTER_COLOR = 0x0B04 => Value::normalized(gl.pixel.raster.vertex.color),
        CURRENT_RASTER_INDEX = 0x0B05 => 1.0_f32,
        CURRENT_RASTER_TEXTURE_COORDS = 0x0B06 => gl.pixel.raster.vertex.tex_coords[gl.active_texture],
        CURRENT_RASTER_POSITION = 0x0B07 => gl.pixel.raster.coordinates(),
        CURRENT_RASTER_POSITION_VALID = 0x0B08 => gl.pixel.raster.is_valid,
        CURRENT_RASTER_DISTANCE = 0x0B09 => gl.pixel.raster.vertex.fog_distance,
        CURRENT_RASTER_SECONDARY_COLOR = 0x845F => Value::normalized(gl.pixel.raster.vertex.secondary_color),
    }
}
