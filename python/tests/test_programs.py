"""Real packages find Cullet, and draw the right pixels."""

import sys

import pytest
from support import CHECKOUT, WAYS, output, script_output

# A box that glows red and has no light on it, one unit below the camera, over the left half of the view.
MUJOCO = """
import mujoco
from OpenGL import GL

model = mujoco.MjModel.from_xml_string('''
<mujoco>
  <visual><headlight active="0"/></visual>
  <asset><material name="red" rgba="1 0 0 1" emission="1"/></asset>
  <worldbody>
    <light diffuse="0 0 0" specular="0 0 0" castshadow="false"/>
    <camera name="above" pos="0 0 2"/>
    <geom type="box" size="1 1 1" pos="-1 0 0" material="red"/>
  </worldbody>
</mujoco>''')
data = mujoco.MjData(model)
mujoco.mj_forward(model, data)
with mujoco.Renderer(model, height=32, width=32) as renderer:
    renderer.update_scene(data, camera="above")
    pixels = renderer.render()
    assert GL.glGetString(GL.GL_RENDERER).startswith(b"Cullet")
    renderer.enable_depth_rendering()
    depth = renderer.render()
print(pixels[16, 8].tolist(), pixels[16, 24].tolist(), f"{depth[16, 8]:.3f}")
"""
MUJOCO_DRAWS = "[255, 0, 0] [0, 0, 0] 1.000"

PYGLET = """
import pyglet
from pyglet import gl

window = pyglet.window.Window(8, 8, visible=False)
gl.glClearColor(0, 1, 1, 1)
window.clear()
pixel = (gl.GLubyte * 3)()
gl.glReadPixels(4, 4, 1, 1, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, pixel)
print(type(window).__name__, gl.gl_info.get_renderer().split()[0], list(pixel))
"""


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    "variables",
    [
        {},
        {"MUJOCO_GL": "osmesa"},
        {"MUJOCO_GL": "egl", "PYOPENGL_PLATFORM": "osmesa"},
        {"PYOPENGL_PLATFORM": "egl", "MUJOCO_EGL_DEVICE_ID": "1"},
    ],
    ids=str,
)
def test_mujoco_without_a_display(way, variables):
    assert script_output(MUJOCO, way, **variables) == MUJOCO_DRAWS


@pytest.mark.parametrize("way", WAYS)
def test_mujoco_through_glfw(way, display):
    assert script_output(MUJOCO, way, MUJOCO_GL="glfw", DISPLAY=display) == MUJOCO_DRAWS


def test_a_script_may_choose_another_api_itself():
    assert script_output("import os; os.environ['MUJOCO_GL'] = 'osmesa'" + MUJOCO, "command") == MUJOCO_DRAWS


@pytest.mark.parametrize("way", WAYS)
def test_pyglet(way, display):
    assert script_output(PYGLET, way) == "HeadlessWindow Cullet [0, 255, 255]"
    assert script_output(PYGLET, way, DISPLAY=display) == "XlibWindow Cullet [0, 255, 255]"


def test_a_request_for_opengl_2_is_refused_if_the_user_says_so():
    with pytest.raises(AssertionError, match="Could not create GL context"):
        script_output(PYGLET, "command", CULLET_ACCEPT_GL2="0")


def test_a_dask_cluster_gets_the_same_bytes():
    text = output([sys.executable, CHECKOUT / "python/examples/dask_episodes.py"])
    assert text == f"4 episodes, {4 * 5 * 84 * 84 * 3} bytes: the same from the cluster and from one process"
