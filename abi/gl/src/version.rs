//! The versions of OpenGL that OSMesa, EGL and GLX may be asked for.

use std::fmt;

use crate::VERSION;

/// The last minor version of OpenGL 1, 2, 3 and 4.
const LAST_MINOR_VERSIONS: [i32; 4] = [5, 1, 3, 6];

/// Why there is no context of a version.
pub enum Refusal {
    NoSuchVersion([i32; 2]),
    CannotBeForwardCompatible,
    AboveOurs([i32; 2]),
}

pub fn check(version: [i32; 2], is_forward_compatible: bool) -> Result<(), Refusal> {
    let [major, minor] = version;
    let exists = (1..).zip(LAST_MINOR_VERSIONS).any(|(known, last)| major == known && (0..=last).contains(&minor));
    if !exists {
        Err(Refusal::NoSuchVersion(version))
    } else if is_forward_compatible && major < 3 {
        Err(Refusal::CannotBeForwardCompatible)
    } else if version > VERSION {
        Err(Refusal::AboveOurs(version))
    } else {
        Ok(())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [our_major, our_minor] = VERSION;
        match self {
            Self::NoSuchVersion([major, minor]) => write!(out, "there is no OpenGL {major}.{minor}"),
            Self::CannotBeForwardCompatible => write!(out, "forward compatibility starts with OpenGL 3.0"),
            Self::AboveOurs([major, minor]) => {
                write!(out, "OpenGL {major}.{minor} was asked for, and this is {our_major}.{our_minor}")
            }
        }
    }
}
