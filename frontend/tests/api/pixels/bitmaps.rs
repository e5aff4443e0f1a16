//! Glyphs and the polygon stipple.

use cullet::{Capability, ListMode, Parameter, PixelStoreParameter};

use super::*;
use crate::support::{GREEN, floats};

#[test]
fn a_glyph_is_drawn_around_its_origin_in_the_raster_color_and_advances() {
    on_each_backend(|gl| {
        gl.color([0.0, 1.0, 0.0]);
        gl.window_pos([4.5, 6.0, 0.0])?;
        gl.color([1.0, 0.0, 0.0]);
        gl.pixel_zoom(2.0, 2.0)?;
        gl.new_list(1, ListMode::Compile)?;
        gl.bitmap(3, 2, [1.0, 0.5], [10.0, 0.0], &[0b1101_0000, 0, 0, 0, 0b0010_0000])?;
        gl.end_list()?;
        gl.call_lists(&[1, 1])?;
        assert_eq!(drawn(gl), [[3, 5], [4, 5], [13, 5], [14, 5], [5, 6], [15, 6]]);
        assert_eq!(colors(gl, [3, 5], 1, 1), [GREEN]);
        gl.bitmap(8, 8, [0.0; 2], [-100.0, 1.0], &[])?;
        assert_eq!(floats(gl, Parameter::CURRENT_RASTER_POSITION), [-75.5, 7.0, 0.0, 1.0]);
        Ok(())
    });
}

#[test]
fn bits_may_start_inside_a_byte_and_at_its_low_end() {
    on_each_backend(|gl| {
        gl.pixel_store(PixelStoreParameter::UnpackLsbFirst, true)?;
        gl.pixel_store(PixelStoreParameter::UnpackSkipPixels, 14)?;
        gl.bitmap(4, 1, [0.0; 2], [0.0; 2], &[0xff, 0b0111_1111, 0b1111_1110])?;
        assert_eq!(drawn(gl), [[0, 0], [3, 0]]);
        Ok(())
    });
}

#[test]
fn the_stipple_is_unpacked_and_packed_as_a_bitmap() {
    on_each_backend(|gl| {
        let (mut bits, mut read_back) = ([0; 128], [0xff; 128]);
        bits[2 * 4 + 1] = 0b0100_0000;
        gl.polygon_stipple(&bits)?;
        gl.enable(Capability::PolygonStipple)?;
        gl.rect([-1.0; 2], [1.0; 2])?;
        assert_eq!(drawn(gl), [[9, 2]]);
        gl.pixel_store(PixelStoreParameter::PackLsbFirst, true)?;
        gl.get_polygon_stipple(&mut read_back)?;
        assert_eq!(read_back, bits.map(u8::reverse_bits));
        Ok(())
    });
}
