"""The verdicts on a bridge, its rating and its remedies."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from bridgecheck._inputs import Inputs
from bridgecheck._process import can_fork, meanwhile
from bridgecheck_core.model.results import Results, Verdict
from bridgecheck_core.rating import verified_for_rating
from bridgecheck_core.remedies import with_remedies
from bridgecheck_core.verify import verify

if TYPE_CHECKING:
    from bridgecheck_ifc.write.viewpoints import Snapshots

# Beyond these, two processes would need too much memory.
_MOST_NODES, _MOST_BYTES = 400, 5e6


def findings(
    inputs: Inputs, progress: Callable[[str], None] | None, *, rating: bool, remedies: bool
) -> tuple[Results, Snapshots]:
    """With the snapshots of the issues, if a second process had time to draw them."""
    if rating:
        results, rated = verified_for_rating(inputs.bridge, inputs.criteria, progress)
        if remedies and results.status is Verdict.FAIL and can_fork() and _is_small(inputs, results):
            return _side_by_side(inputs, results, rated, progress)
        results = rated()
        del rated  # and with it the analysis, before the remedies make theirs
    else:
        results = verify(inputs.bridge, inputs.criteria, progress)
    return with_remedies(results, inputs.criteria, progress) if remedies else results, {}


def _is_small(inputs: Inputs, results: Results) -> bool:
    size = sum(len(model.text) for model in inputs.scene.models)
    return size <= _MOST_BYTES and results.method is not None and results.method.nodes <= _MOST_NODES


def _side_by_side(
    inputs: Inputs, results: Results, rated: Callable[[], Results], progress: Callable[[str], None] | None
) -> tuple[Results, Snapshots]:
    """The remedies here, and the rating and the snapshots in a second process. A rating keeps the checks' order."""
    from bridgecheck_ifc.write.bcf import snapshots_of

    with meanwhile(lambda: (rated(), snapshots_of(results, inputs.scene))) as others:
        remedied = with_remedies(results, inputs.criteria, progress).checks
        with_rating, snapshots = others()
    checks = (replace(each, remedy=other.remedy) for each, other in zip(with_rating.checks, remedied, strict=True))
    return replace(with_rating, checks=tuple(checks)), snapshots
