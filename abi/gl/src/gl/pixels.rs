//! Pixel rectangles, the raster position and the accumulation buffer.

use cullet::PixelLayout;

use crate::decode::{counted, image, layout, size};

const STIPPLE: PixelLayout = PixelLayout::bitmap(32, 32);

entry_points! { PIXELS { gl, .. }
    Listed {
        glPixelTransferi(name: u32, value: i32) => gl.pixel_transfer(name.try_into()?, value);
        glPixelTransferf(name: u32, value: f32) => gl.pixel_transfer(name.try_into()?, value);
        glPixelMapusv(map: u32, len: i32, values: *const u16) => gl.pixel_map(map.try_into()?, &counted(len, &values)?);
        glPixelMapuiv(map: u32, len: i32, values: *const u32) => gl.pixel_map(map.try_into()?, &counted(len, &values)?);
        glPixelMapfv(map: u32, len: i32, values: *const f32) => gl.pixel_map(map.try_into()?, &counted(len, &values)?);
        glPixelZoom(x: f32, y: f32) => gl.pixel_zoom(x, y);

        glDrawPixels(width: i32, height: i32, format: u32, ty: u32, pixels: *const u8) => {
            let layout = layout(width, height, format, ty)?;
            gl.draw_pixels(layout, image(gl, layout, &pixels))
        };
        glCopyPixels(x: i32, y: i32, width: i32, height: i32, buffer: u32)
            => gl.copy_pixels(x, y, size(width)?, size(height)?, buffer.try_into()?);
        glBitmap(width: i32, height: i32, x: f32, y: f32, dx: f32, dy: f32, bits: *const u8) => {
            let (width, height) = (size(width)?, size(height)?);
            gl.bitmap(width, height, [x, y], [dx, dy], image(gl, PixelLayout::bitmap(width, height), &bits))
        };
        glPolygonStipple(bits: *const u8) => gl.polygon_stipple(image(gl, STIPPLE, &bits));

        glAccum(operation: u32, value: f32) => gl.accum(operation.try_into()?, value);
        glClearAccum(red: f32, green: f32, blue: f32, alpha: f32) => gl.clear_accum([red, green, blue, alpha]);
    }
    Immediate {
        glPixelStorei(name: u32, value: i32) => gl.pixel_store(name.try_into()?, value);
        glPixelStoref(name: u32, value: f32) => gl.pixel_store(name.try_into()?, value);
        glGetPixelMapusv(map: u32, out: *mut u16) => gl.get_pixel_map(map.try_into()?).map(|values| out.fill(values));
        glGetPixelMapuiv(map: u32, out: *mut u32) => gl.get_pixel_map(map.try_into()?).map(|values| out.fill(values));
        glGetPixelMapfv(map: u32, out: *mut f32) => gl.get_pixel_map(map.try_into()?).map(|values| out.fill(values));
        glGetPolygonStipple(bits: *mut u8) => gl.get_polygon_stipple({ bits }.bytes(gl.pack_len(STIPPLE)));
        glReadPixels(x: i32, y: i32, width: i32, height: i32, format: u32, ty: u32, pixels: *mut u8) => {
            let layout = layout(width, height, format, ty)?;
            gl.read_pixels(x, y, layout, { pixels }.bytes(gl.pack_len(layout)))
        };
    }
}

family! {
    RASTER_POSITIONS Listed () |gl, v| gl.raster_pos(v);
    2 {
        i16: glRasterPos2s, glRasterPos2sv;
        i32: glRasterPos2i, glRasterPos2iv;
        f32: glRasterPos2f, glRasterPos2fv;
        f64: glRasterPos2d, glRasterPos2dv;
    }
    3 {
        i16: glRasterPos3s, glRasterPos3sv;
        i32: glRasterPos3i, glRasterPos3iv;
        f32: glRasterPos3f, glRasterPos3fv;
        f64: glRasterPos3d, glRasterPos3dv;
    }
    4 {
        i16: glRasterPos4s, glRasterPos4sv;
        i32: glRasterPos4i, glRasterPos4iv;
        f32: glRasterPos4f, glRasterPos4fv;
        f64: glRasterPos4d, glRasterPos4dv;
    }
}

family! {
    WINDOW_POSITIONS Listed () |gl, v| gl.window_pos(v);
    2 {
        i16: glWindowPos2s | glWindowPos2sARB | glWindowPos2sMESA,
            glWindowPos2sv | glWindowPos2svARB | glWindowPos2svMESA;
        i32: glWindowPos2i | glWindowPos2iARB | glWindowPos2iMESA,
            glWindowPos2iv | glWindowPos2ivARB | glWindowPos2ivMESA;
        f32: glWindowPos2f | glWindowPos2fARB | glWindowPos2fMESA,
            glWindowPos2fv | glWindowPos2fvARB | glWindowPos2fvMESA;
        f64: glWindowPos2d | glWindowPos2dARB | glWindowPos2dMESA,
            glWindowPos2dv | glWindowPos2dvARB | glWindowPos2dvMESA;
    }
    3 {
        i16: glWindowPos3s | glWindowPos3sARB | glWindowPos3sMESA,
            glWindowPos3sv | glWindowPos3svARB | glWindowPos3svMESA;
        i32: glWindowPos3i | glWindowPos3iARB | glWindowPos3iMESA,
            glWindowPos3iv | glWindowPos3ivARB | glWindowPos3ivMESA;
        f32: glWindowPos3f | glWindowPos3fARB | glWindowPos3fMESA,
            glWindowPos3fv | glWindowPos3fvARB | glWindowPos3fvMESA;
        f64: glWindowPos3d | glWindowPos3dARB | glWindowPos3dMESA,
            glWindowPos3dv | glWindowPos3dvARB | glWindowPos3dvMESA;
    }
}
