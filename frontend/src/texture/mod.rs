//! Texture objects, and the units that sample them.

mod copy;
mod environment;
mod images;
mod object;
mod parameter;
mod query;
mod stage;
mod target;
mod upload;

use std::sync::Arc;

use cullet_pipeline::TEXTURE_UNITS;
use foldhash::HashMap;

use self::environment::Environment;
pub use self::environment::{CombineFunc, CombineOperand, CombineSource, TexEnvMode, TexEnvParameter, TexEnvTarget};
pub(crate) use self::images::TextureObject;
use self::images::TextureState;
pub use self::parameter::{DepthTextureMode, TexParameter, TextureCompareMode, TextureFilter, TextureWrap};
pub use self::query::TexLevelParameter;
pub(crate) use self::target::ImageId;
use self::target::TARGETS;
pub use self::target::{ImageTarget, TextureTarget};
use crate::attrib::Saved;
use crate::image::Shape;
use crate::macros::GlEnum;
use crate::validate::Dirty;
use crate::{AttribGroups, Context, Result};

/// The greatest total bias of the level of detail.
const MAX_LOD_BIAS: f32 = 16.0;

/// A context's texture state.
pub(crate) struct Texturing {
    units: [Unit; TEXTURE_UNITS],
    /// The textures named 0.
    defaults: [Arc<TextureObject>; TARGETS],
    /// The images that proxies have accepted, by level.
    proxies: HashMap<(ImageTarget, u32), Shape>,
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
        Self { units, defaults, proxies: HashMap::default() }
    }
}

impl Context {
    fn bound_texture(&self, target: TextureTarget) -> &Arc<TextureObject> {
        &self.texturing.units[self.active_texture].bound[target as usize]
    }

    /// Changes a bound texture, once nothing but queued draws holds what was made from it.
    fn edit_texture<T>(
        &mut self,
        target: TextureTarget,
        edit: impl FnOnce(&mut Self, &mut TextureState) -> Result<T>,
    ) -> Result<T> {
        let texture = Arc::clone(self.bound_texture(target));
        let mut state = texture.state.lock();
        self.release_textures();
        state.forget_sampled();
        edit(self, &mut state)
    }

    /// Makes the engine let go of the textures that it would use for the next draw.
    pub(crate) fn release_textures(&mut self) {
        if self.renderer.state.textures.get().iter().any(Option::is_some) {
            self.renderer.state.textures.set(Default::default());
        }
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
            gl.release_textures();
            gl.texturing.units = units;
            let names = gl.shared.textures.lock();
            for (unit, parameters) in gl.texturing.units.iter_mut().zip(parameters) {
                for ((texture, default), parameters) in
                    unit.bound.iter_mut().zip(&gl.texturing.defaults).zip(parameters)
                {
                    if Arc::ptr_eq(names.get(texture.name).unwrap_or(default), texture) {
                        texture.state.lock().set_parameters(parameters);
                    } else {
                        // It was deleted meanwhile.
                        *texture = Arc::clone(default);
                    }
                }
            }
        });
    }
}
