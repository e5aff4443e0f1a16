//! Matrices, the viewport, clipping, and generated texture coordinates.

use cullet::TexGenParameter;

use crate::decode::{floats, plane, size};

entry_points! { TRANSFORM { gl, window, .. }
    Listed {
        glMatrixMode(mode: u32) => gl.matrix_mode(mode.try_into()?);
        glPushMatrix() => gl.push_matrix();
        glPopMatrix() => gl.pop_matrix();
        glLoadIdentity() => gl.load_identity();
        glLoadMatrixf(matrix: *const f32) => gl.load_matrix(matrix.array()?);
        glLoadMatrixd(matrix: *const f64) => gl.load_matrix(floats(matrix.array()?));
        glMultMatrixf(matrix: *const f32) => gl.mult_matrix(matrix.array()?);
        glMultMatrixd(matrix: *const f64) => gl.mult_matrix(floats(matrix.array()?));
        glLoadTransposeMatrixf | glLoadTransposeMatrixfARB (matrix: *const f32)
            => gl.load_transpose_matrix(matrix.array()?);
        glLoadTransposeMatrixd | glLoadTransposeMatrixdARB (matrix: *const f64)
            => gl.load_transpose_matrix(floats(matrix.array()?));
        glMultTransposeMatrixf | glMultTransposeMatrixfARB (matrix: *const f32)
            => gl.mult_transpose_matrix(matrix.array()?);
        glMultTransposeMatrixd | glMultTransposeMatrixdARB (matrix: *const f64)
            => gl.mult_transpose_matrix(floats(matrix.array()?));

        glTranslatef(x: f32, y: f32, z: f32) => gl.translate([x, y, z]);
        glTranslated(x: f64, y: f64, z: f64) => gl.translate(floats([x, y, z]));
        glScalef(x: f32, y: f32, z: f32) => gl.scale([x, y, z]);
        glScaled(x: f64, y: f64, z: f64) => gl.scale(floats([x, y, z]));
        glRotatef(degrees: f32, x: f32, y: f32, z: f32) => gl.rotate(degrees, [x, y, z]);
        glRotated(degrees: f64, x: f64, y: f64, z: f64) => gl.rotate(degrees as f32, floats([x, y, z]));
        glFrustum(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64)
            => gl.frustum(left as f32, right as f32, bottom as f32, top as f32, near as f32, far as f32);
        glOrtho(left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64)
            => gl.ortho(left as f32, right as f32, bottom as f32, top as f32, near as f32, far as f32);

        glViewport(x: i32, y: i32, width: i32, height: i32) => {
            let (width, height) = (size(width)?, size(height)?);
            gl.viewport(x, y, width, height).map(|()| window.viewport_changed(gl))
        };
        glDepthRange(near: f64, far: f64) => gl.depth_range(near as f32, far as f32);
        glClipControl | glClipControlEXT (origin: u32, depth: u32)
            => gl.clip_control(origin.try_into()?, depth.try_into()?);
        glClipPlane(name: u32, equation: *const f64) => gl.clip_plane(plane(name), floats(equation.array()?));

        glTexGeni(coord: u32, name: u32, value: i32)
            => set_padded!(gl.tex_gen([coord.try_into()?] name as TexGenParameter, value));
        glTexGenf(coord: u32, name: u32, value: f32)
            => set_padded!(gl.tex_gen([coord.try_into()?] name as TexGenParameter, value));
        glTexGend(coord: u32, name: u32, value: f64)
            => set_padded!(gl.tex_gen([coord.try_into()?] name as TexGenParameter, value));
        glTexGeniv(coord: u32, name: u32, values: *const i32)
            => set_vector!(gl.tex_gen([coord.try_into()?] name as TexGenParameter, values));
        glTexGenfv(coord: u32, name: u32, values: *const f32)
            => set_vector!(gl.tex_gen([coord.try_into()?] name as TexGenParameter, values));
        glTexGendv(coord: u32, name: u32, values: *const f64)
            => set_vector!(gl.tex_gen([coord.try_into()?] name as TexGenParameter, values));
    }
    Immediate {
        glGetClipPlane(name: u32, out: *mut f64) => out.answer(gl.get_clip_plane(plane(name)));
        glGetTexGeniv(coord: u32, name: u32, out: *mut i32)
            => out.answer(gl.get_tex_gen(coord.try_into()?, name.try_into()?));
        glGetTexGenfv(coord: u32, name: u32, out: *mut f32)
            => out.answer(gl.get_tex_gen(coord.try_into()?, name.try_into()?));
        glGetTexGendv(coord: u32, name: u32, out: *mut f64)
            => out.answer(gl.get_tex_gen(coord.try_into()?, name.try_into()?));
    }
}
