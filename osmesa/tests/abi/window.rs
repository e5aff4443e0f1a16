//! How pixels reach the caller's buffer.

use std::ptr::null_mut;

use crate::support::*;

unsafe fn attach<T>(context: OSMesaContext, buffer: *mut T, ty: u32, width: i32, height: i32) -> bool {
    OSMesaMakeCurrent(context, buffer.cast(), ty, width, height) == 1
}

/// The one pixel of a buffer in this format, cleared to (0.2, 0.4, 0.6, 0.8).
fn cleared_pixel<T: Copy + Default, const N: usize>(format: u32, ty: u32) -> [T; N] {
    let mut pixel = [T::default(); N];
    unsafe {
        let context = OSMesaCreateContext(format, OSMesaContext::NULL);
        assert!(attach(context, &raw mut pixel, ty, 1, 1));
        glClearColor(0.2, 0.4, 0.6, 0.8);
        glClear(GL_COLOR_BUFFER_BIT);
        glFlush();
        OSMesaDestroyContext(context);
    }
    pixel
}

fn check_format<const N: usize>(format: u32, fifths: [u8; N]) {
    assert_eq!(cleared_pixel::<u8, N>(format, GL_UNSIGNED_BYTE), fifths.map(|n| n * 51));
    assert_eq!(cleared_pixel::<u16, N>(format, GL_UNSIGNED_SHORT), fifths.map(|n| u16::from(n) * 13107));
    assert_eq!(cleared_pixel::<f32, N>(format, GL_FLOAT), fifths.map(|n| f32::from(n) / 5.0));
}

#[test]
fn every_format_has_its_channel_order_in_every_type() {
    check_format(OSMESA_RGBA, [1, 2, 3, 4]);
    check_format(OSMESA_BGRA, [3, 2, 1, 4]);
    check_format(OSMESA_ARGB, [4, 1, 2, 3]);
    check_format(OSMESA_RGB, [1, 2, 3]);
    check_format(OSMESA_BGR, [3, 2, 1]);
    assert_eq!(cleared_pixel::<u16, 1>(OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5), [6u16 << 11 | 25 << 5 | 19]);
}

/// Makes the lower left pixel of a 2×2 buffer white at depth 0, and the others black at depth 1.
unsafe fn mark_corner() {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDepthRange(0.0, 0.0);
    glRecti(-1, -1, 0, 0);
}

unsafe fn depth_buffer(context: OSMesaContext) -> Option<([i32; 3], *mut u8)> {
    let ([mut width, mut height, mut size], mut start) = ([-1; 3], null_mut());
    let found = OSMesaGetDepthBuffer(context, &mut width, &mut height, &mut size, &mut start);
    (found == 1).then_some(([width, height, size], start))
}

fn check_rows<T: Copy + PartialEq + std::fmt::Debug>(ty: u32, [white, black, gap]: [T; 3]) {
    const FAR: u32 = 0xff_ffff;
    // Rows of three pixels, of which the last needs no padding.
    let mut buffer = [gap; 6];
    unsafe {
        let context = OSMesaCreateContext(OSMESA_RGB, OSMesaContext::NULL);
        assert!(attach(context, &raw mut buffer, ty, 2, 2));
        OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
        mark_corner();
        let (shape, depths) = depth_buffer(context).unwrap();
        glFinish();
        assert_eq!(buffer, [white, black, gap, black, black, gap]);
        assert_eq!((shape, *depths.cast::<[u32; 4]>()), ([2, 2, 4], [0, FAR, FAR, FAR]));

        OSMesaPixelStore(OSMESA_Y_UP, 0);
        mark_corner();
        glFinish();
        assert_eq!(buffer, [black, black, gap, white, black, gap]);
        assert_eq!(*depths.cast::<[u32; 4]>(), [FAR, FAR, 0, FAR]);
        OSMesaDestroyContext(context);
    }
}

#[test]
fn rows_follow_the_row_length_and_direction_and_depth_follows_colour() {
    check_rows(GL_UNSIGNED_BYTE, [[255u8; 3], [0; 3], [7; 3]]);
    check_rows(GL_FLOAT, [[1f32; 3], [0.0; 3], [7.0; 3]]);
}

#[test]
fn the_depth_buffer_has_the_size_that_was_asked_for() {
    let mut buffer = [UNTOUCHED; 4];
    unsafe {
        let [none, short] = [0, 16].map(|bits| OSMesaCreateContextExt(OSMESA_RGBA, bits, 0, 0, OSMesaContext::NULL));
        assert_eq!(depth_buffer(short), None, "it has no size yet");
        assert!(attach(none, &raw mut buffer, GL_UNSIGNED_BYTE, 2, 2));
        assert_eq!(depth_buffer(none), None);
        assert!(attach(short, &raw mut buffer, GL_UNSIGNED_BYTE, 2, 2));
        mark_corner();
        let (shape, depths) = depth_buffer(short).unwrap();
        assert_eq!((shape, *depths.cast::<[u16; 4]>()), ([2, 2, 2], [0, 0xffff, 0xffff, 0xffff]));
        OSMesaDestroyContext(none);
        OSMesaDestroyContext(short);
    }
}

#[test]
fn another_buffer_gets_later_frames_and_the_viewport_stays() {
    let canvas = Canvas::new(2);
    let mut other = [UNTOUCHED; 3 * 2];
    unsafe {
        assert_eq!([integers(GL_VIEWPORT), integers(GL_SCISSOR_BOX)], [[0, 0, 2, 2]; 2]);
        paint(RED);
        glFinish();
        assert!(attach(canvas.context, &raw mut other, GL_UNSIGNED_BYTE, 3, 2));
        glClearColor(0.0, 0.0, 1.0, 1.0);
        glClear(GL_COLOR_BUFFER_BIT);
        paint(GREEN);
        assert_eq!(canvas.finish(), RED);
        assert_eq!(other, [GREEN, GREEN, BLUE, GREEN, GREEN, BLUE]);

        let ([mut width, mut height, mut format], mut start) = ([0; 3], null_mut());
        assert_eq!(OSMesaGetColorBuffer(canvas.context, &mut width, &mut height, &mut format, &mut start), 1);
        assert_eq!((width, height, format as u32, start), (3, 2, OSMESA_RGBA, (&raw mut other).cast()));
    }
}

#[test]
fn the_buffer_is_described_as_it_was_set() {
    let canvas = Canvas::new(1);
    let mut buffer = [0f32; 4 * 5 * 2];
    unsafe {
        assert!(attach(canvas.context, &raw mut buffer, GL_FLOAT, 3, 2));
        OSMesaPixelStore(OSMESA_ROW_LENGTH, 5);
        OSMesaPixelStore(OSMESA_ROW_LENGTH, -1);
        let names = [
            OSMESA_WIDTH,
            OSMESA_HEIGHT,
            OSMESA_FORMAT,
            OSMESA_TYPE,
            OSMESA_ROW_LENGTH,
            OSMESA_Y_UP,
            OSMESA_MAX_WIDTH,
            0x99,
        ];
        let values = names.map(|name| {
            let mut value = 77;
            OSMesaGetIntegerv(name, &mut value);
            value as u32
        });
        assert_eq!(values, [3, 2, OSMESA_RGBA, GL_FLOAT, 5, 1, 16384, 77]);
    }
}

#[test]
fn a_refused_buffer_changes_nothing() {
    let canvas = Canvas::new(2);
    let mut other = [UNTOUCHED; 4];
    unsafe {
        for (ty, width, height) in
            [(GL_UNSIGNED_SHORT_5_6_5, 2, 2), (0, 2, 2), (GL_FLOAT, 0, 1), (GL_FLOAT, 1, -1), (GL_FLOAT, 16385, 1)]
        {
            assert!(!attach(canvas.context, &raw mut other, ty, width, height));
        }
        assert!(!attach(canvas.context, null_mut::<u8>(), GL_UNSIGNED_BYTE, 2, 2));
        assert!(!attach(OSMesaContext::NULL, &raw mut other, GL_UNSIGNED_BYTE, 2, 2));
        paint(RED);
    }
    assert_eq!((canvas.finish(), other), (RED, [UNTOUCHED; 4]));
}

#[test]
fn drawing_to_a_framebuffer_object_copies_nothing() {
    let canvas = Canvas::new(2);
    let mut pixel = UNTOUCHED;
    unsafe {
        let (mut framebuffer, mut renderbuffer) = (0, 0);
        glGenFramebuffers(1, &mut framebuffer);
        glGenRenderbuffers(1, &mut renderbuffer);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 2, 2);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
        paint(GREEN);
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.as_mut_ptr());
        assert_eq!((pixel, canvas.finish()), (GREEN, UNTOUCHED));

        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        paint(RED);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        assert_eq!(canvas.finish(), UNTOUCHED, "the copy waits for the window to be bound");
        release();
        canvas.make_current();
        assert_eq!(canvas.color(), UNTOUCHED);

        // Only the binding that is drawn to counts.
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        assert_eq!(canvas.finish(), RED);
    }
}

#[test]
fn every_way_to_change_the_window_is_copied() {
    let canvas = Canvas::new(1);
    unsafe {
        for color in [RED, GREEN] {
            paint(color);
            assert_eq!(canvas.finish(), color);
        }
        glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BLUE.as_ptr());
        assert_eq!(canvas.finish(), BLUE);
        glClear(GL_COLOR_BUFFER_BIT);
        assert_eq!(canvas.finish(), [0; 4]);
    }
}

#[test]
fn a_565_buffer_holds_colors_that_are_picked_by_its_bits() {
    let (mut pixel, mut read) = (0u16, 0u16);
    unsafe {
        let context = OSMesaCreateContext(OSMESA_RGB_565, OSMesaContext::NULL);
        assert!(attach(context, &raw mut pixel, GL_UNSIGNED_SHORT_5_6_5, 1, 1));
        assert_eq!([GL_RED_BITS, GL_GREEN_BITS, GL_BLUE_BITS].map(|name| integers(name)), [[5], [6], [5]]);
        for id in 0..32 {
            paint([id << 3, id << 3, id << 3, 255]);
            glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, (&raw mut read).cast());
            glFinish();
            let id = u16::from(id);
            assert_eq!([pixel, read], [id << 11 | id << 6 | id; 2]);
        }
        OSMesaDestroyContext(context);
    }
}
