"""Critical stresses of stiffened panels against pycufsm: python -m benchmarks.plate_buckling

pycufsm 0.2.0 stops with a TypeError under numpy 2.4, so give it an environment of its own, with "numpy<2.3".
"""

import math
from dataclasses import replace
from importlib import import_module
from itertools import pairwise

import numpy as np

from bridgecheck_core.model.materials import Steel
from bridgecheck_core.model.ribs import Rib, RibShape
from bridgecheck_core.model.units import Range
from bridgecheck_core.sections.plate_buckling import StiffenedPanel
from bridgecheck_core.sections.plate_buckling.modes import under_direct_stress, with_shear
from bridgecheck_core.sections.plate_buckling.panel import Stiffening

_STRIPS = 6  # in each wall and sub-panel


def critical_factor(
    panel: StiffenedPanel, sigma_x: Range = (0.0, 0.0), tau: float = 0.0, sigma_z: float = 0.0
) -> float:
    """Of the lowest mode, with the ribs as they are. `sigma_x` is at the first edge and at the other."""
    if tau:
        inverse = with_shear(panel, sigma_x, sigma_z, tau, Stiffening())
    else:
        inverse = under_direct_stress(panel, sigma_x, sigma_z, Stiffening(), overall=False)
    return 1 / inverse if inverse else math.inf


def _panel(a: float, b: float, t: float, count: int, rib: Rib) -> StiffenedPanel:
    return StiffenedPanel(a, b, t, tuple(replace(rib, at=b * n / (count + 1)) for n in range(1, count + 1)))


def _rib(shape: RibShape, depth: float, thickness: float, flange: Range = (0, 0), opening: float = 0) -> Rib:
    return Rib(shape, 600, 1, depth, thickness, Steel(355), flange, opening)


PANELS = {  # each with its psi
    "three flats": (_panel(4000, 2400, 16, 3, _rib(RibShape.FLAT, 150, 16)), 1.0),
    "one stiff flat": (_panel(3000, 3000, 20, 1, _rib(RibShape.FLAT, 250, 25)), 1.0),
    "four tees": (_panel(4500, 3200, 22, 4, _rib(RibShape.TEE, 220, 12, (160, 16))), 1.0),
    "four angles": (_panel(5000, 3000, 16, 4, _rib(RibShape.ANGLE, 150, 10, (90, 10))), 0.5),
    "six troughs": (_panel(8000, 4200, 16, 6, _rib(RibShape.TROUGH, 200, 6, (170, 6), 300)), 1.0),
    "web with a flat": (StiffenedPanel(4000, 3000, 14, (_rib(RibShape.FLAT, 120, 12),)), -1.0),
    "lipped outstand": (StiffenedPanel(3000, 600, 16, (_rib(RibShape.FLAT, 100, 12),), free_edge=True), 1.0),
}


def pycufsm_stress(panel: StiffenedPanel, psi: float) -> float:
    """The least for up to eight half-waves. Every wall is meshed, on its mid-plane."""
    analysis = import_module("pycufsm.solve.analysis").analysis
    nodes: dict[Range, int] = {}
    strips: list[list[float]] = []

    def wall(start: Range, end: Range, thickness: float) -> None:
        points = [nodes.setdefault((y, z), len(nodes)) for y, z in np.linspace(start, end, _STRIPS + 1).round(3)]
        strips.extend([len(strips), first, second, thickness, 0] for first, second in pairwise(points))

    for start, end in pairwise(panel.lines):
        wall((start, 0), (end, 0), panel.t)
    for rib in panel.ribs:
        width, thickness = rib.flange
        z = (panel.t - thickness) / 2 + rib.depth
        heads = (rib.at - width / 2, rib.at + width / 2) if rib.is_closed else (rib.at,)
        for root, head in zip(rib.roots, heads, strict=True):
            wall((root, 0), (head, z), rib.thickness)
        tips = (width - rib.thickness / 2,) if rib.shape is RibShape.ANGLE else (-width / 2, width / 2)
        for tip in tips if width else ():
            wall((rib.at, z), (rib.at + tip, z), thickness)

    table = np.array([[n, y, z, 1, 1, 1, 1, 1 + (psi - 1) * y / panel.b] for (y, z), n in nodes.items()])
    mesh = {"nodes": table, "elements": np.array(strips, dtype=float)}
    material = np.array([[0, 210e3, 210e3, 0.3, 0.3, 210e3 / 2.6]])
    # Its unknowns are the displacements of all nodes in the plate's plane, then their deflections and slopes.
    held = [2 * len(nodes) + 2 * nodes[y, 0] for y in ((0,) if panel.free_edge else (0, panel.b))]
    free = np.ix_(*[np.setdiff1d(np.arange(4 * len(nodes)), held)] * 2)

    def stress(length: float) -> float:
        stiffness, geometric = analysis.k_kg_global(
            **mesh, el_props=analysis.elem_prop(**mesh), props=material, length=length, B_C="S-S", m_a=np.ones(1)
        )
        return float(1 / np.linalg.eigvals(np.linalg.solve(stiffness[free], geometric[free])).real.max())

    return min(stress(panel.a / waves) for waves in range(1, 9))


if __name__ == "__main__":
    for name, (panel, psi) in PANELS.items():
        own, peer = critical_factor(panel, (1.0, psi)), pycufsm_stress(panel, psi)
        print(f"{name:16} {own:7.1f} MPa, pycufsm {peer:7.1f} MPa, {own / peer - 1:+.1%}")
