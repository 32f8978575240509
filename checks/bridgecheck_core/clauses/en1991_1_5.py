"""EN 1991-1-5:2003: temperatures of steel and composite decks (types 1 and 2), in K and °C."""

import numpy as np

from bridgecheck_core.annexes.annex import Annex
from bridgecheck_core.model.units import Range

Points = tuple[tuple[float, float], ...]  # (depth below the top of the slab, K)

SIMPLIFIED_DIFFERENCE = 10.0  # between slab and steel, Figure 6.2b
INITIAL_TEMPERATURE = 10.0  # A.1(3)
TABULATED_SLABS = (200.0, 300.0)
K_SUR_COOLING_UNDER_BALLAST = 1.2  # of a composite deck, Table 6.2
STEEL_EXPANSION = 12e-6  # Table C.1

# A deck without surfacing takes the worse of the unsurfaced and the waterproofed deck.
_SURFACINGS = (0, 50, 100, 150, 200)
_K_SUR_HEATING = (1.1, 1, 1, 1, 1)  # Table 6.2; for cooling it is 1
_TOP_HEATING = ((23, 18, 13, 10.5, 8.5), (26.5, 20.5, 16, 12.5, 10))  # Table B.2, for both slabs
_TOP_COOLING = ((5.9, 4.4, 3.5, 2.3, 1.6), (9.0, 6.8, 5.0, 3.7, 2.7))
_ON_STEEL = (0, 50, 100, 150, 750)  # the last is ballast
_K_SUR_OF_STEEL = ((1.6, 1, 0.7, 0.7, 0.6), (0.9, 1, 1.2, 1.2, 1.4))  # Table 6.2, in heating and in cooling


def uniform_range(*, T_min: float, T_max: float, T_0: float, annex: Annex) -> Range:
    """Contraction, which is negative, and expansion, from the shade temperatures. 6.1.3."""
    return T_min + annex.above_least_shade_K - T_0, T_max + annex.above_greatest_shade_K - T_0


def linear_difference(*, surfacing: float, annex: Annex) -> Range:
    """How much warmer the top is than the bottom, in heating and in cooling. 6.1.4.1."""
    return annex.linear_heating_K * float(np.interp(surfacing, _SURFACINGS, _K_SUR_HEATING)), -annex.linear_cooling_K


def steel_deck_difference(*, surfacing: float, is_ballast: bool, annex: Annex) -> Range:
    """Likewise, for a deck of type 1. Ballast that is shallower than the table's takes the worse row for each."""
    depths = [surfacing]
    if is_ballast and surfacing < _ON_STEEL[-1]:
        depths = [min(surfacing, _ON_STEEL[-2]), _ON_STEEL[-1]]
    heating, cooling = (float(np.interp(depths, _ON_STEEL, row).max()) for row in _K_SUR_OF_STEEL)
    return annex.steel_deck_heating_K * heating, -annex.steel_deck_cooling_K * cooling


def nonlinear_difference(*, h: float, surfacing: float) -> tuple[Points, Points]:
    """Heating and cooling of a slab h thick, by the normal procedure. 6.1.4.2 and Figure 6.2b."""

    def at_top(table: tuple[tuple[float, ...], ...]) -> float:
        thin, thick = (float(np.interp(surfacing, _SURFACINGS, row)) for row in table)
        # A thicker slab than the table's continues its trend, and a thinner one takes its first row.
        return thin + (thick - thin) * max(h - TABULATED_SLABS[0], 0) / (TABULATED_SLABS[1] - TABULATED_SLABS[0])

    h_1, h_2 = 0.6 * h, 400.0  # h_2 starts under the slab
    heating = (0.0, at_top(_TOP_HEATING)), (h_1, 4.0), (h + h_2, 0.0)
    cooling = (0.0, -at_top(_TOP_COOLING)), (h_1, 0.0), (h, 0.0), (h + h_2, -8.0)
    return heating, cooling
