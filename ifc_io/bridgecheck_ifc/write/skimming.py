"""Searching a model's text without indexing it. It is cut only before lines that start a statement, outside strings."""

import re
from collections.abc import Iterator
from itertools import pairwise

from bridgecheck_ifc.read.syntax import STRING
from bridgecheck_ifc.write.step_text import numbers_in

_PART = 100_000  # characters
_NEXT_STATEMENT = re.compile(r"\n#\d+\s*=")


def lines_with(pattern: re.Pattern[str], code: str) -> Iterator[str]:
    """The whole statements around each match, which may itself lie in a string."""
    end = 0
    while found := pattern.search(code, end):
        start = found.start()
        while start > end and not _NEXT_STATEMENT.match(code, start):
            start = max(end, code.rfind("\n#", end, start))
        end = _next_cut(code, found.end())
        yield code[start:end]


def greatest_number(code: str) -> int:
    """Also of the dangling references, which must not come to mean a new entity."""
    cuts, greatest = [0], 0
    while cuts[-1] < len(code):
        cuts.append(_next_cut(code, cuts[-1] + _PART))
    for end, start in pairwise(reversed(cuts)):  # the last part nearly always has it
        if re.compile(_greater_than(greatest)).search(code, start, end):
            greatest = max([greatest, *numbers_in(re.sub(STRING, "", code[start:end]))])
    return greatest


def _next_cut(code: str, position: int) -> int:
    return found.start() if (found := _NEXT_STATEMENT.search(code, position)) else len(code)


def _greater_than(number: int) -> str:
    """A pattern for the references that have more digits, or a higher one where they first differ."""
    digits = str(number)
    higher = (rf"{digits[:i]}[{int(d) + 1}-9]\d{{{len(digits) - i - 1}}}" for i, d in enumerate(digits) if d != "9")
    return "#(?:" + "|".join([rf"\d{{{len(digits) + 1}}}", *higher]) + ")"
