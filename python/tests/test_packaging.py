"""What the wheel holds, and how its build fails."""

import os
import platform
import sys
from importlib.metadata import distribution
from pathlib import Path

from support import CHECKOUT, CULLET_GL, output, run

BUILD = [sys.executable, "-m", "pip", "wheel", "--no-build-isolation", "--no-index", CHECKOUT]


def test_it_needs_nothing_and_adds_only_its_package_and_command():
    installed = distribution("cullet-gl")
    assert installed.requires is None
    assert f"Tag: py3-none-linux_{platform.machine()}" in installed.read_text("WHEEL")
    outside = [file.name for file in installed.files if not file.parts[0].startswith("cullet_gl")]
    assert outside == ["cullet-gl"]
    assert not [file for file in installed.files if file.suffix == ".pth"]


def test_its_version_is_the_crates():
    version = output([CULLET_GL, "--version"]).removeprefix("cullet-gl ")
    assert f'\nversion = "{version}"\n' in (CHECKOUT / "Cargo.toml").read_text()


def test_a_build_without_rust_says_so():
    folders = [folder for folder in os.get_exec_path() if not Path(folder, "cargo").exists()]
    result = run(BUILD, PATH=":".join(folders), CC=sys.executable)
    assert result.returncode == 1
    assert "Building cullet-gl needs Rust" in result.stderr


def test_a_build_from_a_missing_library_says_so():
    result = run(BUILD, CULLET_GL_LIBRARY="missing.so")
    assert result.returncode == 1
    assert f"CULLET_GL_LIBRARY names {CHECKOUT}/missing.so, which is not a file" in result.stderr
