"""The factor on traffic at which the first check reaches its limit."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from bridgecheck_core.actions.traffic_level import TrafficLevel
from bridgecheck_core.members.unverified import unverified_checks
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.details.rating import GREATEST_FACTOR
from bridgecheck_core.model.remarks import Assumption
from bridgecheck_core.model.results import Check, Factor, Found, Rating, Results, Standing, Status
from bridgecheck_core.rating.search import Limit, Search
from bridgecheck_core.rating.standing import standing_of
from bridgecheck_core.verify import Run, results_of

_MOVED_BY_CRACKS = 0.1  # of 1 plus a factor: how far other cracks may move it
_MOST_ANALYSES = 3


def verified_for_rating(
    bridge: Bridge, criteria: Criteria, progress: Callable[[str], None] | None = None
) -> tuple[Results, Callable[[], Results]]:
    """The results, and a function that gives them with their rating. It holds the whole analysis.

    `progress` may raise to cancel.
    """
    report = progress or (lambda step: None)
    report("Analysing the deck")
    run = Run(bridge, criteria)
    results = results_of(bridge, run, report)
    return results, partial(_with_rating, bridge, run, results, report)


def _with_rating(bridge: Bridge, run: Run, results: Results, report: Callable[[str], None]) -> Results:
    """An error in the rating costs the rating alone."""
    report("Rating the bridge")
    run.release()
    search = Search(run)
    try:
        checks, rating = _rated(bridge, run, search)
    except Exception as error:
        return _unrated(results, error)
    if run.code.rates_in_full:
        from bridgecheck_core.rating.survey import measurements  # and with it a rule set that few runs need

        report("Ranking what to measure next")
        try:
            rating = replace(rating, measurements=measurements(bridge, run, search, checks, rating.factor.value))
        except Exception as error:  # a rating with an empty list would close the inspector's topics
            return _unrated(results, error)
    search.release()
    return replace(results, checks=checks, rating=rating)


def _unrated(results: Results, error: Exception) -> Results:
    text = f"An unexpected error stopped the rating ({type(error).__name__}: {error}). The verdicts stand."
    note = Assumption(text, "Please report it, with the model if you can.")
    return replace(results, assumptions=(note, *results.assumptions))


def _rated(bridge: Bridge, run: Run, search: Search) -> tuple[tuple[Check, ...], Rating]:
    if run.code.rates_in_full or run.criteria.rate_every_check:
        search.settle()
    first = search.least()
    final, limit = _with_its_own_cracks(run, search, first)
    if first.value < 1 <= limit.value:  # a check is exceeded under full traffic, with the cracks of that
        final, limit = search, first
    unverified = [replace(each, factor=Factor(None, Found.NOT_CHECKED)) for each in unverified_checks(bridge)]
    doubts = [*search.open_checks(first.value), *unverified]
    if final is not search:
        # The first search still speaks for the families that were not solved again, also at a higher level.
        speaking = (final, search) if limit.value > first.value else (final,)
        doubts += (each for one in speaking for each in one.open_checks(limit.value) if each.status is not Status.FAIL)
    factor, checks = search.factor(limit), (*search.with_factors(limit), *unverified)
    rating = Rating(factor, None if factor.value is None else final.governing(limit), *standing_of(doubts))
    if rating.standing is Standing.VERIFIED and (
        met := [e for e in run.criteria.weight_classes if e.factor <= limit.value]
    ):
        rating = replace(rating, weight_class=max(met, key=lambda each: each.factor).name)
    return checks, rating


def _with_its_own_cracks(run: Run, search: Search, limit: Limit) -> tuple[Search, Limit]:
    """Other traffic cracks another length of slab, so the checks near their limits are solved again with that."""
    found = [(search, limit)]
    for _ in range(_MOST_ANALYSES):
        last, limit = found[-1]
        level = TrafficLevel(limit.value)
        cracks = run.deck.analysis.cracks_under(level)
        is_settled = all(map(np.array_equal, cracks, last.run.deck.analysis.cracks))
        if limit.value in (0, GREATEST_FACTOR) or (is_settled and limit.key):
            return last, limit
        reach = _MOVED_BY_CRACKS * (limit.value + 1)
        again = Search(run.cracked_by(level), search.near(limit.value + 2 * reach), limit.value)
        least = again.least(limit.value + reach)
        # If the rating rises, the other checks have not yet been seen to hold there.
        if search.least(least.value, without=again.curves).key:
            again = Search(again.run, None, limit.value)
            least = again.least(least.value)
        found.append((again, least))
    # One station may crack and heal by turns.
    return min(found[-2:], key=lambda each: each[1].value)
