//! Running display lists.
//!
//! Lists that call lists wait on a stack of their own, so that the deepest nesting takes no more of the thread's.

use std::sync::Arc;

use super::{List, Op};
use crate::Context;
use crate::base::{Error, Result};

/// How deep lists may call lists. Deeper calls do nothing.
pub(crate) const MAX_NESTING: u32 = 64;
/// After so many calls that were too deep, all calls do nothing until the outermost list ends. A list that calls
/// itself twice would otherwise run 2⁶⁴ times.
const MAX_REFUSALS: u32 = 1024;
/// The most calls of lists within one outermost list. A chain of lists that each call the next twice would otherwise
/// make 2⁶⁴, none of them too deep.
const MAX_CALLS: u32 = 1 << 26;

/// A list that has been entered, and how far it has come.
pub(super) struct Running {
    name: u32,
    list: Arc<List>,
    step: usize,
    /// If that step calls many lists: how many it has called, and the list base when it started.
    offsets_done: usize,
    base: u32,
}

impl Running {
    /// Goes on to the next step, if the one at hand has further lists to call.
    fn skip_offsets(&mut self) {
        if self.offsets_done > 0 {
            self.offsets_done = 0;
            self.step += 1;
        }
    }
}

impl Context {
    pub(super) fn run_offsets(&mut self, offsets: impl Iterator<Item = u32>) -> Result<()> {
        let base = self.lists.base;
        let mut result = Ok(());
        for offset in offsets {
            result = result.and(self.run_list(base.wrapping_add(offset)));
        }
        result
    }

    /// Runs an outermost list, and all that it calls.
    pub(super) fn run_list(&mut self, name: u32) -> Result<()> {
        let Some(mut running) = self.enter_list(name) else { return Ok(()) };
        let mut callers = std::mem::take(&mut self.lists.spare_callers);
        let (mut calls, mut refusals) = (0, 0);
        let mut first_error = None;
        loop {
            let Some(name) = self.run_to_next_call(&mut running, &mut first_error) else {
                self.return_list(running.name, running.list);
                let Some(caller) = callers.pop() else {
                    self.lists.spare_callers = callers;
                    return first_error.map_or(Ok(()), Err);
                };
                running = caller;
                continue;
            };
            if callers.len() + 1 == MAX_NESTING as usize || refusals == MAX_REFUSALS {
                refusals = MAX_REFUSALS.min(refusals + 1);
                running.skip_offsets();
            } else if calls == MAX_CALLS {
                refusals = MAX_REFUSALS;
                running.skip_offsets();
                let failed = self.fail(error!(OutOfMemory, "a list calls more than {MAX_CALLS} others"));
                first_error = first_error.or(failed.err());
            } else {
                calls += 1;
                if let Some(callee) = self.enter_list(name) {
                    callers.push(std::mem::replace(&mut running, callee));
                }
            }
        }
    }

    #[inline]
    fn enter_list(&mut self, name: u32) -> Option<Running> {
        let list = self.borrow_list(name)?;
        Some(Running { name, list, step: 0, offsets_done: 0, base: 0 })
    }

    /// Takes steps until one calls a list, and returns that list's name. At the end of its own there is none.
    #[inline]
    fn run_to_next_call(&mut self, running: &mut Running, first_error: &mut Option<Error>) -> Option<u32> {
        for (step, op) in running.list.0.iter().enumerate().skip(running.step) {
            match op {
                Op::Call(name) => {
                    running.step = step + 1;
                    return Some(*name);
                }
                Op::CallMany(offsets) => {
                    if running.offsets_done == 0 {
                        running.base = self.lists.base;
                    }
                    if let Some(&offset) = offsets.get(running.offsets_done) {
                        running.step = step;
                        running.offsets_done += 1;
                        return Some(running.base.wrapping_add(offset));
                    }
                    running.offsets_done = 0;
                }
                _ => {
                    if let Err(error) = self.run(op) {
                        first_error.get_or_insert(error);
                    }
                }
            }
        }
        None
    }

    /// Takes one step, and reports its error.
    #[inline]
    pub(super) fn run(&mut self, op: &Op) -> Result<()> {
        match op {
            Op::Command(work) => self.reporting(work)?,
            Op::Begin(primitive) => self.begin(*primitive)?,
            Op::Attribute(slot, value) => self.set_slot(usize::from(*slot), *value),
            Op::Vertex(position) => self.add_vertex(*position),
            Op::End => self.end()?,
            Op::Draw(draw) => self.immediate(|gl| draw.draw(gl))?,
            Op::Mesh(mesh) => self.immediate(|gl| mesh.draw(gl))?,
            Op::Call(name) => self.run_list(*name)?,
            Op::CallMany(offsets) => self.run_offsets(offsets.iter().copied())?,
        }
        Ok(())
    }
}
