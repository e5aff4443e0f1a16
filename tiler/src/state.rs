//! The state that draws are made with, kept for as long as a queued draw needs it.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use cullet_pipeline::{
    Constants, FragmentUniforms, Lighting, RasterUniforms, StateKey, TEXTURE_UNITS, TexCoordUniforms, Textures,
    Transform, Uniforms, Viewport,
};

/// A value, and those of its earlier versions that queued draws use.
///
/// Versions are numbered from zero, so the current one's number is the length of `earlier`. It keeps that number when
/// an edit moves it there.
#[derive(Debug)]
pub struct Versioned<T> {
    earlier: Vec<T>,
    current: T,
    /// A queued draw uses `current`, so the next edit must keep a copy.
    in_use: bool,
}

impl<T: Default> Default for Versioned<T> {
    fn default() -> Self {
        Self { earlier: Vec::new(), current: T::default(), in_use: false }
    }
}

impl<T: Clone> Versioned<T> {
    /// The value that the next draw gets.
    #[inline]
    pub fn get(&self) -> &T {
        &self.current
    }

    /// Changes the value for later draws.
    #[inline]
    pub fn edit(&mut self) -> &mut T {
        if std::mem::take(&mut self.in_use) {
            self.earlier.push(self.current.clone());
        }
        &mut self.current
    }

    /// Replaces the value for later draws.
    #[inline]
    pub fn set(&mut self, value: T) {
        *self.edit() = value;
    }

    fn version(&self, version: u32) -> &T {
        self.earlier.get(version as usize).unwrap_or(&self.current)
    }

    fn release(&mut self) {
        self.earlier.clear();
        self.in_use = false;
    }
}

/// A value that only the next draw needs, and whether it has changed since the last.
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

    pub(crate) fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }
}

macro_rules! draw_state {
    ($($(#[$doc:meta])* $field:ident: $type:ty,)+) => {
        /// Everything about a draw but its geometry and its target.
        #[derive(Debug, Default)]
        pub struct DrawState {
            /// What selects the code.
            pub key: Watched<StateKey>,
            $($(#[$doc])* pub $field: Versioned<$type>,)+
        }

        /// The version of each part of the state that one draw uses.
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct Versions {
            $(pub $field: u32,)+
        }

        impl DrawState {
            pub(crate) fn current(&self) -> Versions {
                Versions { $($field: self.$field.earlier.len() as u32,)+ }
            }

            /// Keeps the present values until [`Self::release`].
            pub(crate) fn pin(&mut self) -> Versions {
                $(self.$field.in_use = true;)+
                self.current()
            }

            pub(crate) fn release(&mut self) {
                $(self.$field.release();)+
            }
        }
    };
}

draw_state! {
    /// The matrices and clip planes.
    transform: Transform,
    /// The attributes that have no array.
    constants: Constants,
    /// The lights.
    lighting: Lighting,
    /// Texgen planes and texture matrices.
    tex_coords: [TexCoordUniforms; TEXTURE_UNITS],
    /// The viewport and scissor box.
    viewport: Viewport,
    /// The values of setup.
    raster: RasterUniforms,
    /// The values of the fragment stage.
    fragment: FragmentUniforms,
    /// The textures. A snapshot of a [`SharedPlane`](crate::SharedPlane) here makes the next change to it a copy.
    textures: Textures,
    /// Gets the samples that pass, if the key counts them.
    sample_counter: Option<Arc<AtomicU64>>,
}

impl DrawState {
    pub(crate) fn uniforms(&self, versions: &Versions) -> Uniforms<'_> {
        Uniforms {
            transform: self.transform.version(versions.transform),
            constants: self.constants.version(versions.constants),
            lighting: self.lighting.version(versions.lighting),
            tex_coords: self.tex_coords.version(versions.tex_coords),
            viewport: self.viewport.version(versions.viewport),
            raster: self.raster.version(versions.raster),
            fragment: self.fragment.version(versions.fragment),
        }
    }

    pub(crate) fn textures_of(&self, versions: &Versions) -> &Textures {
        self.textures.version(versions.textures)
    }

    pub(crate) fn sample_counter_of(&self, versions: &Versions) -> Option<&AtomicU64> {
        self.sample_counter.version(versions.sample_counter).as_deref()
    }
}
