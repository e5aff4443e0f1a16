"""Times each case on Cullet and on llvmpipe, in turns, and compares their pictures."""

import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image
from programs import Cases, Environment, Failed

Sides = tuple[Environment, Environment]  # Cullet's and llvmpipe's
PICTURE_LIMITS = (0.01, 3.0)  # share of stray pixels, mean error
LINE_PICTURE_LIMITS = (0.02, 35.0)  # OpenGL lets a line stray by one pixel


def strays(image: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The pixels of `image` that are unlike everything within one pixel in `other`."""
    padded = np.pad(other, ((1, 1), (1, 1), (0, 0)), mode="edge")
    near = [padded[y : y + len(other), x : x + other.shape[1]] for y in range(3) for x in range(3)]
    return ((image < np.min(near, 0) - 10) | (image > np.max(near, 0) + 10)).any(2)


def difference(ours: Path, theirs: Path) -> tuple[float, float]:
    """Over the drawn pixels: the share of strays, and the mean channel error."""
    a, b = (np.asarray(Image.open(path)).astype(np.int16) for path in (ours, theirs))
    drawn = (abs(a - b[0, 0]).max(2) > 2) | (abs(b - b[0, 0]).max(2) > 2)
    return float((strays(a, b) | strays(b, a))[drawn].mean()), float(abs(a - b)[drawn].mean())


def race_case(cases: Cases, name: str, sides: Sides, pictures: Path, seconds: float, rounds: int) -> float | None:
    """Prints one row. Returns the speed-up if the case ran and the pictures match."""
    label = Path(name).name
    ours, theirs = pictures / f"{label}.ppm", pictures / f"{label}.llvmpipe.ppm"
    try:
        pairs = [
            (cases.run(name, seconds, ours, sides[0]), cases.run(name, seconds, theirs, sides[1]))
            for _ in range(rounds)
        ]
    except Failed as error:
        print(f"{label:40}FAILED, {error}", flush=True)
        return None
    a, b = pairs[-1]
    if "llvmpipe" in a.renderer or "llvmpipe" not in b.renderer:
        sys.exit(f"wrong libraries loaded: {a.renderer!r} against {b.renderer!r}")
    speedup = statistics.median(y.frame_ms / x.frame_ms for x, y in pairs)
    stray, mean = difference(ours, theirs)
    stray_limit, mean_limit = LINE_PICTURE_LIMITS if name == "wire" else PICTURE_LIMITS
    alike = stray <= stray_limit and mean <= mean_limit
    print(
        f"{label:40}{a.frame_ms:8.2f}{b.frame_ms:9.2f}{speedup:8.2f}x{a.first_ms:7.0f}/{b.first_ms:<5.0f}"
        f"{a.peak_kib / 1024:6.0f}/{b.peak_kib / 1024:<4.0f}{stray:8.2%}{mean:6.2f}"
        f"{'' if alike else '  PICTURE DIFFERS'}",
        flush=True,
    )
    return speedup if alike else None


def race(cases: Cases, sides: Sides, *, seconds: float, rounds: int, mean: float, worst: float) -> bool:
    """Whether every picture matches, and the speed-ups reach `mean` together and `worst` each."""
    pictures = Path(tempfile.mkdtemp(prefix="cullet-pictures-"))
    print(f"{'':40}{'ms':>8}{'llvmpipe':>9}{'speed-up':>9}{'first ms':>13}{'peak MiB':>11}{'stray':>8}{'mean':>6}")
    results = [race_case(cases, name, sides, pictures, seconds, rounds) for name in cases.names]
    speedups = [speedup for speedup in results if speedup is not None]
    geomean, least = (statistics.geometric_mean(speedups), min(speedups)) if speedups else (0, 0)
    print(f"pictures are in {pictures}")
    print(f"{len(speedups)}/{len(results)} match llvmpipe; speed-up {geomean:.2f}x, worst {least:.2f}x")
    return len(speedups) == len(results) and geomean >= mean and least >= worst
