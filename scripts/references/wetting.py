"""A drop on a flat wall by the scheme of Xu and Ying (2021), with the sub-cell threshold of docs/methods/wetting.md.

With the liquid f, the solid s and Young's angle θ, a step is

    u = G * (f + s (1 + cos θ)/2),    f = (1 - s) S((u - threshold) sqrt(4π dt)),

where the threshold keeps the volume. The Laplace pressure is (1 - 2 threshold) sqrt(π/dt). Lengths are in cells.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from threshold_dynamics import diffuse, filtered_ellipse, spline_step, threshold_for_volume

CELLS = (256, 128)
WALL_HEIGHT = 32
RADIUS = 32
DT = 16
HEIGHTS = np.arange(CELLS[1]) + 0.5


def evolve(degrees: float) -> Iterator[dict]:
    """Yields the state after each step, from a half disc on the wall."""
    solid = (HEIGHTS < WALL_HEIGHT).astype(float)
    liquid = (1 - solid) * filtered_ellipse(CELLS, (128, WALL_HEIGHT), (RADIUS, RADIUS))
    volume = liquid.sum()
    wall = solid * (1 + np.cos(np.radians(degrees))) / 2
    while True:
        heat = diffuse(liquid + wall, DT)

        def liquid_at(threshold: float) -> np.ndarray:
            return (1 - solid) * spline_step((heat - threshold) * np.sqrt(4 * np.pi * DT))

        threshold = threshold_for_volume(liquid_at, volume)
        previous, liquid = liquid, liquid_at(threshold)
        yield {
            "liquid": liquid,
            "levelSet": heat - threshold,
            "change": np.abs(liquid - previous).max(),
            "pressure": (1 - 2 * threshold) * np.sqrt(np.pi / DT),
        }


def zero_crossings(level_set: np.ndarray) -> np.ndarray:
    """Finds where a field crosses zero between neighbouring cells, by linear interpolation."""
    points = []
    for direction in np.eye(2, dtype=int):
        here = level_set[: CELLS[0] - direction[0], : CELLS[1] - direction[1]]
        beyond = level_set[direction[0] :, direction[1] :]
        is_cut = here * beyond < 0
        fraction = here[is_cut] / (here[is_cut] - beyond[is_cut])
        points.append(np.argwhere(is_cut) + 0.5 + fraction[:, None] * direction)
    return np.concatenate(points)


def apparent_angle(level_set: np.ndarray) -> float:
    """Fits a circle to the surface more than 2 sqrt(dt) above the wall, and gives its angle with the wall."""
    points = zero_crossings(level_set)
    points = points[points[:, 1] > WALL_HEIGHT + 2 * np.sqrt(DT)]
    # The circle |p|² = 2 p.centre + constant is linear in its unknowns.
    matrix = np.column_stack([2 * points, np.ones(len(points))])
    x, y, constant = np.linalg.lstsq(matrix, np.sum(points**2, axis=1), rcond=None)[0]
    return np.degrees(np.arccos((WALL_HEIGHT - y) / np.sqrt(constant + x**2 + y**2)))


def at_rest(degrees: float) -> dict:
    state = next(state for state in evolve(degrees) if state["change"] < 2.5e-5 * DT)
    return {"apparentAngle": apparent_angle(state["levelSet"]), "pressure": state["pressure"]}


def after_ten_steps(degrees: float) -> dict:
    state = next(islice(evolve(degrees), 9, None))
    centroid = np.sum(state["liquid"] * HEIGHTS) / state["liquid"].sum()
    return {"centroidHeight": centroid - WALL_HEIGHT, "pressure": state["pressure"]}


def values() -> dict:
    return {
        "atRestByAngle": {degrees: at_rest(degrees) for degrees in (30, 60, 90, 120, 150)},
        "afterTenStepsByAngle": {degrees: after_ten_steps(degrees) for degrees in (30, 150)},
    }
