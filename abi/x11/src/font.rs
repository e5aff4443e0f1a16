//! The glyphs of a server's font. The protocol cannot fetch them, so each is drawn into a pixmap and read back.

use std::ops::Range;

use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::{
    Charinfo, ConnectionExt, CreateGCAux, GX, ImageFormat, ImageOrder, QueryFontReply, Rectangle, Setup,
};
use x11rb::xcb_ffi::XCBConnection;

use crate::{Connection, Error, Result};

/// A character's picture, as `glBitmap` takes it.
pub struct Glyph {
    /// Its width and height, which are zero for a space.
    pub size: [u32; 2],
    /// Where the pen is, from the bottom left corner.
    pub origin: [f32; 2],
    /// How far the pen moves to the right.
    pub advance: f32,
    /// Rows of whole bytes, from the bottom up. A byte's highest bit is its leftmost pixel.
    pub bits: Vec<u8>,
}

impl Connection {
    /// The glyph for each character in `codes`, where the font has one.
    pub fn glyphs(&self, font: u32, codes: Range<i64>) -> Result<Vec<Option<Glyph>>> {
        self.with(|xcb| {
            let info = xcb.query_font(font)?.reply()?;
            let canvas = Canvas::new(xcb, font, &info)?;
            // All requests go out before the first reply is awaited.
            let mut pending = Vec::new();
            for code in codes {
                let found = u16::try_from(code).ok().and_then(|code| Some((code, metrics(&info, code)?)));
                pending.push(match found {
                    Some((code, metrics)) => Some((metrics, canvas.draw(xcb, code, metrics)?)),
                    None => None,
                });
            }
            let mut glyphs = Vec::new();
            for request in pending {
                glyphs.push(match request {
                    Some((metrics, image)) => Some(glyph(xcb.setup(), metrics, &image.reply()?.data)?),
                    None => None,
                });
            }
            canvas.free(xcb)?;
            Ok(glyphs)
        })
    }
}

type PendingImage<'a> = x11rb::cookie::Cookie<'a, XCBConnection, x11rb::protocol::xproto::GetImageReply>;

/// A pixmap of one plane that holds the font's largest glyph.
struct Canvas {
    pixmap: u32,
    pen: u32,
    eraser: u32,
}

impl Canvas {
    fn new(xcb: &XCBConnection, font: u32, info: &QueryFontReply) -> Result<Self> {
        let bounds = Charinfo { left_side_bearing: info.min_bounds.left_side_bearing, ..info.max_bounds };
        let [width, height] = ink_size(bounds).map(|side| side.max(1));
        let canvas = Self { pixmap: xcb.generate_id()?, pen: xcb.generate_id()?, eraser: xcb.generate_id()? };
        xcb.create_pixmap(1, canvas.pixmap, xcb.setup().roots[0].root, width, height)?.check()?;
        xcb.create_gc(canvas.eraser, canvas.pixmap, &CreateGCAux::new().function(GX::CLEAR))?.ignore_error();
        let pen = xcb.create_gc(canvas.pen, canvas.pixmap, &CreateGCAux::new().foreground(1).font(font))?;
        if let Err(error) = pen.check() {
            canvas.free(xcb)?;
            return Err(error.into());
        }
        Ok(canvas)
    }

    fn draw<'a>(&self, xcb: &'a XCBConnection, code: u16, metrics: Charinfo) -> Result<PendingImage<'a>> {
        let [width, height] = ink_size(metrics).map(|side| side.max(1));
        xcb.poly_fill_rectangle(self.pixmap, self.eraser, &[Rectangle { x: 0, y: 0, width, height }])?.ignore_error();
        // One item of text: its length, a distance to move first, and the character.
        let [row, column] = code.to_be_bytes();
        let left = metrics.left_side_bearing.saturating_neg();
        xcb.poly_text16(self.pixmap, self.pen, left, metrics.ascent, &[1, 0, row, column])?.ignore_error();
        Ok(xcb.get_image(ImageFormat::XY_PIXMAP, self.pixmap, 0, 0, width, height, 1)?)
    }

    fn free(self, xcb: &XCBConnection) -> Result<()> {
        xcb.free_gc(self.pen)?.ignore_error();
        xcb.free_gc(self.eraser)?.ignore_error();
        xcb.free_pixmap(self.pixmap)?.ignore_error();
        Ok(())
    }
}

fn metrics(font: &QueryFontReply, code: u16) -> Option<Charinfo> {
    // A font of one row numbers its characters straight through.
    let has_rows = font.max_byte1 > 0;
    let (row, column) = if has_rows { (code >> 8, code & 0xFF) } else { (0, code) };
    let rows = u16::from(font.min_byte1)..=u16::from(font.max_byte1);
    let columns = font.min_char_or_byte2..=font.max_char_or_byte2;
    if !rows.contains(&row) || !columns.contains(&column) {
        return None;
    }
    if font.char_infos.is_empty() {
        return Some(font.max_bounds);
    }
    let index = usize::from(row - rows.start()) * columns.len() + usize::from(column - columns.start());
    let metrics = *font.char_infos.get(index)?;
    let exists = metrics.character_width != 0 || ink_size(metrics) != [0, 0];
    exists.then_some(metrics)
}

fn ink_size(metrics: Charinfo) -> [u16; 2] {
    let width = i32::from(metrics.right_side_bearing) - i32::from(metrics.left_side_bearing);
    let height = i32::from(metrics.ascent) + i32::from(metrics.descent);
    [width.max(0) as u16, height.max(0) as u16]
}

/// Turns the server's bitmap into GL's.
fn glyph(setup: &Setup, metrics: Charinfo, image: &[u8]) -> Result<Glyph> {
    let [width, height] = ink_size(metrics).map(usize::from);
    let image_stride = width.next_multiple_of(setup.bitmap_format_scanline_pad.into()) / 8;
    // Where the orders of bits and of bytes differ, the bytes of each unit run backwards.
    let orders_agree = setup.bitmap_format_bit_order == setup.image_byte_order;
    let byte_flip = if orders_agree { 0 } else { usize::from(setup.bitmap_format_scanline_unit / 8) - 1 };
    let is_lsb_first = setup.bitmap_format_bit_order == ImageOrder::LSB_FIRST;

    let mut bits = Vec::new();
    for y in (0..height).rev() {
        for x in 0..width.div_ceil(8) {
            let byte = *image.get(y * image_stride + (x ^ byte_flip)).ok_or(Error::Refused)?;
            bits.push(if is_lsb_first { byte.reverse_bits() } else { byte });
        }
    }
    Ok(Glyph {
        size: [width as u32, height as u32],
        origin: [-f32::from(metrics.left_side_bearing), f32::from(metrics.descent)],
        advance: metrics.character_width.into(),
        bits,
    })
}
