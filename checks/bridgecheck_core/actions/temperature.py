"""The temperature of the deck: its uniform part, and its difference over the depth."""

from dataclasses import dataclass

from bridgecheck_core.actions.stated import Stated
from bridgecheck_core.annexes.annex import Annex
from bridgecheck_core.clauses import en1991_1_5
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.units import Range

_SHADE_TEMPERATURES = (-20.0, 40.0)


@dataclass(frozen=True)
class Profile:
    """A temperature difference in K, given in one of three ways."""

    name: str
    linear: float = 0.0  # the top warmer than the bottom, over the whole depth
    slab: float = 0.0  # the slab warmer than the steel
    points: en1991_1_5.Points = ()  # straight between them, and constant below the last


def differences(
    bridge: Bridge, criteria: Criteria, surfacing: float, annex: Annex, stated: Stated
) -> tuple[Profile, Profile]:
    """Heating and cooling."""
    if bridge.steel_deck:
        return _of_steel_deck(criteria, surfacing, annex, stated)
    approach = criteria.temperature_difference or annex.temperature_difference
    if criteria.slab_difference is not None or approach == "simplified":
        text = "The slab is up to {:g} K warmer or cooler than the steel."
        K = stated.given_or(
            criteria.slab_difference, en1991_1_5.SIMPLIFIED_DIFFERENCE, text, "temperature.slab_difference_K"
        )
        if criteria.temperature_difference:
            stated.add(
                f"The slab's temperature difference of {K:g} K replaces the {approach} one.",
                "Remove temperature.slab_difference_K or temperature.difference from the criteria.",
            )
        return Profile("heating", slab=K), Profile("cooling", slab=-K)
    text = f"The temperature difference is {approach}, as the annex chooses."
    stated.given_or(criteria.temperature_difference, approach, text, "temperature.difference")
    surfacing = _surfacing(criteria, surfacing, stated)
    if approach == "linear":
        heating, cooling = en1991_1_5.linear_difference(surfacing=surfacing, annex=annex)
        cooling *= en1991_1_5.K_SUR_COOLING_UNDER_BALLAST if criteria.railway and surfacing else 1
        return Profile("heating", linear=heating), Profile("cooling", linear=cooling)
    right, left = bridge.slab.edges
    h = bridge.slab.typical.outline.area / (left - right)
    if round(h) > (thickest := en1991_1_5.TABULATED_SLABS[1]):
        stated.add(f"EN 1991-1-5 Table B.2 ends at {thickest:g} mm; it is extrapolated to the slab's {h:.0f} mm.")
    warm, cool = en1991_1_5.nonlinear_difference(h=h, surfacing=surfacing)
    return Profile("heating", points=warm), Profile("cooling", points=cool)


def _of_steel_deck(criteria: Criteria, surfacing: float, annex: Annex, stated: Stated) -> tuple[Profile, Profile]:
    if criteria.temperature_difference == "nonlinear":
        raise stated.refusal(
            'only the linear temperature difference is covered for a steel deck. Set temperature.difference = "linear".'
        )
    if annex.temperature_difference == "nonlinear":
        stated.add(
            "The steel deck's temperature difference is linear, although the annex chooses the nonlinear one.",
            "Add the stresses that EN 1991-1-5 Figure 6.2a locks into the section by hand.",
        )
    surfacing = _surfacing(criteria, surfacing, stated)
    is_ballast = criteria.railway is not None and criteria.railway.ballast_depth != 0
    heating, cooling = en1991_1_5.steel_deck_difference(surfacing=surfacing, is_ballast=is_ballast, annex=annex)
    return Profile("heating", linear=heating), Profile("cooling", linear=cooling)


def _surfacing(criteria: Criteria, default: float, stated: Stated) -> float:
    if criteria.railway:
        return default
    text = "The temperature difference is that under {:.0f} mm of surfacing."
    return stated.given_or(criteria.surfacing_thickness, default, text, "carriageway.surfacing_mm")


def uniform_range(criteria: Criteria, annex: Annex, stated: Stated) -> Range:
    text = "The air in the shade is from {0[0]:g} to {0[1]:g} °C."
    T_min, T_max = stated.given_or(criteria.shade_temperatures, _SHADE_TEMPERATURES, text, "temperature.shade_C")
    text = "The deck is at {:g} °C when its bearings are set."
    T_0 = stated.given_or(criteria.initial_temperature, en1991_1_5.INITIAL_TEMPERATURE, text, "temperature.initial_C")
    contraction, expansion = en1991_1_5.uniform_range(T_min=T_min, T_max=T_max, T_0=T_0, annex=annex)
    if not contraction <= 0 <= expansion:
        raise stated.refusal(
            f"the initial temperature, {T_0:g} °C, lies outside the deck's range, {T_0 + contraction:g} to"
            f" {T_0 + expansion:g} °C. Correct temperature.initial_C or temperature.shade_C."
        )
    return contraction, expansion
