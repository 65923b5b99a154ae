"""Linear elasticity on unit bilinear or trilinear elements, solved by a banded Cholesky factorisation.

Young's modulus is 1 and Poisson's ratio is 0.3. In 2D the state is plane stress, in a plate of thickness 1.
"""

from itertools import product

import numpy as np
from scipy.linalg import solveh_banded

POISSON = 0.3


def element_stiffness(dimensions: int) -> np.ndarray:
    """Integrates λ div u div v + 2μ ε(u):ε(v) over the unit element, with two Gauss points along each axis."""
    mu = 1 / (2 * (1 + POISSON))
    lam = POISSON / (1 - POISSON**2) if dimensions == 2 else POISSON / ((1 + POISSON) * (1 - 2 * POISSON))
    corners = np.array(list(product((0, 1), repeat=dimensions)))
    stiffness = np.zeros((len(corners), dimensions) * 2)
    for point in product((0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3)), repeat=dimensions):
        # A shape function is a product of linear factors, one for each axis.
        factors = np.where(corners, point, 1 - np.array(point))
        gradients = (2 * corners - 1) * factors.prod(axis=1, keepdims=True) / factors
        stiffness += lam * np.einsum("ai,bj->aibj", gradients, gradients)
        stiffness += mu * np.einsum("aj,bi->aibj", gradients, gradients)
        stiffness += mu * np.einsum("ak,bk,ij->aibj", gradients, gradients, np.eye(dimensions))
    return stiffness.reshape(corners.size, corners.size) / 2**dimensions


class Structure:
    """A box of elements. `fixed` and `forces` are indexed by the node's coordinates, and then by the axis."""

    def __init__(self, *cells: int) -> None:
        self.cells = cells
        shape = (*(count + 1 for count in cells), len(cells))
        self.fixed = np.zeros(shape, bool)
        self.forces = np.zeros(shape)
        self.stiffness = element_stiffness(len(cells))
        # The long axis varies slowest, which keeps the band narrow.
        numbers = np.arange(self.forces.size).reshape(shape)
        at_corners = [
            numbers[tuple(slice(offset, offset + count) for offset, count in zip(corner, cells))]
            for corner in product((0, 1), repeat=len(cells))
        ]
        self.element_unknowns = np.concatenate(at_corners, axis=-1).reshape(-1, len(self.stiffness))

    def solve(self, moduli: np.ndarray) -> tuple[float, np.ndarray]:
        """Gives the compliance f.u, and each element's u.K0 u, where K0 is the stiffness for a modulus of 1."""
        unknowns = self.element_unknowns
        fixed = self.fixed.ravel()
        is_free = ~fixed[unknowns]
        band = np.zeros((np.ptp(unknowns[0]) + 1, fixed.size), order="F")
        for row, column in zip(*np.tril_indices(len(self.stiffness))):
            entries = moduli.ravel() * self.stiffness[row, column] * (is_free[:, row] & is_free[:, column])
            band[unknowns[0, row] - unknowns[0, column], unknowns[:, column]] += entries
        band[0, fixed] = 1
        displacements = solveh_banded(band, self.forces.ravel(), lower=True, overwrite_ab=True)
        local = displacements[unknowns]
        energies = np.sum((local @ self.stiffness) * local, axis=1)
        return self.forces.ravel() @ displacements, energies.reshape(self.cells)


def mbb_beam(length: int, height: int) -> Structure:
    """Makes the right half of the Messerschmitt-Bölkow-Blohm beam."""
    beam = Structure(length, height)
    beam.fixed[0, :, 0] = True
    beam.fixed[length, 0, 1] = True
    beam.forces[0, height, 1] = -1
    return beam


def cantilever(*cells: int) -> Structure:
    """Makes a beam that is clamped at x = 0. Its end is loaded at the middle in 2D, and along the edge y = 0 in 3D."""
    beam = Structure(*cells)
    beam.fixed[0] = True
    if len(cells) == 2:
        beam.forces[-1, cells[1] // 2, 1] = -1
    else:
        beam.forces[-1, 0, :, 1] = -1 / cells[2]
        beam.forces[-1, 0, [0, -1], 1] /= 2
    return beam


def solid_compliance(beam: Structure) -> float:
    return beam.solve(np.ones(beam.cells))[0]


def values() -> dict:
    return {
        "solidCompliance": {
            "60 x 20 MBB beam": solid_compliance(mbb_beam(60, 20)),
            "150 x 50 MBB beam": solid_compliance(mbb_beam(150, 50)),
            "128 x 64 cantilever": solid_compliance(cantilever(128, 64)),
            "32 x 16 x 16 cantilever": solid_compliance(cantilever(32, 16, 16)),
            "256 x 16 cantilever": solid_compliance(cantilever(256, 16)),
            "512 x 16 cantilever": solid_compliance(cantilever(512, 16)),
        }
    }
