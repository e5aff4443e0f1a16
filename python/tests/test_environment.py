"""The variables that both ways in set."""

import pytest
from support import LIBRARY_FOLDER

from cullet_gl._environment import configure


def configured(**variables):
    environment = {name: value for name, value in variables.items() if value is not None}
    configure(environment)
    again = dict(environment)
    configure(again)
    assert again == environment
    return environment


# Each pair is MUJOCO_GL and PYOPENGL_PLATFORM.
@pytest.mark.parametrize(
    ("given", "without_display", "with_display"),
    [
        ((None, None), ("egl", None), ("egl", None)),
        (("", ""), ("egl", None), ("egl", None)),
        (("osmesa", None), ("osmesa", None), ("osmesa", None)),
        (("EGL ", None), ("egl", None), ("egl", None)),
        ((None, "osmesa"), ("osmesa", "osmesa"), ("osmesa", "osmesa")),
        (("egl", "osmesa"), ("osmesa", "osmesa"), ("osmesa", "osmesa")),
        (("osmesa", "egl"), ("egl", "egl"), ("egl", "egl")),
        (("osmesa", "glx"), ("osmesa", None), ("osmesa", None)),
        (("glfw", None), ("egl", None), ("glfw", None)),
        (("glx", "osmesa"), ("osmesa", "osmesa"), ("glx", "osmesa")),
        ((None, "glx"), ("egl", None), (None, "glx")),
        (("disable", "egl"), ("disable", "egl"), ("disable", "egl")),
    ],
)
def test_the_choice_of_api(given, without_display, with_display):
    for display, expected in [(None, without_display), (":9", with_display)]:
        environment = configured(MUJOCO_GL=given[0], PYOPENGL_PLATFORM=given[1], DISPLAY=display)
        assert (environment.get("MUJOCO_GL"), environment.get("PYOPENGL_PLATFORM")) == expected


def test_pyglet_is_headless_only_without_a_display():
    assert configured()["PYGLET_HEADLESS"] == "1"
    assert configured(PYGLET_HEADLESS="0")["PYGLET_HEADLESS"] == "0"
    assert "PYGLET_HEADLESS" not in configured(DISPLAY=":9")


def test_the_users_libraries_are_kept():
    environment = configured(LD_LIBRARY_PATH=f"/a:{LIBRARY_FOLDER}:/b", LD_PRELOAD="libtrace.so")
    assert environment["LD_LIBRARY_PATH"] == f"{LIBRARY_FOLDER}:/a:/b"
    assert environment["LD_PRELOAD"].startswith(f"libtrace.so:{LIBRARY_FOLDER}/libEGL.so.1:")


def test_an_empty_path_does_not_become_the_working_directory():
    assert configured(LD_LIBRARY_PATH="")["LD_LIBRARY_PATH"] == str(LIBRARY_FOLDER)
