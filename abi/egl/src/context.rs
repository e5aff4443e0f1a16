//! Making, describing and destroying contexts.

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use cullet_abi_gl::current::Handle;
use cullet_abi_gl::version::{self, Refusal};
use cullet_abi_gl::{VERSION, settings};

use crate::attributes::{self, Attributes, boolean, one_of};
use crate::binding::Binding;
use crate::call::{BOUND_API, Result};
use crate::config::Config;
use crate::consts::*;
use crate::display;

#[derive(Clone)]
pub struct Context {
    pub gl: Arc<Handle>,
    /// With none, it suits every surface.
    pub config: Option<Config>,
    /// The buffer of the surface that it is bound to, or `EGL_NONE`. Any thread may ask.
    render_buffer: Arc<AtomicI32>,
}

pub fn create(display: usize, config: usize, share: usize, attributes: Attributes) -> Result<usize> {
    settings::read_debug();
    let (config, share) = display::with(display, |objects| {
        let config = (config != 0).then(|| objects.config(config)).transpose()?;
        let share = (share != 0).then(|| objects.context(share)).transpose()?;
        Ok((config, share))
    })?;
    ensure!(BOUND_API.get() == EGL_OPENGL_API, EGL_BAD_MATCH, "there is only desktop OpenGL, which eglBindAPI chooses");
    check_attributes(attributes)?;

    let builder = share.map_or_else(|| cullet::Context::builder(0, 0), |share| share.gl.sharer());
    let render_buffer = Arc::new(AtomicI32::new(EGL_NONE));
    let gl = Handle::new(builder.surfaceless(true), Binding::new(render_buffer.clone()))?;
    let context = Context { gl, config, render_buffer };

    let handle = display::new_handle();
    display::with(display, |objects| {
        objects.contexts.insert(handle, context.clone());
        Ok(handle)
    })
}

/// Every context is the same, so nothing of them is kept.
fn check_attributes(attributes: Attributes) -> Result<()> {
    const FORWARD_COMPATIBLE: i32 = EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    const ROBUST: i32 = EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    const ALL_FLAGS: i32 = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | FORWARD_COMPATIBLE | ROBUST;

    let (mut major, mut minor) = (1, 0);
    let mut is_forward_compatible = false;
    let mut names_profile = false;
    let mut is_robust = false;
    let mut hears_of_resets = false;
    for (name, value) in attributes {
        match name {
            EGL_CONTEXT_MAJOR_VERSION => major = value,
            EGL_CONTEXT_MINOR_VERSION => minor = value,
            // Profiles start with OpenGL 3.2. Below that, the specification ignores the mask.
            EGL_CONTEXT_OPENGL_PROFILE_MASK => names_profile = true,
            // What a debug context adds is left to the implementation.
            EGL_CONTEXT_OPENGL_DEBUG => _ = boolean(name, value)?,
            EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE => is_forward_compatible |= boolean(name, value)?,
            EGL_CONTEXT_OPENGL_ROBUST_ACCESS => is_robust |= boolean(name, value)?,
            EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY => {
                let strategy = one_of(&[EGL_NO_RESET_NOTIFICATION, EGL_LOSE_CONTEXT_ON_RESET], name, value)?;
                hears_of_resets = strategy == EGL_LOSE_CONTEXT_ON_RESET;
            }
            EGL_CONTEXT_FLAGS_KHR => {
                ensure!(value & !ALL_FLAGS == 0, EGL_BAD_ATTRIBUTE, "{value:#x} has an unknown flag");
                is_forward_compatible |= value & FORWARD_COMPATIBLE != 0;
                is_robust |= value & ROBUST != 0;
            }
            _ => return Err(attributes::unknown(name)),
        }
    }

    match version::check([major, minor], is_forward_compatible) {
        Ok(()) => {}
        // Toolkits ask for this by default. A program that asks for more is likely to need it, or to fall back.
        Err(Refusal::AboveOurs([2, 0])) if !names_profile && settings::accepts_gl2() => {}
        Err(refusal) => return Err(error!(EGL_BAD_MATCH, "{refusal}")),
    }
    ensure!(!is_robust && !hears_of_resets, EGL_BAD_MATCH, "there are no robust contexts");
    Ok(())
}

/// Its handle ends at once. The context itself lasts while it is current.
pub fn destroy(display: usize, context: usize) -> Result<()> {
    let removed = display::with(display, |objects| {
        objects.context(context)?;
        Ok(objects.contexts.remove(&context))
    });
    removed.map(drop)
}

pub fn attribute(display: usize, context: usize, name: i32) -> Result<i32> {
    let context = display::with(display, |objects| objects.context(context))?;
    match name {
        EGL_CONFIG_ID => Ok(context.config.map_or(0, |config| config.id)),
        EGL_CONTEXT_CLIENT_TYPE => Ok(EGL_OPENGL_API),
        EGL_CONTEXT_CLIENT_VERSION => Ok(VERSION[0]),
        EGL_RENDER_BUFFER => Ok(context.render_buffer.load(Ordering::Relaxed)),
        _ => Err(attributes::unknown(name)),
    }
}
