"""Native baselines for `meniscus bench`, which runs this if it can. Prints the median time of one case, in ms.

Usage: python3 baselines.py CASE. It needs scipy, and scikit-fmm for `distance` (Debian: python3-scikit-fmm).
"""

import statistics
import sys
import time
from collections.abc import Callable

import numpy as np

SOURCE, FRONT = 0.05, 0.3


def hele_shaw(cells: int, bbr: bool) -> Callable[[], object]:
    """The pressure solve of one step, with a round front. Only the solve is timed, not the assembly."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    side = cells + 1
    line = np.linspace(-0.5, 0.5, side)
    radius = np.hypot(*np.meshgrid(line, line))
    unknown = (radius > SOURCE) & (bbr | (radius < FRONT))
    unknown[[0, -1], :] = unknown[:, [0, -1]] = False

    diagonal = 0.5 * (radius >= FRONT)
    right_side = np.zeros_like(radius)
    for axis in (0, 1):
        for shift in (-1, 1):
            beside = np.roll(radius, shift, axis)
            on_source = beside <= SOURCE
            is_cut = unknown & (on_source | ((beside >= FRONT) & (not bbr)))
            fraction = np.ones_like(radius)
            fraction[is_cut] = (np.where(on_source, SOURCE, FRONT) - radius)[is_cut] / (beside - radius)[is_cut]
            weight = 1 / np.maximum(fraction, 1e-3)
            diagonal += weight
            right_side += weight * on_source

    rows = np.flatnonzero(unknown)
    stencil = sparse.diags([diagonal.ravel(), -1, -1, -1, -1], [0, 1, -1, side, -side], shape=(side**2, side**2))
    matrix = stencil.tocsr()[rows][:, rows].tocsc()
    return lambda: spsolve(matrix, right_side.ravel()[rows])


def distance(cells: int) -> Callable[[], object]:
    """The distance over the whole grid to a six-lobed curve."""
    import skfmm

    line = np.arange(cells) - cells / 2
    x, y = np.meshgrid(line, line)
    level = np.hypot(x, y) - cells * (0.3 + 0.06 * np.cos(6 * np.arctan2(y, x)))
    return lambda: skfmm.distance(level)


def mbo(cells: int) -> Callable[[], object]:
    """A binary MBO step in f32, by the real FFT on every core."""
    from scipy import fft

    line = np.linspace(-0.5, 0.5, cells)
    phase = (np.hypot(*np.meshgrid(line, line)) < 0.4).astype(np.float32)
    squares = np.add.outer(fft.fftfreq(cells) ** 2, fft.rfftfreq(cells) ** 2)
    decay = np.exp(-4 * (2 * np.pi) ** 2 * squares).astype(np.float32)
    return lambda: (fft.irfft2(decay * fft.rfft2(phase, workers=-1), workers=-1) > 0.5).astype(np.float32)


CASES: dict[str, Callable[[], Callable[[], object]]] = {
    "bbr": lambda: hele_shaw(256, bbr=True),
    "level-set": lambda: hele_shaw(256, bbr=False),
    "mbo": lambda: mbo(2048),
    "distance": lambda: distance(512),
}


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


if __name__ == "__main__":
    case = CASES[sys.argv[1]]()
    case()
    print(statistics.median(milliseconds(case) for _ in range(7)))
