//! Where rows lie in the caller's memory.

use cullet::PixelStoreParameter::*;
use cullet::{ClientAttribGroups, ErrorCode, ListMode, Parameter};

use super::*;
use crate::support::{assert_fails, context, integers};

const RGB: PixelLayout = PixelLayout::new(3, 2, PixelFormat::Rgb, PixelType::UnsignedByte);

#[test]
fn an_image_ends_with_its_last_pixel() -> Result<()> {
    let gl = &mut context();
    assert_eq!(gl.unpack_len(RGB), 12 + 9);
    gl.pixel_store(UnpackAlignment, 8)?;
    gl.pixel_store(UnpackRowLength, 7)?;
    gl.pixel_store(UnpackSkipPixels, 2)?;
    gl.pixel_store(UnpackSkipRows, 1)?;
    gl.pixel_store(UnpackImageHeight, 5)?;
    gl.pixel_store(UnpackSkipImages, 1)?;
    assert_eq!(gl.unpack_len(RGB), 2 * 24 + 5 * 3);
    assert_eq!(gl.unpack_len(RGB.with_depth(2)), 2 * 5 * 24 + 2 * 24 + 5 * 3);
    assert_eq!(gl.unpack_len(PixelLayout::bitmap(7, 2)), 2 * 8 + 2);
    assert_eq!(gl.unpack_len(rgba(0, 9)), 0);
    assert_eq!(gl.pack_len(RGB), 12 + 9);
    Ok(())
}

#[test]
fn unpacking_skips_what_surrounds_the_image_even_in_a_list() -> Result<()> {
    let (gl, sheet) = (&mut context(), ramp(16));
    gl.push_client_attrib(ClientAttribGroups::PIXEL_STORE)?;
    gl.pixel_store(UnpackRowLength, 4)?;
    gl.pixel_store(UnpackSkipPixels, 1)?;
    gl.pixel_store(UnpackSkipRows, 2)?;
    gl.new_list(1, ListMode::CompileAndExecute)?;
    draw(gl, rgba(2, 2), &sheet)?;
    gl.end_list()?;
    gl.pop_client_attrib()?;
    assert_eq!(integers(gl, Parameter::UNPACK_ROW_LENGTH), [0]);
    gl.window_pos([8.0, 0.0, 0.0])?;
    gl.call_list(1)?;
    for x in [0, 8] {
        assert_eq!(colors(gl, [x, 0], 2, 2), [9, 10, 13, 14].map(|index| sheet[index]));
    }
    Ok(())
}

#[test]
fn packing_touches_only_the_pixels_inside_the_framebuffer() -> Result<()> {
    let gl = &mut context();
    draw(gl, rgba(1, 2), &[[1_u8, 2, 3, 4], [5, 6, 7, 8]])?;
    gl.pixel_store(PackSkipPixels, 1)?;
    gl.pixel_store(PackRowLength, 3)?;
    let cases: [(_, &[u8]); 2] = [
        (PixelFormat::Green, &[9, 9, 9, 9, 9, 9, 2, 9, 9, 9, 6, 9]),
        (PixelFormat::Bgr, &[[9; 18].as_slice(), &[3, 2, 1], &[9; 9], &[7, 6, 5, 9]].concat()),
    ];
    for (format, expected) in cases {
        let mut bytes = vec![9; expected.len()];
        gl.read_pixels(-1, -1, PixelLayout::new(2, 3, format, PixelType::UnsignedByte), &mut bytes)?;
        assert_eq!(bytes, expected);
    }
    Ok(())
}

#[test]
fn bytes_swap_within_each_number() -> Result<()> {
    let gl = &mut context();
    gl.pixel_store(UnpackSwapBytes, true)?;
    draw(gl, row(1, PixelFormat::Rgba, PixelType::UnsignedInt8888), &[0x0403_0201_u32])?;
    assert_eq!(colors(gl, [0, 0], 1, 1), [[1, 2, 3, 4]]);
    draw(gl, row(1, PixelFormat::Red, PixelType::Float), &[0.2_f32.to_bits().swap_bytes()])?;
    gl.pixel_store(PackSwapBytes, true)?;
    assert_eq!(colors(gl, [0, 0], 1, 1), [[51, 0, 0, 255]]);
    assert_eq!(read::<u16>(gl, [0, 0], row(1, PixelFormat::Rgba, PixelType::UnsignedShort4444)), [0x0f30]);
    Ok(())
}

#[test]
fn bad_settings_short_slices_and_huge_images_are_refused() -> Result<()> {
    let gl = &mut context();
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.pixel_store(PackAlignment, 3));
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.pixel_store(UnpackSkipRows, -1));
    assert_eq!(integers(gl, Parameter::PACK_ALIGNMENT), [4]);
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.draw_pixels(RGB, &[0; 20]));
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.read_pixels(0, 0, RGB, &mut [0; 20]));
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.draw_pixels(rgba(u32::MAX, u32::MAX), &[0; 4]));
    assert_eq!(gl.unpack_len(rgba(u32::MAX, u32::MAX).with_depth(u32::MAX)), 0);
    gl.read_pixels(i32::MAX, i32::MIN, rgba(2, 2), &mut [0; 16])
}
