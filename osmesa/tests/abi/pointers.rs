//! What is read from and written to the caller's memory.

use std::ptr::{null, null_mut};

use crate::support::*;

const SQUARE: [f32; 8] = [-1.0, -1.0, 1.0, -1.0, 1.0, 1.0, -1.0, 1.0];

/// To five decimal places.
unsafe fn floats<const N: usize>(name: u32) -> [f32; N] {
    let mut values = [-77.0; N];
    glGetFloatv(name, values.as_mut_ptr());
    values.map(|value| (value * 1e5).round() / 1e5)
}

#[test]
fn integers_are_normalized_only_for_colours_and_normals() {
    let _canvas = Canvas::new(1);
    unsafe {
        glColor3ub(255, 51, 0);
        assert_eq!(floats(GL_CURRENT_COLOR), [1.0, 0.2, 0.0, 1.0]);
        glColor4iv([i32::MAX, i32::MIN, i32::MAX, i32::MIN].as_ptr());
        assert_eq!(floats(GL_CURRENT_COLOR), [1.0, -1.0, 1.0, -1.0]);
        glNormal3b(127, -128, 25);
        assert_eq!(floats(GL_CURRENT_NORMAL), [1.0, -1.0, 0.2]);
        glTexCoord2sv([3, -4].as_ptr());
        assert_eq!(floats(GL_CURRENT_TEXTURE_COORDS), [3.0, -4.0, 0.0, 1.0]);
    }
}

#[test]
fn a_query_writes_only_its_own_values() {
    let _canvas = Canvas::new(2);
    assert_eq!(unsafe { integers(GL_VIEWPORT) }, [0, 0, 2, 2, -77]);
}

#[test]
fn pointers_need_no_alignment() {
    let _canvas = Canvas::new(1);
    let mut memory = [0u32; 3];
    unsafe {
        let names = memory.as_mut_ptr().byte_add(1);
        glGenTextures(2, names);
        let second = names.add(1).read_unaligned();
        glBindTexture(GL_TEXTURE_2D, second);
        assert_eq!(glIsTexture(second), 1);
        glDeleteTextures(2, names);
        assert_eq!(glIsTexture(second), 0);
    }
}

#[test]
fn null_pointers_are_never_followed() {
    let canvas = Canvas::new(2);
    unsafe {
        let readers: [fn(); _] = [
            || glVertex3fv(null()),
            || glLoadMatrixd(null()),
            || glLightfv(GL_LIGHT0, GL_POSITION, null()),
            || glDeleteTextures(2, null()),
            || glMap1f(GL_MAP1_VERTEX_3, 0.0, 1.0, 3, 2, null()),
            || glMultiDrawArrays(GL_TRIANGLES, null(), null(), 2),
        ];
        for call in readers {
            call();
            assert_error(GL_INVALID_VALUE);
        }
        glGetIntegerv(GL_VIEWPORT, null_mut());
        glGetPointerv(GL_VERTEX_ARRAY_POINTER, null_mut());
        glGenBuffers(2, null_mut());
        glReadPixels(0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, null_mut());
        glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, null());
        glPolygonStipple(null());
        glEnableClientState(GL_VERTEX_ARRAY);
        glDrawArrays(GL_TRIANGLES, 5, 3);
        glArrayElement(5);
        glVertexPointer(2, GL_FLOAT, 0, SQUARE.as_ptr().cast());
        glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, null());
        assert!(OSMesaGetProcAddress(null()).is_null());
        assert_eq!(OSMesaGetColorBuffer(OSMesaContext::NULL, null_mut(), null_mut(), null_mut(), null_mut()), 0);
        glGetError();
        paint(RED);
    }
    assert_eq!(canvas.finish(), RED);
}

#[test]
fn arrays_that_a_draw_does_not_read_may_be_unreadable() {
    let canvas = Canvas::new(2);
    unsafe {
        let page = libc::mmap(null_mut(), 4096, libc::PROT_NONE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0);
        assert_ne!(page, libc::MAP_FAILED);
        let point_at = |address: *const libc::c_void| {
            glNormalPointer(GL_FLOAT, 0, address.cast());
            glTexCoordPointer(2, GL_FLOAT, 0, address.cast());
            glEdgeFlagPointer(0, address.cast());
        };
        for array in [GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_EDGE_FLAG_ARRAY] {
            glEnableClientState(array);
        }
        glVertexPointer(2, GL_FLOAT, 0, SQUARE.as_ptr().cast());
        point_at(page);
        glColor4ubv(RED.as_ptr());
        glDrawArrays(GL_QUADS, 0, 4);
        assert_eq!(canvas.finish(), RED);
        glColor4ubv(GREEN.as_ptr());
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, [0u8, 1, 2, 3].as_ptr().cast());
        assert_eq!(canvas.finish(), GREEN);

        // A list copies every array, but can tell that a null one is not there.
        point_at(null());
        glNewList(1, GL_COMPILE);
        glDrawArrays(GL_QUADS, 0, 4);
        glEndList();
        glColor4ubv(BLUE.as_ptr());
        glCallList(1);
        assert_eq!(canvas.finish(), BLUE);
        libc::munmap(page, 4096);
    }
}

#[test]
fn client_arrays_are_read_at_the_draw_and_never_later() {
    let canvas = Canvas::new(2);
    let draws: [fn(); _] = unsafe {
        [
            || glDrawArrays(GL_QUADS, 0, 4),
            || glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, [3u16, 2, 1, 0].as_ptr().cast()),
            || glMultiDrawArrays(GL_QUADS, [0, 0].as_ptr(), [0, 4].as_ptr(), 2),
            || glMultiDrawElements(GL_QUADS, &4, GL_UNSIGNED_BYTE, &[0u8, 1, 2, 3].as_ptr(), 1),
            || {
                glBegin(GL_QUADS);
                (0..4).for_each(|index| glArrayElement(index));
                glEnd();
            },
        ]
    };
    for (shade, draw) in (1..).zip(draws) {
        let mut colors = [[shade; 4]; 4];
        unsafe {
            glEnableClientState(GL_VERTEX_ARRAY);
            glEnableClientState(GL_COLOR_ARRAY);
            glVertexPointer(2, GL_FLOAT, 0, SQUARE.as_ptr().cast());
            glColorPointer(4, GL_UNSIGNED_BYTE, 0, (&raw const colors).cast());
            draw();
            (&raw mut colors).write_volatile([UNTOUCHED; 4]);
        }
        assert_eq!(canvas.finish(), [shade; 4]);
    }
}

#[test]
fn a_mapped_buffer_is_written_in_place() {
    let canvas = Canvas::new(2);
    unsafe {
        glBindBuffer(GL_ARRAY_BUFFER, 1);
        glBufferData(GL_ARRAY_BUFFER, 32, null(), GL_STATIC_DRAW);
        let (start, mut again) = (glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), null_mut());
        glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &mut again);
        assert_eq!(start, again);
        start.cast::<[f32; 8]>().write(SQUARE);
        assert_eq!(glUnmapBuffer(GL_ARRAY_BUFFER), 1);
        glVertexPointer(2, GL_FLOAT, 0, null());
        glEnableClientState(GL_VERTEX_ARRAY);
        glDrawArrays(GL_QUADS, 0, 4);
    }
    assert_eq!(canvas.finish(), [255; 4]);
}

#[test]
fn selection_and_feedback_stay_inside_their_buffers() {
    let _canvas = Canvas::new(2);
    let (mut hits, mut tokens, mut kept) = ([77; 5], [77.0; 3], null_mut());
    unsafe {
        glSelectBuffer(5, hits.as_mut_ptr());
        glRenderMode(GL_SELECT);
        glPushName(9);
        paint(RED);
        assert_eq!(glRenderMode(GL_RENDER), 1);
        assert_eq!([hits[0], hits[3], hits[4]], [1, 9, 77]);

        glFeedbackBuffer(2, GL_2D, tokens.as_mut_ptr());
        glRenderMode(GL_FEEDBACK);
        glPassThrough(5.0);
        paint(RED);
        assert_eq!((glRenderMode(GL_RENDER), tokens), (-1, [GL_PASS_THROUGH_TOKEN as f32, 5.0, 77.0]));
        glGetPointerv(GL_FEEDBACK_BUFFER_POINTER, &mut kept);
        assert_eq!(kept, tokens.as_mut_ptr().cast());
    }
}
