//! The buffers that draws go to, as the engine needs them.

use std::sync::Arc;

use cullet_pipeline::Rect;
use cullet_pipeline::numeric::DepthFormat;
use cullet_tiler::{Array, Geometry, Renderer, Target};

use crate::base::{OrGl, Result};
use crate::format::Channel;
use crate::object::Buffers;

pub(crate) struct DrawTarget {
    pub target: Target,
    /// The front buffer, while it is drawn into as well as the back one in `target`.
    pub second_color: Option<cullet_tiler::SharedPlane>,
    pub rect: Rect,
    pub depth: Option<DepthFormat>,
    pub samples: usize,
    /// Without alpha, blending reads one.
    pub has_alpha: bool,
    /// The bits of a pixel that draws may change.
    pub writable: u32,
}

impl Default for DrawTarget {
    fn default() -> Self {
        Self {
            target: Target::default(),
            second_color: None,
            rect: Rect::default(),
            depth: None,
            samples: 1,
            has_alpha: true,
            writable: !0,
        }
    }
}

impl DrawTarget {
    pub fn new(Buffers { layout, target, second_color, .. }: Buffers) -> Self {
        Self {
            target,
            second_color,
            rect: layout.rect,
            depth: layout.depth,
            samples: layout.samples(),
            has_alpha: layout.color.is_some_and(|base| base.has(Channel::Alpha)),
            writable: layout.color_mask(),
        }
    }

    /// Draws into each colour buffer. The renderer must have this target.
    #[inline]
    pub fn draw(&self, renderer: &mut Renderer, arrays: &[Array], geometry: Geometry) -> Result<()> {
        if self.second_color.is_some() {
            self.draw_second_color(renderer, arrays, geometry)?;
        }
        renderer.draw(arrays, geometry).or_gl()
    }

    /// The engine has one colour buffer, so a second takes a draw of its own. That must pass the same tests as the
    /// main draw and leave no other trace, so it writes its depths and stencil values to copies.
    #[cold]
    fn draw_second_color(&self, renderer: &mut Renderer, arrays: &[Array], geometry: Geometry) -> Result<()> {
        let key = renderer.state.key.get().fragment;
        if key.color.is_none() {
            return Ok(());
        }
        renderer.flush().or_gl()?;
        let target = Target {
            color: self.second_color.clone(),
            depth: scratch_if(key.depth.is_some_and(|depth| depth.write), &self.target.depth)?,
            stencil: scratch_if(key.stencil.is_some(), &self.target.stencil)?,
        };
        let counter = renderer.state.sample_counter.get().clone();
        renderer.state.sample_counter.set(counter.as_ref().map(|_| Arc::default()));
        let drawn = renderer.set_target(target).and_then(|()| renderer.draw(arrays, geometry));
        renderer.state.sample_counter.set(counter);
        drawn.and(renderer.set_target(self.target.clone())).or_gl()
    }
}

/// A copy of a plane that `is_written`, or else the plane itself.
fn scratch_if(
    is_written: bool,
    plane: &Option<cullet_tiler::SharedPlane>,
) -> Result<Option<cullet_tiler::SharedPlane>> {
    match plane {
        Some(plane) if is_written => Ok(Some(cullet_tiler::SharedPlane::new(plane.snapshot().try_clone().or_gl()?))),
        _ => Ok(plane.clone()),
    }
}
