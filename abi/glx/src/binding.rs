//! A context's drawables: making it current, flushing and swapping.

use std::ffi::c_ulong;
use std::sync::Arc;

use cullet_abi_gl::current;
use cullet_abi_gl::session::{Attached, WindowSystem};
use cullet_abi_x11::DrawTarget;

use crate::buffers::Buffers;
use crate::call::{BAD_ACCESS, BAD_CONTEXT_STATE, BAD_CURRENT_DRAWABLE, BAD_GLX_WINDOW, BAD_MATCH, Error, Result};
use crate::context::{self, Context, Identity};
use crate::display::{self, Display};
use crate::drawable::Drawable;
use crate::drawable_table;
use crate::pointers::DisplayArgument;

/// What GLX keeps with a context. Its display and drawables are `None` unless it is current.
pub struct Binding {
    pub identity: Identity,
    pub display: Option<Arc<Display>>,
    pub draw: Option<Target>,
    pub read: Option<Target>,
    attached: Attached,
}

#[derive(Clone)]
pub struct Target {
    pub drawable: Arc<Drawable>,
    buffers: Arc<Buffers>,
}

impl Binding {
    pub fn new(identity: Identity) -> Self {
        Self { identity, display: None, draw: None, read: None, attached: Attached::default() }
    }

    fn target(&self) -> DrawTarget<'_> {
        DrawTarget(self.draw.as_ref().and_then(|draw| draw.buffers.shown()))
    }

    fn detach(&mut self, gl: &mut cullet::Context) {
        let _reported = self.attached.set(gl, [None, None]);
        (self.display, self.draw, self.read) = (None, None, None);
    }
}

impl WindowSystem for Binding {
    fn flush(&mut self, gl: &mut cullet::Context) -> cullet::Result<()> {
        self.target().flush(gl)
    }

    fn finish(&mut self, gl: &mut cullet::Context) -> cullet::Result<()> {
        self.target().finish(gl)
    }

    fn leave(&mut self, gl: &mut cullet::Context) {
        let _reported = self.flush(gl);
        self.detach(gl);
    }

    fn thread_ended(&mut self, gl: &mut cullet::Context) {
        self.detach(gl);
    }

    fn viewport_changed(&mut self, gl: &mut cullet::Context) {
        self.target().viewport_changed(gl);
    }
}

/// Runs `work` if this thread's context is GLX's.
pub fn with_current<T>(work: impl FnOnce(&mut Binding, &mut cullet::Context) -> T) -> Option<T> {
    Some(current::get::<Binding>()?.with_window(work))
}

pub fn current_display() -> Option<Arc<Display>> {
    with_current(|binding, _| binding.display.clone())?
}

pub fn current_drawable() -> Option<Arc<Drawable>> {
    with_current(|binding, _| Some(binding.draw.as_ref()?.drawable.clone()))?
}

/// `glXMakeContextCurrent`. A failure leaves the thread's context and its drawables as they were.
pub fn make_current(argument: DisplayArgument, ids: [c_ulong; 2], context: usize) -> Result<()> {
    // A context that still exists shows that the program has not closed its display.
    let context = display::with_any(argument, |_| match (context, ids) {
        (0, [0, 0]) => Ok(None),
        (0, _) => Err(Error::new(BAD_MATCH, ids[0], "there is a drawable but no context")),
        (_, [draw, read]) if (draw == 0) != (read == 0) => {
            Err(Error::new(BAD_MATCH, 0, "only one of the drawables is None"))
        }
        _ => context::find(context).map(Some),
    })?;
    match context {
        Some(context) => display::with(argument, |display| bind(display, &context, ids)),
        None => {
            current::release::<Binding>("glXMakeCurrent");
            Ok(())
        }
    }
}

fn bind(display: &Arc<Display>, context: &Context, [draw_id, read_id]: [c_ulong; 2]) -> Result<()> {
    let Context { identity, handle } = context;
    let target = |id| -> Result<Option<Target>> {
        if id == 0 {
            return Ok(None);
        }
        let drawable = drawable_table::find(display, id)?;
        Ok(Some(Target { buffers: drawable.buffers_for(identity.config)?, drawable }))
    };
    let draw = target(draw_id)?;
    let read = if read_id == draw_id { draw.clone() } else { target(read_id)? };

    let was_current = context::current().is_some_and(|current| current.identity.id == identity.id);
    if !handle.reserve() {
        return Err(Error::new(BAD_ACCESS, identity.id as _, "the context is current in another thread"));
    }
    let attached = handle.with_window(|binding: &mut Binding, gl| {
        let surfaces = [&draw, &read].map(|target| Some(target.as_ref()?.buffers.surface()));
        let _reported = binding.flush(gl);
        if binding.attached.set(gl, surfaces).is_err() {
            return false;
        }
        (binding.display, binding.draw, binding.read) = (Some(display.clone()), draw, read);
        true
    });
    if !attached {
        if !was_current {
            handle.disown();
        }
        return Err(Error::new(BAD_CONTEXT_STATE, identity.id as _, "the context is between glBegin and glEnd"));
    }
    current::make(handle, "glXMakeCurrent");
    Ok(())
}

/// Releases this thread's context if it was made current on `display`.
pub fn release_if_on(display: &Arc<Display>) {
    if current_display().is_some_and(|current| Arc::ptr_eq(&current, display)) {
        current::release::<Binding>("XCloseDisplay");
    }
}

pub fn swap_buffers(display: Option<&Arc<Display>>, id: c_ulong) -> Result<()> {
    let swapped = with_current(|binding, gl| {
        let draw = binding.draw.as_ref().filter(|draw| draw.drawable.id == id)?;
        Some(draw.drawable.swap(&draw.buffers, Some(gl)))
    });
    match swapped.flatten() {
        Some(Err(mut error)) if error.code == BAD_GLX_WINDOW => {
            error.code = BAD_CURRENT_DRAWABLE;
            Err(error)
        }
        Some(result) => result,
        None => {
            let display = display.ok_or_else(|| Error::silent("the display is closed, or has no GLX drawables"))?;
            let drawable = drawable_table::find(display, id)?;
            drawable.last_buffers().map_or(Ok(()), |(_, buffers)| drawable.swap(&buffers, None))
        }
    }
}

/// `glXWaitX`.
pub fn wait_for_server() -> Result<()> {
    let Some(display) = current_display() else { return Ok(()) };
    display.connection.claim();
    display.connection.sync().map_err(Error::silent)
}
