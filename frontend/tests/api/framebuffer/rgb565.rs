//! A frame that stands for one of 16 bits.

use cullet::*;

use super::{BOTH, bottom_row};

#[test]
fn it_reports_5_6_and_5_bits() -> Result<()> {
    use AttachmentParameter::*;
    let gl = &mut Context::builder(1, 1).rgb565(true).build()?;
    let channels = [
        (Parameter::RED_BITS, RedSize, 5),
        (Parameter::GREEN_BITS, GreenSize, 6),
        (Parameter::BLUE_BITS, BlueSize, 5),
        (Parameter::ALPHA_BITS, AlphaSize, 0),
    ];
    for (parameter, size, bits) in channels {
        assert_eq!(gl.get(parameter)?, bits.into());
        assert_eq!(
            gl.get_framebuffer_attachment_parameter(BOTH, AttachmentPoint::DefaultFrontLeft, size)?,
            bits.into()
        );
    }
    Ok(())
}

#[test]
fn colors_that_are_picked_by_those_bits_read_back() -> Result<()> {
    let gl = &mut Context::builder(1, 1).rgb565(true).build()?;
    for green in 0..64u8 {
        let red = green / 2;
        let shifted = [red << 3, green << 2, 0].map(|level| f32::from(level) / 255.0);
        let scaled = [f32::from(red) / 31.0, f32::from(green) / 63.0, 0.0];
        for color in [shifted, scaled] {
            gl.color(color);
            gl.rect([-1.0; 2], [1.0; 2])?;
            let mut packed = [0; 2];
            gl.read_pixels(0, 0, PixelLayout::new(1, 1, PixelFormat::Rgb, PixelType::UnsignedShort565), &mut packed)?;
            assert_eq!(u16::from_ne_bytes(packed), u16::from(red) << 11 | u16::from(green) << 5);
            assert_eq!(bottom_row(gl)?, [[red << 3 | red >> 2, green << 2 | green >> 4, 0, 255]]);
        }
    }
    Ok(())
}
