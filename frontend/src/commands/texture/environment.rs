//! A texture unit's environment: how its sample changes a fragment's colour.

use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::Dirty;

gl_enum! {
    /// A group of a texture unit's parameters.
    pub enum TexEnvTarget {
        /// All that the other groups do not have.
        TextureEnv: GL_TEXTURE_ENV = 0x2300,
        /// Only [`TexEnvParameter::LodBias`].
        FilterControl: GL_TEXTURE_FILTER_CONTROL = 0x8500,
        /// Only [`TexEnvParameter::CoordReplace`].
        PointSprite: GL_POINT_SPRITE = 0x8861,
    }
}

gl_enum! {
    /// A parameter of a texture unit. Sources take a [`CombineSource`], and operands a [`CombineOperand`].
    pub enum TexEnvParameter {
        Source0Rgb: GL_SRC0_RGB = 0x8580,
        Source1Rgb: GL_SRC1_RGB = 0x8581,
        Source2Rgb: GL_SRC2_RGB = 0x8582,
        Source0Alpha: GL_SRC0_ALPHA = 0x8588,
        Source1Alpha: GL_SRC1_ALPHA = 0x8589,
        Source2Alpha: GL_SRC2_ALPHA = 0x858A,
        Operand0Rgb: GL_OPERAND0_RGB = 0x8590,
        Operand1Rgb: GL_OPERAND1_RGB = 0x8591,
        Operand2Rgb: GL_OPERAND2_RGB = 0x8592,
        Operand0Alpha: GL_OPERAND0_ALPHA = 0x8598,
        Operand1Alpha: GL_OPERAND1_ALPHA = 0x8599,
        Operand2Alpha: GL_OPERAND2_ALPHA = 0x859A,
        /// A [`TexEnvMode`], at first `Modulate`.
        Mode: GL_TEXTURE_ENV_MODE = 0x2200,
        /// The constant colour.
        Color: GL_TEXTURE_ENV_COLOR = 0x2201,
        /// A [`CombineFunc`].
        CombineRgb: GL_COMBINE_RGB = 0x8571,
        /// A [`CombineFunc`] other than the dot products.
        CombineAlpha: GL_COMBINE_ALPHA = 0x8572,
        /// 1, 2 or 4.
        RgbScale: GL_RGB_SCALE = 0x8573,
        /// 1, 2 or 4.
        AlphaScale: GL_ALPHA_SCALE = 0x0D1C,
        /// Added to the level of detail of any texture on this unit.
        LodBias: GL_TEXTURE_LOD_BIAS = 0x8501,
        /// Whether this unit's s and t run from 0 to 1 across a [point sprite](crate::Capability::PointSprite).
        CoordReplace: GL_COORD_REPLACE = 0x8862,
    }
}

impl TexEnvParameter {
    /// How many numbers its value has.
    pub fn components(self) -> usize {
        if self == Self::Color { 4 } else { 1 }
    }

    fn target(self) -> TexEnvTarget {
        match self {
            Self::LodBias => TexEnvTarget::FilterControl,
            Self::CoordReplace => TexEnvTarget::PointSprite,
            _ => TexEnvTarget::TextureEnv,
        }
    }

    /// What it names in `target`. That is `None` for [`Self::CoordReplace`], which is state of points.
    fn field(self, target: TexEnvTarget) -> Result<Option<Field>> {
        ensure!(self.target() == target, InvalidEnum, "{self:?} is not a parameter of {target:?}");
        // Sources and operands come first, in runs of three.
        let (run, argument) = (self as usize / 3, self as usize % 3);
        Ok(Some(match self {
            Self::CoordReplace => return Ok(None),
            Self::Mode => Field::Mode,
            Self::Color => Field::Color,
            Self::LodBias => Field::LodBias,
            Self::CombineRgb => Field::Function(RGB),
            Self::CombineAlpha => Field::Function(ALPHA),
            Self::RgbScale => Field::Scale(RGB),
            Self::AlphaScale => Field::Scale(ALPHA),
            _ if run < 2 => Field::Source(run, argument),
            _ => Field::Operand(run - 2, argument),
        }))
    }
}

/// A part of an [`Environment`], with the index of its combiner and of its argument.
enum Field {
    Mode,
    Color,
    LodBias,
    Function(usize),
    Scale(usize),
    Source(usize, usize),
    Operand(usize, usize),
}

gl_enum! {
    /// How a texture's sample changes a fragment's colour.
    pub enum TexEnvMode {
        Replace: GL_REPLACE = 0x1E01,
        Modulate: GL_MODULATE = 0x2100,
        Decal: GL_DECAL = 0x2101,
        Blend: GL_BLEND = 0x0BE2,
        Add: GL_ADD = 0x0104,
        /// As the combiners' parameters say.
        Combine: GL_COMBINE = 0x8570,
    }
}

gl_enum! {
    /// What a combiner computes from its arguments.
    pub enum CombineFunc {
        Replace: GL_REPLACE = 0x1E01,
        Modulate: GL_MODULATE = 0x2100,
        Add: GL_ADD = 0x0104,
        AddSigned: GL_ADD_SIGNED = 0x8574,
        Interpolate: GL_INTERPOLATE = 0x8575,
        Subtract: GL_SUBTRACT = 0x84E7,
        Dot3Rgb: GL_DOT3_RGB = 0x86AE,
        Dot3Rgba: GL_DOT3_RGBA = 0x86AF,
    }
}

gl_enum! {
    /// The colour that a combiner's argument is taken from. Naming a unit that samples nothing switches the
    /// combiners off.
    pub enum CombineSource {
        Texture0: GL_TEXTURE0 = 0x84C0,
        Texture1: GL_TEXTURE1 = 0x84C1,
        Texture2: GL_TEXTURE2 = 0x84C2,
        Texture3: GL_TEXTURE3 = 0x84C3,
        /// This unit's sample.
        Texture: GL_TEXTURE = 0x1702,
        Constant: GL_CONSTANT = 0x8576,
        PrimaryColor: GL_PRIMARY_COLOR = 0x8577,
        Previous: GL_PREVIOUS = 0x8578,
    }
}

gl_enum! {
    /// How a combiner's argument is made from its source. The alpha combiner takes only alphas.
    pub enum CombineOperand {
        SrcColor: GL_SRC_COLOR = 0x0300,
        OneMinusSrcColor: GL_ONE_MINUS_SRC_COLOR = 0x0301,
        SrcAlpha: GL_SRC_ALPHA = 0x0302,
        OneMinusSrcAlpha: GL_ONE_MINUS_SRC_ALPHA = 0x0303,
    }
}

impl CombineOperand {
    pub(super) fn is_alpha(self) -> bool {
        matches!(self, Self::SrcAlpha | Self::OneMinusSrcAlpha)
    }
}

pub(super) const RGB: usize = 0;
pub(super) const ALPHA: usize = 1;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Environment {
    pub mode: TexEnvMode,
    pub color: [f32; 4],
    pub lod_bias: f32,
    pub combiners: [CombinerState; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct CombinerState {
    pub function: CombineFunc,
    pub sources: [CombineSource; 3],
    pub operands: [CombineOperand; 3],
    pub doublings: u8,
}

impl Default for Environment {
    fn default() -> Self {
        let combiners = [CombineOperand::SrcColor, CombineOperand::SrcAlpha].map(|operand| CombinerState {
            function: CombineFunc::Modulate,
            sources: [CombineSource::Texture, CombineSource::Previous, CombineSource::Constant],
            operands: [operand, operand, CombineOperand::SrcAlpha],
            doublings: 0,
        });
        Self { mode: TexEnvMode::Modulate, color: [0.0; 4], lod_bias: 0.0, combiners }
    }
}

impl Environment {
    fn with(mut self, field: Field, value: &Value) -> Result<Self> {
        match field {
            Field::Mode => self.mode = value.enumerant()?,
            Field::Color => self.color = value.color()?.map(|channel| channel.clamp(0.0, 1.0)),
            Field::LodBias => self.lod_bias = value.scalar()?,
            Field::Function(combiner) => {
                let function = value.enumerant()?;
                let is_dot = matches!(function, CombineFunc::Dot3Rgb | CombineFunc::Dot3Rgba);
                ensure!(combiner == RGB || !is_dot, InvalidEnum, "the alpha combiner has no {function:?}");
                self.combiners[combiner].function = function;
            }
            Field::Scale(combiner) => {
                let scale = value.scalar()?;
                ensure!([1.0, 2.0, 4.0].contains(&scale), InvalidValue, "scale {scale} is not 1, 2 or 4");
                self.combiners[combiner].doublings = (scale as u8).ilog2() as u8;
            }
            Field::Source(combiner, argument) => self.combiners[combiner].sources[argument] = value.enumerant()?,
            Field::Operand(combiner, argument) => {
                let operand: CombineOperand = value.enumerant()?;
                ensure!(combiner == RGB || operand.is_alpha(), InvalidEnum, "the alpha combiner has no {operand:?}");
                self.combiners[combiner].operands[argument] = operand;
            }
        }
        Ok(self)
    }

    fn get(&self, field: Field) -> Value {
        match field {
            Field::Mode => self.mode.into(),
            Field::Color => Value::normalized(self.color),
            Field::LodBias => self.lod_bias.into(),
            Field::Function(combiner) => self.combiners[combiner].function.into(),
            Field::Scale(combiner) => (1 << self.combiners[combiner].doublings).into(),
            Field::Source(combiner, argument) => self.combiners[combiner].sources[argument].into(),
            Field::Operand(combiner, argument) => self.combiners[combiner].operands[argument].into(),
        }
    }
}

/// # Texture environments
impl Context {
    /// Sets a parameter of the active texture unit.
    #[doc(alias = "glTexEnv")]
    pub fn tex_env(&mut self, target: TexEnvTarget, parameter: TexEnvParameter, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(move |gl| {
            let unit = gl.active_texture;
            let Some(field) = parameter.field(target)? else {
                let flag = value.scalar()?;
                ensure!(flag == 0.0 || flag == 1.0, InvalidValue, "{flag} is neither true nor false");
                gl.update(Dirty::KEY, flag == 1.0, |state| &mut state.point.replaces_coords[unit]);
                return Ok(());
            };
            let environment = &mut gl.texturing.units[unit].environment;
            let new = environment.with(field, &value)?;
            if new != *environment {
                *environment = new;
                gl.dirty |= Dirty::TEXTURES;
            }
            Ok(())
        })
    }

    /// A parameter of the active texture unit.
    #[doc(alias = "glGetTexEnv")]
    pub fn get_tex_env(&mut self, target: TexEnvTarget, parameter: TexEnvParameter) -> Result<Value> {
        self.immediate(|gl| match parameter.field(target)? {
            Some(field) => Ok(gl.texturing.units[gl.active_texture].environment.get(field)),
            None => Ok(gl.state.point.replaces_coords[gl.active_texture].into()),
        })
    }
}
