//! The groups of state that the attribute stacks save. An entry is the work that puts its groups back.

use crate::Context;

bitflags::bitflags! {
    /// The groups of state that [`Context::push_attrib`] can save, with GL's values. A group holds the capabilities
    /// that belong to it.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct AttribGroups: u32 {
        /// The current attributes and the raster position.
        const CURRENT = 0x0000_0001;
        /// The look of points.
        const POINT = 0x0000_0002;
        /// The look of lines.
        const LINE = 0x0000_0004;
        /// Culling, polygon modes and offset.
        const POLYGON = 0x0000_0008;
        /// The polygon stipple's pattern.
        const POLYGON_STIPPLE = 0x0000_0010;
        /// Pixel transfer, zoom and the read buffer.
        const PIXEL_MODE = 0x0000_0020;
        /// Lights, materials and the shade model.
        const LIGHTING = 0x0000_0040;
        /// Fog and the colour sum.
        const FOG = 0x0000_0080;
        /// The depth test, mask and clear value.
        const DEPTH_BUFFER = 0x0000_0100;
        /// The accumulation buffer's clear value.
        const ACCUM_BUFFER = 0x0000_0200;
        /// The stencil test, mask and clear value.
        const STENCIL_BUFFER = 0x0000_0400;
        /// The viewport and the depth range.
        const VIEWPORT = 0x0000_0800;
        /// The matrix mode, clip planes, clip control and the treatment of normals.
        const TRANSFORM = 0x0000_1000;
        /// Every capability.
        const ENABLE = 0x0000_2000;
        /// The alpha test, blending, the logic op, and the colour mask, clear value and draw buffer.
        const COLOR_BUFFER = 0x0000_4000;
        /// Hints.
        const HINT = 0x0000_8000;
        /// The evaluators' grids.
        const EVAL = 0x0001_0000;
        /// The list base.
        const LIST = 0x0002_0000;
        /// Every unit's bindings, the bound textures' parameters, environments and generated coordinates.
        const TEXTURE = 0x0004_0000;
        /// The scissor test.
        const SCISSOR = 0x0008_0000;
        /// Multisampling and sample coverage.
        const MULTISAMPLE = 0x2000_0000;
    }

    /// The groups of state that [`Context::push_client_attrib`] can save, with GL's values.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ClientAttribGroups: u32 {
        /// How pixels are packed and unpacked.
        const PIXEL_STORE = 0x1;
        /// Vertex arrays and buffer bindings.
        const VERTEX_ARRAY = 0x2;
    }
}

type Restore = Box<dyn FnOnce(&mut Context) + Send>;

/// One entry of a stack.
#[derive(Default)]
pub(crate) struct Saved(Vec<Restore>);

impl Saved {
    pub fn push(&mut self, restore: impl FnOnce(&mut Context) + Send + 'static) {
        self.0.push(Box::new(restore));
    }

    pub fn restore(self, gl: &mut Context) {
        self.0.into_iter().for_each(|restore| restore(gl));
    }
}
