//! Texture objects, their parameters, and the texture environment.

use cullet::{Context, Result, TexEnvParameter, TexParameter, Value};

use crate::decode::{counted, generate, unit};

entry_points! { TEXTURES { gl, .. }
    Listed {
        glActiveTexture | glActiveTextureARB (texture: u32) => gl.active_texture(unit(texture));
        glBindTexture | glBindTextureEXT (target: u32, name: u32) => gl.bind_texture(target.try_into()?, name);
        glPrioritizeTextures | glPrioritizeTexturesEXT (count: i32, names: *const u32, priorities: *const f32)
            => gl.prioritize_textures(&counted(count, &names)?, &counted(count, &priorities)?);

        glTexParameteri(target: u32, name: u32, value: i32) => set_scalar(gl, target, name, value.into())?;
        glTexParameterf(target: u32, name: u32, value: f32) => set_scalar(gl, target, name, value.into())?;
        glTexParameteriv(target: u32, name: u32, values: *const i32)
            => set_vector!(gl.tex_parameter([target.try_into()?] name as TexParameter, values));
        glTexParameterfv(target: u32, name: u32, values: *const f32)
            => set_vector!(gl.tex_parameter([target.try_into()?] name as TexParameter, values));

        glTexEnvi(target: u32, name: u32, value: i32) => gl.tex_env(target.try_into()?, name.try_into()?, value);
        glTexEnvf(target: u32, name: u32, value: f32) => gl.tex_env(target.try_into()?, name.try_into()?, value);
        glTexEnviv(target: u32, name: u32, values: *const i32)
            => set_vector!(gl.tex_env([target.try_into()?] name as TexEnvParameter, values));
        glTexEnvfv(target: u32, name: u32, values: *const f32)
            => set_vector!(gl.tex_env([target.try_into()?] name as TexEnvParameter, values));
    }
    Immediate {
        glGenTextures | glGenTexturesEXT (count: i32, out: *mut u32)
            => generate(count, out, |names| gl.gen_textures(names))?;
        glDeleteTextures | glDeleteTexturesEXT (count: i32, names: *const u32)
            => gl.delete_textures(&counted(count, &names)?);
        glIsTexture | glIsTextureEXT (name: u32) -> u8 => gl.is_texture(name);
        // Every texture is resident, and then GL leaves the array of answers alone.
        glAreTexturesResident | glAreTexturesResidentEXT (count: i32, names: *const u32, _residences: *mut u8) -> u8
            => gl.are_textures_resident(&counted(count, &names)?);

        glGetTexParameteriv(target: u32, name: u32, out: *mut i32)
            => out.answer(gl.get_tex_parameter(target.try_into()?, name.try_into()?));
        glGetTexParameterfv(target: u32, name: u32, out: *mut f32)
            => out.answer(gl.get_tex_parameter(target.try_into()?, name.try_into()?));
        glGetTexEnviv(target: u32, name: u32, out: *mut i32)
            => out.answer(gl.get_tex_env(target.try_into()?, name.try_into()?));
        glGetTexEnvfv(target: u32, name: u32, out: *mut f32)
            => out.answer(gl.get_tex_env(target.try_into()?, name.try_into()?));
    }
}

/// The outer error is one of decoding. As in Mesa, a display list takes one number even for the border colour.
fn set_scalar(gl: &mut Context, target: u32, name: u32, value: Value) -> Result<Result<()>> {
    let (target, parameter) = (target.try_into()?, TexParameter::try_from(name)?);
    let is_padded = parameter.components() > 1 && gl.is_recording();
    Ok(gl.tex_parameter(target, parameter, if is_padded { [value.to_f32(), 0.0, 0.0, 0.0].into() } else { value }))
}
