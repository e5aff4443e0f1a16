//! The errors of arguments that only C can get wrong, and the messages about them.

use std::ptr::{null, null_mut, without_provenance};

use crate::support::*;

const JUNK: u32 = 0x1234;

#[test]
fn the_first_error_is_kept_and_nothing_changes() {
    let _canvas = Canvas::new(4);
    unsafe {
        glCullFace(JUNK);
        glViewport(0, 0, -1, 1);
        assert_error(GL_INVALID_ENUM);
        assert_eq!((integers(GL_CULL_FACE_MODE), integers(GL_VIEWPORT)), ([GL_BACK as i32], [0, 0, 4, 4]));
        assert_eq!(integers(JUNK), [-77]);
        assert_error(GL_INVALID_ENUM);
    }
}

#[test]
fn negative_sizes_are_invalid_values() {
    let _canvas = Canvas::new(4);
    let calls: [fn(); _] = unsafe {
        [
            || glScissor(0, 0, 1, -1),
            || glGenTextures(-1, null_mut()),
            || glDeleteBuffers(-1, null()),
            || assert_eq!(glGenLists(-1), 0),
            || glDrawArrays(GL_TRIANGLES, 0, -1),
            || glDrawArrays(GL_TRIANGLES, -1, 3),
            || glVertexPointer(3, GL_FLOAT, -4, null()),
            || glCallLists(-1, GL_UNSIGNED_BYTE, null()),
            || glReadPixels(0, 0, -1, 1, GL_RGBA, GL_UNSIGNED_BYTE, null_mut()),
            || glTexImage2D(GL_TEXTURE_2D, -1, 4, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, null()),
            || glTexImage2D(GL_TEXTURE_2D, 0, 4, 1, i32::MIN, 0, GL_RGBA, GL_UNSIGNED_BYTE, null()),
            || glBufferData(GL_ARRAY_BUFFER, -1, null(), GL_STATIC_DRAW),
        ]
    };
    for (index, call) in calls.iter().enumerate() {
        call();
        assert_eq!(unsafe { glGetError() }, GL_INVALID_VALUE, "call {index}");
    }
}

#[test]
fn between_begin_and_end_the_place_is_the_error() {
    let _canvas = Canvas::new(4);
    let cases: [(fn(), u32); _] = unsafe {
        [
            (|| glCullFace(JUNK), GL_INVALID_OPERATION),
            (|| glGenTextures(-1, null_mut()), GL_INVALID_OPERATION),
            (|| glBegin(JUNK), GL_INVALID_OPERATION),
            (|| glFinish(), GL_INVALID_OPERATION),
            (|| glMaterialf(JUNK, GL_SHININESS, 1.0), GL_INVALID_ENUM),
        ]
    };
    for (call, error) in cases {
        unsafe { glBegin(GL_TRIANGLES) };
        call();
        unsafe { glEnd() };
        assert_error(error);
    }
}

#[test]
fn a_list_keeps_the_errors_of_its_commands_only() {
    let _canvas = Canvas::new(4);
    unsafe {
        glNewList(1, GL_COMPILE);
        glCullFace(JUNK);
        assert_error(GL_NO_ERROR);
        glGenTextures(-1, null_mut());
        assert_error(GL_INVALID_VALUE);
        glEndList();
        for _ in 0..2 {
            glCallList(1);
            assert_error(GL_INVALID_ENUM);
        }
    }
}

#[test]
fn nothing_reaches_past_a_buffer_object() {
    let canvas = Canvas::new(4);
    let mut bytes = [0u8; 24];
    unsafe {
        glBindBuffer(GL_ARRAY_BUFFER, 1);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1);
        glBufferData(GL_ARRAY_BUFFER, 24, bytes.as_ptr(), GL_STATIC_DRAW);
        for (offset, size) in [(1, 24), (-1, 4), (isize::MAX, 4)] {
            glBufferSubData(GL_ARRAY_BUFFER, offset, size, bytes.as_ptr());
            assert_error(GL_INVALID_VALUE);
            glGetBufferSubData(GL_ARRAY_BUFFER, offset, size, bytes.as_mut_ptr());
            assert_error(GL_INVALID_VALUE);
        }
        glVertexPointer(2, GL_FLOAT, 0, null());
        glEnableClientState(GL_VERTEX_ARRAY);
        glDrawArrays(GL_TRIANGLES, 1, 3);
        assert_error(GL_INVALID_OPERATION);
        glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, without_provenance(22));
        assert_error(GL_INVALID_OPERATION);
        paint(RED);
    }
    assert_eq!(canvas.finish(), RED);
}

#[test]
fn what_programs_get_away_with_in_mesa_is_accepted() {
    let _canvas = Canvas::new(1);
    let mut ambient = [7.0; 4];
    unsafe {
        glEnable(GL_VERTEX_ARRAY);
        assert_eq!(glIsEnabled(GL_VERTEX_ARRAY), 1);
        glMaterialf(GL_BACK, GL_AMBIENT, 0.5);
        glGetMaterialfv(GL_BACK, GL_AMBIENT, ambient.as_mut_ptr());
    }
    assert_error(GL_NO_ERROR);
    assert_eq!(ambient, [0.5, 0.0, 0.0, 0.0]);
}

unsafe fn make_mistakes() {
    glClear(0);
    let _canvas = Canvas::new(1);
    glCullFace(JUNK);
    glNewList(1, GL_COMPILE);
    glLineWidth(-1.0);
    glPopMatrix();
    glEndList();
    glCallList(1);
    unsupported::glUseProgram();
    OSMesaCreateContext(OSMESA_COLOR_INDEX, OSMesaContext::NULL);
}

#[test]
fn debugging_prints_each_error_with_its_call_and_cause() {
    let lines = in_process(&[("CULLET_DEBUG", "1")], || unsafe { make_mistakes() });
    let expected = [
        ("glClear", "no context"),
        ("glCullFace", "0x1234"),
        ("glCallList", "GL_INVALID_VALUE"),
        ("glCallList", "GL_STACK_UNDERFLOW"),
        ("glUseProgram", "does not have"),
        ("OSMesaCreateContext", "colour-index"),
    ];
    assert_eq!(lines.len(), expected.len(), "{lines:#?}");
    for (line, (call, cause)) in lines.iter().zip(expected) {
        assert!(line.starts_with(&format!("cullet: {call}: ")) && line.contains(cause), "{line}");
    }
}

#[test]
fn only_making_a_context_reads_the_environment() {
    let lines = in_process(&[], || unsafe {
        let _quiet = Canvas::new(1);
        std::env::set_var("CULLET_DEBUG", "1");
        glCullFace(1);
        release();
        glCullFace(2);

        let _loud = Canvas::new(1);
        std::env::set_var("CULLET_DEBUG", "0");
        glCullFace(3);
        release();
        glCullFace(4);
    });
    let expected = [
        "cullet: glCullFace: 0x0003 is not a valid Face (GL_INVALID_ENUM)",
        "cullet: glCullFace: no context is current",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_function_that_only_links_is_an_invalid_operation_but_an_alias_works() {
    let _canvas = Canvas::new(1);
    assert_eq!(unsupported::glCreateShader(), 0);
    assert_error(GL_INVALID_OPERATION);
    assert_eq!(unsupported::glGetPathLengthNV(), 0.0);
    assert_error(GL_INVALID_OPERATION);
    unsafe {
        glBlendEquationSeparate(GL_FUNC_ADD, GL_FUNC_SUBTRACT);
        assert_eq!(integers(GL_BLEND_EQUATION_ALPHA), [GL_FUNC_SUBTRACT as i32]);
    }
    assert_error(GL_NO_ERROR);
}

#[test]
fn otherwise_errors_are_silent() {
    assert_eq!(in_process(&[], || unsafe { make_mistakes() }), [""; 0]);
}

#[test]
fn a_bad_setting_gets_one_warning_and_the_default() {
    let lines = in_process(&[("CULLET_BACKEND", "gpu"), ("CULLET_THREADS", "0")], || {
        for _ in 0..2 {
            let canvas = Canvas::new(1);
            unsafe { paint(RED) };
            assert_eq!(canvas.finish(), RED);
        }
    });
    let expected = [
        r#"cullet: ignoring CULLET_BACKEND="gpu": it must be auto, jit or interp"#,
        r#"cullet: ignoring CULLET_THREADS="0": it must be a whole number from 1 up"#,
    ];
    assert_eq!(lines, expected);
}
