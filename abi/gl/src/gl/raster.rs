//! How points, lines and polygons become fragments.

use cullet::PointParameter;

entry_points! { RASTER { gl, .. }
    Listed {
        glPointSize(size: f32) => gl.point_size(size);
        glPointParameteri | glPointParameteriNV (name: u32, value: i32) => gl.point_parameter(name.try_into()?, value);
        glPointParameterf | glPointParameterfARB | glPointParameterfEXT | glPointParameterfSGIS (name: u32, value: f32)
            => gl.point_parameter(name.try_into()?, value);
        glPointParameteriv | glPointParameterivNV (name: u32, values: *const i32)
            => set_vector!(gl.point_parameter(name as PointParameter, values));
        glPointParameterfv | glPointParameterfvARB | glPointParameterfvEXT | glPointParameterfvSGIS (
            name: u32, values: *const f32,
        ) => set_vector!(gl.point_parameter(name as PointParameter, values));

        glLineWidth(width: f32) => gl.line_width(width);
        glLineStipple(factor: i32, pattern: u16) => gl.line_stipple(factor, pattern);

        glCullFace(face: u32) => gl.cull_face(face.try_into()?);
        glFrontFace(winding: u32) => gl.front_face(winding.try_into()?);
        glPolygonMode | glPolygonModeNV (face: u32, mode: u32) => gl.polygon_mode(face.try_into()?, mode.try_into()?);
        glPolygonOffset(factor: f32, units: f32) => gl.polygon_offset(factor, units);
    }
}
