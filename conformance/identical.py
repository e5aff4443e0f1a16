"""Checks that a picture depends on neither the back end nor the number of threads."""

import hashlib
from pathlib import Path

from programs import Cases, Environment, Failed

SETTINGS = [(backend, threads) for backend in ("jit", "interp") for threads in ("1", "4")]


def digest(cases: Cases, name: str, env: Environment, scratch: Path) -> str:
    picture = scratch / "picture.ppm"
    renderer = cases.run(name, 0, picture, env).renderer
    if "Cullet" not in renderer:
        raise Failed(f"wrong library loaded: {renderer!r}")
    return hashlib.sha256(picture.read_bytes()).hexdigest()[:12]


def case_is_identical(cases: Cases, name: str, env: Environment, scratch: Path) -> bool:
    settings = ({"CULLET_BACKEND": backend, "CULLET_THREADS": threads} for backend, threads in SETTINGS)
    try:
        digests = [digest(cases, name, env | setting, scratch) for setting in settings]
    except Failed as error:
        print(f"{name:14}FAILED, {error}", flush=True)
        return False
    same = len(set(digests)) == 1
    print(f"{name:14}{'  '.join(digests)}{'' if same else '  BYTES DIFFER'}", flush=True)
    return same


def identical(cases: Cases, env: Environment, scratch: Path) -> bool:
    print(" " * 14 + "".join(f"{f'{backend}, {threads}':14}" for backend, threads in SETTINGS))
    same = sum(case_is_identical(cases, name, env, scratch) for name in cases.names)
    print(f"{same}/{len(cases.names)} scenes give the same bytes on both back ends, on 1 and 4 threads")
    return same == len(cases.names)
