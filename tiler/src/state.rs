//! The state that draws are made with.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use cullet_pipeline::{
    Constants, FragmentUniforms, Lighting, RasterUniforms, StateKey, TEXTURE_UNITS, TexCoordUniforms, Textures,
    Transform, Uniforms, Viewport,
};

/// A value, and whether it has changed since the last draw. A draw copies only what has.
#[derive(Debug, Default)]
pub struct Watched<T> {
    value: T,
    has_changed: bool,
}

impl<T> Watched<T> {
    /// The value that the next draw gets.
    #[inline]
    pub fn get(&self) -> &T {
        &self.value
    }

    /// Changes the value for later draws.
    #[inline]
    pub fn edit(&mut self) -> &mut T {
        self.has_changed = true;
        &mut self.value
    }

    /// Replaces the value for later draws.
    #[inline]
    pub fn set(&mut self, value: T) {
        *self.edit() = value;
    }

    #[inline]
    pub(crate) fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }
}

/// Everything about a draw but its geometry and its target.
#[derive(Debug, Default)]
pub struct DrawState {
    /// What selects the code.
    pub key: Watched<StateKey>,
    /// The matrices and clip planes.
    pub transform: Watched<Transform>,
    /// The attributes that have no array.
    pub constants: Watched<Constants>,
    /// The lights.
    pub lighting: Watched<Lighting>,
    /// Texgen planes and texture matrices.
    pub tex_coords: Watched<[TexCoordUniforms; TEXTURE_UNITS]>,
    /// The viewport and scissor box.
    pub viewport: Watched<Viewport>,
    /// The values of setup.
    pub raster: Watched<RasterUniforms>,
    /// The values of the fragment stage.
    pub fragment: Watched<FragmentUniforms>,
    /// The textures. A snapshot of a [`SharedPlane`](crate::SharedPlane) here makes the next change to it a copy.
    pub textures: Watched<Textures>,
    /// Gets the samples that pass, if the key counts them.
    pub sample_counter: Watched<Option<Arc<AtomicU64>>>,
}

impl DrawState {
    /// Lets go of the textures. Their texels and planes can then be changed in place.
    pub fn release_textures(&mut self) {
        if self.textures.get().iter().any(Option::is_some) {
            self.textures.set(Default::default());
        }
    }

    pub(crate) fn uniforms(&self) -> Uniforms<'_> {
        Uniforms {
            transform: self.transform.get(),
            constants: self.constants.get(),
            lighting: self.lighting.get(),
            tex_coords: self.tex_coords.get(),
            viewport: self.viewport.get(),
            raster: self.raster.get(),
            fragment: self.fragment.get(),
        }
    }
}
