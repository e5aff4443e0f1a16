"""`cullet-gl --check`: draws a frame through each API, and says what drew it."""

from __future__ import annotations

import ctypes
import os
from ctypes import c_char_p, c_float, c_size_t

from cullet_gl import _contexts, _environment, use
from cullet_gl._contexts import GL_RGBA, GL_UNSIGNED_BYTE, call

GL_RENDERER = 0x1F01
GL_VERSION = 0x1F02
GL_COLOR_BUFFER_BIT = 0x4000

# Large enough that the frame is worth compiling kernels for, and is shared among threads.
SIDE = 256
BLUE = bytes([0, 0, 255])
ORANGE = bytes([255, 128, 0])


def check() -> bool:
    """Prints a line for each API, and returns whether none failed."""
    # The library then says on standard error why a call failed.
    os.environ["CULLET_DEBUG"] = "1"
    use()
    print(f"libraries: {_environment.LIBRARY_FOLDER}", flush=True)

    passed = True
    for name, current_context in [("OSMesa", _contexts.osmesa), ("EGL", _contexts.egl), ("GLX", _contexts.glx)]:
        try:
            with current_context(SIDE) as gl:
                draw_frame(gl)
                verify_frame(gl)
                outcome = f"ok; {describe(gl)}"
        except _contexts.NoDisplayError as error:
            outcome = f"skipped: {error}"
        except (RuntimeError, OSError) as error:
            outcome = f"FAILED: {error}"
            passed = False
        print(f"{name}: {outcome}", flush=True)
    return passed


def draw_frame(gl: ctypes.CDLL) -> None:
    """Blue, with an orange rectangle over the bottom half."""
    gl.glClearColor(*(c_float(channel / 255) for channel in BLUE), c_float(1))
    gl.glClear(GL_COLOR_BUFFER_BIT)
    gl.glColor3ub(*ORANGE)
    gl.glRecti(-1, -1, 1, 0)


def verify_frame(gl: ctypes.CDLL) -> None:
    buffer = ctypes.create_string_buffer(SIDE * SIDE * 4)
    gl.glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, buffer)
    if error := gl.glGetError():
        raise RuntimeError(f"drawing gave GL error {error:#06x}")

    rgb = bytearray(buffer.raw)
    del rgb[3::4]
    half = SIDE * SIDE // 2
    if rgb != ORANGE * half + BLUE * half:
        raise RuntimeError("the frame has the wrong pixels")


def describe(gl: ctypes.CDLL) -> str:
    renderer = call(gl.glGetString, c_char_p, GL_RENDERER).value.decode()
    version = call(gl.glGetString, c_char_p, GL_VERSION).value.decode()
    engine = ctypes.create_string_buffer(256)
    call(gl.cullet_describe_engine, c_size_t, engine, c_size_t(len(engine)))
    return f"renderer: {renderer}; OpenGL: {version}; {engine.value.decode()}"
