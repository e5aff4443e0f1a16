//! The attribute stacks.

mod pipeline;

use crate::Context;
use crate::base::Result;
use crate::commands::call::{AttribGroups, ClientAttribGroups, Saved};

/// The most entries on each of the two stacks.
pub(crate) const ATTRIB_STACK_DEPTH: u32 = 16;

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
        saved.restore(self);
        Ok(())
    }
}
