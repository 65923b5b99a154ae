"""Hele-Shaw flow by the two methods of Alam and Požár (2025), with direct solves, and its radial solutions.

The pressure v is harmonic in the wet set, 1 on the source and 0 on the front, which moves at V = g |∇v|. The unit
square has N + 1 nodes a side. The source and the first wet set are discs about its centre, and the time step is h/8.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import ndimage, sparse
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import splu

SOURCE_RADIUS = 0.05
WET_RADIUS = 0.1
DIRECTIONS = [(axis, sign) for axis in (0, 1) for sign in (-1, 1)]
# The level set is kept a signed distance, and the speed is extended, over this many cells.
BAND = 12

Coefficient = Callable[[np.ndarray, np.ndarray, float], np.ndarray]
# A run yields the time and the wet nodes after each step.
Run = Iterator[tuple[float, np.ndarray]]


def stripes(x: np.ndarray, y: np.ndarray, t: float) -> np.ndarray:
    """This is the paper's g4."""
    return 2 + np.sin(20 * np.pi * (x + t))


def obstacles(x: np.ndarray, y: np.ndarray, t: float) -> np.ndarray:
    """This is the paper's g5."""
    return 1 / (1 + 25 * (np.sin(10 * np.pi * x) * np.sin(10 * np.pi * y)) ** 6 * (1 + np.cos(10 * np.pi * t) ** 2))


def exact_radius(g: Callable[[float], float], time: float) -> float:
    """A round front follows r' = g / (r ln(r/ρ)), where ρ is the radius of the source."""
    solution = solve_ivp(
        lambda t, r: g(t) / (r * np.log(r / SOURCE_RADIUS)), (0, time), [WET_RADIUS], rtol=1e-11, atol=1e-13
    )
    return solution.y[0, -1]


def nodes(cells: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Gives x, y and the distance from the centre at each node."""
    x, y = np.meshgrid(*[np.linspace(0, 1, cells + 1)] * 2, indexing="ij")
    return x, y, np.hypot(x - 0.5, y - 0.5)


def neighbour(field: np.ndarray, axis: int, sign: int) -> np.ndarray:
    """Gives each node the value of the next one in a direction. A node on a side of the square keeps its own."""
    return np.take(field, np.arange(field.shape[axis]) + sign, axis, mode="clip")


def edge_fraction(level_set: np.ndarray, axis: int, sign: int) -> np.ndarray:
    """Gives the fraction of each node's edge that comes before the level set changes sign, or 1 if it does not."""
    beyond = neighbour(level_set, axis, sign)
    is_cut = (level_set < 0) != (beyond < 0)
    return np.where(is_cut, np.maximum(1e-3, level_set / np.where(is_cut, level_set - beyond, 1)), 1)


def solve_pressure(
    is_unknown: np.ndarray, source: np.ndarray, front: np.ndarray, absorption: np.ndarray, load: np.ndarray
) -> np.ndarray:
    """Solves absorption v - h² Δv = load, with v = 1 on the source and 0 at every other node that is not unknown.

    `source` and `front` are level sets. An edge that one of them cuts at the fraction s has the weight 1/s.
    """
    count = np.count_nonzero(is_unknown)
    number = np.full(is_unknown.shape, -1)
    number[is_unknown] = np.arange(count)
    diagonal = absorption.copy()
    right_side = load.copy()
    coupling = sparse.csc_matrix((count, count))
    for axis, sign in DIRECTIONS:
        weight = 1 / np.minimum(edge_fraction(source, axis, sign), edge_fraction(front, axis, sign))
        diagonal += weight
        right_side += weight * (neighbour(source, axis, sign) < 0)
        other = neighbour(number, axis, sign)
        is_coupled = is_unknown & (other >= 0)
        coupling += sparse.csc_matrix((weight[is_coupled], (number[is_coupled], other[is_coupled])), coupling.shape)
    matrix = sparse.diags(diagonal[is_unknown], format="csc") - coupling
    pressure = (source < 0).astype(float)
    pressure[is_unknown] = splu(matrix, permc_spec="MMD_AT_PLUS_A").solve(right_side[is_unknown])
    return pressure


def interior(shape: tuple) -> np.ndarray:
    return np.pad(np.ones((shape[0] - 2, shape[1] - 2), bool), 1)


def bbr(cells: int, g: Coefficient) -> Run:
    """The scheme of Berger, Brezis and Rogers keeps w, which is -1/g in the dry medium and at least 0 where it is wet.

    A step solves (γ/dt) dry u - Δu = max(w, 0)/dt, and sets w = min(w, 0) + dry (γ u - the change of 1/g).
    """
    h = 1 / cells
    dt = h / 8
    gamma = dt / (2 * h**2)
    x, y, radius = nodes(cells)
    source = radius - SOURCE_RADIUS
    no_front = -np.ones_like(x)
    w = np.where(radius <= WET_RADIUS, 0, -1 / g(x, y, 0))
    time = 0
    while True:
        dry = w < 0
        # The pressure halves from one dry node to the next, so it is negligible 30 nodes from the wet set.
        is_unknown = interior(x.shape) & (source >= 0) & (ndimage.distance_transform_edt(dry) < 30)
        u = solve_pressure(is_unknown, source, no_front, h**2 * gamma / dt * dry, h**2 * np.maximum(w, 0) / dt)
        w = np.minimum(w, 0) + dry * (gamma * u - 1 / g(x, y, time + dt) + 1 / g(x, y, time))
        time += dt
        yield time, w >= 0


def gradient_norm_at_front(pressure: np.ndarray, phi: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Gives h |∇v|, by one-sided differences towards the front, and marks the wet nodes beside the front."""
    squares = np.zeros_like(phi)
    is_beside = np.zeros(phi.shape, bool)
    for axis in (0, 1):
        is_cut = (phi < 0) & ((neighbour(phi, axis, -1) >= 0) | (neighbour(phi, axis, 1) >= 0))
        one_sided = pressure / np.minimum(edge_fraction(phi, axis, -1), edge_fraction(phi, axis, 1))
        central = (neighbour(pressure, axis, 1) - neighbour(pressure, axis, -1)) / 2
        squares += np.where(is_cut, one_sided, central) ** 2
        is_beside |= is_cut
    return np.sqrt(squares), is_beside


def extend(speed: np.ndarray, is_known: np.ndarray, phi: np.ndarray) -> np.ndarray:
    """Solves ∇φ.∇V = 0 away from the front, by Jacobi iterations of upwind differences."""
    weights = {}
    for axis in (0, 1):
        backward, forward = (np.maximum(0, np.sign(phi) * (phi - neighbour(phi, axis, sign))) for sign in (-1, 1))
        weights[axis, -1] = np.where(backward >= forward, backward, 0)
        weights[axis, 1] = np.where(backward < forward, forward, 0)
    total = np.maximum(sum(weights.values()), 1e-300)
    extended = np.where(is_known, speed, 0)
    for _ in range(2 * BAND):
        upwind = sum(weight * neighbour(extended, *direction) for direction, weight in weights.items()) / total
        extended = np.where(is_known, speed, upwind)
    return extended


def reinitialise(phi: np.ndarray) -> np.ndarray:
    """Makes φ a signed distance in cells. Nodes beside the front take |φ|/|∇φ|, and the others solve |∇d| = 1."""
    is_seed = np.any([(phi < 0) != (neighbour(phi, *direction) < 0) for direction in DIRECTIONS], axis=0)
    estimate = np.abs(phi) / np.maximum(np.hypot(*np.gradient(phi)), 1e-12)
    # The central gradient vanishes in a bubble of one node, but no seed is farther from the front than its cut edges.
    nearest_cut = np.min([edge_fraction(phi, *direction) for direction in DIRECTIONS], axis=0)
    distance = np.where(is_seed, np.minimum(estimate, nearest_cut), BAND)
    for _ in range(2 * BAND):
        a, b = (np.minimum(neighbour(distance, axis, -1), neighbour(distance, axis, 1)) for axis in (0, 1))
        two_sided = (a + b + np.sqrt(np.maximum(0, 2 - (a - b) ** 2))) / 2
        update = np.where(np.abs(a - b) < 1, two_sided, np.minimum(a, b) + 1)
        distance = np.where(is_seed, distance, np.minimum(distance, update))
    return np.where(phi < 0, -distance, distance)


def level_set(cells: int, g: Coefficient) -> Run:
    """The level set φ, in cells, is negative where it is wet. It moves by Godunov's scheme for φ' = -V |∇φ|."""
    h = 1 / cells
    dt = h / 8
    x, y, radius = nodes(cells)
    source = radius - SOURCE_RADIUS
    phi = (radius - WET_RADIUS) / h
    zero = np.zeros_like(phi)
    step = 0
    while True:
        pressure = solve_pressure(interior(x.shape) & (source >= 0) & (phi < 0), source, phi, zero, zero)
        gradient, is_beside = gradient_norm_at_front(pressure, phi)
        cells_moved = extend(g(x, y, step * dt) * gradient / h, is_beside, phi) * dt / h
        # The paper's step starts far above the CFL limit, so the motion is split into stable parts.
        parts = int(np.ceil(2 * cells_moved.max()))
        for _ in range(parts):
            lowest = (np.minimum(neighbour(phi, axis, -1), neighbour(phi, axis, 1)) for axis in (0, 1))
            phi = phi - cells_moved / parts * np.hypot(*(np.maximum(0, phi - each) for each in lowest))
        step += 1
        if step % 10 == 0:
            phi = reinitialise(phi)
        yield step * dt, phi < 0


def wet_area(run: Run, end_time: float) -> float:
    wet = next(wet for time, wet in run if time >= end_time)
    return np.count_nonzero(wet) / (len(wet) - 1) ** 2


def first_bubbles(run: Run) -> dict:
    """Finds when dry bubbles are first trapped, how many they are, and when they are gone."""
    counts = ((time, ndimage.label(~wet)[1] - 1) for time, wet in run)
    appear, count = next((time, count) for time, count in counts if count > 0)
    vanish = next(time for time, count in counts if count == 0)
    return {"count": count, "appear": appear, "vanish": vanish}


def values() -> dict:
    return {
        "exactRadius": {
            "g1": exact_radius(lambda t: 1, 100 / 512),
            "g3": exact_radius(lambda t: 0.5 + np.cos(np.pi * t) ** 2, 80 / 512),
            "oscillating": exact_radius(lambda t: 0.5 + np.cos(10 * np.pi * t) ** 2, 3 / 32),
        },
        "stripesWetArea": {
            "bbr": {cells: wet_area(bbr(cells, stripes), 50 / 512) for cells in (64, 128, 256)},
            "level-set": {128: wet_area(level_set(128, stripes), 50 / 512)},
        },
        "firstBubbles": {
            "bbr": first_bubbles(bbr(256, obstacles)),
            "level-set": first_bubbles(level_set(256, obstacles)),
        },
    }
