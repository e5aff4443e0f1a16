//! Arrays of every type, size and stride.

use cullet::ComponentType::*;
use glam::Vec3;

use super::tex_coords::{show_coordinates, shown};
use super::*;

const WIDE: [ComponentType; 4] = [Short, Int, Float, Double];
const ALL: [ComponentType; 8] = [Byte, UnsignedByte, Short, UnsignedShort, Int, UnsignedInt, Float, Double];

fn encode(ty: ComponentType, value: f64) -> Vec<u8> {
    match ty {
        Byte => (value as i8).to_ne_bytes().into(),
        UnsignedByte => (value as u8).to_ne_bytes().into(),
        Short => (value as i16).to_ne_bytes().into(),
        UnsignedShort => (value as u16).to_ne_bytes().into(),
        Int => (value as i32).to_ne_bytes().into(),
        UnsignedInt => (value as u32).to_ne_bytes().into(),
        Float => (value as f32).to_ne_bytes().into(),
        _ => value.to_ne_bytes().into(),
    }
}

/// A number of this type, and the fraction that it stands for in a colour or normal.
fn fraction(random: &mut Random, ty: ComponentType) -> (f64, f32) {
    let (share, most) =
        (f64::from(random.float(-0.01..1.01).clamp(0.0, 1.0)), 256f64.powi(encode(ty, 0.0).len() as i32) - 1.0);
    let steps = (share * most).round();
    match ty {
        Float | Double => (2.0 * share - 1.0, (2.0 * share - 1.0) as f32),
        UnsignedByte | UnsignedShort | UnsignedInt => (steps, (steps / most) as f32),
        _ => (steps - (most + 1.0) / 2.0, (2.0 * steps / most - 1.0) as f32),
    }
}

/// Draws a point in each pixel with `array` in each format: packed, padded and out of alignment.
///
/// `component` gives the number to store for a pixel's centre and an axis, and what it stands for. `color` gives the
/// colour of a point that has such a vector.
fn check_formats(
    gl: &mut Context,
    (array, sizes, types): (ClientArray, &[u32], &[ComponentType]),
    mut component: impl FnMut(ComponentType, [f32; 2], usize) -> (f64, f32),
    color: impl Fn(Vec4) -> Vec4,
) -> Result<()> {
    let centers = centers(gl);
    super::assembly::bind_array(gl, 1, ClientArray::Vertex, 2, Float, &centers)?;
    gl.bind_buffer(BufferTarget::Array, 2).and(gl.enable_client_state(array))?;
    for (&ty, &size) in types.iter().flat_map(|ty| sizes.iter().map(move |size| (ty, size))) {
        for padding in [0, 8, 3] {
            let (mut bytes, mut vectors) = (Vec::new(), vec![Vec4::W; centers.len()]);
            for (&center, vector) in centers.iter().zip(&mut vectors) {
                bytes.resize(bytes.len() + padding, 0xee);
                for axis in 0..size as usize {
                    let (number, value) = component(ty, center, axis);
                    bytes.extend(encode(ty, number));
                    vector[axis] = value;
                }
            }
            let stride = if padding == 0 { 0 } else { bytes.len() / centers.len() };
            gl.buffer_data(BufferTarget::Array, &bytes, BufferUsage::StreamDraw)?;
            gl.array_pointer(array, size, ty, stride as u32, padding)?;
            wipe(gl).and(gl.draw_arrays(Primitive::Points, 0, centers.len() as u32))?;
            assert_shades(gl, (array, ty, size, padding), vectors.into_iter().map(&color));
        }
    }
    Ok(())
}

fn exactly(value: f32) -> (f64, f32) {
    (value.into(), value)
}

#[test]
fn positions() {
    on_each_backend(|gl| {
        project(gl, |gl| gl.ortho(-32.0, 32.0, -32.0, 32.0, -40.0, 40.0))?;
        gl.fog(FogParameter::Mode, FogMode::Linear)
            .and(gl.fog(FogParameter::End, 32.0))
            .and(gl.enable(Capability::Fog))?;
        for (sizes, w) in [(&[2, 3][..], 1.0), (&[4], 3.0)] {
            let position =
                |_, [x, y]: [f32; 2], axis: usize| exactly([2.0 * x - 32.0, 2.0 * y - 32.0, -x.floor(), 1.0][axis] * w);
            // Fog shows z, and is off where w would make the distance a matter of choice.
            switch(gl, Capability::Fog, w == 1.0)?;
            let color =
                |position: Vec4| if w == 1.0 { Vec3::splat(1.0 + position.z / 32.0).extend(1.0) } else { Vec4::ONE };
            check_formats(gl, (ClientArray::Vertex, sizes, &WIDE), position, color)?;
        }
        Ok(())
    });
}

#[test]
fn colours() {
    on_each_backend(|gl| {
        let random = &mut Random::default();
        check_formats(gl, (ClientArray::Color, &[3, 4], &ALL), |ty, _, _| fraction(random, ty), |color| color)
    });
}

#[test]
fn secondary_colours() {
    on_each_backend(|gl| {
        let random = &mut Random::default();
        gl.color([0.0, 0.0, 0.0, 1.0]);
        gl.enable(Capability::ColorSum)?;
        check_formats(gl, (ClientArray::SecondaryColor, &[3], &ALL), |ty, _, _| fraction(random, ty), |color| color)
    });
}

#[test]
fn normals() {
    on_each_backend(|gl| {
        let random = &mut Random::default();
        show_coordinates(gl)?;
        [TexCoord::S, TexCoord::T, TexCoord::R]
            .into_iter()
            .try_for_each(|coord| gl.tex_gen(coord, TexGenParameter::Mode, TexGenMode::NormalMap))?;
        enable(gl, &[Capability::TextureGenS, Capability::TextureGenT, Capability::TextureGenR])?;
        check_formats(
            gl,
            (ClientArray::Normal, &[3], &[Byte, Short, Int, Float, Double]),
            |ty, _, _| fraction(random, ty),
            shown,
        )
    });
}

#[test]
fn fog_coordinates() {
    on_each_backend(|gl| {
        gl.fog(FogParameter::Mode, FogMode::Linear).and(gl.fog(FogParameter::Source, FogSource::FogCoord))?;
        gl.enable(Capability::Fog)?;
        let color = |distance: Vec4| Vec3::splat(1.0 - distance.x).extend(1.0);
        check_formats(
            gl,
            (ClientArray::FogCoord, &[1], &[Float, Double]),
            |_, [x, y], _| exactly(x * y / 1024.0),
            color,
        )
    });
}

#[test]
fn texture_coordinates() {
    on_each_backend(|gl| {
        let random = &mut Random::default();
        gl.active_texture(2).and(gl.client_active_texture(2)).and(show_coordinates(gl))?;
        gl.matrix_mode(MatrixMode::Texture).and(gl.scale([0.01; 3]))?;
        let coord = |_, _, axis| exactly(random.integer(if axis == 3 { 1..4 } else { -100..101 }) as f32);
        let color = |coords: Vec4| shown((coords * 0.01).with_w(coords.w));
        check_formats(gl, (ClientArray::TextureCoord, &[1, 2, 3, 4], &WIDE), coord, color)
    });
}
