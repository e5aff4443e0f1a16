"""A build back end that builds the checkout's root in place of this folder."""

import os
from pathlib import Path

from hatchling.build import (
    build_editable,
    build_sdist,
    build_wheel,
    get_requires_for_build_editable,
)

__all__ = ["build_editable", "build_sdist", "build_wheel", "get_requires_for_build_editable"]

# Hatchling builds the working directory, and each of its hooks runs in a process of its own.
os.chdir(Path(__file__).resolve().parent.parent)
