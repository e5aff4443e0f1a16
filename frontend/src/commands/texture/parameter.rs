//! Setting and reading a texture's parameters.

use std::sync::Arc;

use crate::Context;
use crate::base::{Result, Value};
use crate::object::{TexParameter, TextureTarget};

/// # Texture parameters
impl Context {
    /// Sets a parameter of the texture that is bound to `target`.
    #[doc(alias = "glTexParameter")]
    pub fn tex_parameter(
        &mut self,
        target: TextureTarget,
        parameter: TexParameter,
        value: impl Into<Value>,
    ) -> Result<()> {
        let value = value.into();
        self.command(move |gl| {
            let texture = Arc::clone(gl.bound_texture(target));
            let mut texture = texture.state.lock();
            let parameters = texture.parameters.with(parameter, &value)?;
            gl.set_texture_parameters(&mut texture, parameters)
        })
    }

    /// A parameter of the texture that is bound to `target`.
    #[doc(alias = "glGetTexParameter")]
    pub fn get_tex_parameter(&mut self, target: TextureTarget, parameter: TexParameter) -> Result<Value> {
        self.immediate(|gl| Ok(gl.bound_texture(target).state.lock().parameters.get(parameter)))
    }
}
