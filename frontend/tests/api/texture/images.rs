//! Defining, changing, copying and reading images, and the lives of texture objects.

use cullet::*;

use super::*;

const IMAGE: ImageTarget = ImageTarget::Texture2D;

#[test]
fn an_image_keeps_only_the_channels_of_its_format() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    for (format, expected) in [
        (InternalFormat::Alpha8, [0, 0, 0, 4]),
        (InternalFormat::OneComponent, [1, 0, 0, 255]),
        (InternalFormat::LuminanceAlpha, [1, 0, 0, 4]),
        (InternalFormat::Intensity16, [1, 0, 0, 255]),
        (InternalFormat::CompressedRgb, [1, 2, 3, 255]),
        (InternalFormat::Rgba4, [1, 2, 3, 4]),
    ] {
        upload(gl, 0, format, 1, &[[1, 2, 3, 4]])?;
        assert_eq!(download(gl, IMAGE, 0)?, [expected], "{format:?}");
    }
    Ok(())
}

#[test]
fn nothing_done_to_a_texture_alters_an_earlier_draw() -> Result<()> {
    let changes: [fn(&mut Context) -> Result<()>; 5] = [
        |gl| upload(gl, 0, InternalFormat::Rgba8, 1, &[GREEN]),
        |gl| gl.tex_sub_image_2d(IMAGE, 0, [0, 0], rgba(1, 1), &GREEN),
        |gl| gl.copy_tex_sub_image_2d(IMAGE, 0, [0, 0], [7, 7], [1, 1]),
        |gl| gl.tex_parameter(FLAT, TexParameter::WrapS, TextureWrap::ClampToBorder),
        |gl| gl.delete_textures(&[1]),
    ];
    // A small image is copied for the draw's sake, and for a large one the draw is finished.
    for (change, side) in changes.iter().flat_map(|change| [(change, 2), (change, 800)]) {
        on_each_backend(|gl| {
            gl.bind_texture(FLAT, 1)?;
            upload(gl, 0, InternalFormat::Rgba8, side, &vec![RED; (side * side) as usize])?;
            show(gl, FLAT, TextureFilter::Linear)?;
            gl.rect([-1.0, -1.0], [0.0, 0.0])?;
            change(gl)?;
            gl.rect([0.0, -1.0], [1.0, 0.0])?;
            assert_eq!(pixel_at(gl, 0, 0)?, RED);
            assert_ne!(pixel_at(gl, 7, 0)?, RED);
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn a_list_keeps_its_own_copy_of_the_pixels() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    gl.new_list(1, ListMode::Compile)?;
    upload(gl, 0, InternalFormat::Rgba8, 2, &[RED, BLUE])?;
    gl.end_list()?;
    assert!(download(gl, IMAGE, 0)?.is_empty());
    gl.pixel_store(PixelStoreParameter::UnpackSkipPixels, 1)?;
    gl.call_list(1)?;
    assert_eq!(download(gl, IMAGE, 0)?, [RED, BLUE]);
    Ok(())
}

#[test]
fn a_copy_leaves_the_texels_whose_pixels_lie_outside() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    gl.clear_color([0.0, 1.0, 0.0, 1.0])?;
    gl.clear(BufferMask::COLOR)?;
    upload(gl, 0, InternalFormat::Rgba8, 4, &[RED; 4])?;
    gl.copy_tex_sub_image_2d(IMAGE, 0, [1, 0], [-1, 0], [3, 1])?;
    gl.copy_tex_sub_image_2d(IMAGE, 0, [0, 0], [i32::MIN, i32::MAX], [4, 1])?;
    assert_eq!(download(gl, IMAGE, 0)?, [RED, RED, GREEN, RED]);
    gl.copy_tex_image_2d(IMAGE, 0, InternalFormat::Rgb8, 0, [0, 0], [1, 1])?;
    assert_eq!(download(gl, IMAGE, 0)?, [GREEN]);
    Ok(())
}

#[test]
fn a_refused_image_leaves_the_old_one() -> Result<()> {
    use ErrorCode::{InvalidEnum, InvalidOperation, InvalidValue};
    use InternalFormat::{DepthComponent, Rgba8};
    let gl = &mut Context::builder(1, 1).build()?;
    upload(gl, 0, Rgba8, 1, &[RED])?;
    for (target, level, format, border, layout, code) in [
        (ImageTarget::Texture3D, 0, Rgba8, 0, rgba(1, 1), InvalidEnum),
        (IMAGE, 15, Rgba8, 0, rgba(1, 1), InvalidValue),
        (IMAGE, u32::MAX, Rgba8, 0, rgba(1, 1), InvalidValue),
        (IMAGE, 0, Rgba8, 2, rgba(5, 5), InvalidValue),
        (IMAGE, 0, Rgba8, 1, rgba(1, 3), InvalidValue),
        (IMAGE, 0, Rgba8, 0, rgba(u32::MAX, u32::MAX), InvalidValue),
        (ImageTarget::CubeMapPositiveY, 0, Rgba8, 0, rgba(2, 1), InvalidValue),
        (IMAGE, 0, DepthComponent, 0, rgba(1, 1), InvalidOperation),
        (IMAGE, 0, Rgba8, 0, rgba(2, 2), InvalidOperation),
    ] {
        assert_fails(gl, code, |gl| gl.tex_image_2d(target, level, format, border, layout, Some(&BLUE)));
    }
    for offset in [[-1, 0], [0, 1], [i32::MAX, 0]] {
        assert_fails(gl, InvalidValue, |gl| gl.tex_sub_image_2d(IMAGE, 0, offset, rgba(1, 1), &BLUE));
    }
    assert_fails(gl, InvalidOperation, |gl| gl.tex_sub_image_2d(IMAGE, 1, [0, 0], rgba(1, 1), &BLUE));
    assert_fails(gl, InvalidValue, |gl| gl.tex_sub_image_2d(IMAGE, 0, [0, 0], rgba(9, 9), &[]));
    assert_eq!(download(gl, IMAGE, 0)?, [RED]);
    Ok(())
}

#[test]
fn a_proxy_tells_whether_an_image_fits() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    let most = gl.get(Parameter::MAX_TEXTURE_SIZE)?.to_i32() as u32;
    for (level, width, accepted) in [(0, most, most), (0, most + 1, 0), (1, most, 0)] {
        gl.tex_image_2d(ImageTarget::Proxy2D, level, InternalFormat::Rgba8, 0, rgba(width, 1), None)?;
        assert_eq!(gl.get_tex_level_parameter(ImageTarget::Proxy2D, level, TexLevelParameter::Width)?, accepted.into());
    }
    assert_eq!(gl.get_tex_level_parameter(IMAGE, 0, TexLevelParameter::Width)?, 0.into());
    Ok(())
}

#[test]
fn a_texture_keeps_its_target_until_it_is_deleted() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    let name = gl.gen_texture()?;
    assert!(!gl.is_texture(name)?);
    gl.bind_texture(FLAT, name)?;
    assert!(gl.is_texture(name)?);
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.bind_texture(TextureTarget::Texture1D, name));
    gl.delete_textures(&[name])?;
    assert_eq!(gl.get(Parameter::TEXTURE_BINDING_2D)?, 0.into());
    gl.bind_texture(TextureTarget::Texture1D, name)
}

#[test]
fn the_attribute_stack_restores_bindings_parameters_and_environments() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    gl.bind_texture(FLAT, 1)?;
    gl.bind_texture(TextureTarget::Texture3D, 2)?;
    gl.push_attrib(AttribGroups::TEXTURE)?;
    show(gl, FLAT, TextureFilter::Nearest)?;
    gl.bind_texture(FLAT, 3)?;
    gl.delete_textures(&[2])?;
    gl.pop_attrib()?;
    assert_eq!(gl.get(Parameter::TEXTURE_BINDING_2D)?, 1.into());
    assert_eq!(gl.get(Parameter::TEXTURE_BINDING_3D)?, 0.into());
    assert_eq!(gl.get_tex_parameter(FLAT, TexParameter::MagFilter)?, TextureFilter::Linear.into());
    assert_eq!(gl.get_tex_env(TexEnvTarget::TextureEnv, TexEnvParameter::Mode)?, TexEnvMode::Modulate.into());
    Ok(())
}

#[test]
fn binding_again_picks_up_another_contexts_change() -> Result<()> {
    on_each_backend(|gl| {
        let other = &mut Context::builder(1, 1).share_with(gl).build()?;
        other.bind_texture(FLAT, 1)?;
        for color in [RED, GREEN] {
            upload(other, 0, InternalFormat::Rgba8, 1, &[color])?;
            gl.bind_texture(FLAT, 1)?;
            gl.enable(Capability::Texture2D)?;
            assert_eq!(sample(gl, [0.5])?, color);
        }
        Ok(())
    })
}

#[test]
fn a_cube_of_depths_is_sampled_as_gray() -> Result<()> {
    on_each_backend(|gl| {
        let layout = PixelLayout::new(1, 1, PixelFormat::DepthComponent, PixelType::UnsignedByte);
        for (face, depth) in ImageTarget::CUBE_FACES.into_iter().zip([10, 20, 30, 40, 50, 60]) {
            gl.tex_image_2d(face, 0, InternalFormat::DepthComponent24, 0, layout, Some(&[depth]))?;
        }
        show(gl, TextureTarget::CubeMap, TextureFilter::Nearest)?;
        assert_eq!(sample(gl, [1.0, 0.0, 0.0])?, [10, 10, 10, 255]);
        assert_eq!(sample(gl, [0.0, 0.0, -1.0])?, [60, 60, 60, 255]);
        Ok(())
    })
}

#[test]
fn a_compressed_srgb_format_reports_its_base_format_and_is_still_decoded() -> Result<()> {
    on_each_backend(|gl| {
        upload(gl, 0, InternalFormat::CompressedSrgb, 1, &[[188, 188, 188, 255]])?;
        let format = gl.get_tex_level_parameter(ImageTarget::Texture2D, 0, TexLevelParameter::InternalFormat)?;
        assert_eq!(format, Value::from(InternalFormat::Rgb));
        show(gl, FLAT, TextureFilter::Nearest)?;
        assert_eq!(sample(gl, [0.5, 0.5])?, [128, 128, 128, 255]);
        Ok(())
    })
}
