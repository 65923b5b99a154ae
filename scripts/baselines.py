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


def elasticity(columns: int, rows: int) -> Callable[[], object]:
    """Assembles and solves a clamped plate of Q4 elements, of uneven density. The index arrays are made once."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    hooke = np.array([[1, 0.3, 0], [0.3, 1, 0], [0, 0, 0.35]]) / 0.91
    corners = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
    element = np.zeros((8, 8))
    for point in 0.5 + (corners - 0.5) / np.sqrt(3):
        slopes = (2 * corners - 1) * np.where(corners, point, 1 - point)[:, ::-1]
        strain = np.zeros((3, 8))
        strain[0, ::2], strain[1, 1::2], strain[2] = slopes[:, 0], slopes[:, 1], slopes[:, ::-1].ravel()
        element += strain.T @ hooke @ strain / 4

    nodes = np.arange((columns + 1) * (rows + 1)).reshape(columns + 1, rows + 1)
    unknowns = (2 * (nodes[:-1, :-1].reshape(-1, 1) + corners @ [rows + 1, 1])[:, :, None] + [0, 1]).reshape(-1, 8)
    places = np.repeat(unknowns, 8, axis=1).ravel(), np.tile(unknowns, 8).ravel()
    moduli = np.random.default_rng(1).uniform(0.1, 1, len(unknowns)) ** 3
    held = 2 * (rows + 1)
    forces = np.zeros(2 * nodes.size)
    forces[2 * nodes[-1, rows // 2] + 1] = -1

    def solve() -> object:
        matrix = sparse.coo_matrix((np.outer(moduli, element).ravel(), places)).tocsc()
        return spsolve(matrix[held:, held:], forces[held:])

    return solve


CASES: dict[str, Callable[[], Callable[[], object]]] = {
    "bbr": lambda: hele_shaw(256, bbr=True),
    "level-set": lambda: hele_shaw(256, bbr=False),
    "elasticity": lambda: elasticity(256, 128),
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
