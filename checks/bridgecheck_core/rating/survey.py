"""What to measure next: the assumed values, by their effect on the rating. BD 56/14 I.2."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.results import Check, Measurement
from bridgecheck_core.rating.search import Search
from bridgecheck_core.rating.unknowns import Design, unknowns
from bridgecheck_core.verify import Run

_MOST_ANALYSES = 12
_MOST_OF_A_KIND = 2
_REACH = 0.3  # of 1 plus the rating: a check whose factor lies further above it is taken not to matter


def measurements(
    bridge: Bridge, run: Run, search: Search, checks: Sequence[Check], rating: float | None
) -> tuple[Measurement, ...]:
    """Those without which there is no rating, then those that were tried, by their effect, and then the rest."""
    found = unknowns(bridge, run, checks)
    if rating is None:
        return tuple(sorted((each.measurement for each in found), key=lambda each: not each.is_needed))
    base = search.least().value
    ceiling = base + _REACH * (base + 1)
    # A family that had nothing to check may have something once it is measured.
    groups = [*search.near(ceiling), *(group for group, curves in search.curves.items() if not curves.at(1.0))]

    def rated(design: Design | None) -> float:
        """As a change from the same search on the bridge as assumed, so that other cracks play no part."""
        least = Search(Run(*design, for_diagrams=False), groups, base).least(ceiling).value if design else base
        return max(rating + (least - base), 0)

    ranked, left, kinds = [], _MOST_ANALYSES, Counter[str]()
    for measurement, worse, better, factor in found:
        cost = bool(worse) + bool(better)
        if 0 < cost <= left and factor < ceiling and kinds[measurement.id] < _MOST_OF_A_KIND:
            left -= cost
            kinds[measurement.id] += 1
            # A value that is made up may give a bridge that cannot be analysed. It then stays open, and untried.
            with suppress(InputError, ArithmeticError, LookupError, ValueError):
                low, *_, high = sorted((rated(worse), rating, rated(better)))
                measurement = replace(measurement, ratings=(low, high))
        ranked.append(measurement)
    return tuple(sorted(ranked, key=lambda each: (not each.is_needed, -each.effect, not each.ratings)))
