//! Contexts, by their handles.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cullet_abi_gl::current::{self, Handle};
use cullet_abi_gl::lock::ForkSafeLock;
use cullet_abi_gl::settings;

use crate::binding::Binding;
use crate::call::{BAD_ACCESS, BAD_ALLOC, BAD_CONTEXT, BAD_MATCH, Error, Result};
use crate::config::FbConfig;
use crate::consts::*;
use crate::display::Display;

static CONTEXTS: ForkSafeLock<BTreeMap<usize, Context>> = ForkSafeLock::new(BTreeMap::new());

/// No number is used twice, so a destroyed context's stays wrong.
static NEXT_ID: AtomicUsize = AtomicUsize::new(0x1000_0000);

/// What never changes about a context.
#[derive(Clone)]
pub struct Identity {
    /// The `GLXContext`.
    pub id: usize,
    pub config: FbConfig,
    /// The one that made it.
    display: Arc<Display>,
}

#[derive(Clone)]
pub struct Context {
    pub identity: Identity,
    pub handle: Arc<Handle>,
}

pub fn create(display: &Arc<Display>, config: FbConfig, share: usize) -> Result<usize> {
    settings::read_debug();
    let builder = if share == 0 { cullet::Context::builder(1, 1) } else { find(share)?.handle.sharer() };
    let id = NEXT_ID.fetch_add(16, Ordering::Relaxed);
    let identity = Identity { id, config, display: display.clone() };
    let handle = Handle::new(builder.surfaceless(true), Binding::new(identity.clone()));
    let handle = handle.map_err(|error| Error::new(BAD_ALLOC, 0, error))?;
    CONTEXTS.with(|all| all.insert(id, Context { identity, handle }));
    Ok(id)
}

/// A context that was destroyed while this thread has it current is still found.
pub fn find(id: usize) -> Result<Context> {
    let live = CONTEXTS.with(|all| all.get(&id).cloned());
    let found = live.or_else(|| current().filter(|context| context.identity.id == id));
    found.ok_or_else(|| Error::new(BAD_CONTEXT, id as _, "there is no such context"))
}

pub fn current() -> Option<Context> {
    let handle = current::get::<Binding>()?;
    let identity = handle.with_window(|binding: &mut Binding, _| binding.identity.clone());
    Some(Context { identity, handle })
}

/// One that is current lasts until it is released.
pub fn destroy(id: usize) -> Result<()> {
    // As in Mesa, null is no error.
    if id != 0 {
        let _dropped_outside_the_lock = find(id)?;
        CONTEXTS.with(|all| all.remove(&id));
    }
    Ok(())
}

pub fn destroy_all_of(display: &Arc<Display>) {
    let is_its_own = |_: &usize, context: &mut Context| Arc::ptr_eq(&context.identity.display, display);
    let _dropped_outside_the_lock: Vec<_> = CONTEXTS.with(|all| all.extract_if(.., is_its_own).collect());
}

pub fn attribute(id: usize, name: i32) -> Result<Option<i32>> {
    let config = find(id)?.identity.config;
    Ok(match name {
        GLX_FBCONFIG_ID | GLX_SCREEN | GLX_VISUAL_ID => config.attribute(name),
        GLX_RENDER_TYPE => Some(GLX_RGBA_TYPE),
        _ => None,
    })
}

/// `glXCopyContext`, which always fails, as it does for Mesa's direct contexts.
pub fn copy(source: usize, destination: usize) -> Result<()> {
    find(source)?;
    let Context { identity, handle } = find(destination)?;
    if handle.is_current_elsewhere() || current().is_some_and(|context| context.identity.id == identity.id) {
        return Err(Error::new(BAD_ACCESS, destination as _, "the destination is current"));
    }
    Err(Error::new(BAD_MATCH, source as _, "state cannot be copied between contexts"))
}
