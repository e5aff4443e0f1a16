"""Times the camera of one robot-learning task. The arguments and the output follow scenes/harness.h.

usage: robots.py                                            list the cases
       robots.py SIMULATOR:TASK:WIDTHxHEIGHT - SECONDS OUT.ppm
"""

import ctypes
import os
import re
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

# The sizes are those that people train on.
CASES = [
    "dm_control:walker.walk:84x84",
    "dm_control:dog.stand:256x256",
    "robosuite:Lift:84x84",
    "robosuite:PickPlace:256x256",
    "metaworld:pick-place-v3:224x224",
    "robotics:FetchPickAndPlace-v4:480x480",
    "robotics:FrankaKitchen-v1:256x256",
    "aloha:AlohaInsertion-v0:640x480",
]
LEAST_TIMED_FRAMES = 3
GL_RENDERER = 0x1F01
GL_RGBA = 0x1908
GL_UNSIGNED_BYTE = 0x1401

Picture = NDArray[np.uint8]


class Episode(NamedTuple):
    """A task that is ready to run. Only `render` is timed."""

    step: Callable[[], object]
    render: Callable[[], Picture]


def random_action(size: int) -> NDArray[np.float32]:
    return np.random.uniform(-0.5, 0.5, size).astype(np.float32)


def gymnasium_episode(env: Any) -> Episode:  # noqa: ANN401
    env.reset(seed=0)
    (size,) = env.action_space.shape
    return Episode(step=lambda: env.step(random_action(size)), render=env.render)


def start_dm_control(task: str, width: int, height: int) -> Episode:
    from dm_control import suite

    domain_name, task_name = task.split(".")
    env = suite.load(domain_name, task_name, task_kwargs={"random": 0})
    env.reset()
    (size,) = env.action_spec().shape
    return Episode(
        step=lambda: env.step(random_action(size)),
        render=lambda: env.physics.render(width=width, height=height, camera_id=0),
    )


def start_robosuite(task: str, width: int, height: int) -> Episode:
    import robosuite

    # A hard reset makes a second renderer, whose objects the first one may delete when it is collected.
    env = robosuite.make(task, robots="Panda", seed=0, hard_reset=False, use_camera_obs=False)
    env.reset()
    return Episode(
        step=lambda: env.step(random_action(env.action_dim)),
        render=lambda: np.flipud(env.sim.render(width=width, height=height, camera_name="agentview")),
    )


def start_metaworld(task: str, width: int, height: int) -> Episode:
    import metaworld

    tasks = metaworld.MT1(task, seed=0)
    env = tasks.train_classes[task](width=width, height=height, camera_name="corner", render_mode="rgb_array")
    env.set_task(tasks.train_tasks[0])
    # It refuses to step beyond this, and a quick library draws many frames.
    env.max_path_length = sys.maxsize
    return gymnasium_episode(env)


def start_robotics(task: str, width: int, height: int) -> Episode:
    import gymnasium

    env = gymnasium.make(f"gymnasium_robotics:{task}", width=width, height=height, render_mode="rgb_array")
    return gymnasium_episode(env)


def start_aloha(task: str, width: int, height: int) -> Episode:
    import gymnasium

    env: Any = gymnasium.make(f"gym_aloha:gym_aloha/{task}")
    env.reset(seed=0)
    # The environment's own step renders too, so only its physics is used.
    physics = env.unwrapped._env.physics
    return Episode(
        step=lambda: physics.step(nstep=10),
        render=lambda: physics.render(width=width, height=height, camera_id="top"),
    )


SIMULATORS = {
    "dm_control": start_dm_control,
    "robosuite": start_robosuite,
    "metaworld": start_metaworld,
    "robotics": start_robotics,
    "aloha": start_aloha,
}


def next_frame(episode: Episode) -> tuple[Picture, float]:
    """The picture after one more step, and the milliseconds that rendering it took."""
    episode.step()
    start = time.perf_counter()
    picture = episode.render()
    return picture, 1000 * (time.perf_counter() - start)


def peak_kib() -> int:
    (size,) = re.findall(r"^VmHWM:\s*(\d+)", Path("/proc/self/status").read_text(), re.MULTILINE)
    return int(size)


def renderer_name() -> str:
    """Asks the libOSMesa that the simulator has loaded, in a new context: its own may belong to another thread."""
    osmesa = ctypes.CDLL("libOSMesa.so.8", mode=os.RTLD_NOLOAD)
    osmesa.OSMesaCreateContext.restype = ctypes.c_void_p
    osmesa.glGetString.restype = ctypes.c_char_p
    context = ctypes.c_void_p(osmesa.OSMesaCreateContext(GL_RGBA, None))
    pixel = ctypes.create_string_buffer(4)
    osmesa.OSMesaMakeCurrent(context, pixel, GL_UNSIGNED_BYTE, 1, 1)
    name: bytes = osmesa.glGetString(GL_RENDERER)
    return name.decode()


def measure(case: str, seconds: float, output: Path) -> None:
    parts = re.fullmatch(r"(\w+):([^:]+):(\d+)x(\d+)", case)
    if not parts or parts[1] not in SIMULATORS:
        sys.exit(f"{case} is not SIMULATOR:TASK:WIDTHxHEIGHT with one of: {' '.join(SIMULATORS)}")
    os.environ["MUJOCO_GL"] = "osmesa"
    os.environ["PYOPENGL_PLATFORM"] = "osmesa"
    np.random.seed(0)
    episode = SIMULATORS[parts[1]](parts[2], int(parts[3]), int(parts[4]))

    _, first_ms = next_frame(episode)
    # The picture is taken before the timed frames, since their number depends on the library.
    picture, _ = next_frame(episode)
    Image.fromarray(picture.copy()).convert("RGB").save(output)
    times: list[float] = []
    while len(times) < LEAST_TIMED_FRAMES or sum(times) < 1000 * seconds:
        _, frame_ms = next_frame(episode)
        times.append(frame_ms)

    print(first_ms, statistics.median(times), peak_kib(), renderer_name(), flush=True)
    # Some of the simulators raise errors while Python shuts down, whichever library draws.
    os._exit(0)


if __name__ == "__main__":
    if len(sys.argv) == 1:
        print("\n".join(CASES))
    else:
        measure(case=sys.argv[1], seconds=float(sys.argv[3]), output=Path(sys.argv[4]))
