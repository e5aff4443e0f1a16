//! The kinds of framebuffer that EGL and GLX offer.

use cullet::{Context, ContextBuilder, DepthBuffer, Result, Surface};

use crate::LARGEST_SIDE;

/// The buffers of a window or a pbuffer. Red, green and blue always have 8 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    pub alpha_bits: i32,
    pub depth_bits: i32,
    pub stencil_bits: i32,
    /// 0 or 4, as both APIs count them.
    pub samples: i32,
    /// For each channel.
    pub accumulation_bits: i32,
    pub double_buffered: bool,
}

impl Config {
    /// Every kind, in an order that never changes, so that a place in it can serve as a config's number.
    pub fn all() -> Vec<Self> {
        let mut configs = Vec::new();
        for double_buffered in [true, false] {
            // An accumulation buffer is of no use beside samples.
            for (samples, accumulation_bits) in [(0, 0), (4, 0), (0, 16)] {
                for alpha_bits in [8, 0] {
                    for (depth_bits, stencil_bits) in [(24, 8), (24, 0), (16, 0), (0, 0)] {
                        configs.push(Self {
                            alpha_bits,
                            depth_bits,
                            stencil_bits,
                            samples,
                            accumulation_bits,
                            double_buffered,
                        });
                    }
                }
            }
        }
        configs
    }

    /// The bits of a pixel's colour.
    pub fn buffer_bits(self) -> i32 {
        24 + self.alpha_bits
    }

    pub fn depth_buffer(self) -> DepthBuffer {
        match self.depth_bits {
            0 => DepthBuffer::None,
            16 => DepthBuffer::Fixed16,
            _ => DepthBuffer::Fixed24,
        }
    }

    /// Asks `builder` for these buffers.
    pub fn describe(self, builder: ContextBuilder) -> ContextBuilder {
        builder
            .alpha(self.alpha_bits > 0)
            .depth(self.depth_buffer())
            .stencil(self.stencil_bits > 0)
            .samples(self.samples as u32)
            .accumulation(self.accumulation_bits > 0)
    }

    /// Makes a pbuffer's buffers. With `takes_largest`, one that is too large is made smaller, and not refused.
    pub fn build_pbuffer(self, size: [u32; 2], takes_largest: bool) -> Result<Surface> {
        let [mut width, mut height] = size.map(|side| side.min(LARGEST_SIDE as u32));
        if [width, height] != size && !takes_largest {
            return Err(error!(OutOfMemory, "{}×{} has a side over {LARGEST_SIDE}", size[0], size[1]));
        }
        loop {
            let builder = self.describe(Context::builder(width, height)).double_buffered(self.double_buffered);
            match builder.build_surface() {
                Err(_) if takes_largest && width.max(height) > 1 => {
                    width = width.div_ceil(2);
                    height = height.div_ceil(2);
                }
                outcome => return outcome,
            }
        }
    }
}
