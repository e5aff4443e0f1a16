//! Selection: the name stack, and a record of the names under which something was hit.

use cullet_tiler::TracedVertex;

use super::buffer::Buffer;
use super::{Recording, RenderMode};
use crate::Context;
use crate::base::Result;

/// The depth of the name stack.
pub(super) const MAX_NAMES: usize = 128;

#[derive(Default)]
pub(super) struct Selection {
    pub buffer: Buffer<u32>,
    names: Vec<u32>,
    hits: usize,
    /// The least and the greatest depth that was hit since the names last changed.
    depths: Option<[u32; 2]>,
}

impl Selection {
    pub fn depth(&self) -> u32 {
        self.names.len() as u32
    }

    pub fn hit(&mut self, vertex: &TracedVertex) {
        let depth = (f64::from(vertex.window[2]) * f64::from(u32::MAX) + 0.5) as u32;
        let [least, greatest] = self.depths.unwrap_or([depth; 2]);
        self.depths = Some([least.min(depth), greatest.max(depth)]);
    }

    pub fn finish(&mut self) -> Result<Recording> {
        self.names_to_change()?.clear();
        let (selection, overflowed) = self.buffer.take();
        Ok(Recording { selection, count: std::mem::take(&mut self.hits), overflowed, ..Recording::default() })
    }

    /// The names, after recording any hit under them.
    fn names_to_change(&mut self) -> Result<&mut Vec<u32>> {
        if let Some([least, greatest]) = self.depths.take() {
            self.buffer.extend(&[self.depth(), least, greatest])?;
            self.buffer.extend(&self.names)?;
            self.hits += 1;
        }
        Ok(&mut self.names)
    }
}

/// # Selection
///
/// Outside [`RenderMode::Select`] the calls that change the name stack do nothing.
impl Context {
    /// Sets how many values selection may record. It cannot change during selection.
    #[doc(alias = "glSelectBuffer")]
    pub fn select_buffer(&mut self, capacity: usize) -> Result<()> {
        self.immediate(|gl| {
            ensure!(gl.feedback.mode != RenderMode::Select, InvalidOperation, "the selection buffer is in use");
            gl.feedback.selection.buffer.set_limit(capacity);
            Ok(())
        })
    }

    /// Empties the name stack.
    #[doc(alias = "glInitNames")]
    pub fn init_names(&mut self) -> Result<()> {
        self.name_command(|selection| selection.names_to_change().map(Vec::clear))
    }

    /// Pushes a name, onto at most 127 others.
    #[doc(alias = "glPushName")]
    pub fn push_name(&mut self, name: u32) -> Result<()> {
        self.name_command(move |selection| {
            ensure!(selection.names.len() < MAX_NAMES, StackOverflow, "the name stack is full at {MAX_NAMES}");
            selection.names_to_change().map(|names| names.push(name))
        })
    }

    /// Removes the top name.
    #[doc(alias = "glPopName")]
    pub fn pop_name(&mut self) -> Result<()> {
        self.name_command(|selection| {
            ensure!(!selection.names.is_empty(), StackUnderflow, "the name stack is empty");
            selection.names_to_change()?.pop();
            Ok(())
        })
    }

    /// Replaces the top name.
    #[doc(alias = "glLoadName")]
    pub fn load_name(&mut self, name: u32) -> Result<()> {
        self.name_command(move |selection| {
            let top = selection.names.len().checked_sub(1);
            let top = top.ok_or_else(|| error!(InvalidOperation, "the name stack has no name to replace"))?;
            selection.names_to_change().map(|names| names[top] = name)
        })
    }

    fn name_command(&mut self, work: impl Fn(&mut Selection) -> Result<()> + Send + Sync + 'static) -> Result<()> {
        self.command(
            move |gl| if gl.feedback.mode == RenderMode::Select { work(&mut gl.feedback.selection) } else { Ok(()) },
        )
    }
}
