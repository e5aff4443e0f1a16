"""Runs programs as a user would. Each case has a process of its own, because a library cannot be unloaded."""

import os
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

import cullet_gl

CHECKOUT = Path(__file__).resolve().parents[2]
CULLET_GL = str(Path(sys.executable).with_name("cullet-gl"))
LIBRARY_FOLDER = Path(cullet_gl.__file__).resolve().parent / "lib"

# The two ways in.
WAYS = ["command", "use"]


def run(command, **variables):
    """Runs with none of the caller's settings for OpenGL, and away from the package's source."""
    prefixes = ("CULLET_", "MUJOCO_", "PYOPENGL_", "PYGLET_", "DISPLAY", "WAYLAND_", "LD_PRELOAD")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(prefixes)}
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.run(
            command, env=inherited | variables, cwd=folder, capture_output=True, text=True, timeout=120
        )


def output(command, **variables):
    result = run(command, **variables)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout.strip()


def script_output(code, way=None, **variables):
    """Runs the code as a file, on Cullet if `way` is one of WAYS."""
    opening = "import cullet_gl; cullet_gl.use()\n" if way == "use" else ""
    launcher = [CULLET_GL] if way == "command" else []
    with tempfile.NamedTemporaryFile("w", suffix=".py") as script:
        script.write(opening + textwrap.dedent(code))
        script.flush()
        return output([*launcher, sys.executable, script.name], **variables)


def compile_c(source, path, *flags):
    subprocess.run(["cc", "-x", "c", "-", "-x", "none", "-o", path, *flags], input=source, text=True, check=True)
    return path
