//! Checks what a new context is asked to be.

use cullet_abi_gl::version::{self, Refusal};

use crate::call::{BAD_FBCONFIG, BAD_MATCH, BAD_PROFILE, BAD_VALUE, Code, Error, Result};
use crate::consts::*;

pub fn check_render_type(render_type: i32) -> Result<()> {
    match render_type {
        GLX_RGBA_TYPE => Ok(()),
        GLX_COLOR_INDEX_TYPE => refuse(BAD_MATCH, render_type, "no config has colour indices"),
        _ => refuse(BAD_VALUE, render_type, "there is no such render type"),
    }
}

/// The attributes of `glXCreateContextAttribsARB`. Every context is the same, so nothing of them is kept.
pub fn check_attributes(attributes: impl Iterator<Item = (i32, i32)>) -> Result<()> {
    let [mut major, mut minor] = [1, 0];
    let mut flags = 0;
    let mut profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB;
    for (name, value) in attributes {
        match name {
            GLX_CONTEXT_MAJOR_VERSION_ARB => major = value,
            GLX_CONTEXT_MINOR_VERSION_ARB => minor = value,
            GLX_CONTEXT_FLAGS_ARB => flags = value,
            GLX_CONTEXT_PROFILE_MASK_ARB => profile = value,
            GLX_RENDER_TYPE => check_render_type(value)?,
            _ => return refuse(BAD_VALUE, name, "there is no such attribute of a context"),
        }
    }

    if flags & !(GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB) != 0 {
        return refuse(BAD_VALUE, flags, "there is no such flag of a context");
    }
    // Which of the two it is counts only from OpenGL 3.2 on.
    if ![GLX_CONTEXT_CORE_PROFILE_BIT_ARB, GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB].contains(&profile) {
        return refuse(BAD_PROFILE, profile, "the profile is neither core nor compatibility");
    }
    let is_forward_compatible = flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0;
    match version::check([major, minor], is_forward_compatible) {
        Ok(()) => Ok(()),
        Err(refusal @ Refusal::AboveOurs(_)) => refuse(BAD_FBCONFIG, 0, refusal),
        Err(refusal) => refuse(BAD_MATCH, 0, refusal),
    }
}

fn refuse(code: Code, value: i32, cause: impl ToString) -> Result<()> {
    Err(Error::new(code, value.cast_unsigned().into(), cause))
}
