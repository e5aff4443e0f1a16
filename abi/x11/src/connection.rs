//! A connection to an X server, which outlives the program's `Display` without touching it again.

use std::ffi::{CStr, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use cullet_abi_gl::lock::ForkSafeLock;
use x11rb::connection::Connection as _;
use x11rb::protocol::xproto::ConnectionExt;
use x11rb::xcb_ffi::{XCBConnection, load_libxcb};

use crate::{Error, Result, Screen, XlibDisplay};

/// One for each open `Display` that has been used.
static OF_DISPLAYS: ForkSafeLock<Vec<Arc<Connection>>> = ForkSafeLock::new(Vec::new());

const CLOSED: Error = Error::Disconnected("the display has been closed");

/// The way to an X server. Once its `Display` is closed, everything that needs the server fails.
pub struct Connection {
    xcb: RwLock<Option<XCBConnection>>,
    display: Option<XlibDisplay>,
    /// Our requests and the program's travel on one socket, and so keep their order.
    shares_socket: bool,
    /// The one process that may send requests.
    process: AtomicU32,
    screens: Vec<Screen>,
    default_screen: usize,
    at_close: Mutex<Vec<Box<dyn FnOnce() + Send>>>,
}

impl Connection {
    /// Connects to the server that `DISPLAY` names.
    pub fn open() -> Result<Arc<Self>> {
        load()?;
        let (xcb, default_screen) = connect(None)?;
        Ok(Arc::new(Self::new(xcb, default_screen)))
    }

    /// The connection for an open display, which is the same one each time.
    ///
    /// Without libX11-xcb the display's own socket is out of reach, and a second one is opened.
    pub fn of_display(display: XlibDisplay) -> Result<Arc<Self>> {
        let find = |all: &[Arc<Self>]| all.iter().find(|known| known.is_of(display.address())).cloned();
        if let Some(known) = OF_DISPLAYS.with(|all| find(all)) {
            return Ok(known);
        }
        load()?;
        let (xcb, shares_socket) = match display.xcb() {
            Some(xcb) => (xcb, true),
            None => (connect(Some(&display.name()))?.0, false),
        };
        display.call_at_close(display_closes)?;
        let mut connection = Self::new(xcb, display.default_screen());
        connection.display = Some(display);
        connection.shares_socket = shares_socket;
        let connection = Arc::new(connection);
        // Another thread may have come first.
        Ok(OF_DISPLAYS.with(|all| {
            find(all).unwrap_or_else(|| {
                all.push(connection.clone());
                connection.clone()
            })
        }))
    }

    fn new(xcb: XCBConnection, default_screen: usize) -> Self {
        Self {
            screens: Screen::all(xcb.setup()),
            xcb: RwLock::new(Some(xcb)),
            display: None,
            shares_socket: false,
            process: AtomicU32::new(std::process::id()),
            default_screen,
            at_close: Mutex::default(),
        }
    }

    /// The server's screens, by number.
    pub fn screens(&self) -> &[Screen] {
        &self.screens
    }

    /// The screen in the display's name.
    pub fn default_screen(&self) -> usize {
        self.default_screen
    }

    /// False once the program has closed its display.
    pub fn is_open(&self) -> bool {
        self.xcb.read().unwrap_or_else(PoisonError::into_inner).is_some()
    }

    /// Runs `work` inside `XCloseDisplay`, while requests can still be sent.
    pub fn at_close(&self, work: impl FnOnce() + Send + 'static) {
        self.at_close.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(work));
    }

    /// Lets this process send requests. Call it where the program itself asks for something that needs the server.
    ///
    /// A forked child shares its parent's socket, and a request from the wrong one breaks it for both. So a child that
    /// only flushes or destroys what it inherited sends nothing, while one that carries on in its parent's place can.
    pub fn claim(&self) {
        self.process.store(std::process::id(), Ordering::Relaxed);
    }

    /// Waits until the server has done all requests so far, the program's and ours.
    pub fn sync(&self) -> Result<()> {
        self.with(round_trip)
    }

    /// False in a forked child that has not [claimed](Self::claim) it.
    pub fn is_claimed(&self) -> bool {
        self.process.load(Ordering::Relaxed) == std::process::id()
    }

    /// Sends requests, in order with the program's. `work` must not call this again.
    pub(crate) fn with<T>(&self, work: impl FnOnce(&XCBConnection) -> Result<T>) -> Result<T> {
        if !self.is_claimed() {
            return Err(Error::Disconnected("the connection belongs to the parent process"));
        }
        // Two sockets keep their order only if each waits for the other.
        let other_socket = self.other_socket();
        if let Some(display) = other_socket.filter(|_| self.is_open()) {
            // No lock is held yet: this runs the program's error handler, which may exit and close the display.
            display.sync();
        }
        let xcb = self.xcb.read().unwrap_or_else(PoisonError::into_inner);
        let xcb = xcb.as_ref().ok_or(CLOSED)?;
        let result = work(xcb)?;
        if other_socket.is_some() {
            round_trip(xcb)?;
        }
        Ok(result)
    }

    /// Whether the server has done our requests by the time that [`with`](Self::with) returns.
    pub(crate) fn always_waits(&self) -> bool {
        self.other_socket().is_some()
    }

    /// The program's display, if its requests do not travel with ours.
    fn other_socket(&self) -> Option<XlibDisplay> {
        self.display.filter(|_| !self.shares_socket)
    }

    fn is_of(&self, address: *mut c_void) -> bool {
        self.display.is_some_and(|display| display.address() == address)
    }

    fn close(&self) {
        let xcb = self.xcb.write().unwrap_or_else(PoisonError::into_inner).take();
        if !self.is_claimed() {
            // Disconnecting shuts the socket down for the parent too.
            std::mem::forget(xcb);
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.close();
    }
}

fn load() -> Result<()> {
    load_libxcb().map_err(|_| Error::Disconnected("libxcb.so.1 is missing"))
}

fn connect(name: Option<&CStr>) -> Result<(XCBConnection, usize)> {
    XCBConnection::connect(name).map_err(|_| Error::Disconnected("the X server cannot be reached"))
}

fn round_trip(xcb: &XCBConnection) -> Result<()> {
    xcb.get_input_focus()?.reply()?;
    Ok(())
}

extern "C" fn display_closes(address: *mut c_void, _codes: *mut c_void) -> c_int {
    let close = || {
        let removed = OF_DISPLAYS.with(|all| all.extract_if(.., |known| known.is_of(address)).next());
        let Some(connection) = removed else { return };
        let hooks = std::mem::take(&mut *connection.at_close.lock().unwrap_or_else(PoisonError::into_inner));
        // A hook that panics must not leave the connection open.
        let _printed = catch_unwind(AssertUnwindSafe(|| hooks.into_iter().for_each(|hook| hook())));
        connection.close();
    };
    let _printed = catch_unwind(close);
    0
}
