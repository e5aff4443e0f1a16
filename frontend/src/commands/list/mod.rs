//! Display lists.
//!
//! A list holds most calls as closures. Vertex calls and draws become meshes as they arrive, where they can.

mod draft;
mod lookup;
mod mesh;
mod name_type;
mod parts;
mod run;
mod run_builder;
mod weld;

use std::sync::Arc;

use self::draft::Draft;
pub use self::name_type::ListNameType;
pub(crate) use self::run::MAX_NESTING;
use self::run_builder::RunBuilder;
use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::call::Command;
use crate::commands::geometry::{KeptDraw, Primitive, Vector};

gl_enum! {
    /// Whether the calls that go into a list also take effect at once.
    pub enum ListMode {
        Compile: GL_COMPILE = 0x1300,
        CompileAndExecute: GL_COMPILE_AND_EXECUTE = 0x1301,
    }
}

/// One step of a list.
enum Op {
    Command(Box<dyn Command>),
    Begin(Primitive),
    /// A slot and its value.
    Attribute(u8, Vector),
    Vertex(Vector),
    End,
    Draw(Box<KeptDraw>),
    Mesh(Box<mesh::ListMesh>),
    Call(u32),
    /// Names that count from the list base.
    CallMany(Box<[u32]>),
}

pub(crate) struct List(Vec<Op>);

/// The most memory that is kept from making one list for the next. Fresh pages cost more than filling them.
const MAX_SPARE_BYTES: usize = 8 << 20;

#[derive(Default)]
pub(crate) struct Lists {
    pub draft: Option<Draft>,
    /// There is a draft, and the call at hand is the user's and not part of another.
    recording: bool,
    pub base: u32,
    /// Empty. It keeps the room that nested lists need, so that calling them allocates nothing.
    spare_callers: Vec<run::Running>,
    /// Empty too.
    spare_run: Option<Box<RunBuilder>>,
    called: lookup::Called,
}

impl Lists {
    /// Forgets the calls that a panic has ended.
    pub fn abandon_calls(&mut self) {
        self.recording = self.draft.is_some();
    }
}

/// # Display lists
///
/// Most calls can go into a list. Those that return a value, name objects, or set the client's state take effect at
/// once. Primitives that follow one another in a list become one mesh, which is the fastest thing to draw.
///
/// ```
/// use cullet::{Context, ListMode};
///
/// let mut gl = Context::builder(64, 64).build()?;
/// let square = gl.gen_lists(1)?;
/// gl.new_list(square, ListMode::Compile)?;
/// gl.rect([-0.5, -0.5], [0.5, 0.5])?;
/// gl.end_list()?;
/// gl.call_list(square)?;
/// # Ok::<(), cullet::Error>(())
/// ```
impl Context {
    /// Makes `count` empty lists with consecutive names. Returns the first, or zero if there is no such run.
    #[doc(alias = "glGenLists")]
    pub fn gen_lists(&mut self, count: u32) -> Result<u32> {
        self.immediate(|gl| Ok(if count == 0 { 0 } else { gl.shared.lists.lock().reserve(count).unwrap_or(0) }))
    }

    /// Deletes the lists among `count` names from `first` on.
    #[doc(alias = "glDeleteLists")]
    pub fn delete_lists(&mut self, first: u32, count: u32) -> Result<()> {
        self.immediate(|gl| {
            if let Some(more) = count.checked_sub(1) {
                gl.shared.lists.lock().remove_range(first..=first.saturating_add(more));
                gl.lists.called.forget(first, count);
            }
            Ok(())
        })
    }

    /// Whether a list has this name.
    #[doc(alias = "glIsList")]
    pub fn is_list(&mut self, name: u32) -> Result<bool> {
        self.immediate(|gl| Ok(gl.shared.lists.lock().is_in_use(name)))
    }

    /// Starts to put calls into a list. Any old list of this name stays until [`end_list`](Self::end_list).
    #[doc(alias = "glNewList")]
    pub fn new_list(&mut self, name: u32, mode: ListMode) -> Result<()> {
        self.immediate(|gl| {
            ensure!(name != 0, InvalidValue, "no list is named 0");
            ensure!(gl.lists.draft.is_none(), InvalidOperation, "another list has not ended");
            Ok(())
        })?;
        self.lists.draft = Some(Draft::new(name, mode, self.lists.spare_run.take().unwrap_or_default()));
        self.lists.recording = true;
        Ok(())
    }

    /// Ends the list. If memory ran out on the way, it is dropped.
    #[doc(alias = "glEndList")]
    pub fn end_list(&mut self) -> Result<()> {
        let result = self.immediate(|gl| {
            let mut draft = gl.lists.draft.take().ok_or_else(|| error!(InvalidOperation, "no list has begun"))?;
            let list = Arc::new(List(draft.finish()?));
            gl.shared.lists.lock().insert(draft.name, list);
            gl.lists.called.forget(draft.name, 1);
            draft.run.trim(MAX_SPARE_BYTES);
            gl.lists.spare_run = Some(draft.run);
            Ok(())
        });
        self.lists.recording = self.lists.draft.is_some();
        result
    }

    /// Whether calls go into a list.
    #[inline]
    pub fn is_recording(&self) -> bool {
        self.lists.recording
    }

    /// Runs a list to its end, and returns the first error in it. An unused name does nothing.
    ///
    /// Lists nest 64 deep, and deeper calls do nothing. After 1,024 of those, no further list is entered until this
    /// one ends. Nor is one after 2²⁶ calls of any depth, which is [`OutOfMemory`](crate::ErrorCode::OutOfMemory).
    #[doc(alias = "glCallList")]
    pub fn call_list(&mut self, name: u32) -> Result<()> {
        if self.is_recording() { self.record(Op::Call(name)) } else { self.run_list(name) }
    }

    /// Runs the list at each offset from the [list base](Self::list_base).
    #[doc(alias = "glCallLists")]
    pub fn call_lists(&mut self, offsets: &[u32]) -> Result<()> {
        self.call_offsets(offsets.iter().copied())
    }

    /// Like [`call_lists`](Self::call_lists), with offsets in any of GL's encodings.
    pub fn call_encoded_lists(&mut self, name_type: ListNameType, bytes: &[u8]) -> Result<()> {
        self.call_offsets(bytes.chunks_exact(name_type.size()).map(|bytes| name_type.decode(bytes)))
    }

    /// Sets the name from which [`call_lists`](Self::call_lists) counts, at first zero.
    #[doc(alias = "glListBase")]
    pub fn list_base(&mut self, base: u32) -> Result<()> {
        self.command(move |gl| {
            gl.lists.base = base;
            Ok(())
        })
    }
}

impl Context {
    /// Keeps the calls that `work` makes out of any list.
    #[inline]
    pub(crate) fn unrecorded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let recording = std::mem::take(&mut self.lists.recording);
        let result = work(self);
        self.lists.recording = recording;
        result
    }

    #[inline]
    pub(crate) fn record_command(&mut self, work: Box<dyn Command>) -> Result<()> {
        self.record(Op::Command(work))
    }

    #[inline]
    pub(crate) fn record_begin(&mut self, primitive: Primitive) -> Result<()> {
        self.record(Op::Begin(primitive))
    }

    #[inline]
    pub(crate) fn record_end(&mut self) -> Result<()> {
        self.record(Op::End)
    }

    #[inline(always)]
    pub(crate) fn record_attribute(&mut self, slot: usize, value: Vector) {
        match &mut self.lists.draft {
            Some(draft) if draft.mode == ListMode::Compile => draft.run.attribute(slot, value),
            _ => self.record_quietly(Op::Attribute(slot as u8, value)),
        }
    }

    #[inline(always)]
    pub(crate) fn record_vertex(&mut self, position: Vector) {
        match &mut self.lists.draft {
            Some(draft) if draft.mode == ListMode::Compile => draft.push_vertex(position),
            _ => self.record_quietly(Op::Vertex(position)),
        }
    }

    /// Takes `None` for a draw that did not fit in memory, which spoils the draft.
    pub(crate) fn record_draw(&mut self, draw: Option<KeptDraw>) -> Result<()> {
        if let Some(draw) = draw {
            return self.record(Op::Draw(Box::new(draw)));
        }
        if let Some(draft) = &mut self.lists.draft {
            draft.spoil();
        }
        Ok(())
    }

    /// Adds a step to the draft, and takes it if the mode says so.
    #[inline(never)]
    fn record(&mut self, op: Op) -> Result<()> {
        let executes = self.lists.draft.as_ref().is_some_and(|draft| draft.mode == ListMode::CompileAndExecute);
        let result = if executes { self.unrecorded(|gl| gl.run(&op)) } else { Ok(()) };
        if let Some(draft) = &mut self.lists.draft {
            draft.push(op);
        }
        result
    }

    /// For a step that cannot fail.
    #[cold]
    fn record_quietly(&mut self, op: Op) {
        let _reported = self.record(op);
    }

    /// Records the whole primitives that `work` makes. If it fails before it makes any, the error is recorded.
    #[cold]
    pub(crate) fn record_primitives_of(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.lists.draft.as_ref().is_some_and(|draft| draft.is_in_primitive) || self.immediate.is_open() {
            // This fails as any call does there.
            return self.command(|_| Ok(()));
        }
        let calls = |gl: &Self| gl.lists.draft.as_ref().map(|draft| draft.calls);
        let before = calls(self);
        self.reporting(|gl| match work(gl) {
            Err(error) if calls(gl) == before => gl.command(move |_| Err(error.clone())),
            result => result,
        })
    }

    fn call_offsets(&mut self, offsets: impl ExactSizeIterator<Item = u32>) -> Result<()> {
        if !self.is_recording() {
            return self.run_offsets(offsets);
        }
        let mut kept = Vec::new();
        self.reporting(|_| kept.try_reserve_exact(offsets.len()).or_gl())?;
        kept.extend(offsets);
        self.record(Op::CallMany(kept.into()))
    }
}
