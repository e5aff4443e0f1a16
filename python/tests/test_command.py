"""`cullet-gl COMMAND`."""

import os
import shutil
import signal
import sys

import pytest
from support import CULLET_GL, LIBRARY_FOLDER, compile_c, output, run


@pytest.mark.parametrize("launcher", [[CULLET_GL], [CULLET_GL, "--"], [sys.executable, "-m", "cullet_gl"]])
def test_arguments_and_status_are_the_commands(launcher):
    result = run([*launcher, "sh", "-c", 'printf "%s," "$@"; exit 7', "sh", "--check", "--", "a b", "-h"])
    assert (result.returncode, result.stdout, result.stderr) == (7, "--check,--,a b,-h,", "")


@pytest.mark.parametrize("name", ["TERM", "PIPE"])
def test_a_signal_ends_the_command(name):
    assert run([CULLET_GL, "sh", "-c", f"kill -{name} $$"]).returncode == -signal.Signals[f"SIG{name}"]


@pytest.mark.parametrize(
    ("command", "status", "cause"),
    [("no-such-command", 127, "command not found"), ("", 127, "command not found"), ("/", 126, "Permission denied")],
)
def test_a_command_that_cannot_start(command, status, cause):
    result = run([CULLET_GL, command])
    assert (result.returncode, result.stderr) == (status, f"cullet-gl: {command}: {cause}\n")


@pytest.mark.parametrize("arguments", [[], ["--"], ["--chekc"], ["--check", "true"]])
def test_a_mistake_prints_the_usage(arguments):
    result = run([CULLET_GL, *arguments])
    assert result.returncode == 2
    assert result.stderr.startswith("usage: cullet-gl COMMAND")


def test_nesting_changes_nothing_more():
    assert output([CULLET_GL, CULLET_GL, "env"]) == output([CULLET_GL, "env"])


def test_it_wins_over_a_programs_rpath(other_gl, tmp_path):
    source = """
        #include <stdio.h>
        const char *glGetString(int);
        int main(void) { puts(glGetString(0x1F01) ? "other" : "no context"); }
    """
    program = compile_c(source, tmp_path / "program", other_gl, f"-Wl,--disable-new-dtags,-rpath,{other_gl.parent}")
    assert output([program]) == "other"
    result = run([CULLET_GL, program], CULLET_DEBUG="1")
    assert (result.stdout, result.stderr) == ("no context\n", "cullet: glGetString: no context is current\n")


def test_it_works_from_a_path_with_a_space(tmp_path):
    packages = tmp_path / "my packages"
    shutil.copytree(LIBRARY_FOLDER.parent, packages / "cullet_gl")
    result = run([sys.executable, "-m", "cullet_gl", "cat", "/proc/self/maps"], PYTHONPATH=os.fspath(packages))
    assert result.stderr == ""
    assert f"{packages}/cullet_gl/lib/libEGL.so.1" in result.stdout
