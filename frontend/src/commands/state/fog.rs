//! Fog.

use super::saturate;
use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::Dirty;

gl_enum! {
    /// What [`Context::fog`] sets.
    pub enum FogParameter {
        /// It changes no pixel, as there is no colour-index mode.
        Index: GL_FOG_INDEX = 0x0B61,
        /// Of exponential fog. It may not be negative.
        Density: GL_FOG_DENSITY = 0x0B62,
        /// The distance at which linear fog starts.
        Start: GL_FOG_START = 0x0B63,
        /// The distance at which linear fog hides everything.
        End: GL_FOG_END = 0x0B64,
        /// A [`FogMode`].
        Mode: GL_FOG_MODE = 0x0B65,
        Color: GL_FOG_COLOR = 0x0B66,
        /// A [`FogSource`].
        Source: GL_FOG_COORD_SRC = 0x8450,
    }
}

impl FogParameter {
    /// How many numbers it takes.
    pub fn components(self) -> usize {
        if self == Self::Color { 4 } else { 1 }
    }
}

gl_enum! {
    /// How fog thickens with distance.
    pub enum FogMode {
        Linear: GL_LINEAR = 0x2601,
        Exp: GL_EXP = 0x0800,
        Exp2: GL_EXP2 = 0x0801,
    }
}

gl_enum! {
    /// What fog takes as the distance.
    pub enum FogSource {
        FogCoord: GL_FOG_COORD = 0x8451,
        FragmentDepth: GL_FRAGMENT_DEPTH = 0x8452,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct FogState {
    pub mode: FogMode,
    pub source: FogSource,
    pub color: [f32; 4],
    pub index: f32,
    pub density: f32,
    pub start: f32,
    pub end: f32,
}

impl Default for FogState {
    fn default() -> Self {
        let (mode, source) = (FogMode::Exp, FogSource::FragmentDepth);
        Self { mode, source, color: [0.0; 4], index: 0.0, density: 1.0, start: 0.0, end: 1.0 }
    }
}

impl FogState {
    pub fn uses_coordinate(&self) -> bool {
        self.source == FogSource::FogCoord
    }
}

/// # Fog
impl Context {
    /// Sets a parameter of the fog that [`Capability::Fog`](crate::Capability::Fog) enables.
    #[doc(alias = "glFog")]
    pub fn fog(&mut self, parameter: FogParameter, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(move |gl| {
            let mut fog = gl.state.fog;
            match parameter {
                FogParameter::Index => fog.index = value.scalar()?,
                FogParameter::Density => fog.density = value.scalar()?,
                FogParameter::Start => fog.start = value.scalar()?,
                FogParameter::End => fog.end = value.scalar()?,
                FogParameter::Mode => fog.mode = value.enumerant()?,
                FogParameter::Color => fog.color = value.color()?.map(saturate),
                FogParameter::Source => fog.source = value.enumerant()?,
            }
            ensure!(fog.density >= 0.0, InvalidValue, "fog density {} is negative", fog.density);
            gl.update(Dirty::FRAGMENT | Dirty::KEY, fog, |state| &mut state.fog);
            Ok(())
        })
    }
}
