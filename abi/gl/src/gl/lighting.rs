//! Lights and materials.

use cullet::{Face, LightModelParameter, LightParameter, MaterialParameter};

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
        glMaterialf(face: u32, name: u32, value: f32) => match MaterialParameter::try_from(name)? {
            MaterialParameter::Shininess => gl.material(face.try_into()?, MaterialParameter::Shininess, value),
            _ => set_padded!(gl.material([face.try_into()?] name as MaterialParameter, value)),
        };
        glMaterialiv(face: u32, name: u32, values: *const i32)
            => set_vector!(gl.material([face.try_into()?] name as MaterialParameter, values));
        // Programs call it for each object or vertex, and arrays of a known length cost far less than a slice.
        glMaterialfv(face: u32, name: u32, values: *const f32) => {
            let parameter = MaterialParameter::try_from(name)?;
            let face = Face::try_from(face)?;
            match parameter.components() {
                1 => gl.material(face, parameter, values.array::<1>()?),
                3 => gl.material(face, parameter, values.array::<3>()?),
                _ => gl.material(face, parameter, values.array::<4>()?),
            }
        };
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
