//! Each format and type, against the specification's tables.

use cullet::PixelFormat::*;
use cullet::PixelType::{self, *};
use cullet::{Capability, CompareFunc, Context, DepthBuffer, ErrorCode, PixelFormat, PixelLayout, Result};

use super::*;
use crate::support::{assert_fails, context};

fn color_of<T: Pod>(format: PixelFormat, ty: PixelType, values: &[T]) -> [u8; 4] {
    let gl = &mut context();
    draw(gl, row(1, format, ty), values).unwrap();
    colors(gl, [0, 0], 1, 1)[0]
}

fn packed<T: Pod>(color: [u8; 4], format: PixelFormat, ty: PixelType) -> Vec<T> {
    let gl = &mut context();
    draw(gl, rgba(1, 1), &color).unwrap();
    read(gl, [0, 0], row(1, format, ty))
}

#[test]
fn each_format_names_its_components() {
    let cases: [(_, &[u8], _); 11] = [
        (Red, &[10], [10, 0, 0, 255]),
        (Green, &[20], [0, 20, 0, 255]),
        (Blue, &[30], [0, 0, 30, 255]),
        (Alpha, &[40], [0, 0, 0, 40]),
        (Rg, &[10, 20], [10, 20, 0, 255]),
        (Rgb, &[10, 20, 30], [10, 20, 30, 255]),
        (Bgr, &[30, 20, 10], [10, 20, 30, 255]),
        (Rgba, &[10, 20, 30, 40], [10, 20, 30, 40]),
        (Bgra, &[30, 20, 10, 40], [10, 20, 30, 40]),
        (Luminance, &[60], [60, 60, 60, 255]),
        (LuminanceAlpha, &[60, 40], [60, 60, 60, 40]),
    ];
    for (format, bytes, color) in cases {
        let shorts: Vec<u16> = bytes.iter().map(|&byte| u16::from(byte) * 257).collect();
        assert_eq!(color_of(format, UnsignedByte, bytes), color, "{format:?}");
        assert_eq!(color_of(format, UnsignedShort, &shorts), color, "{format:?}");
        assert_eq!(packed::<u8>([10, 20, 30, 40], format, UnsignedByte), bytes, "{format:?}");
        assert!(packed::<u16>([10, 20, 30, 40], format, UnsignedShort) == shorts, "{format:?}");
    }
    assert_eq!(packed::<u8>([200, 200, 0, 0], Luminance, UnsignedByte), [255]);
}

#[test]
fn each_type_spans_zero_to_one() {
    let color = [0, 51, 255, 255];
    assert_eq!(color_of(Rgba, Byte, &[-128_i8, 25, 127, 127]), color);
    assert_eq!(color_of(Rgba, Short, &[-1_i16, 6553, i16::MAX, i16::MAX]), color);
    assert_eq!(color_of(Rgba, Int, &[0, i32::MAX / 5, i32::MAX, i32::MAX]), color);
    assert_eq!(color_of(Rgba, UnsignedInt, &[0, u32::MAX / 5, u32::MAX, u32::MAX]), color);
    assert_eq!(color_of(Rgba, Float, &[f32::NAN, 0.2, 7.0, 1.0]), color);
    assert_eq!(packed::<i8>(color, Rgb, Byte), [0, 25, 127]);
    assert_eq!(packed::<i16>(color, Rgb, Short), [0, 6553, i16::MAX]);
    assert_eq!(packed::<i32>(color, Blue, Int), [i32::MAX]);
    assert_eq!(packed::<u32>(color, Blue, UnsignedInt), [u32::MAX]);
    assert_eq!(packed::<f32>(color, Rgb, Float), [0.0, 0.2, 1.0]);
}

#[test]
fn packed_types_keep_each_component_in_its_field() {
    let cases: [(_, &[u32]); 12] = [
        (UnsignedByte332, &[0xe0, 0x1c, 0x03]),
        (UnsignedByte233Rev, &[0x07, 0x38, 0xc0]),
        (UnsignedShort565, &[0xf800, 0x07e0, 0x001f]),
        (UnsignedShort565Rev, &[0x001f, 0x07e0, 0xf800]),
        (UnsignedShort4444, &[0xf000, 0x0f00, 0x00f0, 0x000f]),
        (UnsignedShort4444Rev, &[0x000f, 0x00f0, 0x0f00, 0xf000]),
        (UnsignedShort5551, &[0xf800, 0x07c0, 0x003e, 0x0001]),
        (UnsignedShort1555Rev, &[0x001f, 0x03e0, 0x7c00, 0x8000]),
        (UnsignedInt8888, &[0xff00_0000, 0x00ff_0000, 0x0000_ff00, 0x0000_00ff]),
        (UnsignedInt8888Rev, &[0x0000_00ff, 0x0000_ff00, 0x00ff_0000, 0xff00_0000]),
        (UnsignedInt1010102, &[0xffc0_0000, 0x003f_f000, 0x0000_0ffc, 0x0000_0003]),
        (UnsignedInt2101010Rev, &[0x0000_03ff, 0x000f_fc00, 0x3ff0_0000, 0xc000_0000]),
    ];
    for (ty, masks) in cases {
        let formats: &[_] =
            if masks.len() == 3 { &[(Rgb, [0, 1, 2, 3])] } else { &[(Rgba, [0, 1, 2, 3]), (Bgra, [2, 1, 0, 3])] };
        for &(format, channels) in formats {
            for (&mask, channel) in masks.iter().zip(channels) {
                let bytes = match masks.iter().sum() {
                    0xff_u32 => vec![mask as u8],
                    0xffff => (mask as u16).to_ne_bytes().into(),
                    _ => mask.to_ne_bytes().into(),
                };
                let mut color = [0, 0, 0, if format == Rgb { 255 } else { 0 }];
                color[channel] = 255;
                assert_eq!(color_of(format, ty, &bytes), color, "{format:?} {ty:?}");
                assert_eq!(packed::<u8>(color, format, ty), bytes, "{format:?} {ty:?}");
            }
        }
    }
    // 16/31, 32/63 and 8/31 of 255.
    assert_eq!(color_of(Rgb, UnsignedShort565, &[16_u16 << 11 | 32 << 5 | 8]), [132, 130, 66, 255]);
}

#[test]
fn depth_and_stencil_keep_every_bit_in_both_packings() -> Result<()> {
    let gl = &mut context();
    let words = [0x0000_0001_u32, 0x8000_01fe, 0xffff_fe80, 0xffff_ffff];
    draw(gl, row(4, DepthStencil, UnsignedInt248), &words)?;
    assert_eq!(read::<u32>(gl, [0, 0], row(4, DepthStencil, UnsignedInt248)), words);
    assert_eq!(read::<u8>(gl, [0, 0], row(4, StencilIndex, UnsignedByte)), [0x01, 0xfe, 0x80, 0xff]);
    assert_eq!(read::<i8>(gl, [0, 0], row(4, StencilIndex, Byte)), [0x01, 0x7e, 0x00, 0x7f]);
    assert_eq!(read::<f32>(gl, [0, 0], row(2, StencilIndex, Float)), [1.0, 254.0]);
    assert_eq!(read::<u8>(gl, [0, 0], row(4, StencilIndex, Bitmap)), [0b1001_0000]);
    assert_eq!(read::<u16>(gl, [0, 0], row(4, DepthComponent, UnsignedShort)), [0, 0x8000, 0xffff, 0xffff]);

    let gl = &mut builder().depth(DepthBuffer::Float).build()?;
    let (layout, pairs) =
        (row(2, DepthStencil, Float32UnsignedInt248Rev), [1e-20_f32.to_bits(), 7, 0.3_f32.to_bits(), 200]);
    draw(gl, layout, &pairs)?;
    assert_eq!(read::<u32>(gl, [0, 0], layout), pairs);
    assert_eq!(read::<f32>(gl, [0, 0], row(2, DepthComponent, Float)), [1e-20, 0.3]);
    Ok(())
}

#[test]
fn depths_pass_through_the_depth_test_unchanged() {
    for (format, max) in
        [(DepthBuffer::Fixed16, 65535.0), (DepthBuffer::Fixed24, 16_777_215.0), (DepthBuffer::Float, 1.1e7)]
    {
        on_each_backend_of(builder().depth(format), |gl| {
            let depths: Vec<f32> = (0..32).map(|x| (max / 32.0 * x as f32).floor() / max).collect();
            gl.enable(Capability::DepthTest)?;
            gl.depth_func(CompareFunc::Always)?;
            draw(gl, row(32, DepthComponent, Float), &depths)?;
            assert_eq!(read::<f32>(gl, [0, 0], row(32, DepthComponent, Float)), depths, "{format:?}");
            Ok(())
        });
    }
}

#[test]
fn mismatched_formats_and_types_are_refused() {
    let gl = &mut Context::builder(4, 4).depth(DepthBuffer::None).build().unwrap();
    let cases = [
        (Rgb, Bitmap, ErrorCode::InvalidEnum),
        (DepthStencil, UnsignedInt, ErrorCode::InvalidEnum),
        (Rgba, UnsignedShort565, ErrorCode::InvalidOperation),
        (Bgr, UnsignedByte332, ErrorCode::InvalidOperation),
        (Rgb, UnsignedInt8888, ErrorCode::InvalidOperation),
        (Rgba, UnsignedInt248, ErrorCode::InvalidOperation),
        // The framebuffer lacks these.
        (DepthComponent, Float, ErrorCode::InvalidOperation),
        (StencilIndex, UnsignedByte, ErrorCode::InvalidOperation),
    ];
    for (format, ty, code) in cases {
        let layout = PixelLayout::new(1, 1, format, ty);
        assert_fails(gl, code, |gl| gl.draw_pixels(layout, &[0; 16]));
        assert_fails(gl, code, |gl| gl.read_pixels(0, 0, layout, &mut [0; 16]));
    }
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.read_pixels(0, 0, row(1, ColorIndex, Byte), &mut [0]));
}
