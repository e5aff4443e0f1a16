//! The texture units, and the commands on the textures that are bound to them.

mod copy;
mod environment;
mod object;
mod parameter;
mod patch;
mod query;
mod stage;
mod upload;

use std::sync::Arc;

use cullet_pipeline::TEXTURE_UNITS;
use foldhash::HashMap;

use self::environment::Environment;
pub use self::environment::{CombineFunc, CombineOperand, CombineSource, TexEnvMode, TexEnvParameter, TexEnvTarget};
pub use self::query::TexLevelParameter;
pub(crate) use self::stage::DrawTextures;
use crate::Context;
use crate::base::{GlEnum, OrGl, Result};
use crate::commands::call::{AttribGroups, Dirty, Saved};
use crate::image::Shape;
use crate::object::{ImageTarget, Parameters, TARGETS, TextureObject, TextureState, TextureTarget};

/// Queued draws keep the old versions of the textures that they sample. Beyond this many texels, they are drawn.
const MAX_OUTDATED_TEXELS: u64 = 1 << 19;

/// A context's texture state.
pub(crate) struct Texturing {
    units: [Unit; TEXTURE_UNITS],
    /// The textures named 0.
    defaults: [Arc<TextureObject>; TARGETS],
    /// The images that proxies have accepted, by level.
    proxies: HashMap<(ImageTarget, u32), Shape>,
    /// At least the texels that only queued draws still hold.
    outdated_texels: u64,
}

#[derive(Clone)]
struct Unit {
    bound: [Arc<TextureObject>; TARGETS],
    environment: Environment,
}

impl Default for Texturing {
    fn default() -> Self {
        let defaults = std::array::from_fn(|index| TextureObject::new(0, TextureTarget::ALL[index]));
        let units = std::array::from_fn(|_| Unit { bound: defaults.clone(), environment: Environment::default() });
        Self { units, defaults, proxies: HashMap::default(), outdated_texels: 0 }
    }
}

impl Context {
    fn bound_texture(&self, target: TextureTarget) -> &Arc<TextureObject> {
        &self.texturing.units[self.active_texture].bound[target as usize]
    }

    /// Changes a bound texture.
    fn edit_texture<T>(
        &mut self,
        target: TextureTarget,
        edit: impl FnOnce(&mut Self, &mut TextureState) -> Result<T>,
    ) -> Result<T> {
        let texture = Arc::clone(self.bound_texture(target));
        let mut state = texture.state.lock();
        self.outdate(&mut state)?;
        edit(self, &mut state)
    }

    /// Lets go of all that was made from a texture that is about to change, so that it is seldom copied.
    fn outdate(&mut self, texture: &mut TextureState) -> Result<()> {
        self.release_textures();
        self.texturing.outdated_texels += texture.forget_sampled();
        if self.texturing.outdated_texels > MAX_OUTDATED_TEXELS {
            self.texturing.outdated_texels = 0;
            self.renderer.flush().or_gl()?;
        }
        Ok(())
    }

    fn set_texture_parameters(&mut self, texture: &mut TextureState, parameters: Parameters) -> Result<()> {
        if texture.parameters != parameters {
            self.outdate(texture)?;
            texture.parameters = parameters;
        }
        Ok(())
    }

    /// Makes the engine let go of the textures that it would use for the next draw.
    pub(crate) fn release_textures(&mut self) {
        self.renderer.state.release_textures();
        self.dirty |= Dirty::TEXTURES;
    }

    pub(crate) fn save_texture_attribs(&self, groups: AttribGroups, saved: &mut Saved) {
        if !groups.contains(AttribGroups::TEXTURE) {
            return;
        }
        let units = self.texturing.units.clone();
        let parameters =
            units.each_ref().map(|unit| unit.bound.each_ref().map(|texture| texture.state.lock().parameters));
        saved.push(move |gl| {
            for (index, (mut unit, parameters)) in units.into_iter().zip(parameters).enumerate() {
                for (texture, parameters) in unit.bound.iter_mut().zip(parameters) {
                    gl.restore_texture(texture, parameters);
                }
                gl.texturing.units[index] = unit;
            }
            gl.dirty |= Dirty::TEXTURES;
        });
    }

    /// Gives a texture its saved parameters or, if it was deleted meanwhile, puts the default one in its place.
    fn restore_texture(&mut self, texture: &mut Arc<TextureObject>, parameters: Parameters) {
        let default = &self.texturing.defaults[texture.target as usize];
        if !Arc::ptr_eq(self.shared.textures.lock().get(texture.name).unwrap_or(default), texture) {
            *texture = Arc::clone(default);
        } else if let Err(error) = self.set_texture_parameters(&mut texture.state.lock(), parameters) {
            self.report_error(error);
        }
    }
}
