//! What a caller asks of a new context.

use cullet::{ContextBuilder, DepthBuffer, Result};
use cullet_abi_gl::pointer::In;
use cullet_abi_gl::{error, version};

use crate::consts::*;
use crate::window_format::Format;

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
        for (name, value) in list.pairs(0) {
            match name {
                OSMESA_FORMAT => format = value as u32,
                OSMESA_DEPTH_BITS => depth = value,
                OSMESA_STENCIL_BITS => stencil = value,
                OSMESA_ACCUM_BITS => accumulation = value,
                OSMESA_PROFILE => profile = value,
                OSMESA_CONTEXT_MAJOR_VERSION => major = value,
                OSMESA_CONTEXT_MINOR_VERSION => minor = value,
                _ => return Err(error!(InvalidEnum, "{name:#x} is not an attribute")),
            }
        }
        if profile != OSMESA_COMPAT_PROFILE {
            return Err(error!(InvalidValue, "there is only the compatibility profile"));
        }
        version::check([major, minor], false).map_err(|refusal| error!(InvalidValue, "{refusal}"))?;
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

    /// Adds the request to `builder`.
    pub fn describe(&self, builder: ContextBuilder) -> ContextBuilder {
        builder
            .alpha(self.format.channels == 4)
            .rgb565(self.format.name == OSMESA_RGB_565)
            .depth(self.depth_buffer())
            .stencil(self.stencil_bits > 0)
            .accumulation(self.accumulation_bits > 0)
    }
}
