"""The comparison, grouped and worded for people. The terminal and the report share it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from bridgecheck._compare.comparison import OUT_OF_SCOPE, highest
from bridgecheck._digest import results as digest
from bridgecheck._digest.pieces import GRAVITY
from bridgecheck._record.numbers import Record

STATUS_WORDS = digest.STATUS_WORDS | {OUT_OF_SCOPE: "out of scope"}
CAUSES = {
    "clause": "Another clause applies.",
    "clause_and_loads": "Another clause applies, under another combination of loads.",
    "demand": "Another clause gives the same resistance: only the demand differs.",
    "loads": "Same clause and resistance: only the loads, their factors or their analysis differ.",
    "factors": "Same clause: only the loads, factors or strengths that go into it differ.",
    "validity": "Same clause: what it assumes, or where it holds, differs.",
}
NOT_A_PASS = "Out of scope means that the code makes no such check there. That is not a pass."


class Overall(NamedTuple):
    """Several pieces, or several checks, as one."""

    names: tuple[str, ...]
    results: dict[str, Record]  # by code: the gravest, with the highest utilisation known


def tally(code: Record) -> str:
    return ", ".join(f"{code['counts'][name]} {word}" for name, word in STATUS_WORDS.items() if code["counts"][name])


def headline(comparison: Record) -> str:
    count = sum(check["change"] == "verdict" for check in comparison["checks"])
    changes = {0: "No check changes its", 1: "1 check changes its"}.get(count, f"{count} checks change their")
    return f"{changes} verdict, of {len(comparison['checks'])}."


def changed(checks: list[Record], change: str) -> list[list[Record]]:
    """Those that change alike share a group. Opposed verdicts come first, and then the widest gaps."""
    groups = defaultdict(list)
    for check in sorted((each for each in checks if each["change"] == change), key=_weight, reverse=True):
        groups[check["id"], *(each["status"] for each in check["results"].values())].append(check)
    return list(groups.values())


def _weight(check: Record) -> tuple[bool, bool, float, float]:
    made = [each for each in check["results"].values() if each["status"] != OUT_OF_SCOPE]
    statuses = {each["status"] for each in made}
    used = [each["utilisation"] for each in made if each["utilisation"] is not None] or [0.0]
    return len(statuses) > 1, check["change"] == "verdict" and "fail" in statuses, max(used) - min(used), max(used)


def overall(listed: Iterable[Record], *keys: str) -> list[Overall]:
    """Of the members, or the checks, that agree in these keys."""
    groups = defaultdict(list)
    for each in listed:
        groups[tuple(each[key] for key in keys)].append(each["results"])
    return [
        Overall(names, {code: _gravest([results[code] for results in alike]) for code in alike[0]})
        for names, alike in groups.items()
    ]


def _gravest(outcomes: list[Record]) -> Record:
    worst = max(outcomes, key=lambda each: (GRAVITY.get(each["status"], -1), each["utilisation"] or 0.0))
    left_out = sum(each.get(OUT_OF_SCOPE, each["status"] == OUT_OF_SCOPE) for each in outcomes)
    return worst | {"utilisation": highest(outcomes), OUT_OF_SCOPE: left_out}


def caveat(outcome: Record) -> str:
    """Beside a status that covers fewer checks than another code's."""
    count = outcome.get(OUT_OF_SCOPE) if outcome["status"] != OUT_OF_SCOPE else 0
    return f"{count} out of scope" if count else ""


def left_out(checks: list[Record], code: str) -> list[str]:
    """The ids that another code checks, and this one does not, or not everywhere."""
    kinds = ((each.names[0], each.results[code]) for each in overall(checks, "id"))
    return [name + " (in places)" * bool(caveat(worst)) for name, worst in kinds if worst[OUT_OF_SCOPE]]


def own_assumptions(comparison: Record, code: Record) -> list[str]:
    """Those that not every code shares."""
    shared = set.intersection(*({each["text"] for each in other["assumptions"]} for other in comparison["codes"]))
    return [each["text"] for each in code["assumptions"] if each["text"] not in shared]


def missing_facts(comparison: Record) -> list[str]:
    facts = {each["text"]: each for code in comparison["codes"] for each in code["assumptions"] if each["fact"]}
    return digest.advice(facts.values())
