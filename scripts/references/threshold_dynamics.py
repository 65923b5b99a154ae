"""The parts of threshold dynamics that mbo.py and wetting.py share. Lengths are in cells, and arrays are indexed [x, y]."""

from collections.abc import Callable

import numpy as np
from scipy.fft import dctn, idctn
from scipy.optimize import brentq


def spline_step(distance: np.ndarray) -> np.ndarray:
    """The quadratic spline S rises from 0 at -1 to 1 at 1. It is the integral of the tent function."""
    d = np.clip(distance, -1, 1)
    return 0.5 + d - d * np.abs(d) / 2


def diffuse(field: np.ndarray, time: float) -> np.ndarray:
    """Solves the heat equation between insulating walls, by the multiplier exp(-time |k|²) on cosine modes."""
    wavenumbers = np.meshgrid(*(np.pi * np.arange(n) / n for n in field.shape), indexing="ij", sparse=True)
    return idctn(dctn(field) * np.exp(-time * sum(k**2 for k in wavenumbers)))


def filtered_ellipse(cells: tuple, centre: tuple, radii: tuple, degrees: float = 0) -> np.ndarray:
    """Gives an ellipse as a drawing enters a model: its indicator function under a tent filter two cells wide.

    Each vertical line cuts the ellipse in an interval, over which the tent is integrated exactly. The integral across
    those lines is by the midpoint rule.
    """
    lines_per_cell = 256
    x = (np.arange(cells[0] * lines_per_cell) + 0.5) / lines_per_cell
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    # About its centre, the ellipse is xx x² + 2 xy x y + yy y² < 1.
    xx = (cos / radii[0]) ** 2 + (sin / radii[1]) ** 2
    yy = (sin / radii[0]) ** 2 + (cos / radii[1]) ** 2
    xy = cos * sin * (radii[0] ** -2 - radii[1] ** -2)
    offset = x - centre[0]
    middle = centre[1] - xy * offset / yy
    half_chord = np.sqrt(np.maximum(0, yy - (xx * yy - xy**2) * offset**2)) / yy

    rows = np.arange(cells[1]) + 0.5
    along_y = spline_step((middle + half_chord)[:, None] - rows) - spline_step((middle - half_chord)[:, None] - rows)
    columns = np.arange(cells[0]) + 0.5
    tent = np.maximum(0, 1 - np.abs(columns[:, None] - x))
    return tent @ along_y / lines_per_cell


def threshold_for_volume(phase_at: Callable[[float], np.ndarray], volume: float) -> float:
    """Finds the threshold at which the new phase has the given volume."""
    return brentq(lambda threshold: phase_at(threshold).sum() - volume, -0.5, 1.5, xtol=1e-13)
