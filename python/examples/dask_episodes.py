"""Renders episodes on a Dask cluster, and checks that one process gets the same bytes.

pip install "dask[distributed]" "gymnasium[mujoco]"
python dask_episodes.py                        # on a local cluster
python dask_episodes.py tcp://SCHEDULER:8786   # on yours, with workers started as `cullet-gl dask worker ...`
"""

import sys

import gymnasium
from dask.distributed import Client, LocalCluster

import cullet_gl

SEEDS = range(4)
STEPS = 5


def render_episode(seed: int) -> bytes:
    with gymnasium.make("Ant-v5", render_mode="rgb_array", width=84, height=84) as env:
        env.reset(seed=seed)
        env.action_space.seed(seed)
        frames = []
        for _ in range(STEPS):
            env.step(env.action_space.sample())
            frames.append(env.render().tobytes())
    return b"".join(frames)


def local_cluster() -> LocalCluster:
    return LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        env={"CULLET_THREADS": "1"},
        host="127.0.0.1",
        dashboard_address=None,
        # Without a dashboard the scheduler still serves its metrics over HTTP.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


def main() -> None:
    cullet_gl.use()  # A local cluster's workers inherit it.
    with Client(sys.argv[1] if len(sys.argv) > 1 else local_cluster()) as client:
        episodes = client.gather(client.map(render_episode, SEEDS))

    for seed, episode in zip(SEEDS, episodes):
        if episode != render_episode(seed):
            sys.exit(f"episode {seed} differs between the cluster and this process")
    print(f"{len(episodes)} episodes, {sum(map(len, episodes))} bytes: the same from the cluster and from one process")


if __name__ == "__main__":
    main()
