"""SIMP with a density filter and optimality criteria, after Andreassen et al. (2011), with direct solves.

The design x is filtered to the density ρ, and an element's modulus is Emin + (1 - Emin) ρ³. The update is
x sqrt(-(dc/dx) / (λ dV/dx)) within a move limit, where c is the compliance, V is the volume, and the Lagrange
multiplier λ meets the volume constraint.
"""

import numpy as np
from elasticity import Structure, cantilever, mbb_beam
from scipy.ndimage import convolve
from scipy.optimize import brentq

PENALTY = 3
MIN_MODULUS = 1e-6
MOVE_LIMIT = 0.2
# The loop stops once no design variable changes by this much.
CONVERGED_CHANGE = 0.01


def cone(radius: float, dimensions: int) -> np.ndarray:
    reach = int(radius)
    offsets = np.indices((2 * reach + 1,) * dimensions) - reach
    return np.maximum(0, radius - np.linalg.norm(offsets, axis=0))


def compliance_history(beam: Structure, volume_fraction: float, filter_radius: float, max_solves: int) -> list[float]:
    kernel = cone(filter_radius, len(beam.cells))
    weights = convolve(np.ones(beam.cells), kernel, mode="constant")

    def density_filter(field: np.ndarray) -> np.ndarray:
        return convolve(field, kernel, mode="constant") / weights

    def filter_transpose(field: np.ndarray) -> np.ndarray:
        return convolve(field / weights, kernel, mode="constant")

    volume_gradient = filter_transpose(np.ones(beam.cells))
    design = np.full(beam.cells, volume_fraction)
    history = []
    while len(history) < max_solves:
        density = density_filter(design)
        compliance, energies = beam.solve(MIN_MODULUS + (1 - MIN_MODULUS) * density**PENALTY)
        history.append(compliance)
        descent = filter_transpose(PENALTY * (1 - MIN_MODULUS) * density ** (PENALTY - 1) * np.maximum(0, energies))

        def update(log_multiplier: float) -> np.ndarray:
            proposal = design * np.sqrt(descent / (np.exp(log_multiplier) * volume_gradient))
            return np.clip(proposal, np.maximum(0, design - MOVE_LIMIT), np.minimum(1, design + MOVE_LIMIT))

        # The filter is linear, so the mean density is the mean of the design times the volume's gradient.
        updated = update(brentq(lambda each: np.mean(update(each) * volume_gradient) - volume_fraction, -50, 50))
        if np.abs(updated - design).max() < CONVERGED_CHANGE:
            break
        design = updated
    return history


def by_solve(history: list[float], solves: tuple) -> dict:
    """Picks the compliances of some solves. The first solve is that of the uniform start."""
    return {"complianceBySolve": {solve: history[solve - 1] for solve in solves}}


def to_convergence(beam: Structure, filter_radius: float, solves: tuple) -> dict:
    history = compliance_history(beam, 0.5, filter_radius, max_solves=1000)
    return {**by_solve(history, solves), "finalCompliance": history[-1]}


def values() -> dict:
    return {
        "smallMbbBeam": to_convergence(mbb_beam(60, 20), filter_radius=2.4, solves=(1, 2, 10, 50)),
        "largeMbbBeam": to_convergence(mbb_beam(150, 50), filter_radius=6, solves=(1, 2, 10, 50, 100)),
        "cantilever": by_solve(
            compliance_history(cantilever(128, 64), volume_fraction=0.4, filter_radius=3, max_solves=200),
            solves=(1, 2, 10, 50, 200),
        ),
        "cantilever3d": by_solve(
            compliance_history(cantilever(32, 16, 8), volume_fraction=0.3, filter_radius=1.5, max_solves=50),
            solves=(1, 2, 10, 50),
        ),
    }
