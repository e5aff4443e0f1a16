//! The list that is being made.
//!
//! Vertex calls go into a run while they can. Any other call closes the run, and is a step of its own.

use super::run_builder::RunBuilder;
use super::{ListMode, Op};
use crate::base::{OrGl, Result};
use crate::commands::geometry::Vector;

pub(crate) struct Draft {
    pub name: u32,
    pub mode: ListMode,
    /// `None` once memory has been refused.
    ops: Option<Vec<Op>>,
    pub(super) run: Box<RunBuilder>,
    /// How many calls it has had, apart from vertices and their attributes.
    pub(super) calls: usize,
    /// It has a begin, and nothing after that which could end the primitive.
    pub(super) is_in_primitive: bool,
    /// It has a begin, and no end after that.
    lacks_end: bool,
}

impl Draft {
    /// `run` is empty.
    pub(super) fn new(name: u32, mode: ListMode, run: Box<RunBuilder>) -> Self {
        Self { name, mode, ops: Some(Vec::new()), run, calls: 0, is_in_primitive: false, lacks_end: false }
    }

    pub(super) fn push(&mut self, op: Op) {
        let lacked_end = self.lacks_end;
        match op {
            Op::Begin(_) => (self.is_in_primitive, self.lacks_end) = (true, true),
            Op::End => (self.is_in_primitive, self.lacks_end) = (false, false),
            Op::Call(_) | Op::CallMany(_) => self.is_in_primitive = false,
            _ => {}
        }
        self.calls += usize::from(!matches!(op, Op::Attribute(..) | Op::Vertex(_)));
        let Some(ops) = &mut self.ops else { return };
        if add(op, lacked_end, &mut self.run, ops).is_err() {
            self.spoil();
        }
    }

    /// Like [`Self::push`], for the most frequent calls.
    #[inline(always)]
    pub(super) fn push_vertex(&mut self, position: Vector) {
        if !self.run.try_vertex(position) {
            self.push(Op::Vertex(position));
        }
    }

    /// Notes that something did not fit in memory.
    pub(super) fn spoil(&mut self) {
        self.ops = None;
        *self.run = RunBuilder::default();
    }

    /// The list's steps. The run is then empty, unless this fails.
    pub(super) fn finish(&mut self) -> Result<Vec<Op>> {
        let mut ops =
            self.ops.take().ok_or_else(|| error!(OutOfMemory, "list {} does not fit in memory", self.name))?;
        self.run.close(&mut ops)?;
        ops.shrink_to_fit();
        Ok(ops)
    }
}

/// Gives a call to the run if it takes it, or else to the steps.
fn add(op: Op, lacked_end: bool, run: &mut RunBuilder, ops: &mut Vec<Op>) -> Result<()> {
    match op {
        Op::Attribute(slot, value) => run.attribute(slot.into(), value),
        Op::Begin(primitive) if !lacked_end => run.begin(primitive, ops)?,
        Op::Vertex(position) if run.takes_vertex() => run.vertex(position, ops)?,
        Op::End if run.is_open() => run.end()?,
        Op::Draw(draw) if !lacked_end && draw.is_whole() => run.draw(&draw, ops)?,
        _ => {
            run.close(ops)?;
            ops.try_reserve(1).or_gl()?;
            ops.push(op);
        }
    }
    Ok(())
}
