//! Scale, bias, shift and the maps.

use cullet::PixelFormat::{ColorIndex, DepthComponent, StencilIndex};
use cullet::PixelTransferParameter::*;
use cullet::{AttribGroups, BufferMask, ErrorCode, Parameter, PixelMap};

use super::*;
use crate::support::{assert_fails, context, floats, integers};

#[test]
fn colors_are_scaled_biased_and_clamped_in_both_directions() -> Result<()> {
    let gl = &mut context();
    gl.push_attrib(AttribGroups::PIXEL_MODE)?;
    for (setting, value) in [(RedScale, 0.5), (GreenBias, 0.2), (BlueScale, 4.0), (AlphaBias, -0.4)] {
        gl.pixel_transfer(setting, value)?;
    }
    draw(gl, row(1, PixelFormat::Luminance, PixelType::UnsignedByte), &[100_u8])?;
    assert_eq!(colors(gl, [0, 0], 1, 1), [[25, 202, 255, 51]]);
    gl.pop_attrib()?;
    assert_eq!(floats(gl, Parameter::RED_SCALE), [1.0]);
    assert_eq!(colors(gl, [0, 0], 1, 1), [[50, 151, 255, 153]]);
    Ok(())
}

#[test]
fn colors_take_the_nearest_entry_of_their_maps() -> Result<()> {
    let gl = &mut context();
    gl.pixel_map(PixelMap::RToR, &[1.0, 0.2, 0.4])?;
    gl.pixel_map(PixelMap::AToA, &[u16::MAX])?;
    gl.pixel_transfer(MapColor, true)?;
    draw(gl, row(3, PixelFormat::Red, PixelType::Float), &[0.24_f32, 0.26, 0.8])?;
    gl.pixel_transfer(MapColor, false)?;
    assert_eq!(colors(gl, [0, 0], 3, 1), [[255, 0, 0, 255], [51, 0, 0, 255], [102, 0, 0, 255]]);
    Ok(())
}

#[test]
fn color_indices_are_shifted_offset_and_mapped_but_not_scaled() -> Result<()> {
    let gl = &mut context();
    gl.pixel_map(PixelMap::IToG, &[0.0, 0.2, 0.4, 0.6])?;
    gl.pixel_transfer(IndexShift, -1)?;
    gl.pixel_transfer(IndexOffset, 1)?;
    gl.pixel_transfer(GreenScale, 0.0)?;
    draw(gl, row(3, ColorIndex, PixelType::Short), &[0_i16, 5, 6])?;
    gl.pixel_transfer(GreenScale, 1.0)?;
    assert_eq!(colors(gl, [0, 0], 3, 1), [[0, 51, 0, 0], [0, 153, 0, 0], [0; 4]]);
    Ok(())
}

#[test]
fn stencil_and_depth_have_their_own_arithmetic() -> Result<()> {
    let (gl, stencils) = (&mut context(), row(2, StencilIndex, PixelType::UnsignedByte));
    gl.pixel_transfer(IndexShift, 2)?;
    draw(gl, stencils, &[1_u8, 0x43])?;
    gl.pixel_transfer(IndexShift, -2)?;
    assert_eq!(read::<u8>(gl, [0, 0], stencils), [1, 3]);
    gl.pixel_map(PixelMap::SToS, &[10_u32, 20, 30, 40])?;
    gl.pixel_transfer(MapStencil, true)?;
    assert_eq!(read::<u8>(gl, [0, 0], stencils), [20, 40]);
    gl.pixel_transfer(IndexShift, i32::MIN)?;
    assert_eq!(read::<u8>(gl, [0, 0], stencils), [10, 10]);

    gl.clear_depth(0.5)?;
    gl.clear(BufferMask::DEPTH)?;
    gl.pixel_transfer(DepthScale, 0.5)?;
    gl.pixel_transfer(DepthBias, 0.125)?;
    assert_near(&read(gl, [0, 0], row(1, DepthComponent, PixelType::Float)), &[0.375]);
    Ok(())
}

#[test]
fn maps_read_back_in_each_type_and_refuse_bad_sizes() -> Result<()> {
    let gl = &mut context();
    assert_eq!(gl.get_pixel_map::<f32>(PixelMap::IToA)?, [0.0]);
    gl.pixel_map(PixelMap::IToR, &[0.2, 3.0])?;
    gl.pixel_map(PixelMap::IToI, &[7_u16, 300])?;
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.pixel_map(PixelMap::IToR, &[0.0; 3]));
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.pixel_map::<f32>(PixelMap::RToR, &[]));
    assert_fails(gl, ErrorCode::InvalidValue, |gl| gl.pixel_map(PixelMap::RToR, &vec![0.0; 65537]));
    assert_eq!(integers(gl, Parameter::PIXEL_MAP_I_TO_R_SIZE), [2]);
    assert_eq!(gl.get_pixel_map::<u16>(PixelMap::IToR)?, [13107, u16::MAX]);
    assert_eq!(gl.get_pixel_map::<u32>(PixelMap::IToI)?, [7, 300]);
    Ok(())
}
