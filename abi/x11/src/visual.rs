//! The visuals that can show a picture, and how their pixels lie in an image.

use x11rb::protocol::xproto::{self, ImageOrder, Setup, VisualClass};

/// One of a server's screens.
pub struct Screen {
    pub(crate) root: u32,
    /// Those that can show a picture: the default one first if it can, then in the server's order.
    pub visuals: Vec<Visual>,
}

/// A visual with red, green and blue fields in a pixel of 16 or 32 bits.
#[derive(Clone, Copy, Debug)]
pub struct Visual {
    /// Its number on the server.
    pub id: u32,
    /// The bits of a pixel that count. With 32, a compositor takes those left over as alpha.
    pub depth: u8,
    /// Its class is TrueColor, and not DirectColor, whose fields go through a colour map.
    pub is_true_color: bool,
    /// For blue, green, red and alpha.
    masks: [u32; 4],
    pixel_size: usize,
    /// A row's bytes are a multiple of this.
    row_unit: usize,
    is_big_endian: bool,
}

impl Screen {
    pub(crate) fn all(setup: &Setup) -> Vec<Self> {
        setup.roots.iter().map(|screen| Self::new(setup, screen)).collect()
    }

    fn new(setup: &Setup, screen: &xproto::Screen) -> Self {
        let mut visuals = Vec::new();
        for group in &screen.allowed_depths {
            visuals.extend(group.visuals.iter().filter_map(|visual| Visual::new(setup, group.depth, visual)));
        }
        visuals.sort_by_key(|visual| visual.id != screen.root_visual);
        Self { root: screen.root, visuals }
    }
}

impl Visual {
    fn new(setup: &Setup, depth: u8, visual: &xproto::Visualtype) -> Option<Self> {
        let format = setup.pixmap_formats.iter().find(|format| format.depth == depth)?;
        let has_fields = [VisualClass::TRUE_COLOR, VisualClass::DIRECT_COLOR].contains(&visual.class);
        if !has_fields || ![16, 32].contains(&format.bits_per_pixel) {
            return None;
        }
        let alpha_mask = !(visual.red_mask | visual.green_mask | visual.blue_mask);
        Some(Self {
            id: visual.visual_id,
            depth,
            is_true_color: visual.class == VisualClass::TRUE_COLOR,
            masks: [visual.blue_mask, visual.green_mask, visual.red_mask, if depth == 32 { alpha_mask } else { 0 }],
            pixel_size: usize::from(format.bits_per_pixel / 8),
            row_unit: usize::from(format.scanline_pad / 8).clamp(1, 4),
            is_big_endian: setup.image_byte_order == ImageOrder::MSB_FIRST,
        })
    }

    /// The bytes of a row of an image.
    pub(crate) fn stride(&self, width: usize) -> usize {
        (width * self.pixel_size).next_multiple_of(self.row_unit)
    }

    /// Turns rows of blue, green, red and alpha bytes into an image, in place. On nearly every server they are one.
    pub(crate) fn encode(&self, pixels: &mut [u8], [width, height]: [usize; 2]) {
        if self.pixel_size == 4 && !self.is_big_endian && self.masks[..3] == [0xFF, 0xFF00, 0xFF_0000] {
            return;
        }
        let fields: [[u32; 256]; 4] = self.masks.map(|mask| std::array::from_fn(|value| field(value, mask)));
        let (stride, size) = (self.stride(width), self.pixel_size);
        for y in 0..height {
            for x in 0..width {
                let from = (y * width + x) * 4;
                let pixel: u32 = (0..4).map(|channel| fields[channel][usize::from(pixels[from + channel])]).sum();
                let to = &mut pixels[y * stride + x * size..][..size];
                to.copy_from_slice(&pixel.to_le_bytes()[..size]);
                if self.is_big_endian {
                    to.reverse();
                }
            }
        }
    }
}

/// An 8-bit value, scaled to fill the bits of `mask`.
fn field(value: usize, mask: u32) -> u32 {
    let shift = mask.trailing_zeros();
    let largest = u64::from(mask) >> shift;
    let scaled = (value as u64 * largest + 127) / 255;
    (scaled << shift) as u32
}
