//! What `enable` and `disable` switch.

use cullet_pipeline::TEXTURE_UNITS;

use crate::Context;
use crate::base::{GlEnum, Result, set_bits};
use crate::commands::call::{AttribGroups, Dirty};

gl_enum_with_maps! {
    /// A feature that is switched on and off. Only [`Dither`](Self::Dither) and [`Multisample`](Self::Multisample)
    /// start on. Texture targets and texture coordinate generation belong to the active texture unit.
    pub enum Capability {
        Texture1D: GL_TEXTURE_1D = 0x0DE0,
        Texture2D: GL_TEXTURE_2D = 0x0DE1,
        Texture3D: GL_TEXTURE_3D = 0x806F,
        TextureCubeMap: GL_TEXTURE_CUBE_MAP = 0x8513,
        TextureGenS: GL_TEXTURE_GEN_S = 0x0C60,
        TextureGenT: GL_TEXTURE_GEN_T = 0x0C61,
        TextureGenR: GL_TEXTURE_GEN_R = 0x0C62,
        TextureGenQ: GL_TEXTURE_GEN_Q = 0x0C63,
        TextureCubeMapSeamless: GL_TEXTURE_CUBE_MAP_SEAMLESS = 0x884F,
        Normalize: GL_NORMALIZE = 0x0BA1,
        RescaleNormal: GL_RESCALE_NORMAL = 0x803A,
        ClipPlane0: GL_CLIP_PLANE0 = 0x3000,
        ClipPlane1: GL_CLIP_PLANE1 = 0x3001,
        ClipPlane2: GL_CLIP_PLANE2 = 0x3002,
        ClipPlane3: GL_CLIP_PLANE3 = 0x3003,
        ClipPlane4: GL_CLIP_PLANE4 = 0x3004,
        ClipPlane5: GL_CLIP_PLANE5 = 0x3005,
        Lighting: GL_LIGHTING = 0x0B50,
        ColorMaterial: GL_COLOR_MATERIAL = 0x0B57,
        Light0: GL_LIGHT0 = 0x4000,
        Light1: GL_LIGHT1 = 0x4001,
        Light2: GL_LIGHT2 = 0x4002,
        Light3: GL_LIGHT3 = 0x4003,
        Light4: GL_LIGHT4 = 0x4004,
        Light5: GL_LIGHT5 = 0x4005,
        Light6: GL_LIGHT6 = 0x4006,
        Light7: GL_LIGHT7 = 0x4007,
        PointSmooth: GL_POINT_SMOOTH = 0x0B10,
        LineSmooth: GL_LINE_SMOOTH = 0x0B20,
        LineStipple: GL_LINE_STIPPLE = 0x0B24,
        CullFace: GL_CULL_FACE = 0x0B44,
        /// It changes no pixel: multisampling is what smooths facets.
        PolygonSmooth: GL_POLYGON_SMOOTH = 0x0B41,
        PolygonStipple: GL_POLYGON_STIPPLE = 0x0B42,
        PolygonOffsetPoint: GL_POLYGON_OFFSET_POINT = 0x2A01,
        PolygonOffsetLine: GL_POLYGON_OFFSET_LINE = 0x2A02,
        PolygonOffsetFill: GL_POLYGON_OFFSET_FILL = 0x8037,
        Multisample: GL_MULTISAMPLE = 0x809D,
        SampleAlphaToCoverage: GL_SAMPLE_ALPHA_TO_COVERAGE = 0x809E,
        SampleAlphaToOne: GL_SAMPLE_ALPHA_TO_ONE = 0x809F,
        SampleCoverage: GL_SAMPLE_COVERAGE = 0x80A0,
        ColorSum: GL_COLOR_SUM = 0x8458,
        Fog: GL_FOG = 0x0B60,
        ScissorTest: GL_SCISSOR_TEST = 0x0C11,
        AlphaTest: GL_ALPHA_TEST = 0x0BC0,
        StencilTest: GL_STENCIL_TEST = 0x0B90,
        DepthTest: GL_DEPTH_TEST = 0x0B71,
        Blend: GL_BLEND = 0x0BE2,
        /// It changes no pixel, as GL allows.
        Dither: GL_DITHER = 0x0BD0,
        /// It changes no pixel, as there is no colour-index mode.
        IndexLogicOp: GL_INDEX_LOGIC_OP = 0x0BF1,
        ColorLogicOp: GL_COLOR_LOGIC_OP = 0x0BF2,
        AutoNormal: GL_AUTO_NORMAL = 0x0D80,
    }
    after the maps {
        /// Points are squares of their exact size, never smooth, and can be textured all over: see
        /// [`TexEnvParameter::CoordReplace`](crate::TexEnvParameter::CoordReplace).
        PointSprite: GL_POINT_SPRITE = 0x8861,
    }
}

/// The first capabilities have a bit for each texture unit.
const PER_UNIT: usize = Capability::TextureGenQ as usize + 1;

impl Capability {
    /// The capability that enables light `index`, if there is such a light.
    pub fn light(index: u32) -> Option<Self> {
        Self::ALL[Self::Light0 as usize..=Self::Light7 as usize].get(index as usize).copied()
    }

    /// The capability that enables clip plane `index`, if there is such a plane.
    pub fn clip_plane(index: u32) -> Option<Self> {
        Self::ALL[Self::ClipPlane0 as usize..=Self::ClipPlane5 as usize].get(index as usize).copied()
    }

    /// The capability `steps` after this one, as `Light3` is 3 after `Light0`.
    #[inline]
    pub(crate) fn offset(self, steps: usize) -> Self {
        Self::ALL[self as usize + steps]
    }

    #[inline]
    fn bit(self, unit: usize) -> u128 {
        let index = self as usize;
        1 << if index < PER_UNIT { unit * PER_UNIT + index } else { (TEXTURE_UNITS - 1) * PER_UNIT + index }
    }

    /// The attribute group that holds it besides [`AttribGroups::ENABLE`], and what depends on it.
    #[inline]
    fn traits(self) -> (AttribGroups, Dirty) {
        use {AttribGroups as Group, Capability::*};
        match self {
            Texture1D | Texture2D | Texture3D | TextureCubeMap | TextureCubeMapSeamless => {
                (Group::TEXTURE, Dirty::TEXTURES)
            }
            TextureGenS | TextureGenT | TextureGenR | TextureGenQ => (Group::TEXTURE, Dirty::TEX_COORDS),
            Normalize | RescaleNormal | ClipPlane0 | ClipPlane1 | ClipPlane2 | ClipPlane3 | ClipPlane4 | ClipPlane5 => {
                (Group::TRANSFORM, Dirty::KEY | Dirty::TRANSFORM)
            }
            Light0 | Light1 | Light2 | Light3 | Light4 | Light5 | Light6 | Light7 => (Group::LIGHTING, Dirty::LIGHTS),
            Lighting | ColorMaterial => (Group::LIGHTING, Dirty::KEY),
            PointSmooth | PointSprite => (Group::POINT, Dirty::KEY),
            LineSmooth | LineStipple => (Group::LINE, Dirty::KEY),
            CullFace | PolygonSmooth | PolygonStipple | PolygonOffsetPoint | PolygonOffsetLine | PolygonOffsetFill => {
                (Group::POLYGON, Dirty::KEY)
            }
            Multisample | SampleAlphaToCoverage | SampleAlphaToOne | SampleCoverage => (Group::MULTISAMPLE, Dirty::KEY),
            ColorSum | Fog => (Group::FOG, Dirty::KEY),
            ScissorTest => (Group::SCISSOR, Dirty::VIEWPORT),
            StencilTest => (Group::STENCIL_BUFFER, Dirty::KEY),
            DepthTest => (Group::DEPTH_BUFFER, Dirty::KEY),
            AlphaTest | Blend | ColorLogicOp => (Group::COLOR_BUFFER, Dirty::KEY),
            Dither | IndexLogicOp => (Group::COLOR_BUFFER, Dirty::empty()),
            _ => (Group::EVAL, Dirty::empty()),
        }
    }
}

/// The capabilities that are on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Enabled(u128);

impl Default for Enabled {
    fn default() -> Self {
        Self(Capability::Dither.bit(0) | Capability::Multisample.bit(0))
    }
}

impl Enabled {
    /// For a capability that does not belong to a texture unit.
    #[inline]
    pub fn has(self, capability: Capability) -> bool {
        self.has_on(0, capability)
    }

    /// Which are on of `count` capabilities from `first`, as steps after that. They belong to no texture unit.
    #[inline]
    pub fn among(self, first: Capability, count: usize) -> impl Iterator<Item = usize> {
        set_bits((self.0 >> first.bit(0).trailing_zeros()) as u32 & ((1 << count) - 1))
    }

    #[inline]
    pub fn has_on(self, unit: usize, capability: Capability) -> bool {
        self.0 & capability.bit(unit) != 0
    }
}

/// # Capabilities
impl Context {
    /// Switches a capability on.
    #[doc(alias = "glEnable")]
    #[inline]
    pub fn enable(&mut self, capability: Capability) -> Result<()> {
        self.set_enabled(capability, true)
    }

    /// Switches a capability off.
    #[doc(alias = "glDisable")]
    #[inline]
    pub fn disable(&mut self, capability: Capability) -> Result<()> {
        self.set_enabled(capability, false)
    }

    /// Switches a capability on or off.
    pub fn set_enabled(&mut self, capability: Capability, on: bool) -> Result<()> {
        self.command(move |gl| {
            gl.switch(gl.active_texture, capability, on);
            Ok(())
        })
    }

    /// Whether a capability is on.
    #[doc(alias = "glIsEnabled")]
    pub fn is_enabled(&mut self, capability: Capability) -> Result<bool> {
        self.immediate(|gl| Ok(gl.enabled.has_on(gl.active_texture, capability)))
    }
}

impl Context {
    #[inline]
    fn switch(&mut self, unit: usize, capability: Capability, on: bool) {
        if self.enabled.has_on(unit, capability) != on {
            if capability == Capability::ColorMaterial {
                self.settle_color_material();
            }
            self.enabled.0 ^= capability.bit(unit);
            self.dirty |= capability.traits().1;
        }
    }

    /// Gives the capabilities of `groups` their `saved` values.
    pub(crate) fn restore_enabled(&mut self, saved: Enabled, groups: AttribGroups) {
        if saved == self.enabled {
            return;
        }
        for &capability in Capability::ALL {
            if groups.intersects(AttribGroups::ENABLE | capability.traits().0) {
                let units = if (capability as usize) < PER_UNIT { TEXTURE_UNITS } else { 1 };
                (0..units).for_each(|unit| self.switch(unit, capability, saved.has_on(unit, capability)));
            }
        }
    }
}
