//! Memory that the X server reads images from, through MIT-SHM.
//!
//! It is passed as a file descriptor. A System V number would name some other memory to a server on another machine or
//! in another container.

use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd};

use x11rb::connection::Connection;
use x11rb::protocol::shm::{self, ConnectionExt};
use x11rb::xcb_ffi::XCBConnection;

/// Dropping it frees our side, and [`detach`](Self::detach) the server's too.
pub(crate) struct Segment {
    pub id: shm::Seg,
    mapping: Mapping,
}

impl Segment {
    /// `None` if the system or the server refuses.
    pub fn attach(xcb: &XCBConnection, len: usize) -> Option<Self> {
        let file = memory_file()?;
        file.set_len(len as u64).ok()?;
        let mapping = Mapping::new(&file, len)?;
        let id = xcb.generate_id().ok()?;
        xcb.shm_attach_fd(id, file, true).ok()?.check().ok()?;
        Some(Self { id, mapping })
    }

    /// The server first finishes the requests that read it.
    pub fn detach(self, xcb: &XCBConnection) {
        if let Ok(cookie) = xcb.shm_detach(self.id) {
            cookie.ignore_error();
        }
    }

    pub fn len(&self) -> usize {
        self.mapping.len
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the mapping lives as long as `self`, and the server only reads it.
        unsafe { std::slice::from_raw_parts_mut(self.mapping.start, self.mapping.len) }
    }
}

/// Whether it is worth offering the server a segment.
pub(crate) fn is_supported(xcb: &XCBConnection) -> bool {
    // Sending a descriptor over TCP can break the connection.
    if !is_local(xcb) {
        return false;
    }
    let version = xcb.shm_query_version().ok().and_then(|cookie| cookie.reply().ok());
    version.is_some_and(|version| (version.major_version, version.minor_version) >= (1, 2))
}

fn is_local(xcb: &XCBConnection) -> bool {
    let mut address = libc::sockaddr { sa_family: 0, sa_data: [0; 14] };
    let mut len = size_of_val(&address) as libc::socklen_t;
    // SAFETY: it writes at most `len` bytes of the address, of which the family comes first.
    let status = unsafe { libc::getsockname(xcb.as_raw_fd(), &mut address, &mut len) };
    status == 0 && i32::from(address.sa_family) == libc::AF_UNIX
}

fn memory_file() -> Option<File> {
    // SAFETY: the name has a terminator. Older C libraries have no wrapper for this call.
    let descriptor = unsafe { libc::syscall(libc::SYS_memfd_create, c"cullet".as_ptr(), libc::MFD_CLOEXEC) };
    // SAFETY: the descriptor is new, so nothing else owns it.
    (descriptor >= 0).then(|| unsafe { File::from_raw_fd(descriptor as i32) })
}

struct Mapping {
    start: *mut u8,
    len: usize,
}

// SAFETY: it owns its memory, as a `Vec` does.
unsafe impl Send for Mapping {}

impl Mapping {
    fn new(file: &File, len: usize) -> Option<Self> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: the system chooses the address, so no other memory is affected.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), len, access, libc::MAP_SHARED, file.as_raw_fd(), 0) };
        (start != libc::MAP_FAILED).then(|| Self { start: start.cast(), len })
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: it is our mapping, and no slice of it outlives `self`.
        unsafe { libc::munmap(self.start.cast(), self.len) };
    }
}
