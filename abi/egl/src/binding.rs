//! The current context, and the surfaces that it is bound to.

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use cullet::Context;
use cullet_abi_gl::current;
use cullet_abi_gl::session::{Attached, WindowSystem};
use cullet_abi_x11::DrawTarget;

use crate::call::Result;
use crate::claim::Claim;
use crate::consts::*;
use crate::display;
use crate::drawable::Drawable;
use crate::surface::Surface;

/// The arguments of `eglMakeCurrent`. They are all zero for no context.
#[derive(Clone, Copy, Default)]
pub struct Handles {
    pub display: usize,
    pub context: usize,
    pub draw: usize,
    pub read: usize,
}

/// What EGL keeps with a context.
pub struct Binding {
    handles: Handles,
    surfaces: Option<Surfaces>,
    attached: Attached,
    render_buffer: Arc<AtomicI32>,
}

struct Surfaces {
    draw: Arc<Surface>,
    read: Arc<Surface>,
    _claims: [Claim; 2],
}

impl Surfaces {
    fn claim([draw, read]: [Arc<Surface>; 2]) -> Result<Self> {
        Ok(Self { _claims: [draw.holder.claim()?, read.holder.claim()?], draw, read })
    }

    fn follow_sizes(&self) -> Result<()> {
        let read = self.read.drawable.as_ref().filter(|_| !Arc::ptr_eq(&self.draw, &self.read));
        self.draw.drawable.iter().chain(read).try_for_each(Drawable::follow_size)
    }
}

impl Binding {
    pub fn new(render_buffer: Arc<AtomicI32>) -> Self {
        Self { handles: Handles::default(), surfaces: None, attached: Attached::default(), render_buffer }
    }

    /// A failure changes nothing.
    fn bind(&mut self, gl: &mut Context, handles: Handles, surfaces: Option<Surfaces>) -> cullet::Result<()> {
        let draw = surfaces.as_ref().map(|surfaces| &surfaces.draw.buffers);
        let read = surfaces.as_ref().map(|surfaces| &surfaces.read.buffers);
        self.attached.set(gl, [draw, read])?;
        self.remember(handles, surfaces);
        Ok(())
    }

    fn unbind(&mut self, gl: &mut Context) {
        // It fails between begin and end, and the thread must let go all the same.
        let _reported = self.attached.set(gl, [None, None]);
        self.remember(Handles::default(), None);
    }

    fn remember(&mut self, handles: Handles, surfaces: Option<Surfaces>) {
        let draw = surfaces.as_ref().map(|surfaces| &surfaces.draw);
        self.render_buffer.store(draw.map_or(EGL_NONE, |draw| draw.request.render_buffer), Ordering::Relaxed);
        self.handles = handles;
        self.surfaces = surfaces;
    }

    fn drawable(&self) -> Option<&Drawable> {
        self.surfaces.as_ref()?.draw.drawable.as_ref()
    }

    fn target(&self) -> DrawTarget<'_> {
        DrawTarget(self.drawable().map(|drawable| &drawable.shown))
    }
}

impl WindowSystem for Binding {
    fn flush(&mut self, gl: &mut Context) -> cullet::Result<()> {
        self.target().flush(gl)
    }

    fn finish(&mut self, gl: &mut Context) -> cullet::Result<()> {
        self.target().finish(gl)
    }

    fn leave(&mut self, gl: &mut Context) {
        let _reported = self.flush(gl);
        self.unbind(gl);
    }

    fn thread_ended(&mut self, gl: &mut Context) {
        self.unbind(gl);
    }

    fn viewport_changed(&mut self, gl: &mut Context) {
        self.target().viewport_changed(gl);
    }
}

/// Runs `work` if this thread's context is EGL's.
pub fn with_current<T>(work: impl FnOnce(&mut Binding, &mut Context) -> T) -> Option<T> {
    current::get::<Binding>().map(|context| context.with_window(work))
}

/// What this thread has current.
pub fn handles() -> Handles {
    with_current(|binding, _| binding.handles).unwrap_or_default()
}

/// A failure leaves the thread's context and its surfaces as they were.
pub fn make_current(handles: Handles) -> Result<()> {
    let Handles { display, context, draw, read } = handles;
    if [context, draw, read] == [0; 3] {
        // Letting go is allowed after `eglTerminate`.
        display::platform(display)?;
        release("eglMakeCurrent");
        return Ok(());
    }
    let (context, surfaces) = display::with(display, |objects| {
        ensure!(context != 0, EGL_BAD_MATCH, "there are surfaces but no context");
        let context = objects.context(context)?;
        let [draw, read] = [draw, read].map(|surface| (surface != 0).then(|| objects.surface(surface)));
        match (draw.transpose()?, read.transpose()?) {
            (Some(draw), Some(read)) => Ok((context, Some([draw, read]))),
            (None, None) => Ok((context, None)),
            _ => Err(error!(EGL_BAD_MATCH, "only one of the surfaces is EGL_NO_SURFACE")),
        }
    })?;
    for surface in surfaces.iter().flatten() {
        let is_compatible = context.config.is_none_or(|config| config.buffers == surface.config.buffers);
        ensure!(is_compatible, EGL_BAD_MATCH, "a surface has other buffers than the context's config");
    }
    let surfaces = surfaces.map(Surfaces::claim).transpose()?;
    // What was drawn is shown before its surface may be resized.
    let _reported = with_current(|binding, gl| binding.flush(gl));
    if let Some(surfaces) = &surfaces {
        surfaces.follow_sizes()?;
    }
    ensure!(context.gl.reserve(), EGL_BAD_ACCESS, "the context is current to another thread");

    let was_current = self::handles().context == handles.context;
    let bound = context.gl.with_window(|binding: &mut Binding, gl| binding.bind(gl, handles, surfaces));
    if bound.is_err() && !was_current {
        context.gl.disown();
    }
    bound?;
    current::make(&context.gl, "eglMakeCurrent");
    Ok(())
}

/// Leaves this thread without a context of EGL's.
pub fn release(call: &str) {
    current::release::<Binding>(call);
}

/// Finishes the current context's drawing, if there is one.
pub fn finish() -> Result<()> {
    Ok(with_current(|binding, gl| binding.finish(gl)).unwrap_or(Ok(()))?)
}

/// `eglWaitClient` and `eglWaitGL`.
pub fn wait_client() -> Result<()> {
    check_current_surface()?;
    finish()
}

pub fn wait_native(engine: i32) -> Result<()> {
    ensure!(engine == EGL_CORE_NATIVE_ENGINE, EGL_BAD_PARAMETER, "{engine:#x} is not an engine");
    check_current_surface()?;
    let screen = with_current(|binding, _| Some(binding.drawable()?.screen.clone())).flatten();
    screen.map_or(Ok(()), |screen| screen.connection.sync()).map_err(|error| error!(EGL_BAD_CURRENT_SURFACE, "{error}"))
}

fn check_current_surface() -> Result<()> {
    let Handles { display, draw, .. } = handles();
    let is_valid = draw == 0 || display::surface(display, draw).is_ok();
    ensure!(is_valid, EGL_BAD_CURRENT_SURFACE, "the current surface has been destroyed");
    Ok(())
}

pub fn current_surface(which: i32) -> Result<usize> {
    match which {
        EGL_DRAW => Ok(handles().draw),
        EGL_READ => Ok(handles().read),
        _ => Err(error!(EGL_BAD_PARAMETER, "{which:#x} is neither EGL_DRAW nor EGL_READ")),
    }
}

/// The surface of that handle, which the current context must draw to.
pub fn draw_surface(display: usize, surface: usize) -> Result<Arc<Surface>> {
    let found = display::surface(display, surface)?;
    ensure!(handles().draw == surface, EGL_BAD_SURFACE, "the current context does not draw to the surface");
    Ok(found)
}
