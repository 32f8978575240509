"""comparison.json, from each code's results.json. Keys may be added, but none may go or change its meaning."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from bridgecheck._diff.checks import NOTICEABLE, pairs
from bridgecheck._digest.pieces import Piece, gravity, pieces_of
from bridgecheck._digest.results import STATUS_WORDS
from bridgecheck._record.numbers import Record
from bridgecheck._version import COMPARISON_FORMAT

OUT_OF_SCOPE = "out_of_scope"
CHANGES = ("verdict", "scope", "utilisation", "none")  # the gravest first

_VERDICTS = ("fail", "incomplete", "pass")
_OUTCOME = ("status", "utilisation", "demand", "resistance", "unit", "x_m", "clause", "combination", "reason")

Row = dict[str, Record]  # one check of one piece, by the codes that make it


def comparison(records: Sequence[Record]) -> Record:
    codes, bridge = [record["code"] for record in records], records[0]["bridge"]
    by_code = {record["code"]: [each | {"code": record["code"]} for each in record["checks"]] for record in records}
    rows = _rows(by_code)
    for number, row in enumerate(rows):
        for check in row.values():
            check.setdefault("rows", []).append(number)
    checks = [_check(row, codes) for row in rows]
    pieces = pieces_of(
        [check for made in by_code.values() for check in made], bridge["girders"], bridge["cross_members"]
    )
    return {
        "format": COMPARISON_FORMAT,
        "version": records[0]["version"],
        "status": min((record["status"] for record in records), key=_VERDICTS.index),
        "bridge": {"name": bridge["name"], "models": [model["name"] for model in bridge["models"]]},
        "report": records[0]["report"],
        "codes": [_code(record, checks) for record in records],
        "members": sorted((_member(piece, checks, codes) for piece in pieces), key=rank_of_change),
        "checks": checks,
    }


def rank_of_change(each: Record) -> int:
    return CHANGES.index(each["change"])


def highest(outcomes: Iterable[Record]) -> float | None:
    return max((each["utilisation"] for each in outcomes if each["utilisation"] is not None), default=None)


def _rows(by_code: dict[str, list[Record]]) -> list[Row]:
    """Each code's checks are paired with those of the first code before it that makes them."""
    rows: list[Row] = []
    for code, checks in by_code.items():
        firsts = [next(iter(row.values())) | {"row": row} for row in rows]
        rows = [(old["row"] if old else {}) | ({code: new} if new else {}) for old, new in pairs(firsts, checks)]
    return rows


def _code(record: Record, checks: list[Record]) -> Record:
    counts = Counter(check["status"] for check in record["checks"])
    return {
        **{key: record[key] for key in ("code", "code_description", "status", "annex", "fingerprint")},
        "counts": {status: counts[status] for status in STATUS_WORDS}
        | {OUT_OF_SCOPE: _left_out(checks, record["code"])},
        "assumptions": record["assumptions"],
        "out_of_scope": record["out_of_scope"],
    }


def _left_out(checks: list[Record], code: str) -> int:
    return sum(check["results"][code]["status"] == OUT_OF_SCOPE for check in checks)


def _check(row: Row, codes: list[str]) -> Record:
    first = next(iter(row.values()))

    def outcome(check: Record | None) -> Record:
        if check is None:
            return dict.fromkeys((*_OUTCOME, "cause")) | {"status": OUT_OF_SCOPE}
        return {key: check[key] for key in _OUTCOME} | {"cause": _cause(first, check)}

    results = {code: outcome(row.get(code)) for code in codes}
    where = {key: first[key] for key in ("id", "member", "x_m", "extent_m", "guids")}
    return {**where, "change": _change(list(results.values())), "results": results}


def _change(outcomes: list[Record]) -> str:
    """Leaving out a check that does not pass under another code changes a verdict too."""
    statuses = {each["status"] for each in outcomes}
    if len(statuses) > 1:
        return "scope" if statuses == {"pass", OUT_OF_SCOPE} else "verdict"
    return "utilisation" if any(each["cause"] for each in outcomes) else "none"


def _cause(first: Record, check: Record) -> str | None:
    moved = abs((first["utilisation"] or 0.0) - (check["utilisation"] or 0.0)) >= NOTICEABLE
    if first["status"] == check["status"] and not moved:
        return None
    if first["clause"] != check["clause"]:
        if moved and _has_same_resistance(first, check):
            return "demand"
        return "clause_and_loads" if len({first["combination"], check["combination"]} - {""}) > 1 else "clause"
    if first["status"] != check["status"] and {first["status"], check["status"]} != {"pass", "fail"}:
        return "validity"
    return "loads" if _has_same_resistance(first, check) else "factors"


def _has_same_resistance(first: Record, check: Record) -> bool:
    """The limit of an interaction has no unit, and says nothing of the resistances within it."""
    resistances = first["resistance"], check["resistance"]
    return first["unit"] == check["unit"] != "" and None not in resistances and math.isclose(*resistances, rel_tol=1e-4)


def _member(piece: Piece, checks: list[Record], codes: list[str]) -> Record:
    concerned = piece.checks + piece.shared
    numbers = sorted(
        {row for check in concerned for row in check["rows"]}, key=lambda n: (rank_of_change(checks[n]), n)
    )
    own = [checks[number] for number in numbers]
    return {
        "member": piece.member,
        "kind": piece.kind,
        "extent_m": piece.extent and list(piece.extent),
        "change": min(own, key=rank_of_change)["change"],
        "results": dict(_of_member(concerned, own, codes)),
        "checks": numbers,
    }


def _of_member(concerned: list[Record], own: list[Record], codes: list[str]) -> Iterator[tuple[str, Record]]:
    for code in codes:
        made = [check for check in concerned if check["code"] == code]
        # Where it is another code's alone that governs here, this one's check still covers the piece.
        made = made or [each | each["results"][code] for each in own if each["results"][code]["status"] != OUT_OF_SCOPE]
        worst = max(made, key=gravity, default={"status": OUT_OF_SCOPE, "id": None})
        used, left_out = highest(made), _left_out(own, code)
        yield code, {"status": worst["status"], "utilisation": used, "check": worst["id"], OUT_OF_SCOPE: left_out}
