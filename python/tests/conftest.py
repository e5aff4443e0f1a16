import subprocess

import pytest
from support import compile_c


@pytest.fixture(scope="session")
def display():
    """The name of an X server of our own."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "320x240x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


@pytest.fixture(scope="session")
def other_gl(tmp_path_factory):
    """A libGL.so.1 that is not ours, alone in its folder."""
    path = tmp_path_factory.mktemp("other") / "libGL.so.1"
    source = 'const char *glGetString(int name) { return "other"; }'
    return compile_c(source, path, "-shared", "-fPIC", "-Wl,-soname,libGL.so.1")
