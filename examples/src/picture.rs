//! A frame as a PNG file.

use std::error::Error;
use std::fs;
use std::path::Path;

use cullet::{ChannelOrder, Context, FrameLayout, RowOrder};

/// A finished frame: three bytes to a pixel, from the top row down.
pub struct Picture {
    size: [u32; 2],
    pixels: Vec<u8>,
}

impl Picture {
    /// Finishes the context's frame.
    pub fn of(gl: &mut Context) -> cullet::Result<Self> {
        let pixels = gl.read_frame_to_vec(FrameLayout::new(ChannelOrder::Rgb, RowOrder::TopDown))?;
        Ok(Self { size: gl.size(), pixels })
    }

    /// The red, green and blue of each pixel.
    pub fn pixels(&self) -> &[[u8; 3]] {
        self.pixels.as_chunks().0
    }

    /// Writes it as a PNG.
    pub fn save(&self, path: &Path) -> Result<(), Box<dyn Error>> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.pixels)?;
        writer.finish()?;
        Ok(fs::write(path, file).map_err(|error| format!("cannot write {}: {error}", path.display()))?)
    }
}
