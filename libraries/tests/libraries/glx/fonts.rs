//! `glXUseXFont`.

use super::support::*;

const GL_UNPACK_ROW_LENGTH: u32 = 0x0CF2;

#[test]
fn text_is_the_same_as_the_server_draws() {
    let text = b"Fj g_~\xE9";
    let server = Server::new();
    unsafe {
        let client = Client::new(&server);
        let (_, window) = client.start(SINGLE, [64, 20]);
        let picture = || (0..64 * 20).map(|at| client.pixel(window, [at % 64, at / 64])).collect::<Vec<_>>();
        // Both are built into the server. The cursors have bearings on every side.
        for name in [c"fixed", c"cursor"] {
            let font = (X.XLoadFont)(client.xlib, name.as_ptr());
            let text = if name == c"fixed" { &text[..] } else { &text[..2] };
            let gc = (X.XDefaultGC)(client.xlib, 0);
            (X.XSetFont)(client.xlib, gc, font);
            (X.XSetForeground)(client.xlib, gc, 0xFF_FFFF);
            (X.XClearWindow)(client.xlib, window);
            (X.XDrawString)(client.xlib, window, gc, 9, 14, text.as_ptr().cast(), text.len() as i32);
            let expected = picture();
            assert!(expected.contains(&0xFF_FFFF));

            glPixelStorei(GL_UNPACK_ROW_LENGTH, 99);
            glXUseXFont(font, 0, 300, 1000);
            assert_eq!((integer(GL_UNPACK_ROW_LENGTH), glIsList(1299)), (99, 1));
            (X.XClearWindow)(client.xlib, window);
            clear(0);
            glWindowPos2i(9, 20 - 14);
            text.iter().for_each(|&code| glCallList(1000 + u32::from(code)));
            glFlush();
            assert!(picture() == expected, "{name:?}");
        }
        assert_eq!(glGetError(), 0);

        glXUseXFont(window, 0, 1, 1);
        glXUseXFont(window, 0, i32::MAX, 1);
        assert_eq!(client.errors(), [BadFont, BadValue]);
        glNewList(1, 0x1300);
        glXUseXFont(window, 0, 1, 1);
        client.assert_glx_error(BAD_CONTEXT_STATE);
    }
}
