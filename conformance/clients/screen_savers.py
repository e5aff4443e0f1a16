"""Times one of Debian's screen savers, unchanged. After SHIM, the arguments and the output follow scenes/harness.h.

usage: screen_savers.py SHIM                          list the cases
       screen_savers.py SHIM NAME[:FRAMES] - - OUT.ppm
SHIM is the library that is built from shim/. The picture is that of the last frame.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

FOLDER = Path("/usr/libexec/xscreensaver")
SIZE = "640x480"
DEFAULT_FRAMES = "20"
# The first frames of chompytower are empty.
XSCREENSAVER_CASES = """
    antinspect atlantis beats boing chompytower:150 cityflow covid19 discoball gears geodesicgears glplanet glschool
    gravitywell handsy hydrostat jigglypuff lament lavalite maze3d menger molecule polyhedra sballs skytentacles
    superquadrics voronoi
"""
RSS_GLX_CASES = "euphoria helios lattice plasma"


@contextmanager
def x_server() -> Iterator[str]:
    """Starts a server that only this run uses, and gives its display's name."""
    command = ["Xvfb", "-screen", "0", f"{SIZE}x24", "-nolisten", "tcp", "-displayfd", "1"]
    # It must not find either side's libraries.
    env = {"PATH": os.environ["PATH"]}
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                sys.exit("Xvfb did not start")
            yield f":{number}"
        finally:
            server.terminate()


def command_for(name: str) -> list[str]:
    program = FOLDER / name
    if not program.is_file():
        sys.exit(f"there is no screen saver {program}")
    rss_glx_files = subprocess.check_output(["dpkg", "--listfiles", "rss-glx"], text=True).splitlines()
    if str(program) in rss_glx_files:
        return [str(program), "--root", "--dpms", "0", "--vsync", "0"]
    return [str(program), "-geometry", f"{SIZE}+0+0"]


def measure(shim: str, case: str, output: str) -> int:
    name, _, frames = case.partition(":")
    command = command_for(name)
    passed_on = {key: value for key, value in os.environ.items() if key.startswith(("CULLET_", "LD_LIBRARY_PATH"))}
    with x_server() as display:
        env = {
            **passed_on,
            "DISPLAY": display,
            # Ahead of libGL, which the program also links.
            "LD_PRELOAD": f"{shim} libOSMesa.so.8",
            "SHIM_FRAMES": frames or DEFAULT_FRAMES,
            "SHIM_PICTURE": output,
            # Some programs would filter anisotropically, on llvmpipe alone.
            "MESA_EXTENSION_OVERRIDE": "-GL_EXT_texture_filter_anisotropic",
            # No settings of the user's, and no helpers that fetch text or photographs.
            "HOME": os.devnull,
            "PATH": os.devnull,
            "TZ": "UTC",
        }
        return subprocess.run(command, env=env, timeout=120, check=False).returncode


if __name__ == "__main__":
    if len(sys.argv) == 2:
        print("\n".join(XSCREENSAVER_CASES.split() + RSS_GLX_CASES.split()))
    else:
        sys.exit(measure(shim=sys.argv[1], case=sys.argv[2], output=sys.argv[5]))
