"""`cullet_gl.use()`."""

import pytest
from support import LIBRARY_FOLDER, WAYS, script_output

TRY_TO_USE = """
import os, cullet_gl
before = dict(os.environ)
try:
    cullet_gl.use()
except cullet_gl.TooLateError as error:
    assert dict(os.environ) == before
    assert "Cullet" not in open("/proc/self/maps").read()
    print(error)
"""


def test_importing_changes_nothing():
    code = """
        import os
        before = dict(os.environ)
        import cullet_gl
        print(dict(os.environ) == before, "LD_PRELOAD" in before, "Cullet" in open("/proc/self/maps").read())
    """
    assert script_output(code) == "True False False"


@pytest.mark.parametrize("way", WAYS)
def test_every_name_reaches_one_current_context(way, other_gl):
    code = """
        import ctypes
        osmesa = ctypes.CDLL("libOSMesa.so")
        osmesa.OSMesaCreateContext.restype = ctypes.c_void_p
        context = ctypes.c_void_p(osmesa.OSMesaCreateContext(0x1908, None))
        pixel = ctypes.create_string_buffer(4)
        osmesa.OSMesaMakeCurrent(context, pixel, 0x1401, 1, 1)
        for name in ["libOSMesa.so.8", "libGL.so", "libGL.so.1", "libOpenGL.so", "libOpenGL.so.0", None]:
            get_string = ctypes.CDLL(name).glGetString
            get_string.restype = ctypes.c_char_p
            assert get_string(0x1F01).startswith(b"Cullet"), name
        for name in ["libEGL.so", "libEGL.so.1", "libGLX.so", "libGLX.so.0"]:
            assert ctypes.CDLL(name).cullet_describe_engine(None, ctypes.c_size_t(0)) > 0, name
        print("all")
    """
    assert script_output(code, way, LD_LIBRARY_PATH=str(other_gl.parent)) == "all"


@pytest.mark.parametrize("way", WAYS)
def test_it_may_be_called_again_after_the_imports(way):
    code = """
        import os, cullet_gl, mujoco
        before = dict(os.environ)
        cullet_gl.use()
        print(dict(os.environ) == before)
    """
    assert script_output(code, way) == "True"


def test_another_opengl_is_refused_and_named(other_gl):
    message = script_output(f"import ctypes; ctypes.CDLL('{other_gl}')" + TRY_TO_USE)
    assert message.startswith(f"another OpenGL is already loaded: {other_gl}.")
    assert "before the other imports" in message


def test_an_early_import_of_mujoco_is_refused():
    assert script_output("import mujoco" + TRY_TO_USE).startswith("mujoco is already imported")


@pytest.mark.parametrize("method", ["spawn", "fork", "forkserver"])
def test_workers_inherit_it(method):
    code = f"""
        import ctypes, multiprocessing, os

        def report():
            from cullet_gl._loading import path_of
            return path_of(ctypes.CDLL("libEGL.so.1")), os.environ["MUJOCO_GL"]

        if __name__ == "__main__":
            import cullet_gl
            cullet_gl.use()
            with multiprocessing.get_context("{method}").Pool(1) as pool:
                print(*pool.apply(report))
    """
    assert script_output(code) == f"{LIBRARY_FOLDER}/libEGL.so.1 egl"
