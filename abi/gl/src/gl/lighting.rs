//! Lights and materials.

use cullet::{LightModelParameter, LightParameter, MaterialParameter};

use crate::decode::light;

entry_points! { LIGHTING { gl, .. }
    Listed {
        glLighti(source: u32, name: u32, value: i32) => gl.light(light(source), name.try_into()?, value);
        glLightf(source: u32, name: u32, value: f32) => gl.light(light(source), name.try_into()?, value);
        glLightiv(source: u32, name: u32, values: *const i32)
            => set_vector!(gl.light([light(source)] name as LightParameter, values));
        glLightfv(source: u32, name: u32, values: *const f32)
            => set_vector!(gl.light([light(source)] name as LightParameter, values));

        glLightModeli(name: u32, value: i32) => set_padded!(gl.light_model(name as LightModelParameter, value));
        glLightModelf(name: u32, value: f32) => set_padded!(gl.light_model(name as LightModelParameter, value));
        glLightModeliv(name: u32, values: *const i32)
            => set_vector!(gl.light_model(name as LightModelParameter, values));
        glLightModelfv(name: u32, values: *const f32)
            => set_vector!(gl.light_model(name as LightModelParameter, values));

        glColorMaterial(face: u32, name: u32) => gl.color_material(face.try_into()?, name.try_into()?);
        glShadeModel(model: u32) => gl.shade_model(model.try_into()?);
    }
    PerVertex {
        glMateriali(face: u32, name: u32, value: i32)
            => set_padded!(gl.material([face.try_into()?] name as MaterialParameter, value));
        glMaterialf(face: u32, name: u32, value: f32)
            => set_padded!(gl.material([face.try_into()?] name as MaterialParameter, value));
        glMaterialiv(face: u32, name: u32, values: *const i32)
            => set_vector!(gl.material([face.try_into()?] name as MaterialParameter, values));
        glMaterialfv(face: u32, name: u32, values: *const f32)
            => set_vector!(gl.material([face.try_into()?] name as MaterialParameter, values));
    }
    Immediate {
        glGetLightiv(source: u32, name: u32, out: *mut i32)
            => out.answer(gl.get_light(light(source), name.try_into()?));
        glGetLightfv(source: u32, name: u32, out: *mut f32)
            => out.answer(gl.get_light(light(source), name.try_into()?));
        glGetMaterialiv(face: u32, name: u32, out: *mut i32)
            => out.answer(gl.get_material(face.try_into()?, name.try_into()?));
        glGetMaterialfv(face: u32, name: u32, out: *mut f32)
            => out.answer(gl.get_material(face.try_into()?, name.try_into()?));
    }
}
