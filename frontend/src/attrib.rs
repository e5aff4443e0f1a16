//! The attribute stacks. An entry is the work that puts its groups back.

use cullet_pipeline::{Attribute, MaterialProperty, Side};

use crate::geometry::{Current, SLOTS};
use crate::state::State;
use crate::validate::Dirty;
use crate::{Context, Result};

/// The most entries on each of the two stacks.
pub(crate) const ATTRIB_STACK_DEPTH: u32 = 16;

bitflags::bitflags! {
    /// The groups of state that [`Context::push_attrib`] can save, with GL's values. A group holds the capabilities
    /// that belong to it.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct AttribGroups: u32 {
        /// The current attributes and the raster position.
        const CURRENT = 0x0000_0001;
        /// The look of points.
        const POINT = 0x0000_0002;
        /// The look of lines.
        const LINE = 0x0000_0004;
        /// Culling, polygon modes and offset.
        const POLYGON = 0x0000_0008;
        /// The polygon stipple's pattern.
        const POLYGON_STIPPLE = 0x0000_0010;
        /// Pixel transfer, zoom and the read buffer.
        const PIXEL_MODE = 0x0000_0020;
        /// Lights, materials and the shade model.
        const LIGHTING = 0x0000_0040;
        /// Fog and the colour sum.
        const FOG = 0x0000_0080;
        /// The depth test, mask and clear value.
        const DEPTH_BUFFER = 0x0000_0100;
        /// The accumulation buffer's clear value.
        const ACCUM_BUFFER = 0x0000_0200;
        /// The stencil test, mask and clear value.
        const STENCIL_BUFFER = 0x0000_0400;
        /// The viewport and the depth range.
        const VIEWPORT = 0x0000_0800;
        /// The matrix mode, clip planes, clip control and the treatment of normals.
        const TRANSFORM = 0x0000_1000;
        /// Every capability.
        const ENABLE = 0x0000_2000;
        /// The alpha test, blending, the logic op, and the colour mask, clear value and draw buffer.
        const COLOR_BUFFER = 0x0000_4000;
        /// Hints.
        const HINT = 0x0000_8000;
        /// The evaluators' grids.
        const EVAL = 0x0001_0000;
        /// The list base.
        const LIST = 0x0002_0000;
        /// Every unit's bindings, the bound textures' parameters, environments and generated coordinates.
        const TEXTURE = 0x0004_0000;
        /// The scissor test.
        const SCISSOR = 0x0008_0000;
        /// Multisampling and sample coverage.
        const MULTISAMPLE = 0x2000_0000;
    }

    /// The groups of state that [`Context::push_client_attrib`] can save, with GL's values.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ClientAttribGroups: u32 {
        /// How pixels are packed and unpacked.
        const PIXEL_STORE = 0x1;
        /// Vertex arrays and buffer bindings.
        const VERTEX_ARRAY = 0x2;
    }
}

type Restore = Box<dyn FnOnce(&mut Context) + Send>;

/// One entry of a stack.
#[derive(Default)]
pub(crate) struct Saved(Vec<Restore>);

impl Saved {
    pub fn push(&mut self, restore: impl FnOnce(&mut Context) + Send + 'static) {
        self.0.push(Box::new(restore));
    }
}

#[derive(Default)]
pub(crate) struct AttribStacks {
    pub server: Vec<Saved>,
    pub client: Vec<Saved>,
}

fn check_room(stack: &[Saved]) -> Result<()> {
    ensure!(stack.len() < ATTRIB_STACK_DEPTH as usize, StackOverflow, "the attribute stack is full");
    Ok(())
}

/// # Attribute stacks
impl Context {
    /// Saves groups of state. The stack holds 16 entries.
    #[doc(alias = "glPushAttrib")]
    pub fn push_attrib(&mut self, groups: AttribGroups) -> Result<()> {
        self.command(move |gl| {
            check_room(&gl.attrib_stacks.server)?;
            let mut saved = Saved::default();
            gl.settle_color_material();
            gl.save_core_attribs(groups, &mut saved);
            gl.save_texture_attribs(groups, &mut saved);
            gl.save_framebuffer_attribs(groups, &mut saved);
            gl.save_pixel_attribs(groups, &mut saved);
            gl.save_evaluator_attribs(groups, &mut saved);
            gl.attrib_stacks.server.push(saved);
            Ok(())
        })
    }

    /// Puts back the groups that were saved last.
    #[doc(alias = "glPopAttrib")]
    pub fn pop_attrib(&mut self) -> Result<()> {
        self.command(|gl| gl.restore(|stacks| stacks.server.pop()))
    }

    /// Saves groups of the client's state. The stack holds 16 entries.
    #[doc(alias = "glPushClientAttrib")]
    pub fn push_client_attrib(&mut self, groups: ClientAttribGroups) -> Result<()> {
        self.immediate(|gl| {
            check_room(&gl.attrib_stacks.client)?;
            let mut saved = Saved::default();
            if groups.contains(ClientAttribGroups::PIXEL_STORE) {
                gl.save_pixel_store(&mut saved);
            }
            if groups.contains(ClientAttribGroups::VERTEX_ARRAY) {
                let mut group = gl.client.group().clone();
                saved.push(move |gl| {
                    let buffers = gl.shared.buffers.lock();
                    group.unbind(|buffer| {
                        !buffers.get(buffer.name).is_some_and(|live| std::sync::Arc::ptr_eq(live, buffer))
                    });
                    *gl.client.edit() = group;
                });
            }
            gl.attrib_stacks.client.push(saved);
            Ok(())
        })
    }

    /// Puts back the client's groups that were saved last. Buffers that have been deleted since stay unbound.
    #[doc(alias = "glPopClientAttrib")]
    pub fn pop_client_attrib(&mut self) -> Result<()> {
        self.immediate(|gl| gl.restore(|stacks| stacks.client.pop()))
    }

    fn restore(&mut self, pop: impl FnOnce(&mut AttribStacks) -> Option<Saved>) -> Result<()> {
        let saved = pop(&mut self.attrib_stacks).ok_or_else(|| error!(StackUnderflow, "no attributes were pushed"))?;
        saved.0.into_iter().for_each(|restore| restore(self));
        Ok(())
    }

    fn save_core_attribs(&self, groups: AttribGroups, saved: &mut Saved) {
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
