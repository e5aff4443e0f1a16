//! Fences. Making one finishes the context's drawing, so each is signalled from the start.

use crate::attributes::{self, Attributes};
use crate::binding;
use crate::call::Result;
use crate::consts::*;
use crate::display;

pub fn create(display: usize, kind: i32, mut attributes: Attributes) -> Result<usize> {
    display::check(display)?;
    ensure!(kind == EGL_SYNC_FENCE, EGL_BAD_PARAMETER, "{kind:#x} is not a kind of sync object");
    ensure!(attributes.next().is_none(), EGL_BAD_ATTRIBUTE, "a fence takes no attributes");
    check_context(display)?;
    binding::finish()?;
    let sync = display::new_handle();
    display::with(display, |objects| {
        objects.fences.insert(sync);
        Ok(sync)
    })
}

/// `EGL_KHR_fence_sync` has another error than EGL 1.5 for a wrong kind.
pub fn create_khr(display: usize, kind: i32, attributes: Attributes) -> Result<usize> {
    display::check(display)?;
    ensure!(kind == EGL_SYNC_FENCE, EGL_BAD_ATTRIBUTE, "{kind:#x} is not a kind of sync object");
    create(display, kind, attributes)
}

pub fn destroy(display: usize, sync: usize) -> Result<()> {
    display::with(display, |objects| found(objects.fences.remove(&sync), sync))
}

pub fn client_wait(display: usize, sync: usize) -> Result<i32> {
    check(display, sync).map(|()| EGL_CONDITION_SATISFIED)
}

pub fn server_wait(display: usize, sync: usize, flags: i32) -> Result<()> {
    check(display, sync)?;
    check_context(display)?;
    ensure!(flags == 0, EGL_BAD_PARAMETER, "the flags are {flags:#x}, not 0");
    Ok(())
}

pub fn attribute(display: usize, sync: usize, name: i32) -> Result<i32> {
    check(display, sync)?;
    match name {
        EGL_SYNC_TYPE => Ok(EGL_SYNC_FENCE),
        EGL_SYNC_STATUS => Ok(EGL_SIGNALED),
        EGL_SYNC_CONDITION => Ok(EGL_SYNC_PRIOR_COMMANDS_COMPLETE),
        _ => Err(attributes::unknown(name)),
    }
}

fn check(display: usize, sync: usize) -> Result<()> {
    display::with(display, |objects| found(objects.fences.contains(&sync), sync))
}

fn found(exists: bool, sync: usize) -> Result<()> {
    ensure!(exists, EGL_BAD_PARAMETER, "{sync:#x} is not a sync object");
    Ok(())
}

fn check_context(display: usize) -> Result<()> {
    ensure!(binding::handles().display == display, EGL_BAD_MATCH, "no context of this display is current");
    Ok(())
}
