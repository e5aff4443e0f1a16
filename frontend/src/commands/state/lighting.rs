//! Light sources and the lighting model.

use std::ops::RangeInclusive;

use cullet_pipeline::LIGHTS;

use super::checked_index;
use super::material::MaterialParameter;
use super::polygon::Face;
use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::Dirty;

/// The greatest exponent of a spot or a highlight.
pub(super) const MAX_EXPONENT: f32 = 128.0;
/// The cutoff of a light that shines everywhere.
const NO_CUTOFF: f32 = 180.0;

gl_enum! {
    /// What [`Context::light`] sets.
    pub enum LightParameter {
        Ambient: GL_AMBIENT = 0x1200,
        Diffuse: GL_DIFFUSE = 0x1201,
        Specular: GL_SPECULAR = 0x1202,
        /// Four numbers in the current object space. With w = 0 it is the direction toward a distant light.
        Position: GL_POSITION = 0x1203,
        /// Three numbers in the current object space.
        SpotDirection: GL_SPOT_DIRECTION = 0x1204,
        /// From 0 to 128.
        SpotExponent: GL_SPOT_EXPONENT = 0x1205,
        /// The cone's half angle: from 0 to 90 degrees, or 180 for no cone.
        SpotCutoff: GL_SPOT_CUTOFF = 0x1206,
        ConstantAttenuation: GL_CONSTANT_ATTENUATION = 0x1207,
        LinearAttenuation: GL_LINEAR_ATTENUATION = 0x1208,
        QuadraticAttenuation: GL_QUADRATIC_ATTENUATION = 0x1209,
    }
}

impl LightParameter {
    /// How many numbers it takes.
    pub fn components(self) -> usize {
        match self {
            Self::Ambient | Self::Diffuse | Self::Specular | Self::Position => 4,
            Self::SpotDirection => 3,
            _ => 1,
        }
    }
}

gl_enum! {
    /// What [`Context::light_model`] sets.
    pub enum LightModelParameter {
        /// Whether highlights are seen from the eye's position, and not along -z.
        LocalViewer: GL_LIGHT_MODEL_LOCAL_VIEWER = 0x0B51,
        /// Whether back faces are lit with the back material and the reversed normal.
        TwoSide: GL_LIGHT_MODEL_TWO_SIDE = 0x0B52,
        /// The light that comes from everywhere.
        Ambient: GL_LIGHT_MODEL_AMBIENT = 0x0B53,
        /// A [`ColorControl`].
        ColorControl: GL_LIGHT_MODEL_COLOR_CONTROL = 0x81F8,
    }
}

impl LightModelParameter {
    /// How many numbers it takes.
    pub fn components(self) -> usize {
        if self == Self::Ambient { 4 } else { 1 }
    }
}

gl_enum! {
    /// Whether highlights are textured with the rest of the colour, or added afterwards.
    pub enum ColorControl {
        SingleColor: GL_SINGLE_COLOR = 0x81F9,
        SeparateSpecularColor: GL_SEPARATE_SPECULAR_COLOR = 0x81FA,
    }
}

gl_enum! {
    /// Whether a primitive has the colour of one vertex, or blends those of all.
    pub enum ShadeModel {
        Flat: GL_FLAT = 0x1D00,
        Smooth: GL_SMOOTH = 0x1D01,
    }
}

/// A light, in eye space.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LightSource {
    pub ambient: [f32; 4],
    pub diffuse: [f32; 4],
    pub specular: [f32; 4],
    pub position: [f32; 4],
    pub spot_direction: [f32; 3],
    pub spot_exponent: f32,
    pub spot_cutoff: f32,
    pub attenuation: [f32; 3],
}

impl LightSource {
    fn new(index: usize) -> Self {
        const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
        let color = if index == 0 { [1.0; 4] } else { BLACK };
        Self {
            ambient: BLACK,
            diffuse: color,
            specular: color,
            position: [0.0, 0.0, 1.0, 0.0],
            spot_direction: [0.0, 0.0, -1.0],
            spot_exponent: 0.0,
            spot_cutoff: NO_CUTOFF,
            attenuation: [1.0, 0.0, 0.0],
        }
    }

    pub fn is_spot(&self) -> bool {
        self.spot_cutoff != NO_CUTOFF
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LightingState {
    pub lights: [LightSource; LIGHTS],
    pub scene_ambient: [f32; 4],
    pub local_viewer: bool,
    pub two_sided: bool,
    pub color_control: ColorControl,
    pub shade_model: ShadeModel,
    pub color_material: (Face, MaterialParameter),
}

impl Default for LightingState {
    fn default() -> Self {
        Self {
            lights: std::array::from_fn(LightSource::new),
            scene_ambient: [0.2, 0.2, 0.2, 1.0],
            local_viewer: false,
            two_sided: false,
            color_control: ColorControl::SingleColor,
            shade_model: ShadeModel::Smooth,
            color_material: (Face::FrontAndBack, MaterialParameter::AmbientAndDiffuse),
        }
    }
}

/// One number within `range`.
#[inline]
pub(super) fn scalar_in(value: &Value, range: RangeInclusive<f32>, what: &str) -> Result<f32> {
    let number = value.scalar()?;
    ensure!(range.contains(&number), InvalidValue, "{what} {number} is outside {range:?}");
    Ok(number)
}

/// # Lights
impl Context {
    /// Sets a parameter of one of the eight lights. It shines once [its capability](crate::Capability::light) and
    /// [`Capability::Lighting`](crate::Capability::Lighting) are enabled.
    ///
    /// ```
    /// use cullet::{Capability, Context, LightParameter};
    ///
    /// let mut gl = Context::builder(64, 64).build()?;
    /// gl.enable(Capability::Lighting)?;
    /// gl.enable(Capability::Light0)?;
    /// gl.light(0, LightParameter::Position, [1.0, 2.0, 3.0, 1.0])?;
    /// gl.light(0, LightParameter::SpotCutoff, 30.0)?;
    /// # Ok::<(), cullet::Error>(())
    /// ```
    #[doc(alias = "glLight")]
    pub fn light(&mut self, index: u32, parameter: LightParameter, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(move |gl| gl.set_light(checked_index(index, LIGHTS, "light")?, parameter, &value))
    }

    fn set_light(&mut self, index: usize, parameter: LightParameter, value: &Value) -> Result<()> {
        let (mut light, model_view) = (self.state.lighting.lights[index], &self.matrices.model_view.top);
        let attenuation = || scalar_in(value, 0.0..=f32::INFINITY, "attenuation");
        match parameter {
            LightParameter::Ambient => light.ambient = value.color()?,
            LightParameter::Diffuse => light.diffuse = value.color()?,
            LightParameter::Specular => light.specular = value.color()?,
            LightParameter::Position => light.position = model_view.transform(value.vector()?),
            LightParameter::SpotDirection => {
                let [x, y, z, _] = model_view.combine(value.vector()?);
                light.spot_direction = [x, y, z];
            }
            LightParameter::SpotExponent => light.spot_exponent = scalar_in(value, 0.0..=MAX_EXPONENT, "exponent")?,
            LightParameter::SpotCutoff if value.scalar()? == NO_CUTOFF => light.spot_cutoff = NO_CUTOFF,
            LightParameter::SpotCutoff => light.spot_cutoff = scalar_in(value, 0.0..=90.0, "cutoff")?,
            LightParameter::ConstantAttenuation => light.attenuation[0] = attenuation()?,
            LightParameter::LinearAttenuation => light.attenuation[1] = attenuation()?,
            LightParameter::QuadraticAttenuation => light.attenuation[2] = attenuation()?,
        }
        self.update(Dirty::LIGHTS, light, |state| &mut state.lighting.lights[index]);
        Ok(())
    }

    /// A parameter of a light. Its position and direction are in eye space.
    #[doc(alias = "glGetLight")]
    pub fn get_light(&mut self, index: u32, parameter: LightParameter) -> Result<Value> {
        self.immediate(|gl| {
            let light = &gl.state.lighting.lights[checked_index(index, LIGHTS, "light")?];
            Ok(match parameter {
                LightParameter::Ambient => Value::normalized(light.ambient),
                LightParameter::Diffuse => Value::normalized(light.diffuse),
                LightParameter::Specular => Value::normalized(light.specular),
                LightParameter::Position => light.position.into(),
                LightParameter::SpotDirection => light.spot_direction.into(),
                LightParameter::SpotExponent => light.spot_exponent.into(),
                LightParameter::SpotCutoff => light.spot_cutoff.into(),
                LightParameter::ConstantAttenuation => light.attenuation[0].into(),
                LightParameter::LinearAttenuation => light.attenuation[1].into(),
                LightParameter::QuadraticAttenuation => light.attenuation[2].into(),
            })
        })
    }

    /// Sets a parameter that all lights share.
    #[doc(alias = "glLightModel")]
    pub fn light_model(&mut self, parameter: LightModelParameter, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(move |gl| {
            match parameter {
                LightModelParameter::LocalViewer => {
                    gl.update(Dirty::KEY, value.boolean()?, |state| &mut state.lighting.local_viewer)
                }
                LightModelParameter::TwoSide => {
                    gl.update(Dirty::KEY, value.boolean()?, |state| &mut state.lighting.two_sided)
                }
                LightModelParameter::Ambient => {
                    gl.update(Dirty::LIGHTS, value.color()?, |state| &mut state.lighting.scene_ambient)
                }
                LightModelParameter::ColorControl => {
                    gl.update(Dirty::KEY, value.enumerant()?, |state| &mut state.lighting.color_control)
                }
            }
            Ok(())
        })
    }

    /// Chooses between flat and smooth colours, at first smooth.
    #[doc(alias = "glShadeModel")]
    pub fn shade_model(&mut self, model: ShadeModel) -> Result<()> {
        self.set(Dirty::KEY, model, |state| &mut state.lighting.shade_model)
    }
}
