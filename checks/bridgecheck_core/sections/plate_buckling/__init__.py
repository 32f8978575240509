"""Elastic critical stresses of a panel with longitudinal stiffeners, by finite strips. Compression is positive."""

import math
from functools import lru_cache

from bridgecheck_core.sections.plate_buckling.modes import under_direct_stress, with_shear
from bridgecheck_core.sections.plate_buckling.panel import StiffenedPanel, Stiffening

__all__ = ["StiffenedPanel", "critical_shear", "critical_stress"]

# The buckling curves of EN 1993-1-5 go with critical stresses that owe nothing to the torsion of closed stiffeners
# (Annex A), and in shear with a third of the stiffeners' second moment of area (5.3(4)).
_IN_COMPRESSION = Stiffening(closed_cells=False)
_IN_SHEAR = Stiffening(share=1 / 3, closed_cells=False)


@lru_cache(maxsize=4096)
def critical_stress(panel: StiffenedPanel, psi: float) -> float:
    """σ_cr,p at the first edge, with psi times it at the other: the overall mode, without the sub-panels' buckling."""
    return _inverse(under_direct_stress(panel, (1.0, psi), 0.0, _IN_COMPRESSION, overall=True))


@lru_cache(maxsize=1024)
def critical_shear(panel: StiffenedPanel) -> float:
    """τ_cr for EN 1993-1-5 5.3, with the ribs already reduced to a third.

    It is the lowest mode's: in shear the modes merge, and 5.3(5) would take the sub-panel's if that were lower.
    """
    return _inverse(with_shear(panel, (0.0, 0.0), 0.0, 1.0, _IN_SHEAR))


def _inverse(eigenvalue: float) -> float:
    return 1 / eigenvalue if eigenvalue else math.inf
