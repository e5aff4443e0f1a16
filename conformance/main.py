"""Hold Cullet's libOSMesa against piglit, against Mesa's llvmpipe and against itself. README.md has the details."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from identical import identical
from piglit_tests import piglit
from programs import HERE, Cases, Command, compile_c, loading, packaged, release_library

MUJOCO_CASES = [
    *(f"{model}:{size}" for model in ("humanoid", "ant", "pusher") for size in ("84x84", "640x480")),
    "pusher:320x240:depth",
    "humanoid:320x240:segments",
]


def existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"{text} is not a file")
    return Path(text).resolve()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="conformance/run", description=__doc__)
    parser.add_argument("suite", choices=["piglit", "robots", "programs", "mujoco", "scenes", "identical"])
    parser.add_argument("names", nargs="*", help="cases, or words that select piglit tests")
    parser.add_argument("--library", type=existing_file, help="a libOSMesa to try, in place of a fresh release build")
    parser.add_argument("--mesa", type=Path, help="the folder of the libOSMesa to race against")
    parser.add_argument("--cores", type=int, help="hold both sides to this many CPUs")
    parser.add_argument("--source", type=existing_file, help="another scenes file or piglit list")
    parser.add_argument("--mesh", type=existing_file, help="another OBJ than the Stanford bunny")
    parser.add_argument("--seconds", type=float, default=0.6, help="timed seconds a run")
    parser.add_argument("--rounds", type=int, default=3, help="alternating runs of each library")
    parser.add_argument("--mean", type=float, default=0, help="fail under this geometric-mean speed-up")
    parser.add_argument("--worst", type=float, default=0, help="fail if one case is under this speed-up")
    parser.add_argument("--verbose", action="store_true", help="show what failing piglit tests print")
    args = parser.parse_intermixed_args()
    if args.rounds < 1:
        parser.error("--rounds must be at least 1")
    if args.cores is not None and not 1 <= args.cores <= len(os.sched_getaffinity(0)):
        parser.error(f"--cores must be from 1 to {len(os.sched_getaffinity(0))}")
    if args.mesa and not (args.mesa / "libOSMesa.so.8").is_file():
        parser.error(f"{args.mesa} has no libOSMesa.so.8")
    return args


def client_cases(program: Command, names: list[str]) -> Cases:
    """The cases of a program in clients/, which takes others than those that it lists."""
    return Cases(program, names or subprocess.check_output(program, text=True).split(), Path("-"))


def choose_cases(args: argparse.Namespace, scratch: Path) -> Cases:
    if args.suite == "mujoco":
        return Cases([sys.executable, HERE / "mujoco_frames.py"], args.names or MUJOCO_CASES, Path("-"))
    if args.suite == "robots":
        return client_cases([sys.executable, HERE / "clients/robots.py"], args.names)
    if args.suite == "programs":
        first, *others = sorted(HERE.glob("shim/*.c"))
        shim = compile_c(first, scratch, "-shared", "-fPIC", *map(str, others))
        return client_cases([sys.executable, HERE / "clients/screen_savers.py", shim], args.names)
    program = compile_c(args.source or HERE / "scenes/scenes.c", scratch)
    known = subprocess.check_output([program], text=True).split()
    if unknown := [name for name in args.names if name not in known]:
        sys.exit(f"no scene is called {unknown[0]}; there are: {' '.join(known)}")
    return Cases([program], args.names or known, args.mesh or packaged("glmark2-data", "bunny.obj"))


def main() -> bool:
    args = parse_arguments()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        env = loading(args.library or release_library(), scratch)
        if args.cores:
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: args.cores])
        if args.suite == "piglit":
            return piglit(args.source, args.names, env, scratch, verbose=args.verbose)
        cases = choose_cases(args, scratch)
        if args.suite == "identical":
            return identical(cases, env, scratch)
        from race import race  # Only the races need NumPy and Pillow.

        mesa_env = {**os.environ, "LD_LIBRARY_PATH": str(args.mesa.resolve())} if args.mesa else dict(os.environ)
        return race(cases, (env, mesa_env), seconds=args.seconds, rounds=args.rounds, mean=args.mean, worst=args.worst)


if __name__ == "__main__":
    sys.exit(not main())
