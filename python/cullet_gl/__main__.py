"""The `cullet-gl` command."""

from __future__ import annotations

import argparse
import os
import signal
import sys

from cullet_gl import _environment

# The shell's statuses for a command that cannot be started.
CANNOT_RUN = 126
NOT_FOUND = 127


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="cullet-gl",
        usage="%(prog)s COMMAND [ARGUMENT ...]\n       %(prog)s --check | --version",
        description="Runs a command with Cullet as its OpenGL, as in `cullet-gl python train.py`.",
    )
    parser.add_argument("--check", action="store_true", help="draw a frame through each API, and say what drew it")
    parser.add_argument("--version", action="store_true", help="print the version")
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    options = parser.parse_args()
    command = options.command[1:] if options.command[:1] == ["--"] else options.command

    if options.check + options.version + bool(command) != 1:
        parser.error("give a command to run, or one option")
    try:
        if options.version:
            from importlib.metadata import version

            print("cullet-gl", version("cullet-gl"))
            return 0
        if options.check:
            from cullet_gl._check import check

            return 0 if check() else 1
        return replace_process(command)
    except (RuntimeError, OSError) as error:
        print(f"cullet-gl: {error}", file=sys.stderr)
        return 1


def replace_process(command: list[str]) -> int:
    """Returns only if the command cannot be started."""
    _environment.configure(os.environ)
    # Python ignores these two, and the command would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    try:
        os.execvp(command[0], command)
    except (FileNotFoundError, ValueError):  # An empty name gives the second.
        print(f"cullet-gl: {command[0]}: command not found", file=sys.stderr)
        return NOT_FOUND
    except OSError as error:
        print(f"cullet-gl: {command[0]}: {error.strerror}", file=sys.stderr)
        return CANNOT_RUN


if __name__ == "__main__":
    sys.exit(main())
