"""Loads Cullet into a process that is already running."""

from __future__ import annotations

import ctypes
import os
import sys

from cullet_gl import _environment

# On import these choose an API or look for its libraries, and they never do so again.
MODULES_THAT_CHOOSE = ("mujoco", "dm_control._render", "OpenGL.platform")

ADVICE = (
    "Call cullet_gl.use() before the other imports (in a notebook, restart the kernel first), "
    "or start the program as `cullet-gl python ...`."
)

RTLD_DI_LINKMAP = 2


class TooLateError(RuntimeError):
    """The process has already loaded another OpenGL, or chosen how to reach one."""


class LinkMap(ctypes.Structure):
    """The start of the loader's `struct link_map`."""

    _fields_ = (("address", ctypes.c_size_t), ("path", ctypes.c_char_p))


def use() -> None:
    """Makes Cullet the OpenGL of this process, and of those that it spawns or forks from now on.

    Call it before importing anything that uses OpenGL. It may be called again, and under `cullet-gl`.

    Raises:
        TooLateError: if another OpenGL is loaded, or MuJoCo or PyOpenGL was imported first. Nothing is changed.
    """
    refuse_other_opengl()
    if find_loaded("libCulletGL.so.0") is None:
        refuse_early_imports()
    _environment.configure(os.environ)
    # The loader read its variables at the start, so they only serve children. Here, a request for a library by name
    # gets the one that is already loaded with that soname.
    for name in _environment.LIBRARY_NAMES:
        ctypes.CDLL(str(_environment.LIBRARY_FOLDER / name), os.RTLD_GLOBAL)


def refuse_other_opengl() -> None:
    """Even one that is only a dependency holds its name, and whoever asks for that name would draw nothing."""
    for name in _environment.LIBRARY_NAMES:
        library = find_loaded(name)
        if library is not None and not hasattr(library, "cullet_entry_point"):
            raise TooLateError(
                f"another OpenGL is already loaded: {path_of(library)}. "
                f"Importing mujoco, OpenGL or pyglet can load it, and so can cv2 or Qt, as a dependency. {ADVICE}"
            )


def refuse_early_imports() -> None:
    for module in MODULES_THAT_CHOOSE:
        if module in sys.modules:
            raise TooLateError(f"{module} is already imported, and has chosen how to reach OpenGL. {ADVICE}")


def find_loaded(name: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(name, os.RTLD_NOLOAD)
    except OSError:
        return None


def path_of(library: ctypes.CDLL) -> str:
    link_map = ctypes.POINTER(LinkMap)()
    ctypes.CDLL(None).dlinfo(ctypes.c_void_p(library._handle), RTLD_DI_LINKMAP, ctypes.byref(link_map))
    return os.fsdecode(link_map.contents.path)
