//! What a command leaves for validation to redo.

bitflags::bitflags! {
    /// The parts of the engine's state that are out of date.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub(crate) struct Dirty: u32 {
        const TARGET = 1 << 0;
        const TEXTURES = 1 << 1;
        const LIGHTS = 1 << 2;
        const TEX_COORDS = 1 << 3;
        const KEY = 1 << 4;
        const TRANSFORM = 1 << 5;
        const VIEWPORT = 1 << 6;
        const RASTER = 1 << 7;
        const FRAGMENT = 1 << 8;
        const CONSTANTS = 1 << 9;
        /// All but the target.
        const DRAW_STATE = (1 << 10) - 2;
    }
}

/// What the engine's state is made for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Purpose {
    #[default]
    Draw,
    /// Vertices are reported and not drawn, so all their attributes count and the framebuffer does not.
    Trace,
}
