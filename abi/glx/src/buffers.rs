//! GL's buffers for a drawable.

use cullet::{Context, Surface};
use cullet_abi_x11::{Result, XSurface};

pub enum Buffers {
    /// Those of a window or a pixmap.
    Shown(Box<XSurface>),
    /// Those of a pbuffer.
    Hidden(Surface),
}

impl Buffers {
    pub fn surface(&self) -> &Surface {
        match self {
            Self::Shown(shown) => shown.surface(),
            Self::Hidden(surface) => surface,
        }
    }

    pub fn shown(&self) -> Option<&XSurface> {
        match self {
            Self::Shown(shown) => Some(shown),
            Self::Hidden(_) => None,
        }
    }

    /// `gl` is the thread's context if that draws here.
    pub fn swap(&self, gl: Option<&mut Context>, interval: u32) -> Result<()> {
        match self {
            Self::Shown(shown) => shown.swap(gl, interval),
            Self::Hidden(surface) => {
                gl.map_or(Ok(()), Context::finish)?;
                surface.swap_buffers();
                Ok(())
            }
        }
    }
}
