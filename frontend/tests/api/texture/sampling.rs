//! Filters, wrap modes, borders, cubes, sRGB and shadow comparison.

use cullet::*;

use super::*;

const WRAPS: [TextureWrap; 5] = [
    TextureWrap::Repeat,
    TextureWrap::MirroredRepeat,
    TextureWrap::ClampToEdge,
    TextureWrap::Clamp,
    TextureWrap::ClampToBorder,
];

/// The specification's texels along one axis, with their weights. Those at -1 and at `size` are the border.
fn taps(wrap: TextureWrap, filter: TextureFilter, s: f32, size: i32) -> Vec<(i32, f32)> {
    let half = 0.5 / size as f32;
    let mirrored = if s.floor() % 2.0 == 0.0 { s - s.floor() } else { 1.0 - (s - s.floor()) };
    let s = match wrap {
        TextureWrap::Repeat => s - s.floor(),
        TextureWrap::MirroredRepeat => mirrored.clamp(half, 1.0 - half),
        TextureWrap::ClampToEdge => s.clamp(half, 1.0 - half),
        TextureWrap::Clamp => s.clamp(0.0, 1.0),
        _ => s.clamp(-half, 1.0 + half),
    };
    let u = s * size as f32;
    if filter == TextureFilter::Nearest {
        return vec![(if s == 1.0 { size - 1 } else { u.floor() as i32 }, 1.0)];
    }
    let (first, weight) = ((u - 0.5).floor() as i32, (u - 0.5).rem_euclid(1.0));
    let wrapped = |texel: i32| if wrap == TextureWrap::Repeat { texel.rem_euclid(size) } else { texel.min(size) };
    vec![(wrapped(first), 1.0 - weight), (wrapped(first + 1), weight)]
}

fn pattern([x, y, z]: [i32; 3]) -> Rgba {
    [40 * (x + 1), 50 * (y + 1), 60 * (z + 1), 100 + 20 * (x - y + z)].map(|channel| channel as u8)
}

/// Samples a texture of 3×2×2 texels, or as many axes of that as it has, in and around its range.
fn check_wrapping(gl: &mut Context, axes: usize, border: i32) -> Result<()> {
    let size = [0, 1, 2].map(|axis| if axis < axes { [3, 2, 2][axis] } else { 1 });
    let [xs, ys, zs] = [0, 1, 2].map(|axis| if axis < axes { -border..size[axis] + border } else { 0..1 });
    let layout = rgba(xs.len() as u32, ys.len() as u32).with_depth(zs.len() as u32);
    let rows = zs.flat_map(|z| ys.clone().map(move |y| (y, z)));
    let texels: Vec<u8> = rows.flat_map(|(y, z)| xs.clone().flat_map(move |x| pattern([x, y, z]))).collect();
    let image = [ImageTarget::Texture1D, ImageTarget::Texture2D, ImageTarget::Texture3D][axes - 1];
    let define = [Context::tex_image_1d, Context::tex_image_2d, Context::tex_image_3d][axes - 1];
    define(gl, image, 0, InternalFormat::Rgba8, border as u32, layout, Some(&texels))?;
    let target = TextureTarget::try_from(u32::from(image))?;
    gl.tex_parameter(target, TexParameter::BorderColor, [1.0, 0.0, 0.2, 0.6])?;
    let texel = |at: [i32; 3]| match border == 1 || (0..3).all(|axis| (0..size[axis]).contains(&at[axis])) {
        true => pattern(at),
        false => [255, 0, 51, 153],
    };
    let places = [-1.3125, -0.0625, 0.0625, 0.4375, 0.9375, 1.0625, 2.6875];
    for (first, filter) in (0..5).flat_map(|first| [(first, TextureFilter::Nearest), (first, TextureFilter::Linear)]) {
        show(gl, target, filter)?;
        let wraps = [0, 1, 2].map(|axis| WRAPS[(first + axis) % 5]);
        for (parameter, wrap) in [TexParameter::WrapS, TexParameter::WrapT, TexParameter::WrapR].into_iter().zip(wraps)
        {
            gl.tex_parameter(target, parameter, wrap)?;
        }
        for index in 0..49 {
            let coords = [places[index % 7], places[index / 7], places[(index + index / 7) % 7]];
            let [xs, ys, zs] = [0, 1, 2].map(|axis| {
                if axis < axes { taps(wraps[axis], filter, coords[axis], size[axis]) } else { vec![(0, 1.0)] }
            });
            let mut expected = [0.0; 4];
            for (z, y, x) in zs.iter().flat_map(|z| ys.iter().flat_map(|y| xs.iter().map(|x| (*z, *y, *x)))) {
                let color = texel([x.0, y.0, z.0]);
                (0..4).for_each(|channel| expected[channel] += f32::from(color[channel]) * x.1 * y.1 * z.1);
            }
            assert_near(sample(gl, coords)?, expected, (axes, wraps, filter, coords));
        }
    }
    assert_eq!(download(gl, image, 0)?.as_flattened(), texels, "sampling leaves the image as it was");
    Ok(())
}

#[test]
fn wrap_modes_and_filters_follow_the_specification() -> Result<()> {
    on_each_backend(|gl| (1..=3).try_for_each(|axes| check_wrapping(gl, axes, 0)))
}

#[test]
fn an_images_border_replaces_the_border_color() -> Result<()> {
    on_each_backend(|gl| (1..=3).try_for_each(|axes| check_wrapping(gl, axes, 1)))
}

#[test]
fn coordinates_are_divided_by_q() -> Result<()> {
    on_each_backend(|gl| {
        upload(gl, 0, InternalFormat::Rgba8, 2, &[RED, GREEN])?;
        show(gl, FLAT, TextureFilter::Nearest)?;
        assert_eq!(sample(gl, [0.8, 0.0, 0.0, 1.0])?, GREEN);
        assert_eq!(sample(gl, [0.8, 0.0, 0.0, 2.0])?, RED);
        Ok(())
    })
}

/// A cube of 2×2 texels to a face. Red tells the face, and green and blue the texel.
fn upload_cube(gl: &mut Context) -> Result<()> {
    for (face, target) in (0..).zip(ImageTarget::CUBE_FACES) {
        let texels = [[0, 0], [120, 0], [0, 120], [120, 120]].map(|[s, t]| [48 * face, s, t, 255]);
        gl.tex_image_2d(target, 0, InternalFormat::Rgba8, 0, rgba(2, 2), Some(texels.as_flattened()))?;
    }
    gl.tex_parameter(TextureTarget::CubeMap, TexParameter::WrapS, TextureWrap::ClampToEdge)?;
    gl.tex_parameter(TextureTarget::CubeMap, TexParameter::WrapT, TextureWrap::ClampToEdge)
}

/// The texel of [`upload_cube`] in a direction, by the specification's table.
fn cube_texel(direction @ [x, y, z]: [f32; 3]) -> [f32; 4] {
    let axis = (0..3).max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs())).unwrap();
    let face = 2 * axis + usize::from(direction[axis] < 0.0);
    let (s, t) = [(-z, -y), (z, -y), (x, z), (x, -z), (x, -y), (-x, -y)][face];
    [48.0 * face as f32, if s > 0.0 { 120.0 } else { 0.0 }, if t > 0.0 { 120.0 } else { 0.0 }, 255.0]
}

fn stretched(direction: [f32; 3], axis: usize, factor: f32) -> [f32; 3] {
    std::array::from_fn(|other| if other == axis { direction[axis] * factor } else { direction[other] })
}

/// Each corner of the cube with each axis.
fn corners() -> impl Iterator<Item = ([f32; 3], usize)> {
    (0..24).map(|index| ([1, 2, 4].map(|bit| if index & bit == 0 { 1.0 } else { -1.0 }), index / 8))
}

#[test]
fn a_direction_chooses_a_face_and_a_texel() -> Result<()> {
    on_each_backend(|gl| {
        upload_cube(gl)?;
        show(gl, TextureTarget::CubeMap, TextureFilter::Nearest)?;
        for direction in corners().map(|(corner, axis)| stretched(corner, axis, 2.0)) {
            assert_near(sample(gl, direction)?, cube_texel(direction), direction);
        }
        gl.tex_sub_image_2d(ImageTarget::CubeMapNegativeY, 0, [1, 0], rgba(1, 1), &BLUE)?;
        assert_eq!(sample(gl, [0.5, -1.0, 0.5])?, BLUE);
        assert_near(sample(gl, [0.5, 1.0, 0.5])?, cube_texel([0.5, 1.0, 0.5]), "another face");
        Ok(())
    })
}

#[test]
fn a_seamless_cube_filters_across_edges_and_corners() -> Result<()> {
    on_each_backend(|gl| {
        upload_cube(gl)?;
        show(gl, TextureTarget::CubeMap, TextureFilter::Linear)?;
        assert_near(sample(gl, [1.0, 0.999, 0.5])?, cube_texel([1.0, 0.999, 0.5]), "with seams");
        gl.enable(Capability::TextureCubeMapSeamless)?;
        for (corner, axis) in corners() {
            let texels = [0, 1, 2].map(|step| cube_texel(stretched(corner, (axis + step) % 3, 2.0)));
            let mean = |texels: &[[f32; 4]]| {
                [0, 1, 2, 3].map(|i| texels.iter().map(|texel| texel[i]).sum::<f32>() / texels.len() as f32)
            };
            let edge = stretched(corner, axis, 0.5);
            assert_near(sample(gl, edge)?, mean(&texels[1..]), edge);
            assert_near(sample(gl, corner)?, mean(&texels), corner);
        }
        Ok(())
    })
}

#[test]
fn srgb_texels_are_decoded_before_filtering_and_read_back_unchanged() -> Result<()> {
    let linear = |byte: u8| 255.0 * ((f32::from(byte) / 255.0 + 0.055) / 1.055).powf(2.4);
    on_each_backend(|gl| {
        let texels = [[20, 128, 200, 100], [250, 60, 200, 200]];
        upload(gl, 0, InternalFormat::Srgb8Alpha8, 2, &texels)?;
        show(gl, FLAT, TextureFilter::Linear)?;
        let [r, g, b] = [0, 1, 2].map(|channel| (linear(texels[0][channel]) + linear(texels[1][channel])) / 2.0);
        assert_near(sample(gl, [0.5])?, [r, g, b, 150.0], "sRGB");
        assert_eq!(download(gl, ImageTarget::Texture2D, 0)?, texels);
        Ok(())
    })
}

fn upload_depths(gl: &mut Context, format: InternalFormat, depths: [f32; 2]) -> Result<()> {
    let layout = PixelLayout::new(2, 1, PixelFormat::DepthComponent, PixelType::Float);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, 0, layout, Some(depths.map(f32::to_ne_bytes).as_flattened()))
}

#[test]
fn a_depth_appears_in_the_channels_of_the_depth_mode() -> Result<()> {
    on_each_backend(|gl| {
        upload_depths(gl, InternalFormat::DepthComponent24, [0.2, 0.6])?;
        show(gl, FLAT, TextureFilter::Linear)?;
        for (mode, expected) in [
            (DepthTextureMode::Luminance, [102.0, 102.0, 102.0, 255.0]),
            (DepthTextureMode::Intensity, [102.0; 4]),
            (DepthTextureMode::Alpha, [255.0, 255.0, 255.0, 102.0]),
        ] {
            gl.tex_parameter(FLAT, TexParameter::DepthMode, mode)?;
            assert_near(sample(gl, [0.5])?, expected, mode);
        }
        Ok(())
    })
}

#[test]
fn shadow_comparison_tests_each_texel_before_filtering() -> Result<()> {
    use InternalFormat::{Depth24Stencil8, DepthComponent16, DepthComponent32F};
    on_each_backend(|gl| {
        show(gl, FLAT, TextureFilter::Linear)?;
        gl.tex_parameter(FLAT, TexParameter::CompareMode, TextureCompareMode::CompareRToTexture)?;
        for format in [DepthComponent16, Depth24Stencil8, DepthComponent32F] {
            let depths = [0.25, 0.75];
            upload_depths(gl, format, depths)?;
            // The low bits of GL's value say whether less, equal and greater pass.
            for (passing, r) in (0..8).flat_map(|passing| [0.1, 0.25, 0.5, 0.75, 0.9_f32].map(|r| (passing, r))) {
                gl.tex_parameter(FLAT, TexParameter::CompareFunc, CompareFunc::try_from(0x0200 + passing)?)?;
                let [first, second] = depths.map(|depth| (passing >> (r.total_cmp(&depth) as i32 + 1) & 1) as f32);
                let lit = 255.0 * (0.75 * first + 0.25 * second);
                assert_near(sample(gl, [0.375, 0.5, r])?, [lit, lit, lit, 255.0], (format, passing, r));
            }
        }
        Ok(())
    })
}
