//! Generated texture coordinates and texture matrices, seen through a texture whose colours are its coordinates.

use glam::{Mat4, Vec3};

use super::cloud::{Cloud, Vertex};
use super::*;

const COORDS: [(TexCoord, Capability); 4] = [
    (TexCoord::S, Capability::TextureGenS),
    (TexCoord::T, Capability::TextureGenT),
    (TexCoord::R, Capability::TextureGenR),
    (TexCoord::Q, Capability::TextureGenQ),
];

/// They keep each of s, t and r within one of zero, and q above one.
const PLANES: [Vec4; 4] = [
    Vec4::new(0.1, 0.02, 0.0, 0.1),
    Vec4::new(-0.03, 0.08, 0.04, 0.0),
    Vec4::new(0.0, -0.05, 0.09, 0.1),
    Vec4::new(0.02, 0.03, -0.04, 1.6),
];

/// Makes the active unit show coordinates from -1 to 1 as the colours that [`shown`] gives.
pub fn show_coordinates(gl: &mut Context) -> Result<()> {
    let texels: Vec<Rgba> =
        (0..4096).map(|at| [at % 16, at / 16 % 16, at / 256, 15].map(|step| (step * 17) as u8)).collect();
    let layout = crate::texture::rgba(16, 16);
    gl.tex_image_3d(
        ImageTarget::Texture3D,
        0,
        InternalFormat::Rgba,
        0,
        layout.with_depth(16),
        Some(texels.as_flattened()),
    )?;
    crate::texture::show(gl, TextureTarget::Texture3D, TextureFilter::Linear)?;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.translate([0.5; 3]).and(gl.scale([15.0 / 32.0; 3]))?;
    gl.matrix_mode(MatrixMode::ModelView)
}

pub fn shown(coords: Vec4) -> Vec4 {
    coords / coords.w * 0.5 + 0.5
}

fn generate(gl: &mut Context, modes: &[Option<TexGenMode>]) -> Result<()> {
    for (index, (coord, capability)) in COORDS.into_iter().enumerate() {
        let mode = modes.get(index).copied().flatten();
        mode.into_iter().try_for_each(|mode| gl.tex_gen(coord, TexGenParameter::Mode, mode))?;
        switch(gl, capability, mode.is_some())?;
    }
    Ok(())
}

fn generated(mode: TexGenMode, axis: usize, vertex: &Vertex) -> f32 {
    let (normal, from_eye) = (vertex.normal.normalize(), vertex.eye.truncate().normalize());
    let reflection = from_eye - 2.0 * normal * normal.dot(from_eye);
    match mode {
        TexGenMode::ObjectLinear => PLANES[axis].dot(vertex.object),
        TexGenMode::EyeLinear => PLANES[axis].dot(vertex.eye),
        TexGenMode::SphereMap => reflection[axis] / (2.0 * (reflection + Vec3::Z).length()) + 0.5,
        TexGenMode::NormalMap => normal[axis],
        _ => reflection[axis],
    }
}

#[test]
fn each_coordinate_is_generated_in_its_own_mode_on_each_unit() {
    use TexGenMode::*;
    let [object, eye, sphere, normal, reflection] =
        [ObjectLinear, EyeLinear, SphereMap, NormalMap, ReflectionMap].map(Some);
    let mixes: [&[_]; 8] = [
        &[object; 4],
        &[eye; 4],
        &[sphere; 2],
        &[normal; 3],
        &[reflection; 3],
        &[sphere, reflection, normal, eye],
        &[None, eye, object],
        &[None, None, None, object],
    ];
    for unit in 0..4 {
        on_each_backend(|gl| {
            gl.active_texture(unit).and(show_coordinates(gl))?;
            let (cloud, given) = (Cloud::new(gl, [1.5, 1.0, 2.0])?, Vec4::new(0.3, -0.6, 0.9, 1.25));
            gl.multi_tex_coord(unit, given.to_array()).and(gl.enable(Capability::Normalize))?;
            for ((coord, _), plane) in COORDS.into_iter().zip(PLANES) {
                gl.tex_gen(coord, TexGenParameter::ObjectPlane, plane.to_array())?;
                // An eye plane is given in object space.
                gl.tex_gen(coord, TexGenParameter::EyePlane, (cloud.model_view.transpose() * plane).to_array())?;
            }
            mixes.into_iter().try_for_each(|modes| {
                generate(gl, modes)?;
                cloud.check(gl, (unit, modes), |vertex| {
                    let coord = |axis| {
                        modes.get(axis).copied().flatten().map_or(given[axis], |mode| generated(mode, axis, vertex))
                    };
                    shown(std::array::from_fn(coord).into())
                })
            })
        });
    }
}

#[test]
fn coordinates_pass_through_the_texture_matrix_and_are_divided_in_each_pixel() {
    let projective = Mat4::from_cols(PLANES[0], PLANES[1], PLANES[2], PLANES[3]).transpose();
    let affine = Mat4::from_translation(Vec3::new(0.1, -0.2, 0.3))
        * Mat4::from_rotation_z(0.5)
        * Mat4::from_scale(Vec3::splat(0.08));
    on_each_backend(|gl| {
        show_coordinates(gl).and(gl.matrix_mode(MatrixMode::Texture))?;
        let corners = BOX.map(|corner| corner.map(|at| 2.0 * at - 16.0));
        for (matrix, q_slope) in [(affine, 0.0), (affine, 0.1), (projective, 0.0), (projective, 0.1)] {
            let given = |[x, y]: [f32; 2]| Vec4::new(x / 4.0 - 4.0, y / 4.0 - 4.0, (x - y) / 8.0, 1.0 + x * q_slope);
            gl.push_matrix().and(gl.mult_matrix(matrix.to_cols_array()))?;
            let (full, short) =
                (corners.map(|at| given(at).to_array()), corners.map(|at| given(at).truncate().to_array()));
            let coords = if q_slope == 0.0 { VertexArray::from(&short) } else { VertexArray::from(&full) };
            gl.draw(Primitive::Quads, &Vertices::new(&corners).tex_coords(0, coords)).and(gl.pop_matrix())?;
            assert_shades(gl, (matrix, q_slope), centers(gl).into_iter().map(|at| shown(matrix * given(at))));
        }
        Ok(())
    });
}
