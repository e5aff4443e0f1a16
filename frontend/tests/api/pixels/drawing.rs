//! Images as fragments: where they land, and what happens to them there.

use cullet::{
    BlendFactor, BufferMask, Capability, CompareFunc, Face, FogMode, FogParameter, ImageTarget, InternalFormat,
    LogicOp, PixelKind, QueryObjectParameter, QueryTarget, TextureTarget,
};

use super::*;
use crate::support::{BLANK, GREEN, RED, WHITE};

/// Runs `test` where pixels are stored directly, and again where the engine adds them to the blank frame.
fn on_both_paths(test: impl Fn(&mut Context) -> Result<()>) {
    on_each_backend(&test);
    on_each_backend(|gl| add(gl).and_then(|()| test(gl)));
}

fn add(gl: &mut Context) -> Result<()> {
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::One, BlendFactor::One)
}

fn texture(gl: &mut Context, texels: &[[u8; 4]]) -> Result<()> {
    let layout = rgba(texels.len() as u32, 1);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, 0, layout, Some(texels.as_flattened()))?;
    gl.generate_mipmap(TextureTarget::Texture2D)?;
    gl.enable(Capability::Texture2D)
}

#[test]
fn a_large_image_arrives_unchanged_by_every_path() {
    let (width, height) = (4099, 67);
    let image = ramp((width * height) as usize);
    let paths: [fn(&mut Context) -> Result<()>; 3] = [|_| Ok(()), add, |gl| texture(gl, &[WHITE])];
    for (samples, prepare) in [1, 4].into_iter().flat_map(|samples| paths.map(|path| (samples, path))) {
        on_each_backend_of(Context::builder(width, height).samples(samples), |gl| {
            prepare(gl)?;
            draw(gl, rgba(width, height), &image)?;
            assert!(colors(gl, [0, 0], width, height) == image);
            let shorts = read::<u16>(gl, [0, 0], row(width, PixelFormat::Rgba, PixelType::UnsignedShort));
            assert!(shorts.iter().zip(image.as_flattened()).all(|(&short, &byte)| short == u16::from(byte) * 257));
            Ok(())
        });
    }
}

#[test]
fn an_image_is_cut_by_the_frame_and_the_scissor_box_but_not_the_viewport() {
    on_both_paths(|gl| {
        let image = ramp(16);
        gl.viewport(20, 20, 2, 2)?;
        gl.enable(Capability::ScissorTest)?;
        gl.scissor(0, 0, 2, 9)?;
        gl.window_pos([-1.0, -2.0, 0.0])?;
        draw(gl, rgba(4, 4), &image)?;
        assert_eq!(drawn(gl), [[0, 0], [1, 0], [0, 1], [1, 1]]);
        assert_eq!(colors(gl, [0, 0], 2, 2), [9, 10, 13, 14].map(|index| image[index]));
        Ok(())
    });
}

#[test]
fn a_zoomed_pixel_covers_the_centres_inside_it() {
    let cases: [(f32, f32, &[usize]); 5] = [
        (1.0, 2.0, &[4, 0, 0, 1, 1, 2, 2, 3, 3, 4]),
        (0.0, 1.5, &[0, 1, 1, 2, 3, 3, 4]),
        (0.0, 0.5, &[1, 3, 4]),
        (5.0, -1.0, &[4, 3, 2, 1, 0, 4]),
        (1.6, 1.0, &[4, 4, 0, 1, 2, 3, 4]),
    ];
    for ((start, zoom, shown), axis) in cases.into_iter().flat_map(|case| [(case, 0), (case, 1)]) {
        on_both_paths(|gl| {
            let (image, len) = ([ramp(4), vec![BLANK]].concat(), shown.len() as u32);
            let along = |value: f32, other| if axis == 0 { [value, other] } else { [other, value] };
            let ([x, y], [zoom_x, zoom_y]) = (along(start, 0.0), along(zoom, 1.0));
            gl.window_pos([x, y, 0.0])?;
            gl.pixel_zoom(zoom_x, zoom_y)?;
            draw(gl, if axis == 0 { rgba(4, 1) } else { rgba(1, 4) }, &image)?;
            let line = if axis == 0 { colors(gl, [0, 0], len, 1) } else { colors(gl, [0, 0], 1, len) };
            assert_eq!(line, shown.iter().map(|&index| image[index]).collect::<Vec<_>>(), "zoom {zoom}");
            Ok(())
        });
    }
}

#[test]
fn wild_zooms_and_positions_are_harmless() -> Result<()> {
    let gl = &mut builder().build()?;
    let wild = [f32::NAN, f32::INFINITY, f32::MIN, -1e20, -1.0, 0.0, 1e-30, 0.5, 1.0, 3e9];
    for (position, zoom) in wild.into_iter().flat_map(|position| wild.map(|zoom| (position, zoom))) {
        gl.window_pos([position; 3])?;
        gl.pixel_zoom(zoom, zoom)?;
        draw(gl, rgba(2, 2), &[RED; 4])?;
        gl.copy_pixels(i32::MIN, -1, u32::MAX, 3, PixelKind::Color)?;
        gl.bitmap(1, 1, [zoom; 2], [zoom; 2], &[255])?;
    }
    gl.window_pos([0.0; 3])?;
    gl.pixel_zoom(3e9, 3e9)?;
    draw(gl, rgba(2, 1), &[GREEN, RED])?;
    assert_eq!(colors(gl, [31, 31], 1, 1), [GREEN]);
    Ok(())
}

#[test]
fn fragments_meet_the_tests_and_are_counted() {
    on_each_backend(|gl| {
        let stencils = row(4, PixelFormat::StencilIndex, PixelType::UnsignedByte);
        gl.stencil_mask(0x0f)?;
        draw(gl, stencils, &[0xf1_u8, 0, 1, 1])?;
        assert_eq!(read::<u8>(gl, [0, 0], stencils), [1, 0, 1, 1]);
        gl.enable(Capability::DepthTest)?;
        gl.depth_func(CompareFunc::Always)?;
        gl.color_mask([false; 4])?;
        draw(gl, row(4, PixelFormat::DepthComponent, PixelType::Float), &[0.6_f32, 0.6, 0.4, 0.6])?;
        gl.color_mask([true; 4])?;
        gl.depth_func(CompareFunc::Less)?;
        gl.enable(Capability::StencilTest)?;
        gl.stencil_func(CompareFunc::Equal, 1, !0)?;
        gl.enable(Capability::AlphaTest)?;
        gl.alpha_func(CompareFunc::Greater, 0.5)?;
        gl.window_pos([0.0, 0.0, 0.5])?;
        gl.begin_query(QueryTarget::SamplesPassed, 1)?;
        draw(gl, rgba(4, 1), &[RED, RED, RED, [255, 0, 0, 100]])?;
        gl.end_query(QueryTarget::SamplesPassed)?;
        assert_eq!(drawn(gl), [[0, 0]]);
        assert_eq!(gl.get_query_object(1, QueryObjectParameter::Result)?, 1);
        Ok(())
    });
}

#[test]
fn fragments_take_the_raster_positions_texture_coordinates_and_fog() {
    on_each_backend(|gl| {
        gl.tex_coord([1.5, 0.0, 0.0, 2.0]);
        gl.raster_pos([-1.0, -1.0, -0.25, 1.0])?;
        gl.tex_coord([0.25]);
        texture(gl, [[RED; 2], [[255, 255, 0, 255]; 2]].as_flattened())?;
        gl.enable(Capability::Fog)?;
        gl.fog(FogParameter::Mode, FogMode::Linear)?;
        gl.fog(FogParameter::Color, [0.0, 0.0, 0.8, 0.0])?;
        draw(gl, rgba(1, 1), &[200_u8, 100, 40, 255])?;
        assert_eq!(colors(gl, [0, 0], 1, 1), [[150, 75, 51, 255]]);
        Ok(())
    });
}

#[test]
fn polygon_state_leaves_images_alone_and_returns_after_them() {
    on_both_paths(|gl| {
        gl.enable(Capability::CullFace)?;
        gl.cull_face(Face::FrontAndBack)?;
        gl.enable(Capability::PolygonStipple)?;
        gl.polygon_stipple(&[0; 128])?;
        gl.enable(Capability::Lighting)?;
        gl.color_mask([true, false, true, true])?;
        draw(gl, rgba(1, 1), &WHITE)?;
        gl.rect([-1.0; 2], [1.0; 2])?;
        assert_eq!(colors(gl, [0, 0], 2, 1), [[255, 0, 255, 255], BLANK]);
        Ok(())
    });
}

#[test]
fn an_overlapping_copy_reads_the_pixels_from_before_it() {
    on_each_backend(|gl| {
        let image = ramp(4);
        draw(gl, rgba(1, 4), &image)?;
        gl.window_pos([-1.0, 1.0, 0.0])?;
        gl.copy_pixels(-1, 0, 2, 4, PixelKind::Color)?;
        assert_eq!(colors(gl, [0, 0], 1, 5), [0, 0, 1, 2, 3].map(|index| image[index]));
        gl.enable(Capability::ColorLogicOp)?;
        gl.logic_op(LogicOp::Xor)?;
        gl.window_pos([0.0; 3])?;
        gl.copy_pixels(0, 0, 1, 5, PixelKind::Color)?;
        assert!(drawn(gl).is_empty());
        Ok(())
    });
}

#[test]
fn depth_and_stencil_are_copied() {
    on_each_backend(|gl| {
        let layout = row(1, PixelFormat::DepthStencil, PixelType::UnsignedInt248);
        gl.clear(BufferMask::DEPTH)?;
        draw(gl, layout, &[0x1234_5678_u32])?;
        gl.enable(Capability::DepthTest)?;
        let cases = [
            (PixelKind::Depth, 0x1234_5600),
            (PixelKind::Stencil, 0xffff_ff78),
            (PixelKind::DepthStencil, 0x1234_5678),
        ];
        for (x, (buffer, word)) in (1..).zip(cases) {
            gl.window_pos([x as f32, 0.0, 0.0])?;
            gl.copy_pixels(0, 0, 1, 1, buffer)?;
            assert_eq!(read::<u32>(gl, [x, 0], layout), [word], "{buffer:?}");
        }
        assert_eq!(drawn(gl), [[1, 0]], "only depths make fragments");
        Ok(())
    });
}
