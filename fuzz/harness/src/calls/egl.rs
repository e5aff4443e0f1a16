//! EGL's calls, with handles that are live, stale, of another kind or made up.

use std::ptr::{null, null_mut};

use cullet_abi_egl::consts::*;
use cullet_abi_egl::*;

use super::arguments::{Arguments, MOST};
use crate::Choices;

/// Most of EGL's enumerants lie here.
const ENUMERANTS: std::ops::RangeInclusive<i32> = 0x3020..=0x30FF;

/// The handles that EGL has given out. None is forgotten when it is destroyed.
pub(super) struct Egl {
    displays: Vec<usize>,
    configs: Vec<usize>,
    contexts: Vec<usize>,
    surfaces: Vec<usize>,
    fences: Vec<usize>,
}

impl Egl {
    /// The displays are of platforms that follow no pointer and need no server.
    pub fn new() -> Self {
        let mut device = 0;
        // SAFETY: there is room for one device, and null is an empty list.
        let displays = unsafe {
            eglQueryDevicesEXT(1, &mut device, &mut 0);
            let platforms = [(EGL_PLATFORM_SURFACELESS_MESA, 0), (EGL_PLATFORM_DEVICE_EXT, device)];
            platforms.map(|(platform, native)| eglGetPlatformDisplay(platform, native, null()))
        };
        Self { displays: displays.into(), configs: vec![0], contexts: vec![0], surfaces: vec![0], fences: vec![0] }
    }

    /// Makes a new context current, as a correct program does. It may share, and may have no surface.
    pub fn start_drawing(&mut self, arguments: &mut Arguments) {
        let choices = &mut arguments.choices;
        let display = self.displays[0];
        let [width, height] = choices.array(|it| it.within(0..=MOST as i32));
        let mut configs = [0; 32];
        let mut count = 0;
        // SAFETY: there is room for the configs, and the list has its end.
        unsafe {
            eglInitialize(display, null_mut(), null_mut());
            eglBindAPI(EGL_OPENGL_API);
            eglGetConfigs(display, configs.as_mut_ptr(), configs.len() as i32, &mut count);
            let config = configs[choices.below(count.max(1) as u32) as usize];
            let size = [EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE];
            let surface = if choices.one_in(4) { 0 } else { eglCreatePbufferSurface(display, config, size.as_ptr()) };
            let share = choices.pick(&self.contexts);
            let context = match eglCreateContext(display, choices.pick(&[0, config]), share, null()) {
                // The context to share with was stale.
                0 => eglCreateContext(display, config, 0, null()),
                context => context,
            };
            eglMakeCurrent(display, surface, surface, context);
            self.configs.push(config);
            self.surfaces.push(surface);
            self.contexts.push(context);
        }
        arguments.note(format_args!("\na new EGL context, on {width}×{height} pixels or none"));
    }

    /// Makes one call with any arguments.
    pub fn call(&mut self, arguments: &mut Arguments) {
        let choices = &mut arguments.choices;
        let display = if choices.one_in(4) { self.handle(choices, &self.displays) } else { self.displays[0] };
        let config = self.handle(choices, &self.configs);
        let context = self.handle(choices, &self.contexts);
        let [surface, other] = choices.array(|it| self.handle(it, &self.surfaces));
        let fence = self.handle(choices, &self.fences);
        let [name, value] = attribute(choices);
        let mut attributes: Vec<i32> = (0..choices.below(3)).flat_map(|_| attribute(choices)).collect();
        attributes.push(EGL_NONE);
        let list = if choices.one_in(8) { null() } else { attributes.as_ptr() };
        let out: *mut i32 = if choices.one_in(8) { null_mut() } else { arguments.scratch.start() };
        let room = choices.within(-1..=MOST as i32);
        let call = choices.below(28);
        arguments.note(format_args!(
            "\nEGL call {call}: {:x?} {name:#x}={value:#x} {attributes:x?}",
            [display, config, context, surface, other, fence]
        ));

        // SAFETY: the list has its end, and the scratch memory holds any answer.
        unsafe {
            match call {
                0 => _ = eglInitialize(display, out, out),
                1 => _ = eglTerminate(display),
                2 => _ = eglReleaseThread(),
                3 => _ = eglBindAPI(name),
                4 => _ = eglQueryString(display, name),
                5 => _ = eglGetConfigs(display, out.cast(), room, out),
                6 => _ = eglChooseConfig(display, list, out.cast(), room, out),
                7 => _ = eglGetConfigAttrib(display, config, name, out),
                8 => self.surfaces.push(eglCreatePbufferSurface(display, config, list)),
                9 => self.surfaces.push(eglCreateWindowSurface(display, config, other, list)),
                10 => _ = eglDestroySurface(display, surface),
                11 => _ = eglQuerySurface(display, surface, name, out),
                12 => _ = eglSurfaceAttrib(display, surface, name, value),
                13 => self.contexts.push(eglCreateContext(display, config, context, list)),
                14 => _ = eglDestroyContext(display, context),
                15 => _ = eglQueryContext(display, context, name, out),
                16 => _ = eglSwapBuffers(display, surface),
                17 => _ = eglCopyBuffers(display, surface, other),
                18 => _ = [eglSwapInterval(display, value), eglWaitClient(), eglWaitNative(name)],
                19 => _ = eglBindTexImage(display, surface, name),
                20 => self.fences.push(eglCreateSyncKHR(display, EGL_SYNC_FENCE, list)),
                21 => _ = (eglClientWaitSync(display, fence, value, u64::MAX), eglWaitSync(display, fence, value)),
                22 => _ = [eglGetSyncAttrib(display, fence, name, out.cast()), eglDestroySync(display, fence)],
                23 | 24 => _ = eglMakeCurrent(display, surface, other, context),
                _ => _ = eglMakeCurrent(display, surface, surface, context),
            }
        }
    }

    /// Mostly one of `usual`.
    fn handle(&self, choices: &mut Choices, usual: &[usize]) -> usize {
        match choices.below(16) {
            0 => choices.bits() as usize,
            1 => {
                let kind = choices.pick(&[&self.displays, &self.configs, &self.contexts, &self.surfaces, &self.fences]);
                choices.pick(kind)
            }
            _ => choices.pick(usual),
        }
    }
}

impl Drop for Egl {
    fn drop(&mut self) {
        // SAFETY: neither takes a pointer.
        unsafe {
            eglReleaseThread();
            for &display in &self.displays {
                eglTerminate(display);
            }
        }
    }
}

/// A name and a value. A height is never large, so that no surface takes much memory.
fn attribute(choices: &mut Choices) -> [i32; 2] {
    let name = match choices.below(3) {
        0 => choices.pick(&[EGL_WIDTH, EGL_HEIGHT, EGL_LARGEST_PBUFFER, EGL_CONTEXT_MINOR_VERSION, EGL_SURFACE_TYPE]),
        _ => choices.within(ENUMERANTS),
    };
    let value = match choices.below(8) {
        0 if name != EGL_HEIGHT => choices.pick(&[i32::MAX, i32::MIN]),
        1 if name != EGL_HEIGHT => choices.within(ENUMERANTS),
        _ => choices.within(-2..=8),
    };
    [name, value]
}
