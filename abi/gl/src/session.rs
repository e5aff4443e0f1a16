//! A context, with what the C interface keeps beside it.

use std::any::Any;
use std::sync::mpsc::{Receiver, channel};

use cullet::{Context, Error, Result, Surface};

use crate::debug_output::DebugOutput;
use crate::pointer::{CallersArrays, Out};
use crate::settings;

/// What OSMesa, EGL or GLX keeps with each of its contexts, and does when GL's calls concern the window.
///
/// Errors that come from `gl` are already reported to the program.
pub trait WindowSystem: Any {
    /// `glFlush`: finishes drawing, and shows what is to be shown without a swap.
    fn flush(&mut self, gl: &mut Context) -> Result<()>;

    /// `glFinish`: also waits until that has been shown.
    fn finish(&mut self, gl: &mut Context) -> Result<()> {
        self.flush(gl)
    }

    /// The thread turns to another context, of any API, or to none. GL requires a flush.
    fn leave(&mut self, gl: &mut Context) {
        let _reported = self.flush(gl);
    }

    /// The thread ends with the context still current.
    fn thread_ended(&mut self, _gl: &mut Context) {}

    /// After `glViewport`, which is how a program answers a window's new size.
    fn viewport_changed(&mut self, _gl: &mut Context) {}
}

/// The surfaces that a context draws to and reads from.
#[derive(Default)]
pub struct Attached([Option<Surface>; 2]);

impl Attached {
    /// A failure changes nothing. Between begin and end a context can only go back to the surfaces that it had.
    pub fn set(&mut self, gl: &mut Context, [draw, read]: [Option<&Surface>; 2]) -> Result<()> {
        let wanted = [draw.cloned(), read.cloned()];
        let outcome = gl.set_surfaces(draw, read);
        if wanted != self.0 {
            outcome?;
            self.0 = wanted;
        }
        Ok(())
    }
}

pub(crate) struct Session {
    pub gl: Context,
    pub window: Box<dyn WindowSystem>,
    /// Where `glRenderMode` puts what was recorded.
    pub selection: Out<u32>,
    pub feedback: Out<f32>,
    pub debug: DebugOutput,
    /// Under `CULLET_DEBUG`, the errors of the running call.
    pub errors: Option<Receiver<Error>>,
    /// Whether it has `errors` or has had a debug callback, so that a call needs only one test for both.
    pub is_watched: bool,
}

impl Session {
    /// Gives a new context the caller's memory, and listens for its errors.
    pub fn connect(&mut self) {
        self.gl.set_client_memory(CallersArrays);
        let (sender, receiver) = settings::debugging().then(channel).unzip();
        self.is_watched = receiver.is_some();
        self.errors = receiver;
        let debug = self.debug.clone();
        self.gl.set_error_callback(move |error| {
            debug.report(error);
            if let Some(sender) = &sender {
                let _context_is_ending = sender.send(error.clone());
            }
        });
    }

    pub fn explain_errors(&self, call: &str) {
        for error in self.errors.iter().flat_map(Receiver::try_iter) {
            settings::say(format_args!("{call}: {error}"));
        }
    }
}
