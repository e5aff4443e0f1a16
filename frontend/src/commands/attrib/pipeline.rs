//! Saving and restoring the plain state, the capabilities and the current attributes.

use cullet_pipeline::{Attribute, MaterialProperty, Side};

use crate::Context;
use crate::commands::call::{AttribGroups, Dirty, Saved};
use crate::commands::geometry::{Current, SLOTS};
use crate::commands::state::State;

impl Context {
    pub(super) fn save_core_attribs(&self, groups: AttribGroups, saved: &mut Saved) {
        let (enabled, state, current) = (self.enabled, self.state.clone(), self.current.clone());
        let (matrix_mode, active_texture, list_base) = (self.matrices.mode, self.active_texture, self.lists.base);
        saved.push(move |gl| {
            // While the colour and what tracks it are still those that were in use.
            gl.settle_color_material();
            gl.restore_enabled(enabled, groups);
            gl.restore_state(&state, groups);
            gl.restore_current(&current, groups);
            if groups.contains(AttribGroups::TRANSFORM) {
                gl.matrices.mode = matrix_mode;
            }
            if groups.contains(AttribGroups::TEXTURE) {
                gl.active_texture = active_texture;
            }
            if groups.contains(AttribGroups::LIST) {
                gl.lists.base = list_base;
            }
        });
    }

    fn restore_state(&mut self, saved: &State, groups: AttribGroups) {
        macro_rules! restore {
            ($($group:ident: $field:ident => $($dirty:ident)|*;)+) => {$(
                if groups.contains(AttribGroups::$group) {
                    self.update(Dirty::empty() $(| Dirty::$dirty)*, saved.$field, |state| &mut state.$field);
                }
            )+};
        }
        restore! {
            POINT: point => RASTER | KEY;
            LINE: line => RASTER | KEY;
            POLYGON: polygon => RASTER | KEY;
            POLYGON_STIPPLE: polygon_stipple => RASTER;
            LIGHTING: lighting => LIGHTS | KEY;
            FOG: fog => FRAGMENT | KEY;
            DEPTH_BUFFER: depth => KEY;
            STENCIL_BUFFER: stencil => FRAGMENT | KEY;
            VIEWPORT: viewport => VIEWPORT;
            TRANSFORM: clip_planes => TRANSFORM;
            TRANSFORM: clip_control => VIEWPORT | KEY;
            COLOR_BUFFER: color_buffer => FRAGMENT | KEY;
            HINT: hints => ;
            TEXTURE: tex_gen => TEX_COORDS;
            SCISSOR: scissor => VIEWPORT;
            MULTISAMPLE: sample_coverage => KEY;
        }
    }

    fn restore_current(&mut self, saved: &Current, groups: AttribGroups) {
        let materials = Attribute::material(Side::Front, MaterialProperty::Emission).index()
            ..=Attribute::material(Side::Back, MaterialProperty::Shininess).index();
        for slot in 0..SLOTS {
            if groups.contains(if materials.contains(&slot) { AttribGroups::LIGHTING } else { AttribGroups::CURRENT }) {
                self.current.set(slot, saved.slot(slot));
            }
        }
        if groups.contains(AttribGroups::CURRENT) {
            self.current.color_index = saved.color_index;
        }
        if groups.contains(AttribGroups::LIGHTING) {
            self.current.color_indexes = saved.color_indexes;
        }
    }
}
