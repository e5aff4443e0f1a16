//! Selection and feedback.

use crate::decode::size;

entry_points! { FEEDBACK { gl, selection, feedback, .. }
    Immediate {
        glSelectBuffer(len: i32, buffer: *mut u32)
            => gl.select_buffer(size(len)? as usize).map(|()| *selection = buffer);
        glFeedbackBuffer(len: i32, ty: u32, buffer: *mut f32)
            => gl.feedback_buffer(size(len)? as usize, ty.try_into()?).map(|()| *feedback = buffer);
        glRenderMode(mode: u32) -> i32 => gl.render_mode(mode.try_into()?).map(|recording| {
            selection.fill(recording.selection().iter().copied());
            feedback.fill(recording.feedback().iter().copied());
            recording.count().map_or(-1, |count| count as i32)
        });
    }
    Listed {
        glInitNames() => gl.init_names();
        glLoadName(name: u32) => gl.load_name(name);
        glPushName(name: u32) => gl.push_name(name);
        glPopName() => gl.pop_name();
        glPassThrough(marker: f32) => gl.pass_through(marker);
    }
}
