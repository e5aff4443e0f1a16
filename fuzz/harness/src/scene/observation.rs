//! What is read back from a scene.

use cullet::{ChannelOrder, FrameLayout, PixelFormat, PixelLayout, PixelType, Result, RowOrder};

use super::{Scene, targets};

/// One thing that was read back.
#[derive(Clone, Debug, PartialEq)]
pub enum Observation {
    /// A buffer, from the bottom row up.
    Buffer {
        /// Which buffer.
        format: PixelFormat,
        /// The pixels in a row.
        width: u32,
        /// A word for each pixel.
        words: Vec<u32>,
        /// How many draws had been watched by then.
        draws: usize,
    },
    /// An error or a query's result.
    Text(String),
}

impl Observation {
    /// Says how this differs from another.
    pub fn difference(&self, other: &Self) -> String {
        let (Self::Buffer { format, width, words, .. }, Self::Buffer { words: others, .. }) = (self, other) else {
            return format!("{:.300} against {:.300}", format!("{self:?}"), format!("{other:?}"));
        };
        let differing: Vec<_> = (0..).zip(words.iter().zip(others)).filter(|(_, (a, b))| a != b).collect();
        let show = |(at, (a, b)): &(u32, _)| format!("\n  ({}, {}): {a:08x} against {b:08x}", at % width, at / width);
        let first: String = differing.iter().take(6).map(show).collect();
        format!("{format:?} differs in {} of {width}×{} pixels:{first}", differing.len(), words.len() as u32 / width)
    }
}

pub(super) fn buffers(scene: &mut Scene) -> Result<()> {
    scene.observe_buffers();
    Ok(())
}

/// Reads the window's colours the way that programs take their pictures.
pub(super) fn frame(scene: &mut Scene) -> Result<()> {
    use ChannelOrder::*;
    let channels = scene.choices.pick(&[Rgba, Bgra, Argb, Rgb, Bgr]);
    let rows = scene.choices.pick(&[RowOrder::TopDown, RowOrder::BottomUp]);
    let [width, height] = scene.gl.size();
    let mut words = vec![0; (width * height) as usize];
    let layout = FrameLayout::new(channels, rows).with_stride(4 * width as usize);
    scene.gl.read_frame(layout, bytemuck::cast_slice_mut(&mut words))?;
    scene.observe_words(PixelFormat::Rgba, width, words);
    Ok(())
}

impl Scene {
    fn observe_words(&mut self, format: PixelFormat, width: u32, words: Vec<u32>) {
        let draws = self.outcome.keys.len();
        self.outcome.observations.push(Observation::Buffer { format, width, words, draws });
    }

    pub(super) fn observe_text(&mut self, text: String) {
        self.outcome.observations.push(Observation::Text(text));
    }

    pub(super) fn observe_buffers(&mut self) {
        self.attempt(targets::resolve);
        let [width, height] = self.size;
        for (format, ty) in [
            (PixelFormat::Rgba, PixelType::UnsignedByte),
            (PixelFormat::DepthComponent, PixelType::Float),
            (PixelFormat::StencilIndex, PixelType::UnsignedInt),
        ] {
            let (layout, mut words) = (PixelLayout::new(width, height, format, ty), vec![0; (width * height) as usize]);
            // A buffer that the target lacks cannot be read.
            if self.gl.read_pixels(0, 0, layout, bytemuck::cast_slice_mut(&mut words)).is_ok() {
                self.observe_words(format, width, words);
            }
        }
        self.gl.get_error();
    }
}
