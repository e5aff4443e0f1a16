//! What a caller asks of a new context.

use cullet::{ContextBuilder, DepthBuffer, Result};

use crate::consts::*;
use crate::pointer::In;
use crate::settings;
use crate::window_format::Format;

const VERSION: [i32; 2] = [1, 5];

pub struct Request {
    pub format: Format,
    depth_bits: i32,
    stencil_bits: i32,
    accumulation_bits: i32,
}

impl Request {
    pub fn new(format: u32, depth_bits: i32, stencil_bits: i32, accumulation_bits: i32) -> Result<Self> {
        if depth_bits < 0 || stencil_bits < 0 || accumulation_bits < 0 {
            return Err(error!(InvalidValue, "a number of bits is negative"));
        }
        Ok(Self { format: Format::new(format)?, depth_bits, stencil_bits, accumulation_bits })
    }

    /// Reads pairs of a name and a value, up to a name of zero. A null list is an empty one.
    pub fn from_attributes(list: In<i32>) -> Result<Self> {
        let (mut format, mut depth, mut stencil, mut accumulation) = (OSMESA_RGBA, 0, 0, 0);
        let (mut profile, mut major, mut minor) = (OSMESA_COMPAT_PROFILE, 1, 0);
        for index in (0..).step_by(2) {
            let name = list.at(index).unwrap_or(0);
            let value = || list.at(index + 1);
            match name {
                0 => break,
                OSMESA_FORMAT => format = value()? as u32,
                OSMESA_DEPTH_BITS => depth = value()?,
                OSMESA_STENCIL_BITS => stencil = value()?,
                OSMESA_ACCUM_BITS => accumulation = value()?,
                OSMESA_PROFILE => profile = value()?,
                OSMESA_CONTEXT_MAJOR_VERSION => major = value()?,
                OSMESA_CONTEXT_MINOR_VERSION => minor = value()?,
                _ => return Err(error!(InvalidEnum, "{name:#x} is not an attribute")),
            }
        }
        if profile != OSMESA_COMPAT_PROFILE {
            return Err(error!(InvalidValue, "there is only the compatibility profile"));
        }
        if !([1, 0]..=VERSION).contains(&[major, minor]) {
            return Err(error!(InvalidValue, "OpenGL {major}.{minor} was asked for, and this is 1.5"));
        }
        Self::new(format, depth, stencil, accumulation)
    }

    /// As in Mesa, a depth buffer beside a stencil buffer has 24 bits.
    pub fn depth_buffer(&self) -> DepthBuffer {
        match (self.depth_bits, self.stencil_bits) {
            (0, _) => DepthBuffer::None,
            (1..=16, 0) => DepthBuffer::Fixed16,
            _ => DepthBuffer::Fixed24,
        }
    }

    /// Adds the request, and the environment's options, to `builder`.
    pub fn describe(&self, builder: ContextBuilder) -> ContextBuilder {
        builder
            .alpha(self.format.channels == 4)
            .depth(self.depth_buffer())
            .stencil(self.stencil_bits > 0)
            .accumulation(self.accumulation_bits > 0)
            .backend(settings::BACKEND.get().unwrap_or_default())
            .threads(settings::THREADS.get().map_or(0, usize::from))
    }
}
