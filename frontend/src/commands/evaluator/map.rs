//! Defining the curves and surfaces, and reading them back.

use super::bezier::{Bezier, MAX_ORDER};
use crate::Context;
use crate::base::Result;
use crate::commands::capability::Capability;

gl_enum_with_maps! {
    /// A curve (`Map1`) or a surface (`Map2`), named for what it gives a vertex. Each converts to the
    /// [`Capability`] of the same name, which switches it on.
    pub enum MapTarget {}
}

impl From<MapTarget> for Capability {
    fn from(target: MapTarget) -> Self {
        Self::Map1Color4.offset(target as usize)
    }
}

gl_enum! {
    /// What [`Context::get_map`] reads.
    pub enum MapParameter {
        /// The control points, with no gaps, in rows along v.
        Coeff: GL_COEFF = 0x0A00,
        /// The number of control points along each axis.
        Order: GL_ORDER = 0x0A01,
        /// Both ends of each axis's domain.
        Domain: GL_DOMAIN = 0x0A02,
    }
}

/// How a map's control points run along its u or v axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapAxis {
    /// The parameter's values at the first and the last point. They must differ.
    pub domain: [f32; 2],
    /// The numbers from the start of one point to the start of the next: at least as many as a point has.
    pub stride: usize,
    /// The number of points, from 1 to 30.
    pub order: usize,
}

/// What a map gives.
#[derive(Clone, Copy)]
pub(super) enum Output {
    Color,
    Index,
    Normal,
    Texture1,
    Texture2,
    Texture3,
    Texture4,
    Vertex3,
    Vertex4,
}

impl Output {
    /// The curve and the surface that give it.
    pub fn targets(self) -> [MapTarget; 2] {
        use MapTarget::*;
        match self {
            Self::Color => [Map1Color4, Map2Color4],
            Self::Index => [Map1Index, Map2Index],
            Self::Normal => [Map1Normal, Map2Normal],
            Self::Texture1 => [Map1TextureCoord1, Map2TextureCoord1],
            Self::Texture2 => [Map1TextureCoord2, Map2TextureCoord2],
            Self::Texture3 => [Map1TextureCoord3, Map2TextureCoord3],
            Self::Texture4 => [Map1TextureCoord4, Map2TextureCoord4],
            Self::Vertex3 => [Map1Vertex3, Map2Vertex3],
            Self::Vertex4 => [Map1Vertex4, Map2Vertex4],
        }
    }

    fn components(self) -> usize {
        match self {
            Self::Index | Self::Texture1 => 1,
            Self::Texture2 => 2,
            Self::Normal | Self::Texture3 | Self::Vertex3 => 3,
            Self::Color | Self::Texture4 | Self::Vertex4 => 4,
        }
    }

    /// The value of a map that was never set.
    pub fn initial(self) -> [f32; 4] {
        match self {
            Self::Color | Self::Index => [1.0; 4],
            Self::Normal => [0.0, 0.0, 1.0, 1.0],
            _ => [0.0, 0.0, 0.0, 1.0],
        }
    }
}

impl MapTarget {
    pub(super) fn output(self) -> Output {
        use Output::*;
        let others = [Color, Index, Normal, Texture1, Texture2, Texture3, Texture4, Vertex3];
        others.into_iter().find(|output| output.targets().contains(&self)).unwrap_or(Vertex4)
    }

    fn axes(self) -> usize {
        if self.output().targets()[0] == self { 1 } else { 2 }
    }

    /// How many numbers a slice of control points needs for this map along these axes, or 0 if it would be refused
    /// whatever the slice.
    pub fn points_len(self, axes: &[MapAxis]) -> usize {
        self.measure(axes).unwrap_or(0)
    }

    fn measure(self, axes: &[MapAxis]) -> Result<usize> {
        ensure!(axes.len() == self.axes(), InvalidEnum, "{self:?} is not a map of {} parameters", axes.len());
        let components = self.output().components();
        axes.iter().try_fold(components, |len, &MapAxis { domain: [start, end], stride, order }| {
            ensure!(start != end, InvalidValue, "a map's domain starts and ends at {start}");
            ensure!((1..=MAX_ORDER).contains(&order), InvalidValue, "order {order} is not from 1 to {MAX_ORDER}");
            ensure!(stride >= components, InvalidValue, "stride {stride} is less than a point's {components} numbers");
            Ok(len.saturating_add(stride.saturating_mul(order - 1)))
        })
    }

    fn bezier<T: Copy + Into<f64>>(self, axes: &[MapAxis], numbers: &[T]) -> Result<Bezier> {
        let (len, given) = (self.measure(axes)?, numbers.len());
        ensure!(len <= given, InvalidOperation, "the control points take {len} numbers, not {given}");
        let [u, v] = [axes[0], axes.get(1).copied().unwrap_or(MapAxis { domain: [0.0, 1.0], stride: 0, order: 1 })];
        let starts = (0..u.order).flat_map(|i| (0..v.order).map(move |j| i * u.stride + j * v.stride));
        let points = starts.map(|start| {
            let (mut point, given) = ([0.0, 0.0, 0.0, 1.0], &numbers[start..][..self.output().components()]);
            point.iter_mut().zip(given).for_each(|(component, &number)| *component = number.into() as f32);
            point
        });
        Ok(Bezier { domains: [u.domain, v.domain], orders: [u.order, v.order], points: points.collect() })
    }
}

/// # Evaluators' maps
impl Context {
    /// Defines a Bézier curve by its control points. The first texture unit must be the active one.
    #[doc(alias = "glMap1", alias = "glMap1f", alias = "glMap1d")]
    pub fn map1<T: Copy + Into<f64>>(&mut self, target: MapTarget, u: MapAxis, points: &[T]) -> Result<()> {
        self.set_map(target, target.bezier(&[u], points))
    }

    /// Defines a Bézier surface by its control points. The first texture unit must be the active one.
    #[doc(alias = "glMap2", alias = "glMap2f", alias = "glMap2d")]
    pub fn map2<T: Copy + Into<f64>>(&mut self, target: MapTarget, u: MapAxis, v: MapAxis, points: &[T]) -> Result<()> {
        self.set_map(target, target.bezier(&[u, v], points))
    }

    /// Reads back a part of a map's definition.
    #[doc(alias = "glGetMap", alias = "glGetMapfv", alias = "glGetMapdv", alias = "glGetMapiv")]
    pub fn get_map(&mut self, target: MapTarget, parameter: MapParameter) -> Result<Vec<f32>> {
        self.immediate(|gl| {
            let (map, axes, components) = (gl.evaluators.map(target), target.axes(), target.output().components());
            Ok(match parameter {
                MapParameter::Coeff => map.points.iter().flat_map(|point| &point[..components]).copied().collect(),
                MapParameter::Order => map.orders[..axes].iter().map(|&order| order as f32).collect(),
                MapParameter::Domain => map.domains[..axes].concat(),
            })
        })
    }

    fn set_map(&mut self, target: MapTarget, map: Result<Bezier>) -> Result<()> {
        self.command(move |gl| {
            let map = map.clone()?;
            ensure!(gl.active_texture == 0, InvalidOperation, "maps are set only while texture unit 0 is active");
            gl.evaluators.maps[target as usize] = Some(map);
            Ok(())
        })
    }
}
