//! A context, with what the C interface keeps beside it.

use std::sync::mpsc::{Receiver, channel};

use cullet::{Context, ContextBuilder, Error, Result};

use crate::pointer::{CallersArrays, Out};
use crate::request::Request;
use crate::settings;
use crate::window::Window;

pub struct Session {
    pub gl: Context,
    pub window: Window,
    /// Where `glRenderMode` puts what was recorded.
    pub selection: Out<u32>,
    pub feedback: Out<f32>,
    /// Under `CULLET_DEBUG`, the errors of the running call.
    errors: Option<Receiver<Error>>,
}

impl Session {
    pub fn new(request: &Request, builder: ContextBuilder) -> Result<Self> {
        let mut gl = request.describe(builder).build()?;
        gl.set_client_memory(CallersArrays);
        let errors = settings::debugging().then(|| {
            let (sender, receiver) = channel();
            gl.set_error_callback(move |error| drop(sender.send(error.clone())));
            receiver
        });
        Ok(Self { window: Window::new(request), gl, selection: Out::default(), feedback: Out::default(), errors })
    }

    #[inline(always)]
    pub fn explain_errors(&self, call: &str) {
        if let Some(errors) = &self.errors {
            explain_all(call, errors);
        }
    }

    /// The thread turns to another context, or to none.
    pub fn leave(&mut self) {
        let _reported = self.window.present(&mut self.gl);
        self.explain_errors("OSMesaMakeCurrent");
    }
}

#[cold]
#[inline(never)]
fn explain_all(call: &str, errors: &Receiver<Error>) {
    errors.try_iter().for_each(|error| settings::explain(call, &error));
}
