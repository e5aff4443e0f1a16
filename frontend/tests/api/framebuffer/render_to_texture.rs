//! Drawing into textures and sampling the result.

use cullet::*;

use super::*;
use crate::texture::*;

const IMAGE: ImageTarget = ImageTarget::Texture2D;

#[test]
fn draws_and_uploads_meet_in_one_image() -> Result<()> {
    on_each_backend(|gl| {
        gl.bind_texture(FLAT, 1)?;
        upload(gl, 0, InternalFormat::Rgba8, 4, &[RED; 4])?;
        gl.bind_framebuffer(BOTH, 1)?;
        gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Color0, IMAGE, 1, 0)?;
        gl.rect([-0.75, -1.0], [-0.25, 1.0])?;
        gl.tex_sub_image_2d(IMAGE, 0, [2, 0], rgba(1, 1), &BLUE)?;
        gl.color(GREEN);
        gl.rect([-0.25, -1.0], [1.0, 1.0])?;
        assert_eq!(bottom_row(gl)?, [RED, WHITE, BLUE, GREEN]);
        assert_eq!(download(gl, IMAGE, 0)?, [RED, WHITE, BLUE, GREEN]);
        Ok(())
    })
}

#[test]
fn each_draw_samples_what_the_texture_held_then() -> Result<()> {
    on_each_backend(|gl| {
        gl.bind_texture(FLAT, 1)?;
        gl.tex_image_2d(IMAGE, 0, InternalFormat::Rgb8, 0, rgba(4, 4), None)?;
        let colors = [RED, GREEN, BLUE];
        for (x, color) in (0..).zip(colors) {
            gl.bind_framebuffer(BOTH, 1)?;
            gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Color0, IMAGE, 1, 0)?;
            clear_to(gl, color)?;
            gl.bind_framebuffer(BOTH, 0)?;
            show(gl, FLAT, TextureFilter::Linear)?;
            gl.viewport(x, 0, 1, 1)?;
            gl.rect([-1.0; 2], [1.0; 2])?;
        }
        assert_eq!(bottom_row(gl)?, colors);
        Ok(())
    })
}

#[test]
fn one_level_can_be_drawn_from_another() -> Result<()> {
    on_each_backend(|gl| {
        gl.bind_texture(FLAT, 1)?;
        upload(gl, 0, InternalFormat::Rgba8, 2, &[GREEN; 4])?;
        upload(gl, 1, InternalFormat::Rgba8, 1, &[RED])?;
        show(gl, FLAT, TextureFilter::Nearest)?;
        gl.bind_framebuffer(BOTH, 1)?;
        gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Color0, IMAGE, 1, 1)?;
        gl.rect([-1.0; 2], [1.0; 2])?;
        assert_eq!(download(gl, IMAGE, 1)?, [GREEN]);
        Ok(())
    })
}

#[test]
fn faces_and_layers_are_drawn_one_at_a_time() -> Result<()> {
    on_each_backend(|gl| {
        gl.bind_texture(TextureTarget::CubeMap, 1)?;
        for face in ImageTarget::CUBE_FACES {
            gl.tex_image_2d(face, 0, InternalFormat::Rgba8, 0, rgba(1, 1), Some(&RED))?;
        }
        show(gl, TextureTarget::CubeMap, TextureFilter::Nearest)?;
        assert_eq!(sample(gl, [0.0, 0.0, -1.0])?, RED);
        gl.bind_texture(TextureTarget::Texture3D, 2)?;
        let (volume, layers) = (ImageTarget::Texture3D, rgba(1, 1).with_depth(3));
        gl.tex_image_3d(volume, 0, InternalFormat::Rgba8, 0, layers, Some([RED; 3].as_flattened()))?;

        gl.bind_framebuffer(BOTH, 1)?;
        gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Color0, ImageTarget::CubeMapNegativeZ, 1, 0)?;
        clear_to(gl, GREEN)?;
        gl.framebuffer_texture_3d(BOTH, AttachmentPoint::Color0, volume, 2, 0, 1)?;
        clear_to(gl, BLUE)?;
        gl.framebuffer_texture_3d(BOTH, AttachmentPoint::Color0, volume, 2, 0, 3)?;
        assert_eq!(gl.check_framebuffer_status(BOTH)?, FramebufferStatus::IncompleteAttachment);

        gl.bind_framebuffer(BOTH, 0)?;
        assert_eq!([sample(gl, [0.0, 0.0, -1.0])?, sample(gl, [0.0, 0.0, 1.0])?], [GREEN, RED]);
        assert_eq!(download(gl, volume, 0)?, [RED, BLUE, RED]);
        Ok(())
    })
}

#[test]
fn a_shadow_map_is_drawn_and_sampled_in_turns() -> Result<()> {
    on_each_backend(|gl| {
        gl.bind_texture(FLAT, 1)?;
        let layout = PixelLayout::new(4096, 4096, PixelFormat::DepthComponent, PixelType::Float);
        gl.tex_image_2d(IMAGE, 0, InternalFormat::DepthComponent32F, 0, layout, None)?;
        gl.tex_parameter(FLAT, TexParameter::CompareMode, TextureCompareMode::CompareRToTexture)?;
        gl.enable(Capability::DepthTest)?;
        for (caster, expected) in [(0.25, [0, 0, 0, 255]), (0.75, WHITE)] {
            gl.bind_framebuffer(BOTH, 1)?;
            gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Depth, IMAGE, 1, 0)?;
            gl.disable(Capability::Texture2D)?;
            gl.clear(BufferMask::DEPTH)?;
            cover_at(gl, caster)?;
            gl.bind_framebuffer(BOTH, 0)?;
            show(gl, FLAT, TextureFilter::Nearest)?;
            for (place, expected) in [(0.0, expected), (0.5, WHITE)] {
                gl.clear(BufferMask::DEPTH)?;
                assert_eq!(sample(gl, [place, place, 0.5])?, expected);
            }
        }
        Ok(())
    })
}

#[test]
fn a_new_image_takes_the_place_of_an_attached_one() -> Result<()> {
    let gl = &mut Context::builder(8, 8).build()?;
    gl.bind_texture(FLAT, 1)?;
    gl.bind_framebuffer(BOTH, 1)?;
    gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Color0, IMAGE, 1, 0)?;
    for width in [1, 3] {
        upload(gl, 0, InternalFormat::Rgba8, width as u32, &vec![RED; width])?;
        gl.rect([-1.0; 2], [1.0; 2])?;
        assert_eq!(download(gl, IMAGE, 0)?, vec![WHITE; width]);
    }
    Ok(())
}

fn gradient(gl: &mut Context, turn: u8) -> Result<()> {
    gl.begin(Primitive::Quads)?;
    for (corner, position) in (1u8..).zip(crate::support::SQUARE) {
        gl.color([60, 110, 170, 210].map(|step| corner.wrapping_mul(step).wrapping_add(turn)));
        gl.vertex(position);
    }
    gl.end()
}

fn times_read_while_drawing(gl: &mut Context) -> u64 {
    let is_wanted = |(path, _): &(_, u64)| format!("{path:?}") == "ReadWhileDrawing";
    gl.special_paths().iter().find(is_wanted).unwrap().1
}

#[test]
fn a_texture_that_is_sampled_after_each_pass_gets_its_tiles_as_they_are_drawn() -> Result<()> {
    let gl = &mut Context::builder(8, 8).build()?;
    gl.bind_texture(FLAT, 1)?;
    gl.tex_image_2d(IMAGE, 0, InternalFormat::Rgb8, 0, rgba(8, 8), None)?;
    let mut early_copies = Vec::new();
    for (color, is_sampled) in [(RED, true), (GREEN, true), (BLUE, false), (RED, false), (GREEN, true)] {
        gl.bind_framebuffer(BOTH, 1)?;
        gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Color0, IMAGE, 1, 0)?;
        gl.disable(Capability::Texture2D)?;
        gl.color(color);
        let before = times_read_while_drawing(gl);
        gl.rect([-1.0; 2], [1.0; 2])?;
        gl.bind_framebuffer(BOTH, 0)?;
        early_copies.push(times_read_while_drawing(gl) - before);
        if is_sampled {
            show(gl, FLAT, TextureFilter::Nearest)?;
            assert_eq!(sample(gl, [0.5, 0.5])?, color);
        }
    }
    assert_eq!(early_copies, [0, 1, 1, 0, 0]);
    Ok(())
}

#[test]
fn a_copy_gives_the_same_texels_with_and_without_pixel_transfer() -> Result<()> {
    use InternalFormat::*;
    for (format, border, samples) in [(Rgba8, 0, 1), (Rgb8, 1, 4), (Luminance8Alpha8, 0, 1), (Alpha8, 1, 1)] {
        // The bias is too small to change a byte.
        let [direct, converted] = [0.0, 1e-20].map(|bias| -> Result<_> {
            let gl = &mut Context::builder(200, 150).samples(samples).build()?;
            gl.pixel_transfer(PixelTransferParameter::RedBias, bias)?;
            let mut images = Vec::new();
            for turn in [0, 90] {
                gradient(gl, turn)?;
                gl.copy_tex_image_2d(IMAGE, 0, format, border, [3, 5], [140, 131])?;
                images.push(download(gl, IMAGE, 0)?);
                // This draw is still queued when the texels that it samples are replaced.
                show(gl, FLAT, TextureFilter::Linear)?;
                gl.rect([-0.5; 2], [0.0; 2])?;
                gl.copy_tex_sub_image_2d(IMAGE, 0, [7, -(border as i32)], [-9, 20], [120, 70])?;
                gl.disable(Capability::Texture2D)?;
                images.push(download(gl, IMAGE, 0)?);
            }
            assert!(images.windows(2).all(|pair| pair[0] != pair[1]));
            Ok(images)
        });
        assert!(direct? == converted?, "{format:?}");
    }
    Ok(())
}
