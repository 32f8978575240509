"""Text and numbers as the panel shows them, which is as the report does."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

STATUSES = {"fail": "Fail", "provisional": "Provisional", "not_checked": "Not checked", "pass": "Pass", "note": "Note"}
VERDICTS = {
    "pass": "PASS: every check in scope passes",
    "fail": "FAIL: at least one check fails",
    "incomplete": "INCOMPLETE: this is not a pass",
}
REVIEW = "A qualified engineer must review these results."


def printable(text: str) -> str:
    return "".join(each if each.isprintable() else " " for each in text)


def lines(text: str, width: int) -> list[str]:
    return textwrap.wrap(printable(text), max(width, 12), max_lines=40, placeholder=" …")


def ratio(utilisation: float | None) -> str:
    """Rounded up, so that a failure never reads 1.000."""
    if utilisation is None:
        return ""
    shown = math.ceil(round(min(utilisation, 1e6) * 1000, 6)) / 1000
    return f"{max(shown, 1.001) if utilisation > 1 else shown:.3f}"


def figure(value: float | str | None) -> str:
    if value is None or isinstance(value, str):
        return value or "unknown"
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:z.4g}"


def spoken(name: str) -> str:
    """An id or a key, such as girder.stress_range."""
    return name.replace(".", " ").replace("_", " ").capitalize()


def cautions(record: Mapping[str, Any]) -> list[str]:
    """What is out of scope and so grave that it stands beside the verdict."""
    return [text for text in record["out_of_scope"] if text.startswith("RAIL ")]


def rating_lines(record: Mapping[str, Any]) -> Iterator[str]:
    """The rating, never without its status, and how many defects it allows for."""
    if rating := record.get("rating"):
        value, bound = rating["live_load_factor"], "at least " * (rating["live_load_factor_is"] == "at_least")
        factor = "none" if value is None else f"{bound}{math.floor(round(100 * value, 6)) / 100:.2f} × traffic"
        cause = f", set by {rating['check']} of {rating['member']}" if rating["check"] else ""
        yield f"Rating ({rating['status']}): {factor}{cause}"
    if condition := record["bridge"].get("condition"):
        count = sum(len(defects) for kind, defects in condition.items() if kind != "inspected")
        yield f"Condition: {count} defect{'s' * (count != 1)} on record"
