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


HOOKE = np.array([[1, 0.3, 0], [0.3, 1, 0], [0, 0, 0.35]]) / 0.91
CORNERS = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
GAUSS_POINTS = 0.5 + (CORNERS - 0.5) / np.sqrt(3)


def slopes_at(point: np.ndarray) -> np.ndarray:
    return (2 * CORNERS - 1) * np.where(CORNERS, point, 1 - point)[:, ::-1]


def strain_at(point: np.ndarray) -> np.ndarray:
    slopes, strain = slopes_at(point), np.zeros((3, 8))
    strain[0, ::2], strain[1, 1::2], strain[2] = slopes[:, 0], slopes[:, 1], slopes[:, ::-1].ravel()
    return strain


class Plate:
    """Q4 elements, clamped along x = 0. The index arrays are made once."""

    def __init__(self, columns: int, rows: int) -> None:
        self.nodes = np.arange((columns + 1) * (rows + 1)).reshape(columns + 1, rows + 1)
        corners = self.nodes[:-1, :-1].reshape(-1, 1) + CORNERS @ [rows + 1, 1]
        self.unknowns = (2 * corners[:, :, None] + [0, 1]).reshape(-1, 8)
        self.places = np.repeat(self.unknowns, 8, axis=1).ravel(), np.tile(self.unknowns, 8).ravel()
        self.held = 2 * (rows + 1)
        self.element = sum(strain_at(point).T @ HOOKE @ strain_at(point) / 4 for point in GAUSS_POINTS)

    def assemble(self, entries: np.ndarray) -> object:
        from scipy import sparse

        return sparse.coo_matrix((entries.ravel(), self.places)).tocsc()[self.held :, self.held :]


def elasticity(columns: int, rows: int) -> Callable[[], object]:
    """Assembles and solves a cantilever of uneven density."""
    from scipy.sparse.linalg import spsolve

    plate = Plate(columns, rows)
    moduli = np.random.default_rng(1).uniform(0.1, 1, columns * rows) ** 3
    forces = np.zeros(2 * plate.nodes.size)
    forces[2 * plate.nodes[-1, rows // 2] + 1] = -1
    return lambda: spsolve(plate.assemble(np.outer(moduli, plate.element)), forces[plate.held :])


def buckling(columns: int, rows: int, modes: int) -> Callable[[], object]:
    """Solves a column a quarter as wide as its box, and finds its modes with the same factors, by ARPACK."""
    from scipy.sparse.linalg import LinearOperator, eigsh, splu

    plate = Plate(columns, rows)
    shares = np.tile(abs(np.arange(rows) + 0.5 - rows / 2) < rows / 8, columns).astype(float)
    forces = np.zeros(2 * plate.nodes.size)
    forces[2 * plate.nodes[-1, rows // 2 - 2 : rows // 2 + 3]] = -0.2
    tensors = [[[1, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [1, 0]]]
    blocks = [sum(slopes_at(point) @ tensor @ slopes_at(point).T / 4 for point in GAUSS_POINTS) for tensor in tensors]
    parts = np.array([np.kron(block, np.eye(2)).ravel() for block in blocks])

    def solve() -> object:
        stiffness = plate.assemble(np.outer(1e-6 + shares, plate.element))
        factors = splu(stiffness)
        moves = np.concatenate([np.zeros(plate.held), factors.solve(forces[plate.held :])])
        stresses = shares[:, None] * (moves[plate.unknowns] @ (HOOKE @ strain_at(np.full(2, 0.5))).T)
        inverse = LinearOperator(stiffness.shape, factors.solve, dtype=float)
        return eigsh(-plate.assemble(stresses @ parts), modes, stiffness, which="LA", Minv=inverse, tol=1e-2)

    return solve


CASES: dict[str, Callable[[], Callable[[], object]]] = {
    "bbr": lambda: hele_shaw(256, bbr=True),
    "level-set": lambda: hele_shaw(256, bbr=False),
    "elasticity": lambda: elasticity(256, 128),
    "buckling": lambda: buckling(120, 60, 6),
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
