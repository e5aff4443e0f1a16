//! Making, describing and destroying surfaces.

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use cullet_abi_gl::config::Config as Buffers;

use crate::attributes::{self, Attributes};
use crate::call::Result;
use crate::claim::Holder;
use crate::config::Config;
use crate::consts::*;
use crate::display;
use crate::drawable::Drawable;
use crate::surface_request::{Kind, Request};

pub struct Surface {
    pub buffers: cullet::Surface,
    pub config: Config,
    pub request: Request,
    pub holder: Holder,
    /// A pbuffer has none.
    pub drawable: Option<Drawable>,
    /// Only reported: the back buffer is always preserved, which suits both values.
    swap_behavior: AtomicI32,
    /// Only reported, since no pbuffer is a texture.
    mipmap_level: AtomicI32,
}

impl Surface {
    pub fn new(buffers: cullet::Surface, config: Config, request: Request, drawable: Option<Drawable>) -> Self {
        Self {
            buffers,
            config,
            request,
            holder: Holder::default(),
            drawable,
            swap_behavior: AtomicI32::new(EGL_BUFFER_DESTROYED),
            mipmap_level: AtomicI32::new(0),
        }
    }

    /// `None` leaves the caller's value alone, as a pbuffer's attribute does when it is asked of a window.
    pub fn attribute(&self, name: i32) -> Result<Option<i32>> {
        if let (Some(drawable), EGL_WIDTH | EGL_HEIGHT) = (&self.drawable, name) {
            // A window that is gone keeps its last size.
            let _reported_at_the_next_swap = drawable.follow_size();
        }
        let [width, height] = self.buffers.size();
        let of_pbuffer = |value: i32| Ok(self.drawable.is_none().then_some(value));
        Ok(Some(match name {
            EGL_CONFIG_ID => self.config.id,
            EGL_WIDTH => width as i32,
            EGL_HEIGHT => height as i32,
            EGL_RENDER_BUFFER => self.request.render_buffer,
            EGL_GL_COLORSPACE => self.request.color_space,
            EGL_SWAP_BEHAVIOR => self.swap_behavior.load(Ordering::Relaxed),
            EGL_MULTISAMPLE_RESOLVE => EGL_MULTISAMPLE_RESOLVE_DEFAULT,
            EGL_HORIZONTAL_RESOLUTION | EGL_VERTICAL_RESOLUTION | EGL_PIXEL_ASPECT_RATIO => EGL_UNKNOWN,
            EGL_VG_ALPHA_FORMAT => EGL_VG_ALPHA_FORMAT_NONPRE,
            EGL_VG_COLORSPACE => EGL_VG_COLORSPACE_sRGB,
            EGL_LARGEST_PBUFFER => return of_pbuffer(self.request.takes_largest.into()),
            EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET => return of_pbuffer(EGL_NO_TEXTURE),
            EGL_MIPMAP_TEXTURE => return of_pbuffer(self.request.has_mipmaps.into()),
            EGL_MIPMAP_LEVEL => return of_pbuffer(self.mipmap_level.load(Ordering::Relaxed)),
            _ => return Err(attributes::unknown(name)),
        }))
    }

    pub fn set_attribute(&self, name: i32, value: i32) -> Result<()> {
        match (name, value) {
            (EGL_MIPMAP_LEVEL, _) => self.mipmap_level.store(value, Ordering::Relaxed),
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED) => {
                self.swap_behavior.store(value, Ordering::Relaxed);
            }
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => {
                return Err(error!(EGL_BAD_MATCH, "no config has EGL_MULTISAMPLE_RESOLVE_BOX_BIT"));
            }
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE, _) => {
                return Err(error!(EGL_BAD_PARAMETER, "{value:#x} is not a value of attribute {name:#x}"));
            }
            _ => return Err(attributes::unknown(name)),
        }
        Ok(())
    }
}

pub fn create_pbuffer(display: usize, config: usize, attributes: Attributes) -> Result<usize> {
    let config = display::config(display, config)?;
    let request = Request::new(Kind::Pbuffer, attributes)?;
    // A swap does nothing to an EGL pbuffer, so one colour buffer is enough.
    let buffers = Buffers { double_buffered: false, ..config.buffers };
    let buffers = buffers.build_pbuffer(request.size.map(i32::cast_unsigned), request.takes_largest)?;
    add(display, Surface::new(buffers, config, request, None))
}

/// Gives it a handle.
pub fn add(display: usize, surface: Surface) -> Result<usize> {
    let surface = Arc::new(surface);
    let handle = display::new_handle();
    display::with(display, |objects| {
        if let Some(Drawable { id, .. }) = surface.drawable {
            let mut drawables = objects.surfaces.values().filter_map(|other| other.drawable.as_ref());
            ensure!(drawables.all(|other| other.id != id), EGL_BAD_ALLOC, "the window or pixmap already has a surface");
        }
        objects.surfaces.insert(handle, surface.clone());
        Ok(handle)
    })
}

/// Its handle ends at once. The surface itself lasts while it is current.
pub fn destroy(display: usize, surface: usize) -> Result<()> {
    let removed = display::with(display, |objects| {
        objects.surface(surface)?;
        Ok(objects.surfaces.remove(&surface))
    });
    removed.map(drop)
}

/// `eglBindTexImage` and `eglReleaseTexImage`.
pub fn use_as_texture(display: usize, surface: usize, buffer: i32) -> Result<()> {
    let surface = display::surface(display, surface)?;
    ensure!(surface.drawable.is_none(), EGL_BAD_SURFACE, "the surface is not a pbuffer");
    ensure!(buffer == EGL_BACK_BUFFER, EGL_BAD_PARAMETER, "{buffer:#x} is not EGL_BACK_BUFFER");
    Err(error!(EGL_BAD_MATCH, "the pbuffer's texture format is EGL_NO_TEXTURE"))
}
