"""Builds the C libraries, and puts them in the wheel as cullet_gl/lib.

$CULLET_GL_LIBRARY names a libCulletGL.so that is already built, absolutely or from the checkout's root.
"""

from __future__ import annotations

import json
import os
import platform
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class LibrariesHook(BuildHookInterface):  # type: ignore[type-arg]  # Its parameters vary with hatchling's version.
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if platform.system() != "Linux":
            sys.exit("cullet-gl runs only on Linux.")
        compiler = shlex.split(os.environ.get("CC") or "cc")
        require(compiler[0], "a C compiler", "Install gcc, or name another in $CC.")
        root = Path(self.root)
        library = find_engine(root)

        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            folder = root / "python/cullet_gl/lib"
        else:
            folder = Path(self.scratch.name)
            build_data["force_include"][str(folder)] = "cullet_gl/lib"
        run([str(root / "libraries/forwarders"), str(library), str(folder)])
        for forwarder in sorted(folder.glob("*.so.*")):
            if forwarder.name != "libCulletGL.so.0":
                add_alias(compiler, forwarder)

        # This tag promises nothing about glibc. The `manylinux` script earns a better one.
        build_data["tag"] = f"py3-none-linux_{platform.machine()}"
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def find_engine(root: Path) -> Path:
    """The libCulletGL.so that the environment names, or else one that Cargo builds now."""
    if named := os.environ.get("CULLET_GL_LIBRARY"):
        if not (root / named).is_file():
            sys.exit(f"CULLET_GL_LIBRARY names {root / named}, which is not a file.")
        return root / named

    require("cargo", "Rust", "Install it from https://rustup.rs, and run pip again in a new shell.")
    build = ["cargo", "build", "--release", "--locked", "--package=cullet-libraries"]
    output = run([*build, "--message-format=json-render-diagnostics"], folder=root)
    messages = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
    built = [Path(name) for message in messages for name in message.get("filenames", [])]
    return next(path for path in built if path.name == "libCulletGL.so")


def add_alias(compiler: list[str], library: Path) -> None:
    """Adds libEGL.so beside libEGL.so.1, for example.

    It is not a link: a wheel holds none, and the loader knows a library that is already loaded by its soname. It needs
    no code, because `dlsym` also searches what a library depends on.
    """
    no_code = ["-shared", "-nostdlib", "-s", "-x", "c", os.devnull, "-x", "none"]
    # RPATH, unlike RUNPATH, is searched before LD_LIBRARY_PATH.
    dependency = ["-Wl,--no-as-needed", library.name, "-Wl,-rpath,$ORIGIN", "-Wl,--disable-new-dtags"]
    run([*compiler, *no_code, *dependency, f"-Wl,-soname,{library.stem}", "-o", library.stem], library.parent)


def require(program: str, what: str, advice: str) -> None:
    if shutil.which(program) is None:
        sys.exit(f"Building cullet-gl needs {what}, but `{program}` is not on the PATH. {advice}")


def run(command: list[str], folder: Path | None = None) -> str:
    """Gives the command's standard output. Its messages pass through."""
    result = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True)
    if result.returncode != 0:
        sys.exit(f"Building cullet-gl failed in: {shlex.join(command)}")
    return result.stdout
