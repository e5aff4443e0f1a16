//! `glXUseXFont`: a display list with one bitmap for each character of an X font.

use std::ffi::c_ulong;

use cullet::{Context, ListMode, Parameter, PixelStoreParameter};
use cullet_abi_x11::{self as x11, Glyph};

use crate::binding;
use crate::call::{BAD_CONTEXT_STATE, BAD_FONT, BAD_VALUE, Error, Result};

/// A font numbers its characters with 16 bits.
const MOST_CHARACTERS: i32 = 1 << 16;

/// The pixel store that describes a [`Glyph`], with the names by which the program's own is read first.
const GLYPH_STORE: [(PixelStoreParameter, Parameter, i32); 5] = [
    (PixelStoreParameter::UnpackLsbFirst, Parameter::UNPACK_LSB_FIRST, 0),
    (PixelStoreParameter::UnpackRowLength, Parameter::UNPACK_ROW_LENGTH, 0),
    (PixelStoreParameter::UnpackSkipRows, Parameter::UNPACK_SKIP_ROWS, 0),
    (PixelStoreParameter::UnpackSkipPixels, Parameter::UNPACK_SKIP_PIXELS, 0),
    (PixelStoreParameter::UnpackAlignment, Parameter::UNPACK_ALIGNMENT, 1),
];

pub fn use_font(font: c_ulong, first: i32, count: i32, first_list: i32) -> Result<()> {
    let display = binding::current_display().ok_or_else(|| Error::silent("no context is current"))?;
    let fail = |code, cause| Err(Error::new(code, font, cause).on(&display));
    if !(0..=MOST_CHARACTERS).contains(&count) {
        return fail(BAD_VALUE, "the count is negative, or more than any font has");
    }
    let open_list = binding::with_current(|_, gl| gl.get(Parameter::LIST_INDEX).map(|name| name.to_i32()));
    if !matches!(open_list, Some(Ok(0))) {
        return fail(BAD_CONTEXT_STATE, "a display list or a primitive has not ended");
    }

    display.connection.claim();
    let codes = i64::from(first)..i64::from(first) + i64::from(count);
    let x_id = u32::try_from(font).map_err(|_| x11::Error::NoSuchResource);
    let glyphs = x_id.and_then(|x_id| display.connection.glyphs(x_id, codes));
    let glyphs = glyphs.map_err(|error| Error::from_x11(error, font, BAD_FONT).on(&display))?;
    let _reported_by_gl = binding::with_current(|_, gl| compile_all(gl, &glyphs, first_list.cast_unsigned()));
    Ok(())
}

fn compile_all(gl: &mut Context, glyphs: &[Option<Glyph>], first_list: u32) -> cullet::Result<()> {
    let mut saved = Vec::new();
    for (name, query, value) in GLYPH_STORE {
        saved.push((name, gl.get(query)?.to_i32()));
        gl.pixel_store(name, value)?;
    }
    for (offset, glyph) in glyphs.iter().enumerate() {
        let _reported = compile(gl, glyph.as_ref(), first_list.wrapping_add(offset as u32));
    }
    saved.into_iter().try_for_each(|(name, value)| gl.pixel_store(name, value))
}

/// A character that the font lacks gets an empty list.
fn compile(gl: &mut Context, glyph: Option<&Glyph>, list: u32) -> cullet::Result<()> {
    gl.new_list(list, ListMode::Compile)?;
    if let Some(Glyph { size: [width, height], origin, advance, bits }) = glyph {
        let _reported = gl.bitmap(*width, *height, *origin, [*advance, 0.0], bits);
    }
    gl.end_list()
}
