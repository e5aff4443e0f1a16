"""A current context through each API, for `--check`. The libraries are loaded by name, as a program would."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref, c_int, c_ulong, c_void_p
from typing import Any

GL_RGBA = 0x1908
GL_UNSIGNED_BYTE = 0x1401

EGL_SURFACE_TYPE = 0x3033
EGL_PBUFFER_BIT = 0x1
EGL_NONE = 0x3038
EGL_RENDERABLE_TYPE = 0x3040
EGL_OPENGL_BIT = 0x8
EGL_HEIGHT = 0x3056
EGL_WIDTH = 0x3057
EGL_OPENGL_API = 0x30A2
EGL_PLATFORM_SURFACELESS_MESA = 0x31DD

GLX_NONE = 0
GLX_DRAWABLE_TYPE = 0x8010
GLX_PBUFFER_BIT = 0x4
GLX_RGBA_TYPE = 0x8014
GLX_PBUFFER_HEIGHT = 0x8040
GLX_PBUFFER_WIDTH = 0x8041


class NoDisplayError(Exception):
    """GLX cannot be tried here, which is no fault of Cullet's."""


@contextmanager
def osmesa(side: int) -> Iterator[ctypes.CDLL]:
    library = ctypes.CDLL("libOSMesa.so.8")
    context = call(library.OSMesaCreateContext, c_void_p, GL_RGBA, None)
    pixels = ctypes.create_string_buffer(side * side * 4)
    try:
        call(library.OSMesaMakeCurrent, ctypes.c_bool, context, pixels, GL_UNSIGNED_BYTE, side, side)
        yield library
    finally:
        library.OSMesaMakeCurrent(None, None, 0, 0, 0)
        library.OSMesaDestroyContext(context)


@contextmanager
def egl(side: int) -> Iterator[ctypes.CDLL]:
    library = ctypes.CDLL("libEGL.so.1")
    display = call(library.eglGetPlatformDisplay, c_void_p, EGL_PLATFORM_SURFACELESS_MESA, None, None)
    call(library.eglInitialize, c_int, display, None, None)
    try:
        wanted = integers(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE)
        config = c_void_p()
        call(library.eglChooseConfig, c_int, display, wanted, byref(config), 1, byref(c_int()))
        size = integers(EGL_WIDTH, side, EGL_HEIGHT, side, EGL_NONE)
        surface = call(library.eglCreatePbufferSurface, c_void_p, display, config, size)
        call(library.eglBindAPI, c_int, EGL_OPENGL_API)
        context = call(library.eglCreateContext, c_void_p, display, config, None, None)
        call(library.eglMakeCurrent, c_int, display, surface, surface, context)
        yield ctypes.CDLL("libOpenGL.so.0")
    finally:
        library.eglMakeCurrent(display, None, None, None)
        library.eglTerminate(display)


@contextmanager
def glx(side: int) -> Iterator[ctypes.CDLL]:
    library = ctypes.CDLL("libGL.so.1")
    xlib, display = open_display()
    try:
        screen = xlib.XDefaultScreen(display)
        wanted = integers(GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_NONE)
        configs = call(library.glXChooseFBConfig, c_void_p, display, screen, wanted, byref(c_int()))
        config = c_void_p(c_void_p.from_address(configs.value).value)
        xlib.XFree(configs)
        size = integers(GLX_PBUFFER_WIDTH, side, GLX_PBUFFER_HEIGHT, side, GLX_NONE)
        pbuffer = call(library.glXCreatePbuffer, c_ulong, display, config, size)
        context = call(library.glXCreateNewContext, c_void_p, display, config, GLX_RGBA_TYPE, None, True)
        call(library.glXMakeContextCurrent, c_int, display, pbuffer, pbuffer, context)
        yield library
    finally:
        library.glXMakeContextCurrent(display, None, None, None)
        xlib.XCloseDisplay(display)


def open_display() -> tuple[ctypes.CDLL, c_void_p]:
    name = os.environ.get("DISPLAY")
    if not name:
        raise NoDisplayError("DISPLAY is not set")
    try:
        xlib = ctypes.CDLL("libX11.so.6")
    except OSError as error:
        raise NoDisplayError(f"Xlib does not load: {error}") from None
    try:
        return xlib, call(xlib.XOpenDisplay, c_void_p, None)
    except RuntimeError:
        raise NoDisplayError(f"the display {name} cannot be opened") from None


def call(function: Any, result_type: Any, *arguments: object) -> Any:  # noqa: ANN401 (ctypes is dynamic)
    """Calls a function that fails by giving zero. The result keeps its C type, so it can be passed on whole."""
    function.restype = result_type
    result = function(*arguments)
    if not result:
        raise RuntimeError(f"{function.__name__} failed")
    return result_type(result)


def integers(*values: int) -> ctypes.Array[c_int]:
    return (c_int * len(values))(*values)
