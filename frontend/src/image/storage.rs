//! The planes of an image that is drawn into.

use cullet_pipeline::{MAX_SIZE, Plane, Rect};
use cullet_tiler::{SharedPlane, Target};

use crate::base::{OrGl, Result};
use crate::format::{Aspect, InternalFormat};

/// The samples in a pixel of any multisampled buffer.
pub(crate) const SAMPLES: u32 = 4;

/// What a framebuffer needs to know about an image.
#[derive(Clone, Copy)]
pub(crate) struct Properties {
    pub format: InternalFormat,
    pub size: [u32; 2],
    pub multisampled: bool,
}

impl Properties {
    pub(crate) fn rect(self) -> Rect {
        Rect::new(0, 0, self.size[0], self.size[1])
    }

    /// GL counts one sample as none.
    pub(crate) fn samples(self) -> u32 {
        if self.multisampled { SAMPLES } else { 0 }
    }
}

#[derive(Clone)]
pub(crate) struct Storage {
    pub properties: Properties,
    pub planes: Target,
}

impl Storage {
    pub(crate) fn new(format: InternalFormat, size: [u32; 2], multisampled: bool) -> Result<Self> {
        ensure!(size.iter().all(|&side| side <= MAX_SIZE), InvalidValue, "a side of {size:?} is over {MAX_SIZE}");
        let properties = Properties { format, size, multisampled };
        Ok(Self { properties, planes: new_planes(format, size, properties.samples().max(1) as usize)? })
    }
}

/// A plane for each aspect of a format.
pub(super) fn new_planes(format: InternalFormat, [width, height]: [u32; 2], samples: usize) -> Result<Target> {
    let mut planes = Target::default();
    for aspect in format.aspects() {
        let plane = Plane::new(width, height, samples, aspect.initial_word(format.base())).or_gl()?;
        let place = match aspect {
            Aspect::Color => &mut planes.color,
            Aspect::Depth(_) => &mut planes.depth,
            Aspect::Stencil => &mut planes.stencil,
        };
        *place = Some(SharedPlane::new(plane));
    }
    Ok(planes)
}
