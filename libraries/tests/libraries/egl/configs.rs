//! Choosing configs.

use std::ptr::null_mut;

use cullet::Parameter;

use super::support::*;

const SIZES: [i32; 4] = [EGL_ALPHA_SIZE, EGL_SAMPLES, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE];

unsafe fn sizes(display: &Display, config: usize) -> [i32; 4] {
    SIZES.map(|name| display.ask(eglGetConfigAttrib, config, name))
}

#[test]
fn configs_are_sorted_as_the_specification_says() {
    unsafe {
        let display = Display::surfaceless();
        let chosen = |attributes| Vec::from_iter(display.choose(attributes).into_iter().map(|it| sizes(&display, it)));
        let smallest_first = chosen(&[]);
        assert!(smallest_first.len() == 16 && smallest_first.is_sorted());
        assert_eq!(chosen(&[EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT]), smallest_first);
        assert_eq!(chosen(&[EGL_RED_SIZE, 1, EGL_ALPHA_SIZE, EGL_DONT_CARE]), smallest_first);
        assert_eq!(
            chosen(&[EGL_ALPHA_SIZE, 1, EGL_DEPTH_SIZE, 17]),
            [[8, 0, 24, 0], [8, 0, 24, 8], [8, 4, 24, 0], [8, 4, 24, 8]]
        );
        assert_eq!(chosen(&[EGL_SAMPLES, 2, EGL_DEPTH_SIZE, 1])[0], [0, 4, 16, 0]);
    }
}

#[test]
fn what_no_config_has_matches_none_unless_a_number_is_given() {
    unsafe {
        let display = Display::surfaceless();
        let impossible = [
            [EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT],
            [EGL_SURFACE_TYPE, EGL_WINDOW_BIT],
            [EGL_COLOR_BUFFER_TYPE, EGL_LUMINANCE_BUFFER],
            [EGL_RED_SIZE, 9],
            [EGL_SAMPLES, 8],
            [EGL_LEVEL, 1],
        ];
        for [name, value] in impossible {
            assert_eq!(display.choose(&[name, value]), [0; 0], "{name:#x}");
            let [config] = display.choose(&[name, value, EGL_CONFIG_ID, 3])[..] else { panic!("not one config") };
            assert_eq!(display.ask(eglGetConfigAttrib, config, EGL_CONFIG_ID), 3);
        }
        for [name, value] in [[EGL_WIDTH, 1], [EGL_DEPTH_SIZE, -2], [EGL_LEVEL, EGL_DONT_CARE], [EGL_CONFIG_CAVEAT, 1]]
        {
            let list = [name, value, EGL_NONE];
            assert_fails!(eglChooseConfig(display.handle, list.as_ptr(), null_mut(), 0, &mut 0), EGL_BAD_ATTRIBUTE);
        }
        assert_fails!(eglGetConfigs(display.handle, null_mut(), 0, null_mut()), EGL_BAD_PARAMETER);
    }
}

#[test]
fn a_surface_has_the_buffers_of_its_config() {
    unsafe {
        let display = Display::surfaceless();
        let without_config = display.context(0);
        for config in display.choose(&[]) {
            display.make_current(display.pbuffer(config, 2, 2), without_config);
            let names = [Parameter::ALPHA_BITS, Parameter::SAMPLES, Parameter::DEPTH_BITS, Parameter::STENCIL_BITS];
            assert_eq!(names.map(|name| integers::<1>(name)[0]), sizes(&display, config));
            paint(BLUE);
            assert_eq!(pixel(), BLUE);
        }
    }
}
