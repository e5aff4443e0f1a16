"""Builds the programs that the suites run, and points the loader at a libOSMesa."""

import json
import os
import subprocess
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
Environment = dict[str, str]
Command = list[str | Path]


class Run(NamedTuple):
    """The line that a scene or a MuJoCo case prints."""

    first_ms: float
    frame_ms: float
    peak_kib: float
    renderer: str


class Failed(Exception):
    """A program crashed, hung or gave up."""


class Cases(NamedTuple):
    """A program with the arguments of scenes/harness.h, and what to ask of it."""

    program: Command
    names: list[str]
    mesh: Path

    def run(self, name: str, seconds: float, picture: Path, env: Environment) -> Run:
        command = [*self.program, name, self.mesh, str(seconds), picture]
        try:
            done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=300)
        except subprocess.TimeoutExpired as error:
            raise Failed(f"still running after {error.timeout:.0f} s") from error
        if done.returncode:
            raise Failed(f"exit {done.returncode}: {(done.stdout + done.stderr).strip()[-300:]}")
        first_ms, frame_ms, peak_kib, renderer = done.stdout.splitlines()[-1].split(" ", 3)
        return Run(float(first_ms), float(frame_ms), float(peak_kib), renderer)


def packaged(package: str, ending: str) -> Path:
    """The file of a Debian package whose path has this ending."""
    files = subprocess.check_output(["dpkg", "-L", package], text=True).splitlines()
    return Path(next(file for file in files if file.endswith(ending)))


def release_library() -> Path:
    """Builds this checkout's library."""
    subprocess.run(["cargo", "build", "--release", "-p", "cullet-osmesa"], cwd=HERE, check=True)
    metadata = subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"], cwd=HERE)
    return Path(json.loads(metadata)["target_directory"]) / "release/libOSMesa.so"


def compile_c(source: Path, scratch: Path, *flags: str) -> Path:
    output = scratch / source.stem
    libraries = ["-lOSMesa", "-lm", "-Wl,-z,lazy"]
    subprocess.run(["cc", "-O2", f"-I{HERE / 'scenes'}", *flags, source, "-o", output, *libraries], check=True)
    return output


def loading(library: Path, scratch: Path) -> Environment:
    """An environment in which the loader finds `library` in place of Mesa's."""
    for name in ("libOSMesa.so", "libOSMesa.so.8"):
        (scratch / name).symlink_to(library.resolve())
    return {**os.environ, "LD_LIBRARY_PATH": str(scratch)}
