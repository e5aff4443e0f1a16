//! Begin and end, and what a vertex carries.

use crate::decode::{floats, unit};

entry_points! { PRIMITIVES { gl, .. }
    Listed {
        glBegin(mode: u32) => gl.begin(mode.try_into()?);
        glRects(x1: i16, y1: i16, x2: i16, y2: i16) => gl.rect(floats([x1, y1]), floats([x2, y2]));
        glRecti(x1: i32, y1: i32, x2: i32, y2: i32) => gl.rect(floats([x1, y1]), floats([x2, y2]));
        glRectf(x1: f32, y1: f32, x2: f32, y2: f32) => gl.rect([x1, y1], [x2, y2]);
        glRectd(x1: f64, y1: f64, x2: f64, y2: f64) => gl.rect(floats([x1, y1]), floats([x2, y2]));
        glRectsv(from: *const i16, to: *const i16) => gl.rect(floats(from.array()?), floats(to.array()?));
        glRectiv(from: *const i32, to: *const i32) => gl.rect(floats(from.array()?), floats(to.array()?));
        glRectfv(from: *const f32, to: *const f32) => gl.rect(from.array()?, to.array()?);
        glRectdv(from: *const f64, to: *const f64) => gl.rect(floats(from.array()?), floats(to.array()?));
    }
    PerVertex {
        glEnd() => gl.end();
        glEdgeFlag(flag: u8) => gl.edge_flag(flag != 0);
        glEdgeFlagv(flag: *const u8) => gl.edge_flag(flag.at(0)? != 0);
    }
}

family! {
    VERTICES PerVertex () |gl, v| gl.vertex(v);
    2 {
        i16: glVertex2s, glVertex2sv;
        i32: glVertex2i, glVertex2iv;
        f32: glVertex2f, glVertex2fv;
        f64: glVertex2d, glVertex2dv;
    }
    3 {
        i16: glVertex3s, glVertex3sv;
        i32: glVertex3i, glVertex3iv;
        f32: glVertex3f, glVertex3fv;
        f64: glVertex3d, glVertex3dv;
    }
    4 {
        i16: glVertex4s, glVertex4sv;
        i32: glVertex4i, glVertex4iv;
        f32: glVertex4f, glVertex4fv;
        f64: glVertex4d, glVertex4dv;
    }
}

family! {
    NORMALS PerVertex () |gl, v| gl.normal(v);
    3 {
        i8: glNormal3b, glNormal3bv;
        i16: glNormal3s, glNormal3sv;
        i32: glNormal3i, glNormal3iv;
        f32: glNormal3f, glNormal3fv;
        f64: glNormal3d, glNormal3dv;
    }
}

family! {
    COLORS PerVertex () |gl, v| gl.color(v);
    3 {
        i8: glColor3b, glColor3bv;
        u8: glColor3ub, glColor3ubv;
        i16: glColor3s, glColor3sv;
        u16: glColor3us, glColor3usv;
        i32: glColor3i, glColor3iv;
        u32: glColor3ui, glColor3uiv;
        f32: glColor3f, glColor3fv;
        f64: glColor3d, glColor3dv;
    }
    4 {
        i8: glColor4b, glColor4bv;
        u8: glColor4ub, glColor4ubv;
        i16: glColor4s, glColor4sv;
        u16: glColor4us, glColor4usv;
        i32: glColor4i, glColor4iv;
        u32: glColor4ui, glColor4uiv;
        f32: glColor4f, glColor4fv;
        f64: glColor4d, glColor4dv;
    }
}

family! {
    SECONDARY_COLORS PerVertex () |gl, v| gl.secondary_color(v);
    3 {
        i8: glSecondaryColor3b | glSecondaryColor3bEXT, glSecondaryColor3bv | glSecondaryColor3bvEXT;
        u8: glSecondaryColor3ub | glSecondaryColor3ubEXT, glSecondaryColor3ubv | glSecondaryColor3ubvEXT;
        i16: glSecondaryColor3s | glSecondaryColor3sEXT, glSecondaryColor3sv | glSecondaryColor3svEXT;
        u16: glSecondaryColor3us | glSecondaryColor3usEXT, glSecondaryColor3usv | glSecondaryColor3usvEXT;
        i32: glSecondaryColor3i | glSecondaryColor3iEXT, glSecondaryColor3iv | glSecondaryColor3ivEXT;
        u32: glSecondaryColor3ui | glSecondaryColor3uiEXT, glSecondaryColor3uiv | glSecondaryColor3uivEXT;
        f32: glSecondaryColor3f | glSecondaryColor3fEXT, glSecondaryColor3fv | glSecondaryColor3fvEXT;
        f64: glSecondaryColor3d | glSecondaryColor3dEXT, glSecondaryColor3dv | glSecondaryColor3dvEXT;
    }
}

family! {
    INDICES PerVertex () |gl, v| gl.color_index(floats(v)[0]);
    1 {
        u8: glIndexub, glIndexubv;
        i16: glIndexs, glIndexsv;
        i32: glIndexi, glIndexiv;
        f32: glIndexf, glIndexfv;
        f64: glIndexd, glIndexdv;
    }
}

family! {
    FOG_COORDS PerVertex () |gl, v| gl.fog_coord(v[0]);
    1 {
        f32: glFogCoordf | glFogCoordfEXT, glFogCoordfv | glFogCoordfvEXT;
        f64: glFogCoordd | glFogCoorddEXT, glFogCoorddv | glFogCoorddvEXT;
    }
}

family! {
    TEX_COORDS PerVertex () |gl, v| gl.tex_coord(v);
    1 {
        i16: glTexCoord1s, glTexCoord1sv;
        i32: glTexCoord1i, glTexCoord1iv;
        f32: glTexCoord1f, glTexCoord1fv;
        f64: glTexCoord1d, glTexCoord1dv;
    }
    2 {
        i16: glTexCoord2s, glTexCoord2sv;
        i32: glTexCoord2i, glTexCoord2iv;
        f32: glTexCoord2f, glTexCoord2fv;
        f64: glTexCoord2d, glTexCoord2dv;
    }
    3 {
        i16: glTexCoord3s, glTexCoord3sv;
        i32: glTexCoord3i, glTexCoord3iv;
        f32: glTexCoord3f, glTexCoord3fv;
        f64: glTexCoord3d, glTexCoord3dv;
    }
    4 {
        i16: glTexCoord4s, glTexCoord4sv;
        i32: glTexCoord4i, glTexCoord4iv;
        f32: glTexCoord4f, glTexCoord4fv;
        f64: glTexCoord4d, glTexCoord4dv;
    }
}

family! {
    MULTI_TEX_COORDS PerVertex (texture: u32,) |gl, v| gl.multi_tex_coord(unit(texture), v);
    1 {
        i16: glMultiTexCoord1s | glMultiTexCoord1sARB, glMultiTexCoord1sv | glMultiTexCoord1svARB;
        i32: glMultiTexCoord1i | glMultiTexCoord1iARB, glMultiTexCoord1iv | glMultiTexCoord1ivARB;
        f32: glMultiTexCoord1f | glMultiTexCoord1fARB, glMultiTexCoord1fv | glMultiTexCoord1fvARB;
        f64: glMultiTexCoord1d | glMultiTexCoord1dARB, glMultiTexCoord1dv | glMultiTexCoord1dvARB;
    }
    2 {
        i16: glMultiTexCoord2s | glMultiTexCoord2sARB, glMultiTexCoord2sv | glMultiTexCoord2svARB;
        i32: glMultiTexCoord2i | glMultiTexCoord2iARB, glMultiTexCoord2iv | glMultiTexCoord2ivARB;
        f32: glMultiTexCoord2f | glMultiTexCoord2fARB, glMultiTexCoord2fv | glMultiTexCoord2fvARB;
        f64: glMultiTexCoord2d | glMultiTexCoord2dARB, glMultiTexCoord2dv | glMultiTexCoord2dvARB;
    }
    3 {
        i16: glMultiTexCoord3s | glMultiTexCoord3sARB, glMultiTexCoord3sv | glMultiTexCoord3svARB;
        i32: glMultiTexCoord3i | glMultiTexCoord3iARB, glMultiTexCoord3iv | glMultiTexCoord3ivARB;
        f32: glMultiTexCoord3f | glMultiTexCoord3fARB, glMultiTexCoord3fv | glMultiTexCoord3fvARB;
        f64: glMultiTexCoord3d | glMultiTexCoord3dARB, glMultiTexCoord3dv | glMultiTexCoord3dvARB;
    }
    4 {
        i16: glMultiTexCoord4s | glMultiTexCoord4sARB, glMultiTexCoord4sv | glMultiTexCoord4svARB;
        i32: glMultiTexCoord4i | glMultiTexCoord4iARB, glMultiTexCoord4iv | glMultiTexCoord4ivARB;
        f32: glMultiTexCoord4f | glMultiTexCoord4fARB, glMultiTexCoord4fv | glMultiTexCoord4fvARB;
        f64: glMultiTexCoord4d | glMultiTexCoord4dARB, glMultiTexCoord4dv | glMultiTexCoord4dvARB;
    }
}
