"""Runs lists of piglit's tests on a libOSMesa. A skip counts as a failure."""

import os
import re
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from programs import HERE, Command, Environment, compile_c, packaged


def outcome(command: Command, env: Environment, scratch: Path) -> tuple[str, str]:
    """The test's result, and what it printed."""
    try:
        done = subprocess.run(
            command, env=env, cwd=scratch, capture_output=True, text=True, errors="replace", timeout=60
        )
    except subprocess.TimeoutExpired:
        return "timeout", ""
    result = (re.findall(r'PIGLIT: \{"result": "(\w+)"', done.stdout) or ["crash"])[-1]
    return "crash" if result == "pass" and done.returncode else result, done.stdout + done.stderr


def piglit(source: Path | None, words: list[str], env: Environment, scratch: Path, *, verbose: bool) -> bool:
    """Runs the tests whose line holds one of `words` or whose list is named by one, or all of them."""
    root = packaged("piglit", "piglit/bin").parent
    env = env | {
        "LD_PRELOAD": str(compile_c(HERE / "piglit/waffle_osmesa.c", scratch, "-shared", "-fPIC")),
        "PIGLIT_SOURCE_DIR": str(root),
        "PIGLIT_PLATFORM": "surfaceless_egl",
        "PIGLIT_NO_WINDOW": "1",
    }
    lists = [source] if source else sorted(HERE.glob("piglit/*.txt"))
    tests = [(path.name, line) for path in lists for line in path.read_text().splitlines() if line.strip()]
    chosen = [line for name, line in tests if not words or any(word in line or word == name for word in words)]

    def passes(line: str) -> bool:
        program, *arguments = shlex.split(line)
        result, said = outcome([root / "bin" / program, *arguments, "-auto"], env, scratch)
        if result != "pass":
            print(f"{result}: {line}" + (f"\n{said[:2000]}" if verbose else ""), flush=True)
        return result == "pass"

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = sum(pool.map(passes, chosen))
    print(f"{passed}/{len(chosen)} piglit tests pass")
    return bool(chosen) and passed == len(chosen)
