"""Curvature flow by the scheme of Merriman, Bence and Osher (1994), with the sub-cell threshold of docs/methods/mbo.md.

A step diffuses the phase f to u = G * f, and sets f = S((u - threshold) sqrt(4π dt)). The threshold is 1/2, or else the
value that keeps the area. Lengths are in cells.
"""

import numpy as np
from threshold_dynamics import diffuse, filtered_ellipse, spline_step, threshold_for_volume


def step(phase: np.ndarray, dt: float, area: float | None = None) -> np.ndarray:
    heat = diffuse(phase, dt)

    def phase_at(threshold: float) -> np.ndarray:
        return spline_step((heat - threshold) * np.sqrt(4 * np.pi * dt))

    return phase_at(0.5 if area is None else threshold_for_volume(phase_at, area))


def energy(phase: np.ndarray, dt: float) -> float:
    """The energy is the sum of sqrt(π/dt) f (1 - u) + W(f)/dt, where W' is the inverse of S."""
    minority = np.maximum(0, np.minimum(phase, 1 - phase))
    well = 2 * np.sqrt(2) / 3 * minority**1.5 - minority
    return np.sum(np.sqrt(np.pi / dt) * phase * (1 - diffuse(phase, dt)) + well / dt)


def circle_radius(dt: int) -> float:
    """Gives the radius at t = 768 of a circle that starts with the radius 44.8."""
    phase = filtered_ellipse((128, 128), (64.3, 63.8), (44.8, 44.8))
    for _ in range(768 // dt):
        phase = step(phase, dt)
    return np.sqrt(phase.sum() / np.pi)


def ellipse_energies(steps: tuple) -> dict:
    """Gives the energy after each of these steps, as an ellipse of fixed area rounds off."""
    dt = 8
    phase = filtered_ellipse((96, 96), (47.6, 48.2), (36, 16), degrees=25)
    area = np.pi * 36 * 16
    energies = {}
    for number in range(1, max(steps) + 1):
        phase = step(phase, dt, area)
        if number in steps:
            energies[number] = energy(phase, dt)
    return energies


def values() -> dict:
    return {
        "circleRadiusByDt": {dt: circle_radius(dt) for dt in (2, 4, 8, 16, 32)},
        "ellipseEnergyByStep": ellipse_energies((1, 10, 30, 150)),
    }
