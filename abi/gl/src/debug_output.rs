//! `GL_ARB_debug_output`: a context's errors, and the program's own messages, go to its callback or into a log.
//!
//! It lives here because it is a C callback on C's error path; Rust has `Context::set_error_callback`. PyOpenGL counts
//! on these functions as soon as they link, under their core names and with `GL_DEBUG_OUTPUT`, so those work too.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cullet::{Error, Result};

use crate::debug_queue;
use crate::pointer::Argument;

/// With its terminator.
pub const MAX_MESSAGE_LENGTH: usize = 1024;
const MAX_LOGGED_MESSAGES: usize = 16;

const DEBUG_OUTPUT: u32 = 0x92E0;
const SYNCHRONOUS: u32 = 0x8242;
const DONT_CARE: u32 = 0x1100;

const SOURCE_API: u32 = 0x8246;
const SOURCE_THIRD_PARTY: u32 = 0x8249;
const SOURCE_APPLICATION: u32 = 0x824A;
const SOURCES: [u32; 6] = [SOURCE_API, 0x8247, 0x8248, SOURCE_THIRD_PARTY, SOURCE_APPLICATION, 0x824B];
const TYPE_ERROR: u32 = 0x824C;
const TYPES: [u32; 9] = [TYPE_ERROR, 0x824D, 0x824E, 0x824F, 0x8250, 0x8251, 0x8268, 0x8269, 0x826A];
const SEVERITY_HIGH: u32 = 0x9146;
const SEVERITY_LOW: u32 = 0x9148;
const SEVERITIES: [u32; 4] = [SEVERITY_HIGH, 0x9147, SEVERITY_LOW, 0x826B];

/// `GLDEBUGPROC`: a message's source, type, id, severity, length and text, and the program's pointer.
pub type Callback = Option<unsafe extern "C" fn(u32, u32, u32, u32, i32, *const u8, *const u8)>;

impl Argument for Callback {
    type Wrapped = Self;

    unsafe fn wrap(self) -> Self {
        self
    }
}

/// What a message is. In a filter, any of the three may be `GL_DONT_CARE`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    pub source: u32,
    pub ty: u32,
    pub severity: u32,
}

pub struct Message {
    pub class: Class,
    pub id: u32,
    /// With its terminator.
    pub text: Vec<u8>,
}

/// Clones are the same output: the context's error callback holds one.
#[derive(Clone, Default)]
pub struct DebugOutput(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    is_off: bool,
    /// Only reported: every message is sent inside the call that causes it.
    is_synchronous: bool,
    callback: Callback,
    user_address: usize,
    /// For a class and perhaps an id: when it was last switched, and whether on. The latest that fits a message counts.
    filters: BTreeMap<(Class, Option<u32>), (u64, bool)>,
    switches: u64,
    log: VecDeque<Message>,
}

impl State {
    fn lets_through(&self, Message { class, id, .. }: &Message) -> bool {
        let mut latest = (0, class.severity != SEVERITY_LOW);
        for source in [class.source, DONT_CARE] {
            for ty in [class.ty, DONT_CARE] {
                for (severity, id) in [(class.severity, None), (DONT_CARE, None), (DONT_CARE, Some(*id))] {
                    let filter = self.filters.get(&(Class { source, ty, severity }, id));
                    latest = filter.map_or(latest, |&filter| filter.max(latest));
                }
            }
        }
        latest.1 && !self.is_off
    }
}

impl DebugOutput {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_callback(&self, callback: Callback, user_address: usize) {
        let mut state = self.state();
        state.callback = callback;
        state.user_address = user_address;
    }

    /// Switches the messages of a class on or off, or only those with `ids`.
    pub fn control(&self, class: Class, ids: &[u32], is_on: bool) -> Result<()> {
        let Class { source, ty, severity } = class;
        for (name, known) in [(source, &SOURCES[..]), (ty, &TYPES), (severity, &SEVERITIES)] {
            if name != DONT_CARE {
                check(name, known)?;
            }
        }
        if !ids.is_empty() && (source == DONT_CARE || ty == DONT_CARE || severity != DONT_CARE) {
            return Err(error!(InvalidOperation, "ids go with a source and a type, and with no severity"));
        }
        let mut state = self.state();
        state.switches += 1;
        let switch = (state.switches, is_on);
        if ids.is_empty() {
            state.filters.insert((class, None), switch);
        }
        state.filters.extend(ids.iter().map(|&id| ((class, Some(id)), switch)));
        Ok(())
    }

    /// Sends one of the program's messages.
    pub fn insert(&self, class: Class, id: u32, text: &[u8]) -> Result<()> {
        check(class.source, &[SOURCE_APPLICATION, SOURCE_THIRD_PARTY])?;
        check(class.ty, &TYPES)?;
        check(class.severity, &SEVERITIES)?;
        if text.len() >= MAX_MESSAGE_LENGTH {
            return Err(error!(InvalidValue, "a message must be shorter than {MAX_MESSAGE_LENGTH} bytes"));
        }
        self.send(class, id, text);
        Ok(())
    }

    /// Sends an error, with its code as the id.
    pub fn report(&self, error: &Error) {
        let class = Class { source: SOURCE_API, ty: TYPE_ERROR, severity: SEVERITY_HIGH };
        let text = error.to_string();
        self.send(class, error.code().into(), &text.as_bytes()[..text.len().min(MAX_MESSAGE_LENGTH - 1)]);
    }

    fn send(&self, class: Class, id: u32, text: &[u8]) {
        let message = Message { class, id, text: [text, &[0]].concat() };
        let mut state = self.state();
        if !state.lets_through(&message) {
            return;
        }
        if state.callback.is_some() {
            // An earlier message's callback may destroy the context, and free what its pointer points to.
            let output = Arc::downgrade(&self.0);
            debug_queue::push(move || {
                if let Some(output) = output.upgrade() {
                    Self(output).call_back(&message);
                }
            });
        } else if state.log.len() < MAX_LOGGED_MESSAGES {
            state.log.push_back(message);
        }
    }

    fn call_back(&self, Message { class, id, text }: &Message) {
        let state = self.state();
        let Some(callback) = state.callback else { return };
        let user = std::ptr::with_exposed_provenance(state.user_address);
        drop(state);
        let len = text.len() as i32 - 1;
        // SAFETY: the program gave this function. No session is borrowed, so it may call any entry point.
        unsafe { callback(class.source, class.ty, *id, class.severity, len, text.as_ptr(), user) };
    }

    /// The oldest logged message, unless its text is longer than `room`.
    pub fn take_logged(&self, room: usize) -> Option<Message> {
        self.state().log.pop_front_if(|message| message.text.len() <= room)
    }

    /// `glEnable` and `glDisable`. Returns `None` if the name is not one of these.
    pub fn set_enabled(&self, name: u32, is_on: bool) -> Option<()> {
        match name {
            DEBUG_OUTPUT => self.state().is_off = !is_on,
            SYNCHRONOUS => self.state().is_synchronous = is_on,
            _ => return None,
        }
        Some(())
    }

    pub fn is_enabled(&self, name: u32) -> Option<bool> {
        match name {
            DEBUG_OUTPUT => Some(!self.state().is_off),
            SYNCHRONOUS => Some(self.state().is_synchronous),
            _ => None,
        }
    }

    /// `glGet`.
    pub fn get(&self, name: u32) -> Option<i32> {
        const NEXT_LOGGED_MESSAGE_LENGTH: u32 = 0x8243;
        const MAX_DEBUG_MESSAGE_LENGTH: u32 = 0x9143;
        const MAX_DEBUG_LOGGED_MESSAGES: u32 = 0x9144;
        const LOGGED_MESSAGES: u32 = 0x9145;
        let count = match name {
            NEXT_LOGGED_MESSAGE_LENGTH => self.state().log.front().map_or(0, |message| message.text.len()),
            MAX_DEBUG_MESSAGE_LENGTH => MAX_MESSAGE_LENGTH,
            MAX_DEBUG_LOGGED_MESSAGES => MAX_LOGGED_MESSAGES,
            LOGGED_MESSAGES => self.state().log.len(),
            _ => self.is_enabled(name)?.into(),
        };
        Some(count as i32)
    }

    /// `glGetPointerv`, as an address.
    pub fn get_pointer(&self, name: u32) -> Option<usize> {
        const CALLBACK_FUNCTION: u32 = 0x8244;
        const CALLBACK_USER_PARAM: u32 = 0x8245;
        match name {
            CALLBACK_FUNCTION => Some(self.state().callback.map_or(0, |callback| callback as usize)),
            CALLBACK_USER_PARAM => Some(self.state().user_address),
            _ => None,
        }
    }
}

fn check(name: u32, known: &[u32]) -> Result<()> {
    if known.contains(&name) {
        Ok(())
    } else {
        Err(error!(InvalidEnum, "{name:#06x} is not a message's source, type or severity here"))
    }
}
