"""The environment variables under which a program finds Cullet."""

from __future__ import annotations

import re
from collections.abc import MutableMapping
from pathlib import Path

LIBRARY_FOLDER = Path(__file__).resolve().parent / "lib"
SONAMES = ("libEGL.so.1", "libGL.so.1", "libGLX.so.0", "libOpenGL.so.0", "libOSMesa.so.8")
# Programs also ask for each without its version, and PyOpenGL does so first.
LIBRARY_NAMES = (*SONAMES, *(Path(soname).stem for soname in SONAMES))

# Values of MUJOCO_GL. PYOPENGL_PLATFORM has the same two names for the APIs that need no display.
HEADLESS_APIS = ("egl", "osmesa")
WINDOWED_MUJOCO_APIS = ("glfw", "glx", "enable", "enabled", "on", "true", "1")

Environment = MutableMapping[str, str]


def configure(environment: Environment) -> None:
    """Doing this twice changes nothing more."""
    add_libraries(environment)
    has_display = bool(environment.get("DISPLAY"))
    choose_api(environment, has_display)
    if not has_display:
        environment.setdefault("PYGLET_HEADLESS", "1")
    # Some toolkits, such as pyglet, ask EGL for OpenGL 2.0 whether or not the program has shaders.
    environment.setdefault("CULLET_ACCEPT_GL2", "1")


def add_libraries(environment: Environment) -> None:
    folder = str(LIBRARY_FOLDER)
    if re.search("[:;]", folder):
        raise RuntimeError(f"the loader cannot search {folder}: install cullet-gl under a path without ':' or ';'")
    others = [entry for entry in entries(environment, "LD_LIBRARY_PATH") if entry != folder]
    environment["LD_LIBRARY_PATH"] = ":".join([folder, *others])

    # A program's RPATH comes before LD_LIBRARY_PATH, and conda's Python has one that may hold another libGL. A
    # library that is already loaded comes before both. A space would split the entry, so then the loader searches.
    ours = [name if " " in folder else f"{folder}/{name}" for name in LIBRARY_NAMES]
    others = [entry for entry in entries(environment, "LD_PRELOAD") if entry not in ours]
    # Ours go last, so that a tracer of GL's calls stays in front.
    environment["LD_PRELOAD"] = ":".join([*others, *ours])


def entries(environment: Environment, name: str) -> list[str]:
    value = environment.get(name)
    return value.split(":") if value else []


def choose_api(environment: Environment, has_display: bool) -> None:
    """Makes MUJOCO_GL and PYOPENGL_PLATFORM agree on an API that can work here. All APIs draw the same pixels.

    PYOPENGL_PLATFORM is never added. MuJoCo sets it to match, and would refuse ours if a script changed MUJOCO_GL.
    """
    mujoco_api = environment.get("MUJOCO_GL", "").strip().lower()
    pyopengl_api = environment.get("PYOPENGL_PLATFORM", "").lower()
    if mujoco_api not in ("", *HEADLESS_APIS, *WINDOWED_MUJOCO_APIS):
        return  # Rendering is switched off, or MuJoCo will report the value.

    if mujoco_api:
        wants_windows = mujoco_api in WINDOWED_MUJOCO_APIS
    else:
        wants_windows = pyopengl_api not in ("", *HEADLESS_APIS)
    if wants_windows and has_display:
        return

    if pyopengl_api in HEADLESS_APIS:
        # A program may call PyOpenGL's binding of that API, while MuJoCo can use either.
        environment["MUJOCO_GL"] = pyopengl_api
        environment["PYOPENGL_PLATFORM"] = pyopengl_api
    else:
        environment["MUJOCO_GL"] = mujoco_api if mujoco_api in HEADLESS_APIS else "egl"
        environment.pop("PYOPENGL_PLATFORM", None)
