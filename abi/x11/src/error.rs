//! Why a use of the X server failed.

use std::fmt;

use x11rb::errors::{ConnectionError, ReplyError, ReplyOrIdError};
use x11rb::protocol::ErrorKind;

/// The result of a use of the X server.
pub type Result<T> = std::result::Result<T, Error>;

/// Each API turns these into its own errors.
#[derive(Clone, Debug)]
pub enum Error {
    /// There is no connection to use, for this reason.
    Disconnected(&'static str),
    /// The window, pixmap or font does not exist, or no longer does.
    NoSuchResource,
    /// The drawable's pixels are not red, green and blue in 16 or 32 bits.
    UnsupportedVisual,
    /// The server refused a request for another reason, such as its memory.
    Refused,
    /// The surface failed.
    Gl(cullet::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Disconnected(reason) => formatter.write_str(reason),
            Self::NoSuchResource => formatter.write_str("the X server has no such window, pixmap or font"),
            Self::UnsupportedVisual => formatter.write_str("the drawable is not true colour of 16 or 32 bits a pixel"),
            Self::Refused => formatter.write_str("the X server refused a request"),
            Self::Gl(error) => error.fmt(formatter),
        }
    }
}

impl From<cullet::Error> for Error {
    fn from(error: cullet::Error) -> Self {
        Self::Gl(error)
    }
}

impl From<ConnectionError> for Error {
    fn from(_: ConnectionError) -> Self {
        Self::Disconnected("the connection to the X server is broken")
    }
}

impl From<ReplyError> for Error {
    fn from(error: ReplyError) -> Self {
        ReplyOrIdError::from(error).into()
    }
}

impl From<ReplyOrIdError> for Error {
    fn from(error: ReplyOrIdError) -> Self {
        match error {
            ReplyOrIdError::ConnectionError(error) => error.into(),
            ReplyOrIdError::IdsExhausted => Self::Refused,
            ReplyOrIdError::X11Error(error) => match error.error_kind {
                ErrorKind::Window | ErrorKind::Pixmap | ErrorKind::Drawable | ErrorKind::Font => Self::NoSuchResource,
                _ => Self::Refused,
            },
        }
    }
}
