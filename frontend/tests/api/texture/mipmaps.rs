//! The level of detail, completeness, and making mipmaps.

use cullet::*;

use super::*;

/// Levels from 16×16 down, whose red is 50 times their number.
fn upload_levels(gl: &mut Context) -> Result<()> {
    for level in 0..5 {
        upload(
            gl,
            level,
            InternalFormat::Rgba8,
            16 >> level,
            &vec![[50 * level as u8, 0, 0, 255]; 256 >> (2 * level)],
        )?;
    }
    show(gl, FLAT, TextureFilter::Linear)?;
    gl.tex_parameter(FLAT, TexParameter::MinFilter, TextureFilter::LinearMipmapLinear)
}

/// Draws with `2^lod` texels of level 0 to a pixel, and checks the level, or blend of levels, that was sampled.
#[track_caller]
fn assert_level(gl: &mut Context, lod: f32, expected: f32) {
    let reach = lod.exp2() / 2.0;
    gl.begin(Primitive::TriangleStrip).unwrap();
    for [x, y] in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0_f32]] {
        gl.tex_coord([x * reach, y * reach]);
        gl.vertex([2.0 * x - 1.0, 2.0 * y - 1.0]);
    }
    gl.end().unwrap();
    assert_near(pixel_at(gl, 3, 3).unwrap(), [50.0 * expected, 0.0, 0.0, 255.0], lod);
}

#[test]
fn the_scale_chooses_the_levels() -> Result<()> {
    on_each_backend(|gl| {
        upload_levels(gl)?;
        for lod in [-1.0, 0.3, 0.7, 1.25, 2.6, 3.9, 6.0_f32] {
            let exact = lod.clamp(0.0, 4.0);
            for (filter, expected) in [
                (TextureFilter::Linear, 0.0),
                (TextureFilter::NearestMipmapNearest, exact.round()),
                (TextureFilter::LinearMipmapNearest, exact.round()),
                // With a linear magnifier, this filter starts at one half.
                (TextureFilter::NearestMipmapLinear, if lod <= 0.5 { 0.0 } else { exact }),
                (TextureFilter::LinearMipmapLinear, exact),
            ] {
                gl.tex_parameter(FLAT, TexParameter::MinFilter, filter)?;
                assert_level(gl, lod, expected);
            }
        }
        Ok(())
    })
}

#[test]
fn biases_add_and_the_limits_apply_afterwards() -> Result<()> {
    on_each_backend(|gl| {
        upload_levels(gl)?;
        gl.tex_parameter(FLAT, TexParameter::LodBias, 1.5)?;
        assert_level(gl, 1.0, 2.5);
        gl.tex_env(TexEnvTarget::FilterControl, TexEnvParameter::LodBias, -0.5)?;
        assert_level(gl, 1.0, 2.0);
        gl.tex_parameter(FLAT, TexParameter::MinLod, 0.5)?;
        gl.tex_parameter(FLAT, TexParameter::MaxLod, 2.25)?;
        assert_level(gl, -3.0, 0.5);
        assert_level(gl, 2.0, 2.25);
        Ok(())
    })
}

#[test]
fn only_the_levels_from_base_to_max_are_sampled() -> Result<()> {
    on_each_backend(|gl| {
        upload_levels(gl)?;
        upload(gl, 0, InternalFormat::Alpha8, 1, &[WHITE])?;
        gl.tex_parameter(FLAT, TexParameter::BaseLevel, 1)?;
        gl.tex_parameter(FLAT, TexParameter::MaxLevel, 3)?;
        [(0.0, 1.0), (2.0, 2.0), (5.0, 3.0)].into_iter().for_each(|(lod, level)| assert_level(gl, lod, level));
        Ok(())
    })
}

#[test]
fn an_incomplete_texture_switches_its_unit_off() -> Result<()> {
    let faults: [fn(&mut Context) -> Result<()>; 7] = [
        |gl| upload(gl, 4, InternalFormat::Rgb8, 1, &[RED]),
        |gl| upload(gl, 3, InternalFormat::Rgba8, 2, &[RED; 2]),
        |gl| gl.tex_image_2d(ImageTarget::Texture2D, 4, InternalFormat::Rgba8, 1, rgba(3, 3), None),
        |gl| gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, 0, rgba(0, 0), None),
        |gl| gl.tex_parameter(FLAT, TexParameter::BaseLevel, i32::MAX),
        |gl| gl.tex_parameter(FLAT, TexParameter::BaseLevel, 2).and(gl.tex_parameter(FLAT, TexParameter::MaxLevel, 1)),
        // The highest enabled target counts, and this one has a single face.
        |gl| {
            gl.tex_image_2d(ImageTarget::CubeMapPositiveX, 0, InternalFormat::Rgba8, 0, rgba(1, 1), Some(&RED))?;
            gl.enable(Capability::TextureCubeMap)
        },
    ];
    faults.iter().try_for_each(|fault| {
        on_each_backend(|gl| {
            upload_levels(gl)?;
            assert_level(gl, 0.0, 0.0);
            fault(gl)?;
            assert_eq!(sample(gl, [0.5])?, WHITE);
            Ok(())
        })
    })
}

fn reds(gl: &mut Context, target: ImageTarget, level: u32) -> Result<Vec<u8>> {
    Ok(download(gl, target, level)?.iter().map(|texel| texel[0]).collect())
}

#[test]
fn a_mipmaps_texel_is_a_linear_sample_at_its_centre() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    let cases: [(InternalFormat, u32, &[u8], &[u8]); 4] = [
        (InternalFormat::Rgba8, 4, &[0, 40, 200, 100, 80, 120, 255, 245], &[60, 200]),
        (InternalFormat::Luminance8, 5, &[100, 60, 200, 0, 240], &[70, 60]),
        (InternalFormat::Rgb8, 1, &[30, 60, 210], &[60]),
        // Half of full intensity is 188 in sRGB.
        (InternalFormat::Srgb8, 2, &[0, 255, 255, 0], &[188]),
    ];
    for (format, width, base, expected) in cases {
        upload(gl, 0, format, width, &base.iter().map(|&red| [red; 4]).collect::<Vec<_>>())?;
        gl.generate_mipmap(FLAT)?;
        assert_eq!(reds(gl, ImageTarget::Texture2D, 1)?, expected, "{format:?}");
    }
    let volume = [0, 10, 20, 30, 40, 50, 60, 70].map(|red| [red; 4]);
    gl.tex_image_3d(
        ImageTarget::Texture3D,
        0,
        InternalFormat::Rgba8,
        0,
        rgba(2, 2).with_depth(2),
        Some(volume.as_flattened()),
    )?;
    gl.generate_mipmap(TextureTarget::Texture3D)?;
    assert_eq!(reds(gl, ImageTarget::Texture3D, 1)?, [35]);
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.generate_mipmap(TextureTarget::CubeMap));
    Ok(())
}

#[test]
fn depths_have_mipmaps_too() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    let (format, ty) = (PixelFormat::DepthComponent, PixelType::Float);
    let depths = [0.25_f32, 0.5].map(f32::to_ne_bytes);
    let layout = PixelLayout::new(2, 1, format, ty);
    gl.tex_image_2d(
        ImageTarget::Texture2D,
        0,
        InternalFormat::DepthComponent32F,
        0,
        layout,
        Some(depths.as_flattened()),
    )?;
    gl.generate_mipmap(FLAT)?;
    let mut mean = [0; 4];
    gl.get_tex_image(ImageTarget::Texture2D, 1, format, ty, &mut mean)?;
    assert_eq!(f32::from_ne_bytes(mean), 0.375);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Depth24Stencil8, 0, layout, None)?;
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.generate_mipmap(FLAT));
    Ok(())
}

#[test]
fn automatic_mipmaps_follow_the_base_level_up_to_the_max_level() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    gl.tex_parameter(FLAT, TexParameter::GenerateMipmap, true)?;
    gl.tex_parameter(FLAT, TexParameter::MaxLevel, 1)?;
    upload(gl, 0, InternalFormat::Rgba8, 4, &[[100; 4]; 4])?;
    assert_eq!(reds(gl, ImageTarget::Texture2D, 1)?, [100, 100]);
    gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [3, 0], rgba(1, 1), &[200; 4])?;
    assert_eq!(reds(gl, ImageTarget::Texture2D, 1)?, [100, 150]);
    assert_eq!(reds(gl, ImageTarget::Texture2D, 2)?, []);
    Ok(())
}

#[test]
fn a_cubes_level_holds_up_to_the_edges_of_a_face() -> Result<()> {
    on_each_backend(|gl| {
        for (level, face) in (0..3).flat_map(|level| ImageTarget::CUBE_FACES.map(|face| (level, face))) {
            let texels = [[RED, GREEN, BLUE][level as usize]; 16];
            gl.tex_image_2d(
                face,
                level,
                InternalFormat::Rgba8,
                0,
                rgba(4 >> level, 4 >> level),
                Some(texels.as_flattened()),
            )?;
        }
        show(gl, TextureTarget::CubeMap, TextureFilter::Nearest)?;
        gl.tex_parameter(TextureTarget::CubeMap, TexParameter::MinFilter, TextureFilter::NearestMipmapNearest)?;
        // At an odd place, the neighbours that a pixel's scale is measured against look at other faces.
        gl.viewport(1, 1, 2, 2)?;
        gl.begin(Primitive::Quads)?;
        for [x, y] in crate::support::SQUARE {
            gl.tex_coord([0.99 * x, 0.99 * y, 1.0]);
            gl.vertex([x, y]);
        }
        gl.end()?;
        for (x, y) in [(1, 1), (2, 1), (1, 2), (2, 2)] {
            assert_eq!(pixel_at(gl, x, y)?, GREEN);
        }
        Ok(())
    })
}
