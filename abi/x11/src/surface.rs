//! A surface that shows in an X drawable, and follows its size.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use cullet::{ChannelOrder, Context, FrameLayout, Parameter, RowOrder, Surface, SurfaceBuffer};
use cullet_abi_gl::LARGEST_SIDE;
use cullet_abi_gl::config::Config;
use x11rb::protocol::xproto::ConnectionExt;

use crate::pacer::Pacer;
use crate::presenter::Presenter;
use crate::size_questions::SizeQuestions;
use crate::{Connection, DrawTarget, Error, Result, Visual};

const LAYOUT: FrameLayout = FrameLayout::new(ChannelOrder::Bgra, RowOrder::TopDown);

/// A window or a pixmap that can show a picture.
#[derive(Clone)]
pub struct XDrawable {
    connection: Arc<Connection>,
    id: u32,
    is_window: bool,
    /// The number of its screen.
    pub screen: usize,
    /// A window's visual, or one with a pixmap's depth.
    pub visual: Visual,
}

impl XDrawable {
    /// Asks the server about a window.
    pub fn window(connection: &Arc<Connection>, id: u32) -> Result<Self> {
        let visual_id = connection.with(|xcb| Ok(xcb.get_window_attributes(id)?.reply()?.visual))?;
        Ok(Self { is_window: true, ..Self::new(connection, id, |visual| visual.id == visual_id)? })
    }

    /// Asks the server about a pixmap.
    pub fn pixmap(connection: &Arc<Connection>, id: u32) -> Result<Self> {
        match Self::window(connection, id) {
            Ok(_) | Err(Error::UnsupportedVisual) => Err(Error::NoSuchResource),
            Err(_) => Self::new(connection, id, |visual| visual.is_true_color),
        }
    }

    fn new(connection: &Arc<Connection>, id: u32, accept: impl Fn(&Visual) -> bool) -> Result<Self> {
        let geometry = connection.with(|xcb| Ok(xcb.get_geometry(id)?.reply()?))?;
        let screens = connection.screens();
        let screen = screens.iter().position(|screen| screen.root == geometry.root).ok_or(Error::NoSuchResource)?;
        let visual = screens[screen].visuals.iter().find(|visual| visual.depth == geometry.depth && accept(visual));
        let visual = *visual.ok_or(Error::UnsupportedVisual)?;
        Ok(Self { connection: connection.clone(), id, is_window: false, screen, visual })
    }

    /// Asks the server for its width and height, and so whether it still exists.
    pub fn size(&self) -> Result<[u32; 2]> {
        let geometry = self.connection.with(|xcb| Ok(xcb.get_geometry(self.id)?.reply()?))?;
        Ok([geometry.width.into(), geometry.height.into()])
    }

    /// Shows the back buffer of another surface here, once. No other thread may be resizing that.
    pub fn copy_from(&self, surface: &Surface) -> Result<()> {
        self.connection.with(|xcb| {
            let mut presenter = Presenter::new(xcb, self.id, self.visual)?;
            let read = |pixels: &mut [u8]| Ok(surface.read(SurfaceBuffer::Back, LAYOUT, pixels).map(drop)?);
            let shown = presenter.present(xcb, surface.size(), read);
            presenter.release(xcb)?;
            shown.map(drop)
        })
    }
}

/// GL's buffers for a window or a pixmap. Any number of contexts and threads may use it.
///
/// It sends nothing in a forked child until that has [claimed](Connection::claim) the connection.
pub struct XSurface {
    surface: Surface,
    drawable: XDrawable,
    /// Its lock is also held to resize the surface, so that a picture keeps its size while it is read.
    presenter: Mutex<Presenter>,
    pacer: Mutex<Pacer>,
    questions: Mutex<SizeQuestions>,
    /// A flush or a swap has sent a picture that the server may not have shown yet.
    is_picture_on_its_way: AtomicBool,
}

impl XSurface {
    /// Makes the buffers of `config`, with the drawable's size.
    pub fn new(drawable: &XDrawable, config: Config) -> Result<Self> {
        let [width, height] = limit(drawable.size()?);
        let builder = config.describe(Context::builder(width, height)).double_buffered(config.double_buffered);
        let surface = builder.build_surface()?;
        let presenter = drawable.connection.with(|xcb| Presenter::new(xcb, drawable.id, drawable.visual))?;
        Ok(Self {
            surface,
            drawable: drawable.clone(),
            presenter: Mutex::new(presenter),
            pacer: Mutex::default(),
            questions: Mutex::default(),
            is_picture_on_its_way: AtomicBool::new(false),
        })
    }

    /// What a context draws to.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// Asks the server for a window's size, and gives the surface that. Call it when a context is made current.
    pub fn follow_size(&self) -> Result<()> {
        if self.drawable.is_window { self.resize(self.drawable.size()?) } else { Ok(()) }
    }

    /// Call it after `glViewport`. It follows the size if the viewport may be the answer to a new one.
    pub(crate) fn viewport_changed(&self, gl: &mut Context) -> Result<()> {
        let viewport = gl.get(Parameter::VIEWPORT)?;
        let mut numbers = viewport.integers();
        let [x, y, width, height] = std::array::from_fn(|_| numbers.next().unwrap_or(0));
        let is_at_origin = [x, y] == [0, 0];
        let size = [width as u32, height as u32];
        if is_at_origin && size == self.surface.size() {
            return Ok(());
        }
        let may_be_whole = is_at_origin && gl.get(Parameter::DRAW_FRAMEBUFFER_BINDING)?.to_i32() == 0;
        let should_ask = lock(&self.questions).should_ask(may_be_whole.then_some(size));
        if should_ask { self.follow_size() } else { Ok(()) }
    }

    /// `glFlush`, for a context that draws here: finishes its drawing, and shows the front buffer if it drew to that.
    ///
    /// The server has the picture before it does the program's later requests.
    pub(crate) fn flush(&self, gl: &mut Context) -> Result<()> {
        let mut shown = Ok(());
        if gl.take_front_changed()? {
            shown = self.show(Some(gl), SurfaceBuffer::Front).map(drop);
        }
        gl.finish()?;
        shown
    }

    /// `glFinish`: like [`flush`](Self::flush), and waits until other clients see the picture too.
    pub(crate) fn finish(&self, gl: &mut Context) -> Result<()> {
        self.flush(gl)?;
        if self.is_picture_on_its_way.swap(false, Ordering::Relaxed) { self.drawable.connection.sync() } else { Ok(()) }
    }

    /// Shows the back buffer, makes it the front one, and follows the drawable's size. Without one it only flushes.
    ///
    /// `gl` is the thread's context if that draws here. It finishes drawing, and its threads copy the picture. The swap
    /// comes at least `interval` refreshes of the screen after the last one.
    pub fn swap(&self, mut gl: Option<&mut Context>, interval: u32) -> Result<()> {
        if !self.surface.is_double_buffered() {
            // The surface of a pixmap outlives it, so only a window that is gone is an error.
            gl.map_or(Ok(()), |gl| DrawTarget(Some(self)).flush(gl))?;
            return self.follow_size();
        }
        let XDrawable { connection, screen, .. } = &self.drawable;
        let delay = lock(&self.pacer).delay(connection, connection.screens()[*screen].root, interval);
        if !delay.is_zero() {
            // Drawing takes up part of the wait.
            let start = Instant::now();
            gl.as_deref_mut().map_or(Ok(()), Context::finish)?;
            std::thread::sleep(delay.saturating_sub(start.elapsed()));
        }
        let size = self.show(gl.as_deref_mut(), SurfaceBuffer::Back);
        if let Some(gl) = gl {
            gl.finish()?;
            gl.take_front_changed()?;
        }
        self.surface.swap_buffers();
        self.resize(size?)
    }

    /// Returns the drawable's size.
    fn show(&self, gl: Option<&mut Context>, buffer: SurfaceBuffer) -> Result<[u32; 2]> {
        *lock(&self.questions) = SizeQuestions::default();
        self.is_picture_on_its_way.store(!self.drawable.connection.always_waits(), Ordering::Relaxed);
        self.drawable.connection.with(|xcb| {
            let mut presenter = lock(&self.presenter);
            presenter.present(xcb, self.surface.size(), |pixels| {
                match gl {
                    Some(gl) => gl.read_surface(&self.surface, buffer, LAYOUT, pixels)?,
                    None => self.surface.read(buffer, LAYOUT, pixels)?,
                };
                Ok(())
            })
        })
    }

    fn resize(&self, size: [u32; 2]) -> Result<()> {
        let [width, height] = limit(size);
        if [width, height] != self.surface.size() {
            lock(&self.questions).forget_sizes();
        }
        let _not_while_presenting = lock(&self.presenter);
        Ok(self.surface.resize(width, height)?)
    }
}

impl Drop for XSurface {
    fn drop(&mut self) {
        let presenter = self.presenter.get_mut().unwrap_or_else(PoisonError::into_inner);
        let _freed_with_the_connection = self.drawable.connection.with(|xcb| presenter.release(xcb));
    }
}

/// A larger window shows the picture in its top left corner.
fn limit(size: [u32; 2]) -> [u32; 2] {
    size.map(|side| side.clamp(1, LARGEST_SIDE as u32))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
