"""OpenGL on the CPU for headless programs. Importing this changes nothing: call `use()`, or run under `cullet-gl`."""

from cullet_gl._loading import TooLateError, use

__all__ = ["TooLateError", "use"]
