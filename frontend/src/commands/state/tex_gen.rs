//! Texture coordinates that are generated from a vertex's position or normal.

use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::Dirty;

gl_enum! {
    /// One component of a texture coordinate.
    pub enum TexCoord {
        S: GL_S = 0x2000,
        T: GL_T = 0x2001,
        R: GL_R = 0x2002,
        Q: GL_Q = 0x2003,
    }
}

gl_enum! {
    /// What [`Context::tex_gen`] sets.
    pub enum TexGenParameter {
        /// A [`TexGenMode`].
        Mode: GL_TEXTURE_GEN_MODE = 0x2500,
        ObjectPlane: GL_OBJECT_PLANE = 0x2501,
        /// It is given in the current object space, and kept in eye space.
        EyePlane: GL_EYE_PLANE = 0x2502,
    }
}

impl TexGenParameter {
    /// How many numbers it takes.
    pub fn components(self) -> usize {
        if self == Self::Mode { 1 } else { 4 }
    }
}

gl_enum! {
    /// What a texture coordinate is generated from.
    pub enum TexGenMode {
        EyeLinear: GL_EYE_LINEAR = 0x2400,
        ObjectLinear: GL_OBJECT_LINEAR = 0x2401,
        /// For s and t.
        SphereMap: GL_SPHERE_MAP = 0x2402,
        /// For s, t and r.
        NormalMap: GL_NORMAL_MAP = 0x8511,
        /// For s, t and r.
        ReflectionMap: GL_REFLECTION_MAP = 0x8512,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Generator {
    pub mode: TexGenMode,
    pub object_plane: [f32; 4],
    pub eye_plane: [f32; 4],
}

impl Generator {
    /// At first s is x, t is y, and the others are zero.
    pub fn new(coord: usize) -> Self {
        let plane = std::array::from_fn(|axis| f32::from(axis == coord && coord < 2));
        Self { mode: TexGenMode::EyeLinear, object_plane: plane, eye_plane: plane }
    }
}

/// # Generated texture coordinates
impl Context {
    /// Sets how the active unit generates a coordinate, once a capability such as
    /// [`TextureGenS`](crate::Capability::TextureGenS) enables that.
    #[doc(alias = "glTexGen")]
    pub fn tex_gen(&mut self, coord: TexCoord, parameter: TexGenParameter, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(move |gl| {
            let unit = gl.active_texture;
            let mut new = gl.state.tex_gen[unit][coord as usize];
            match parameter {
                TexGenParameter::Mode => new.mode = value.enumerant()?,
                TexGenParameter::ObjectPlane => new.object_plane = value.vector()?,
                TexGenParameter::EyePlane => new.eye_plane = gl.matrices.model_view.top.push_forward(value.vector()?),
            }
            let components = match new.mode {
                TexGenMode::EyeLinear | TexGenMode::ObjectLinear => 4,
                TexGenMode::NormalMap | TexGenMode::ReflectionMap => 3,
                TexGenMode::SphereMap => 2,
            };
            ensure!((coord as usize) < components, InvalidEnum, "{:?} does not generate {coord:?}", new.mode);
            gl.update(Dirty::TEX_COORDS, new, |state| &mut state.tex_gen[unit][coord as usize]);
            Ok(())
        })
    }

    /// What [`tex_gen`](Self::tex_gen) set.
    #[doc(alias = "glGetTexGen")]
    pub fn get_tex_gen(&mut self, coord: TexCoord, parameter: TexGenParameter) -> Result<Value> {
        self.immediate(|gl| {
            let generator = gl.state.tex_gen[gl.active_texture][coord as usize];
            Ok(match parameter {
                TexGenParameter::Mode => generator.mode.into(),
                TexGenParameter::ObjectPlane => generator.object_plane.into(),
                TexGenParameter::EyePlane => generator.eye_plane.into(),
            })
        })
    }
}
