//! Hints, which are kept and change no pixel.

use crate::Context;
use crate::base::{GlEnum, Result};
use crate::commands::call::Dirty;

gl_enum! {
    /// What a hint is about.
    pub enum HintTarget {
        PerspectiveCorrection: GL_PERSPECTIVE_CORRECTION_HINT = 0x0C50,
        PointSmooth: GL_POINT_SMOOTH_HINT = 0x0C51,
        LineSmooth: GL_LINE_SMOOTH_HINT = 0x0C52,
        PolygonSmooth: GL_POLYGON_SMOOTH_HINT = 0x0C53,
        Fog: GL_FOG_HINT = 0x0C54,
        GenerateMipmap: GL_GENERATE_MIPMAP_HINT = 0x8192,
        TextureCompression: GL_TEXTURE_COMPRESSION_HINT = 0x84EF,
    }
}

gl_enum! {
    /// What a hint asks for.
    #[derive(Default)]
    pub enum HintMode {
        #[default]
        DontCare: GL_DONT_CARE = 0x1100,
        Fastest: GL_FASTEST = 0x1101,
        Nicest: GL_NICEST = 0x1102,
    }
}

pub(crate) type Hints = [HintMode; HintTarget::ALL.len()];

/// # Hints
impl Context {
    /// Keeps a hint for queries. The picture is the same whatever is hinted.
    #[doc(alias = "glHint")]
    pub fn hint(&mut self, target: HintTarget, mode: HintMode) -> Result<()> {
        self.set(Dirty::empty(), mode, move |state| &mut state.hints[target as usize])
    }
}
