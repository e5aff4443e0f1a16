//! The look of points and lines.

use cullet_pipeline::{MAX_WIDTH, TEXTURE_UNITS};

use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::Dirty;

gl_enum! {
    /// What [`Context::point_parameter`] sets.
    pub enum PointParameter {
        SizeMin: GL_POINT_SIZE_MIN = 0x8126,
        SizeMax: GL_POINT_SIZE_MAX = 0x8127,
        /// Under this size a multisampled point fades and does not shrink.
        FadeThresholdSize: GL_POINT_FADE_THRESHOLD_SIZE = 0x8128,
        /// The constant, linear and quadratic terms by which a point's area falls with its distance.
        DistanceAttenuation: GL_POINT_DISTANCE_ATTENUATION = 0x8129,
        /// A [`SpriteOrigin`].
        SpriteCoordOrigin: GL_POINT_SPRITE_COORD_ORIGIN = 0x8CA0,
    }
}

gl_enum! {
    /// The corner of a point sprite where s and t are zero.
    #[derive(Default)]
    pub enum SpriteOrigin {
        LowerLeft: GL_LOWER_LEFT = 0x8CA1,
        #[default]
        UpperLeft: GL_UPPER_LEFT = 0x8CA2,
    }
}

impl PointParameter {
    /// How many numbers it takes.
    pub fn components(self) -> usize {
        if self == Self::DistanceAttenuation { 3 } else { 1 }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct PointState {
    pub size: f32,
    pub size_range: [f32; 2],
    pub fade_size: f32,
    pub attenuation: [f32; 3],
    /// For each unit. It is set with the texture environment, but belongs to the points' attribute group.
    pub replaces_coords: [bool; TEXTURE_UNITS],
    pub sprite_origin: SpriteOrigin,
}

impl Default for PointState {
    fn default() -> Self {
        Self {
            size: 1.0,
            size_range: [0.0, MAX_WIDTH],
            fade_size: 1.0,
            attenuation: [1.0, 0.0, 0.0],
            replaces_coords: [false; TEXTURE_UNITS],
            sprite_origin: SpriteOrigin::default(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LineState {
    pub width: f32,
    /// The repeat and the pattern.
    pub stipple: (i32, u16),
}

impl Default for LineState {
    fn default() -> Self {
        Self { width: 1.0, stipple: (1, u16::MAX) }
    }
}

/// # Points and lines
impl Context {
    /// Sets the diameter of points in pixels, at first 1. It must be positive, and is drawn as at most 255.
    #[doc(alias = "glPointSize")]
    pub fn point_size(&mut self, size: f32) -> Result<()> {
        self.command(move |gl| {
            ensure!(size > 0.0, InvalidValue, "point size {size} is not positive");
            gl.update(Dirty::RASTER, size, |state| &mut state.point.size);
            Ok(())
        })
    }

    /// Sets how a point's size follows its distance from the eye, or which way up sprites are. No size may be
    /// negative.
    #[doc(alias = "glPointParameter")]
    pub fn point_parameter(&mut self, parameter: PointParameter, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(move |gl| {
            let size = || {
                let size = value.scalar()?;
                ensure!(size >= 0.0, InvalidValue, "{parameter:?} is {size}, which is negative");
                Ok(size)
            };
            let mut point = gl.state.point;
            match parameter {
                PointParameter::SizeMin => point.size_range[0] = size()?,
                PointParameter::SizeMax => point.size_range[1] = size()?,
                PointParameter::FadeThresholdSize => point.fade_size = size()?,
                PointParameter::DistanceAttenuation => point.attenuation = value.vector()?,
                PointParameter::SpriteCoordOrigin => {
                    point.sprite_origin =
                        value.enumerant().map_err(|error| error!(InvalidValue, "{}", error.message()))?;
                }
            }
            gl.update(Dirty::RASTER | Dirty::KEY, point, |state| &mut state.point);
            Ok(())
        })
    }

    /// Sets the width of lines in pixels, at first 1. It must be positive, and is drawn as at most 255.
    #[doc(alias = "glLineWidth")]
    pub fn line_width(&mut self, width: f32) -> Result<()> {
        self.command(move |gl| {
            ensure!(width > 0.0, InvalidValue, "line width {width} is not positive");
            gl.update(Dirty::RASTER, width, |state| &mut state.line.width);
            Ok(())
        })
    }

    /// Sets the dashes of lines. From the lowest up, each bit of `pattern` draws or skips `factor` pixels, which is
    /// clamped to 1..=256.
    #[doc(alias = "glLineStipple")]
    pub fn line_stipple(&mut self, factor: i32, pattern: u16) -> Result<()> {
        self.set(Dirty::RASTER | Dirty::KEY, (factor.clamp(1, 256), pattern), |state| &mut state.line.stipple)
    }
}
