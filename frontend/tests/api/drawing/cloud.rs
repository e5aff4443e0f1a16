//! A vertex in each pixel, so that one picture shows what the vertex stages make of a thousand of them.

use glam::{Mat3, Mat4, Quat, Vec3};

use super::*;

pub struct Vertex {
    pub object: Vec4,
    pub eye: Vec4,
    /// In eye space. It is a unit long in object space.
    pub normal: Vec3,
    pub color: Vec4,
}

pub struct Cloud {
    pub model_view: Mat4,
    pub vertices: Vec<Vertex>,
    normals: Vec<[f32; 3]>,
}

impl Cloud {
    /// Sets the matrices. The eye sees x and y from -4 to 4, at distances from 1 to 7. Objects are turned and scaled.
    pub fn new(gl: &mut Context, scale: impl Into<Vec3>) -> Result<Self> {
        let turn = Quat::from_axis_angle(Vec3::new(2.0, 3.0, 6.0) / 7.0, 0.8);
        let model_view = Mat4::from_scale_rotation_translation(scale.into(), turn, Vec3::new(0.5, -1.0, -3.0));
        project(gl, |gl| gl.ortho(-4.0, 4.0, -4.0, 4.0, 0.0, 8.0))?;
        gl.load_matrix(model_view.to_cols_array())?;

        let (mut random, for_normals) = (Random::default(), Mat3::from_mat4(model_view).inverse().transpose());
        let vertex = |[x, y]: [f32; 2]| {
            let (eye, normal) =
                (Vec4::new(x / 4.0 - 4.0, y / 4.0 - 4.0, random.float(-7.0..-1.0), 1.0), random.direction());
            let object = model_view.inverse() * eye;
            (Vertex { object, eye, normal: for_normals * normal, color: random.shade(1.0) }, normal.to_array())
        };
        let (vertices, normals) = centers(gl).into_iter().map(vertex).unzip();
        Ok(Self { model_view, vertices, normals })
    }

    /// Draws the vertices as points, and compares each with its expected colour.
    #[track_caller]
    pub fn check(&self, gl: &mut Context, what: impl Debug, expected: impl Fn(&Vertex) -> Vec4) -> Result<()> {
        let (positions, colors): (Vec<[f32; 4]>, Vec<[f32; 4]>) =
            self.vertices.iter().map(|vertex| (vertex.object.to_array(), vertex.color.to_array())).unzip();
        wipe(gl)?;
        gl.draw(Primitive::Points, &Vertices::new(&positions).normals(&self.normals).colors(&colors))?;
        assert_shades(gl, what, self.vertices.iter().map(expected));
        Ok(())
    }
}
