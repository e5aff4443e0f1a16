"""`cullet-gl --check`."""

import os
import re
import sys

import pytest
from support import CULLET_GL, output, run

# Runs its arguments where no memory may become executable. PR_SET_MDWE is 65, and came with Linux 6.3.
WITHOUT_EXECUTABLE_MEMORY = """
import ctypes, os, sys
if ctypes.CDLL(None).prctl(65, *map(ctypes.c_ulong, [1, 0, 0, 0])) != 0:
    sys.exit(99)
os.execv(sys.argv[1], sys.argv[1:])
"""


def outcomes(text):
    """Each API's line, with what follows the renderer and GL's version."""
    lines = dict(line.split(": ", 1) for line in text.splitlines())
    return [re.sub("renderer: Cullet[^;]*; OpenGL: [^;]+; ", "", lines[api]) for api in ["OSMesa", "EGL", "GLX"]]


def check_without_executable_memory(**variables):
    result = run([sys.executable, "-c", WITHOUT_EXECUTABLE_MEMORY, CULLET_GL, "--check"], **variables)
    if result.returncode == 99:
        pytest.skip("this kernel cannot refuse executable memory that way")
    return result


def test_each_api_draws(display):
    text = output([CULLET_GL, "--check"], DISPLAY=display, CULLET_THREADS="3", CULLET_VECTOR_BITS="128")
    assert outcomes(text) == ["ok; back end: JIT; vector width: 128 bits; threads: 3"] * 3


def test_threads_follow_the_cpus_that_may_be_used():
    cpu = min(os.sched_getaffinity(0))
    text = output(["taskset", "--cpu-list", str(cpu), CULLET_GL, "--check"], CULLET_BACKEND="interp")
    drawn = "ok; back end: interpreter (it was chosen); vector width: scalar; threads: 1"
    assert outcomes(text) == [drawn, drawn, "skipped: DISPLAY is not set"]


def test_a_display_that_cannot_be_opened_is_skipped():
    text = output([CULLET_GL, "--check"], DISPLAY="no display")
    assert outcomes(text)[2] == "skipped: the display no display cannot be opened"


def test_a_fallback_is_reported():
    result = check_without_executable_memory()
    assert result.returncode == 0
    assert outcomes(result.stdout)[1].startswith("ok; back end: interpreter (the host refuses executable memory);")


def test_a_failure_gives_its_cause():
    result = check_without_executable_memory(CULLET_BACKEND="jit")
    assert result.returncode == 1
    assert outcomes(result.stdout)[1].startswith("FAILED: drawing gave GL error")
    assert "refused executable memory" in result.stderr


def test_wrong_pixels_fail(tmp_path):
    # Python then finds a glRecti that draws nothing in every library.
    (tmp_path / "sitecustomize.py").write_text("import ctypes; ctypes.CDLL.glRecti = lambda *arguments: None")
    result = run([CULLET_GL, "--check"], PYTHONPATH=str(tmp_path))
    assert result.returncode == 1
    assert outcomes(result.stdout)[:2] == ["FAILED: the frame has the wrong pixels"] * 2
