//! Masks of one bit a pixel: glyphs, and the polygon stipple.

use super::fragments::Content;
use super::placement::Placement;
use crate::Context;
use crate::base::Result;
use crate::commands::call::Dirty;
use crate::commands::feedback::Token;
use crate::convert::{ClientImage, Source};
use crate::format::{PixelKind, PixelLayout};

/// A raster position that rounding has left this little short of a whole pixel still reaches it.
const ROUNDING_SLACK: f64 = 1.0 / 1024.0;

const STIPPLE: PixelLayout = PixelLayout::bitmap(32, 32);

/// # Bitmaps
impl Context {
    /// Draws the set bits of a mask in the raster colour, with the point `origin` of the mask at the
    /// [raster position](Self::raster_pos), and then moves that by `advance`. With empty `bits` it only moves.
    #[doc(alias = "glBitmap")]
    pub fn bitmap(&mut self, width: u32, height: u32, origin: [f32; 2], advance: [f32; 2], bits: &[u8]) -> Result<()> {
        let layout = if bits.is_empty() { PixelLayout::bitmap(0, 0) } else { PixelLayout::bitmap(width, height) };
        self.image_command(layout, bits, move |gl, mask| {
            gl.check_drawable(PixelKind::Color)?;
            if gl.rasterizes_pixels(Token::Bitmap)? && !layout.is_empty() {
                gl.draw_mask(mask, origin)?;
            }
            gl.pixel.raster.advance(advance);
            Ok(())
        })
    }

    /// Sets the 32×32 mask that facets are drawn through while
    /// [`Capability::PolygonStipple`](crate::Capability::PolygonStipple) is on.
    #[doc(alias = "glPolygonStipple")]
    pub fn polygon_stipple(&mut self, bits: &[u8]) -> Result<()> {
        self.image_command(STIPPLE, bits, |gl, mask| {
            let mut bits = [0; 32];
            for (y, row) in (0..).zip(&mut gl.state.polygon_stipple) {
                mask.indices([0, y, 0], &mut bits);
                *row = bits.iter().rfold(0, |row, bit| row << 1 | bit);
            }
            gl.dirty |= Dirty::RASTER;
            Ok(())
        })
    }

    /// Reads back the mask of [`polygon_stipple`](Self::polygon_stipple).
    #[doc(alias = "glGetPolygonStipple")]
    pub fn get_polygon_stipple(&mut self, bits: &mut [u8]) -> Result<()> {
        self.immediate(|gl| {
            let mut packer = gl.pixel.pack.packer(STIPPLE, bits)?;
            for (y, row) in (0..).zip(gl.state.polygon_stipple) {
                packer.store_indices([0, y, 0], &std::array::from_fn::<_, 32, _>(|x| row >> x));
            }
            Ok(())
        })
    }

    fn draw_mask(&mut self, mask: &ClientImage, origin: [f32; 2]) -> Result<()> {
        let (window, [width, height, _]) = (self.pixel.raster.vertex.window, mask.layout.size);
        let corner = [0, 1].map(|axis| (f64::from(window[axis]) - f64::from(origin[axis]) + ROUNDING_SLACK).floor());
        self.validate()?;
        let placement = Placement { origin: corner, zoom: [1.0; 2], size: [width, height] };
        self.draw_fragments(placement, Content::Mask, |at, out| mask.indices(at, out))
    }
}
