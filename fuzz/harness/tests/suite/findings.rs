//! What fuzzing has found, each cut down to its cause.

use cullet::{
    Capability, Context, ErrorCode, Face, FrameLayout, ImageTarget, InternalFormat, PixelFormat, PixelLayout,
    PixelType, PolygonMode, Primitive, Vertices,
};

fn picture(gl: &mut Context) -> Vec<u8> {
    let mut pixels = vec![0; 4 * gl.size().iter().product::<u32>() as usize];
    gl.read_frame(FrameLayout::default(), &mut pixels).unwrap();
    pixels
}

#[test]
fn an_outline_restarts_its_stipple_even_if_its_first_triangle_is_dropped() -> cullet::Result<()> {
    let outline_after = |earlier_side: f32| {
        let mut gl = Context::builder(64, 64).threads(1).build()?;
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
        gl.enable(Capability::LineStipple)?;
        gl.line_stipple(1, 0x00FF)?;
        gl.color([0.0f32; 4]);
        gl.rect([0.0; 2], [earlier_side; 2])?;
        gl.color([1.0f32; 4]);
        // The first three corners lie left of the view.
        let polygon: [[f32; 2]; 5] = [[-1.5, 0.8], [-2.0, 0.0], [-1.5, -0.8], [0.8, -0.8], [0.8, 0.8]];
        gl.draw(Primitive::Polygon, &Vertices::new(&polygon))?;
        cullet::Result::Ok(picture(&mut gl))
    };
    let first = outline_after(4.0 / 32.0)?;
    assert!(first.contains(&255));
    assert!(first == outline_after(5.0 / 32.0)?, "the dashes depend on the draw before");
    Ok(())
}

#[test]
fn a_texture_level_beyond_any_shift_is_refused() -> cullet::Result<()> {
    let mut gl = Context::builder(1, 1).build()?;
    let layout = PixelLayout::new(1, 1, PixelFormat::Rgba, PixelType::UnsignedByte);
    let refused = gl.tex_image_2d(ImageTarget::Texture2D, 32, InternalFormat::Rgba, 0, layout, Some(&[0; 4]));
    assert_eq!(refused.map_err(|error| error.code()), Err(ErrorCode::InvalidValue));
    Ok(())
}

#[test]
fn a_drawn_depth_gets_the_nearest_step_of_the_buffer() -> cullet::Result<()> {
    let mut gl = Context::builder(256, 1).build()?;
    gl.enable(Capability::DepthTest)?;
    gl.depth_func(cullet::CompareFunc::Always)?;
    let layout = PixelLayout::new(256, 1, PixelFormat::DepthComponent, PixelType::UnsignedInt);
    // Just over a half, where floats are as far apart as the steps.
    let steps: [u32; 256] = std::array::from_fn(|index| 0x80_51c0 + index as u32);
    gl.draw_pixels(layout, bytemuck::cast_slice(&steps.map(|step| step << 8 | 0x70)))?;
    let mut stored = [0u32; 256];
    gl.read_pixels(0, 0, layout, bytemuck::cast_slice_mut(&mut stored))?;
    assert_eq!(stored.map(|depth| depth >> 8), steps);
    Ok(())
}
