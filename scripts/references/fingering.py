"""The linear stability of a round bubble that grows in a round Hele-Shaw cell.

With the pressure P, the surface tension σ and the cell's radius L, the bubble's radius R grows at
U = (P - σ/R) / (R ln(L/R)). With z = (R/L)^2m, a ripple of mode m grows at the rate

    ω = -U/R + (m/R) (U - σ (m² - 1)/R²) (1 + z)/(1 - z).
"""

import numpy as np
from scipy.integrate import solve_ivp

PRESSURE = 0.177
SURFACE_TENSION = 4e-4
CELL_RADIUS = 0.48
INITIAL_RADIUS = 0.2
DURATION = 0.02


def ripple(mode: int) -> dict:
    def rates(_: float, state: np.ndarray) -> list[float]:
        radius = state[0]
        speed = (PRESSURE - SURFACE_TENSION / radius) / (radius * np.log(CELL_RADIUS / radius))
        z = (radius / CELL_RADIUS) ** (2 * mode)
        drive = speed - SURFACE_TENSION * (mode**2 - 1) / radius**2
        return [speed, -speed / radius + mode / radius * drive * (1 + z) / (1 - z)]

    radius, log_growth = solve_ivp(rates, (0, DURATION), [INITIAL_RADIUS, 0], rtol=1e-11, atol=1e-13).y[:, -1]
    return {"growthRate": log_growth / DURATION, "finalRadius": radius}


def values() -> dict:
    return {"rippleByMode": {mode: ripple(mode) for mode in (3, 6, 14)}}
