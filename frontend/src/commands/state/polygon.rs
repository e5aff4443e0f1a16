//! Which facets are drawn, and how.

use cullet_pipeline::Side;

use super::infallible;
use crate::Context;
use crate::base::Result;
use crate::commands::call::Dirty;

gl_enum! {
    /// One or both sides of a facet.
    pub enum Face {
        Front: GL_FRONT = 0x0404,
        Back: GL_BACK = 0x0405,
        FrontAndBack: GL_FRONT_AND_BACK = 0x0408,
    }
}

impl Face {
    #[inline]
    pub(crate) fn sides(self) -> &'static [Side] {
        match self {
            Self::Front => &[Side::Front],
            Self::Back => &[Side::Back],
            Self::FrontAndBack => &[Side::Front, Side::Back],
        }
    }
}

gl_enum! {
    /// The order of a facet's vertices in the window, where y points up.
    pub enum Winding {
        Clockwise: GL_CW = 0x0900,
        CounterClockwise: GL_CCW = 0x0901,
    }
}

gl_enum! {
    /// What a facet is drawn as: its corners, its edges or its inside.
    pub enum PolygonMode {
        Point: GL_POINT = 0x1B00,
        Line: GL_LINE = 0x1B01,
        Fill: GL_FILL = 0x1B02,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct PolygonState {
    pub cull_face: Face,
    pub front_face: Winding,
    /// For each side.
    pub modes: [PolygonMode; 2],
    /// The factor and the units.
    pub offset: [f32; 2],
}

impl Default for PolygonState {
    fn default() -> Self {
        Self {
            cull_face: Face::Back,
            front_face: Winding::CounterClockwise,
            modes: [PolygonMode::Fill; 2],
            offset: [0.0; 2],
        }
    }
}

/// # Facets
impl Context {
    /// Chooses the facets that [`Capability::CullFace`](crate::Capability::CullFace) drops, at first the back ones.
    /// Points and lines are never culled.
    ///
    /// ```
    /// use cullet::{Capability, Context, Face};
    ///
    /// let mut gl = Context::builder(64, 64).build()?;
    /// gl.enable(Capability::CullFace)?;
    /// gl.cull_face(Face::Front)?;
    /// gl.rect([-1.0, -1.0], [1.0, 1.0])?;
    /// assert_eq!(gl.stats().facets_drawn, 0);
    /// # Ok::<(), cullet::Error>(())
    /// ```
    #[doc(alias = "glCullFace")]
    pub fn cull_face(&mut self, face: Face) -> Result<()> {
        self.set(Dirty::KEY, face, |state| &mut state.polygon.cull_face)
    }

    /// Chooses the winding of front faces, at first counter-clockwise.
    #[doc(alias = "glFrontFace")]
    pub fn front_face(&mut self, winding: Winding) -> Result<()> {
        self.set(Dirty::KEY, winding, |state| &mut state.polygon.front_face)
    }

    /// Chooses what the facets that show this face are drawn as, at first filled.
    #[doc(alias = "glPolygonMode")]
    pub fn polygon_mode(&mut self, face: Face, mode: PolygonMode) -> Result<()> {
        self.command(infallible(move |gl| {
            for &side in face.sides() {
                gl.update(Dirty::KEY, mode, |state| &mut state.polygon.modes[side as usize]);
            }
        }))
    }

    /// Moves a facet's depths by `factor` times their slope, plus `units` times the depth buffer's smallest step.
    /// Each polygon mode has a capability that enables this.
    #[doc(alias = "glPolygonOffset")]
    pub fn polygon_offset(&mut self, factor: f32, units: f32) -> Result<()> {
        self.set(Dirty::RASTER | Dirty::KEY, [factor, units], |state| &mut state.polygon.offset)
    }
}
