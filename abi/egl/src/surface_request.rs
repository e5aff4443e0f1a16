//! The attributes that a new surface is asked to have.

use crate::attributes::{self, Attributes, boolean, one_of};
use crate::call::Result;
use crate::consts::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Window,
    Pixmap,
    Pbuffer,
}

#[derive(Clone, Copy)]
pub struct Request {
    kind: Kind,
    /// A pbuffer's.
    pub size: [i32; 2],
    /// A pbuffer that is too large is made smaller, and not refused.
    pub takes_largest: bool,
    pub render_buffer: i32,
    /// Only reported. Desktop OpenGL writes sRGB only under `GL_FRAMEBUFFER_SRGB`.
    pub color_space: i32,
    pub has_mipmaps: bool,
}

impl Request {
    pub fn new(kind: Kind, attributes: Attributes) -> Result<Self> {
        let mut request = Self {
            kind,
            size: [0, 0],
            takes_largest: false,
            render_buffer: if kind == Kind::Pixmap { EGL_SINGLE_BUFFER } else { EGL_BACK_BUFFER },
            color_space: EGL_GL_COLORSPACE_LINEAR,
            has_mipmaps: false,
        };
        for (name, value) in attributes {
            request.set(name, value)?;
        }
        Ok(request)
    }

    fn set(&mut self, name: i32, value: i32) -> Result<()> {
        let among = |allowed: &[i32]| one_of(allowed, name, value);
        match (self.kind, name) {
            (_, EGL_GL_COLORSPACE) => self.color_space = among(&[EGL_GL_COLORSPACE_LINEAR, EGL_GL_COLORSPACE_SRGB])?,
            (_, EGL_VG_COLORSPACE) => {
                among(&[EGL_VG_COLORSPACE_sRGB, EGL_VG_COLORSPACE_LINEAR])?;
                ensure!(value == EGL_VG_COLORSPACE_sRGB, EGL_BAD_MATCH, "no config has OpenVG's linear colours");
            }
            (_, EGL_VG_ALPHA_FORMAT) => {
                among(&[EGL_VG_ALPHA_FORMAT_NONPRE, EGL_VG_ALPHA_FORMAT_PRE])?;
                ensure!(value == EGL_VG_ALPHA_FORMAT_NONPRE, EGL_BAD_MATCH, "no config has premultiplied alpha");
            }
            (Kind::Window, EGL_RENDER_BUFFER) => self.render_buffer = among(&[EGL_BACK_BUFFER, EGL_SINGLE_BUFFER])?,
            (Kind::Pbuffer, EGL_WIDTH | EGL_HEIGHT) => {
                ensure!(value >= 0, EGL_BAD_PARAMETER, "a side of {value} is negative");
                self.size[usize::from(name == EGL_HEIGHT)] = value;
            }
            (Kind::Pbuffer, EGL_LARGEST_PBUFFER) => self.takes_largest = value != EGL_FALSE,
            (Kind::Pbuffer, EGL_MIPMAP_TEXTURE) => self.has_mipmaps = boolean(name, value)?,
            // Binding a pbuffer to a texture belongs to OpenGL ES.
            (Kind::Pbuffer, EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET) => _ = among(&[EGL_NO_TEXTURE])?,
            _ => return Err(attributes::unknown(name)),
        }
        Ok(())
    }
}
