//! Debug output.

use cullet::Result;

use crate::debug_output::{Callback, Class, MAX_MESSAGE_LENGTH};
use crate::decode::{counted, size};
use crate::pointer::In;

entry_points! { DEBUG { debug, is_watched, .. }
    Immediate {
        glDebugMessageCallback | glDebugMessageCallbackARB | glDebugMessageCallbackKHR (
            callback: Callback, user: *const u8,
        ) => {
            *is_watched |= callback.is_some();
            debug.set_callback(callback, user.address())
        };
        glDebugMessageControl | glDebugMessageControlARB | glDebugMessageControlKHR (
            source: u32, ty: u32, severity: u32, count: i32, ids: *const u32, is_on: u8,
        ) => debug.control(Class { source, ty, severity }, &counted(count, &ids)?, is_on != 0)?;
        glDebugMessageInsert | glDebugMessageInsertARB | glDebugMessageInsertKHR (
            source: u32, ty: u32, id: u32, severity: u32, len: i32, text: *const u8,
        ) => debug.insert(Class { source, ty, severity }, id, &message_text(len, text)?)?;

        glGetDebugMessageLog | glGetDebugMessageLogARB | glGetDebugMessageLogKHR (
            count: u32, room: i32, sources: *mut u32, types: *mut u32, ids: *mut u32, severities: *mut u32,
            lengths: *mut i32, texts: *mut u8,
        ) -> u32 => {
            let mut room = if texts.raw().is_null() { usize::MAX } else { size(room)? as usize };
            let mut taken = Vec::new();
            for _ in 0..count {
                let Some(message) = debug.take_logged(room) else { break };
                room -= message.text.len();
                taken.push(message);
            }
            sources.fill(taken.iter().map(|message| message.class.source));
            types.fill(taken.iter().map(|message| message.class.ty));
            ids.fill(taken.iter().map(|message| message.id));
            severities.fill(taken.iter().map(|message| message.class.severity));
            lengths.fill(taken.iter().map(|message| message.text.len() as i32));
            texts.fill(taken.iter().flat_map(|message| message.text.iter().copied()));
            Ok(taken.len() as u32)
        };
    }
}

/// A negative length means that the text has a terminator. No more is read than it takes to see that it is too long.
fn message_text(len: i32, text: In<u8>) -> Result<Vec<u8>> {
    let bytes = (0..MAX_MESSAGE_LENGTH).map(|index| text.at(index));
    match usize::try_from(len) {
        Ok(len) => bytes.take(len).collect(),
        Err(_) => bytes.take_while(|byte| *byte != Ok(0)).collect(),
    }
}
