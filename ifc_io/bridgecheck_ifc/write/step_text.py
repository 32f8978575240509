"""References and strings, as the text of an IFC file spells them."""

import re

from bridgecheck_ifc.read.syntax import NUMBER
from bridgecheck_ifc.write.wording import printable


def numbers_in(bare: str) -> list[int]:
    """Of the entities that a text without comments and strings defines or refers to."""
    return list(map(int, NUMBER.findall(bare)))


def listing(numbers: list[int]) -> str:
    return ",".join(f"#{number}" for number in numbers)


def step_string(text: str) -> str:
    def escaped(found: re.Match[str]) -> str:
        width, encoding = ("X4", "utf-32-be") if found[1] else ("X2", "utf-16-be")
        return f"\\{width}\\{found[0].encode(encoding).hex().upper()}\\X0\\"

    plain = printable(text).replace("\\", "\\\\").replace("'", "''")
    return "'" + re.sub("([\U00010000-\U0010ffff]+)|[\x7f-\uffff]+", escaped, plain) + "'"
