//! What every call does around its own work: checking for begin and end, keeping errors, and going into a list.

mod dirty;
mod parameter;
mod recovery;
mod saved;

pub(crate) use self::dirty::{Dirty, Purpose};
pub use self::parameter::Parameter;
pub(crate) use self::parameter::parameters;
pub(crate) use self::saved::Saved;
pub use self::saved::{AttribGroups, ClientAttribGroups};
use crate::Context;
use crate::base::{Error, Result};

type Callback = dyn FnMut(&Error) + Send;

/// Errors that nobody has asked for yet, and who hears of them.
#[derive(Default)]
pub(crate) struct Errors {
    first: Option<Error>,
    callback: Option<Box<Callback>>,
    /// Calls that are running inside another call leave their errors to it.
    nested: bool,
    /// The first failure of work whose calls had returned, for `finish` to return.
    late: Option<Error>,
}

impl Errors {
    pub fn take_late(&mut self) -> Result<()> {
        self.late.take().map_or(Ok(()), Err)
    }
}

/// Work that a display list can keep and do many times.
pub(crate) trait Command: Fn(&mut Context) -> Result<()> + Send + Sync + 'static {}

impl<F: Fn(&mut Context) -> Result<()> + Send + Sync + 'static> Command for F {}

/// # Errors
impl Context {
    /// Takes the first error since the last call of this method.
    ///
    /// Between [`begin`](Self::begin) and [`end`](Self::end) it returns `None`, and is itself an error.
    #[doc(alias = "glGetError")]
    pub fn get_error(&mut self) -> Option<Error> {
        let take = |gl: &mut Self| {
            gl.errors.late = None;
            Ok(gl.errors.first.take())
        };
        self.immediate(take).ok()?
    }

    /// Has `callback` hear of every error as it happens, those inside display lists too.
    pub fn set_error_callback(&mut self, callback: impl FnMut(&Error) + Send + 'static) {
        self.errors.callback = Some(Box::new(callback));
    }
}

/// # For bindings to other languages
///
/// Such a binding also has use for [`set_client_memory`](Self::set_client_memory),
/// [`call_encoded_lists`](Self::call_encoded_lists) and [`get_c_string`](Self::get_c_string). Rust programs need none.
impl Context {
    /// Stands in for a call that could not be made, such as one whose enumerant could not be decoded.
    /// Between [`begin`](Self::begin) and [`end`](Self::end) the error is that of being there.
    #[cold]
    pub fn report_error(&mut self, error: Error) {
        let _reported = self.immediate(|_| Err::<(), _>(error));
    }

    /// Like [`report_error`](Self::report_error), for a call that goes into display lists: so does the error.
    #[cold]
    pub fn record_error(&mut self, error: Error) {
        let _reported = self.command(move |_| Err(error.clone()));
    }

    /// Like [`record_error`](Self::record_error), for a call that is allowed between `begin` and `end`.
    #[cold]
    pub fn record_primitive_error(&mut self, error: Error) {
        let _reported = self.fail(error);
    }

    /// Picks up all that other contexts have finished doing to shared objects, as binding each again would. A binding
    /// calls it whenever the context is made current.
    pub fn refresh_shared_objects(&mut self) {
        if self.shared.has_sharers() {
            // Waiting vertices were given under the old state. Between begin and end they stay.
            let _is_open = self.leave_primitives();
            self.invalidate_target();
        }
    }
}

impl Context {
    /// Does a call that goes into display lists, and is not allowed between begin and end.
    #[inline]
    pub(crate) fn command(&mut self, work: impl Command) -> Result<()> {
        self.command_anywhere(move |gl| {
            gl.leave_primitives()?;
            work(gl)
        })
    }

    /// Does a call that goes into display lists, and is allowed between begin and end.
    #[inline]
    pub(crate) fn command_anywhere(&mut self, work: impl Command) -> Result<()> {
        if self.is_recording() { self.record_command(Box::new(work)) } else { self.reporting(work) }
    }

    /// Does a call that never goes into a display list, and is not allowed between begin and end.
    #[inline]
    pub(crate) fn immediate<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.unrecorded(|gl| {
            gl.reporting(|gl| {
                gl.leave_primitives()?;
                work(gl)
            })
        })
    }

    /// Fails a call that goes into display lists, and is allowed between begin and end.
    #[cold]
    pub(crate) fn fail(&mut self, error: Error) -> Result<()> {
        self.command_anywhere(move |_| Err(error.clone()))
    }

    /// Reports the error of `work`, once, however many calls it passes through.
    #[inline]
    pub(crate) fn reporting<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let nested = std::mem::replace(&mut self.errors.nested, true);
        let result = self.recovering(work);
        self.errors.nested = nested;
        if let (Err(error), false) = (&result, nested) {
            self.raise(error);
        }
        result
    }

    /// Keeps an error for `get_error`, and tells the callback.
    #[cold]
    pub(crate) fn raise(&mut self, error: &Error) {
        self.errors.first.get_or_insert_with(|| error.clone());
        self.recovering(|gl| {
            if let Some(callback) = &mut gl.errors.callback {
                callback(error);
            }
        });
    }

    /// Reports a failure that belongs to calls which have returned. The call at hand goes on.
    #[cold]
    pub(crate) fn fail_late(&mut self, error: Error) {
        self.raise(&error);
        self.errors.late.get_or_insert(error);
    }
}
