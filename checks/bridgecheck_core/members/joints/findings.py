"""From the uses of a joint's bolts to its checks, and what they all rest on."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from bridgecheck_core.clauses.en1993_1_8 import BOLT_STRENGTHS, STRONGEST_STEEL
from bridgecheck_core.members.joints.group import Bolting, Group, Use
from bridgecheck_core.members.verdicts import judged
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.joints import BoltGroup
from bridgecheck_core.model.remarks import Assumption, guids_of
from bridgecheck_core.model.results import Check, Status, Value

Words = Callable[[int], tuple[str, str]]  # the combination of a row, and where its loads stand

_GRADE = Assumption("Bolts whose class the model does not name are taken as 8.8.", "Set bolts.grade in the criteria.")
_SLIP = Assumption(
    "The faces of bolted joints are taken as blasted, with a slip factor of 0.5.",
    "Set bolts.slip_factor in the criteria.",
)
_PLATES = Assumption("The steel grade of a plate of the joint is assumed.", "Set materials.steel in the criteria.")


def state_tensile_strengths(verification: Verification) -> None:
    if rule := verification.rules.tensile_strengths_unconfirmed:
        verification.unconfirmed(rule)


def bolting_of(verification: Verification, kind: type[Group], bolts: BoltGroup, *, slip_at_ultimate: bool) -> Bolting:
    criteria = verification.criteria
    holes = verification.given_or(
        criteria.bolt_holes, "normal", "Bolts are preloaded, in {} round holes.", "bolts.holes"
    )
    state_tensile_strengths(verification)
    verification.unconfirmed(kind.unconfirmed)
    grade = bolts.grade or criteria.bolt_grade or "8.8"
    return Bolting(grade, criteria.slip_factor or 0.5, bolts.oversized or holes == "oversized", slip_at_ultimate)


def unmeasured(obstacle: str, table: str) -> str:
    return (
        f"The model shows a bolted joint that could not be measured: {obstacle}. Correct the model; or give its bolts"
        f' role = "ignore" under [[elements]] in the criteria, and describe it under [[{table}]].'
    )


def unsuited(groups: list[BoltGroup]) -> str:
    steels = (ply.grade for bolts in groups for ply in bolts.plies)
    if names := sorted({steel.name for steel in steels if steel.strength > STRONGEST_STEEL}):
        return f"It joins a plate of {names[0]}, and EN 1993-1-8:2005 stops at S460. Verify the joint separately."
    grades = sorted({bolts.grade for bolts in groups if bolts.grade and bolts.grade not in BOLT_STRENGTHS})
    return f"Bolts of class {grades[0]} cannot be preloaded, and joints that slip are not covered." if grades else ""


def stated(verification: Verification, assumption: Assumption) -> Assumption:
    """Lists it in the report. What it returns is for a check's reason, and says how to supply the fact."""
    verification.assume(assumption)
    return replace(assumption, text=f"{assumption.text} {assumption.remedy}")


def also_resting_on(check: Check, assumptions: Iterable[Assumption]) -> Check:
    """For a check that has been judged already. They are not read if it is not made."""
    if check.status is Status.NOT_CHECKED or not (more := list(assumptions)):
        return check
    return judged(check, (), [Assumption(check.reason)] * bool(check.reason) + more)


def assumed(verification: Verification, name: str, groups: list[BoltGroup]) -> Iterator[Assumption]:
    """The facts that a check of these bolts rests on."""
    rule, criteria = name.partition(".")[2], verification.criteria
    lacks_grade = not criteria.bolt_grade and any(bolts.grade is None for bolts in groups)
    lacks_steel = any(ply.grade.assumed for bolts in groups for ply in bolts.plies)
    for assumption, applies in (
        (_GRADE, lacks_grade and rule in ("slip", "shear", "bearing")),
        (_SLIP, not criteria.slip_factor and rule == "slip"),
        (_PLATES, lacks_steel and rule not in ("slip", "shear", "spacing")),
    ):
        if applies:
            yield stated(verification, assumption)


def filled_in(check: Check, uses: list[tuple[Use, Words | None]]) -> Check:
    """With the numbers of the worst use. It names that part, and any other that fails."""
    ratios = [use.utilisation for use, _ in uses]
    worst, words = uses[int(np.argmax(ratios))]
    if max(ratios) == math.inf:
        return replace(check, clause=worst.clause)
    row = int(np.argmax(worst.demand))
    named = [worst, *(use for (use, _), ratio in zip(uses, ratios, strict=True) if ratio > 1)]
    combination, position = words(row) if words else ("", "")
    working = (
        Value(symbol, float(values[row] if np.ndim(values) else values) / unit.size, unit.symbol)
        for symbol, values, unit in worst.working
    )
    return replace(
        check,
        guids=guids_of(named) or check.guids,
        status=Status.PASS if max(ratios) <= 1 else Status.FAIL,
        clause=worst.clause,
        combination=combination,
        load_position=position,
        demand=float(np.max(worst.demand)) / worst.unit.size,
        resistance=worst.resistance / worst.unit.size,
        unit=worst.unit.symbol,
        utilisation=max(ratios),
        working=(Value("part", worst.subject), *working),
    )
