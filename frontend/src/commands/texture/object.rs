//! Naming, binding and deleting textures.

use std::sync::Arc;

use crate::Context;
use crate::base::Result;
use crate::commands::call::Dirty;
use crate::object::{TextureObject, TextureTarget, one_name};

/// # Texture objects
impl Context {
    /// An unused name for a texture.
    pub fn gen_texture(&mut self) -> Result<u32> {
        one_name(|names| self.gen_textures(names))
    }

    /// Fills `names` with unused names for textures.
    #[doc(alias = "glGenTextures")]
    pub fn gen_textures(&mut self, names: &mut [u32]) -> Result<()> {
        self.immediate(|gl| gl.shared.textures.lock().generate(names))
    }

    /// Binds a texture to the active unit, and creates it if it is new. Name 0 is the target's default texture.
    ///
    /// A texture keeps the target that it was first bound to.
    #[doc(alias = "glBindTexture")]
    pub fn bind_texture(&mut self, target: TextureTarget, name: u32) -> Result<()> {
        self.command(move |gl| {
            let mut names = gl.shared.textures.lock();
            let texture = match name {
                0 => &gl.texturing.defaults[target as usize],
                _ => &*names.get_or_insert_with(name, || TextureObject::new(name, target)),
            };
            ensure!(texture.target == target, InvalidOperation, "texture {name} is a {:?}", texture.target);
            let bound = &mut gl.texturing.units[gl.active_texture].bound[target as usize];
            let is_new = !Arc::ptr_eq(bound, texture);
            if is_new {
                *bound = Arc::clone(texture);
            }
            drop(names);
            // Binding again is how a context picks up what another has changed.
            if gl.shared.has_sharers() {
                gl.follow_replacements();
                gl.dirty |= Dirty::TEXTURES;
            } else if is_new {
                gl.dirty |= Dirty::TEXTURES;
            }
            Ok(())
        })
    }

    /// Deletes textures, unbinds them, and detaches them from the bound framebuffers. Unknown names are ignored.
    #[doc(alias = "glDeleteTextures")]
    pub fn delete_textures(&mut self, names: &[u32]) -> Result<()> {
        self.immediate(|gl| {
            for &name in names {
                let Some(texture) = gl.shared.textures.lock().remove(name) else { continue };
                let target = texture.target as usize;
                for unit in gl.texturing.units.iter_mut().filter(|unit| Arc::ptr_eq(&unit.bound[target], &texture)) {
                    unit.bound[target] = Arc::clone(&gl.texturing.defaults[target]);
                }
                gl.detach_texture(&texture);
                gl.outdate(&mut texture.state.lock())?;
            }
            Ok(())
        })
    }

    /// Whether a texture of this name has been bound, and not deleted.
    #[doc(alias = "glIsTexture")]
    pub fn is_texture(&mut self, name: u32) -> Result<bool> {
        self.immediate(|gl| Ok(gl.shared.textures.lock().get(name).is_some()))
    }

    /// Gives each named texture the priority in the same place. Priorities have no effect.
    #[doc(alias = "glPrioritizeTextures")]
    pub fn prioritize_textures(&mut self, names: &[u32], priorities: &[f32]) -> Result<()> {
        let pairs: Vec<(u32, f32)> = names.iter().copied().zip(priorities.iter().copied()).collect();
        self.command(move |gl| {
            let textures = gl.shared.textures.lock();
            for (texture, priority) in
                pairs.iter().filter_map(|&(name, priority)| Some((textures.get(name)?, priority)))
            {
                texture.state.lock().parameters.priority = priority.clamp(0.0, 1.0);
            }
            Ok(())
        })
    }

    /// True, as every texture is resident. A name that is not a texture's is an error.
    #[doc(alias = "glAreTexturesResident")]
    pub fn are_textures_resident(&mut self, names: &[u32]) -> Result<bool> {
        self.immediate(|gl| {
            let textures = gl.shared.textures.lock();
            for &name in names {
                ensure!(textures.get(name).is_some(), InvalidValue, "{name} is not a texture");
            }
            Ok(true)
        })
    }
}
