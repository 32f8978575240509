"""Takes what an earlier run added out of a model's text, also after another tool has saved it."""

import re

from bridgecheck_ifc.read.properties import OWN_SETS
from bridgecheck_ifc.read.relations import references
from bridgecheck_ifc.read.step import StepFile
from bridgecheck_ifc.read.syntax import STATEMENT, STRING, without_comments
from bridgecheck_ifc.write.step_text import listing, numbers_in

_LAST_LIST = re.compile(r"\([#\d,\s]*\)(?=\s*\)\s*;$)")
_REST_OF_LINE = re.compile(r"[ \t]*(?:\r\n|\n|\r)")
_PARTS = ("IfcProperty", "IfcPropertyTemplate", "IfcSIUnit", "IfcDerivedUnit", "IfcDerivedUnitElement")

Span = tuple[int, int]


def without_results(text: str, file: StepFile) -> str:
    named = (*file.all("IfcPropertySet"), *file.all("IfcPropertySetTemplate"))
    ours = {entity.id for entity in named if entity.text(2) in OWN_SETS}
    if not ours:
        return text
    old = _with_parts(ours, file)
    # Other tools add their own definitions to any declaration that they find, so ours may have to stay for them.
    shortened: dict[int, list[int]] = {}
    for kind in ("IfcRelDefinesByProperties", "IfcRelDefinesByTemplate", "IfcRelDeclares"):
        for relation in file.all(kind):
            listed = references(relation[5])
            others = [number for number in listed if number not in ours]
            if listed and not others:
                old.add(relation.id)
            elif others != listed and kind == "IfcRelDeclares":
                shortened[relation.id] = others
    code, wanted = without_comments(text), old | set(shortened)
    spans = {number: found.span() for found in re.finditer(STATEMENT, code) if (number := int(found[1])) in wanted}
    changes = {
        spans[number]: _LAST_LIST.sub(f"({listing(others)})", code[slice(*spans[number])])
        for number, others in shortened.items()
    }

    def edited(source: str) -> str:
        return _replaced(source, changes | {spans[number]: "" for number in old})

    # A tool that saved the file since may have shared some of them with entities of its own.
    needed = old.intersection(numbers_in(re.sub(STRING, "", edited(code))))
    while needed:
        old -= needed
        needed = old.intersection(reference for number in needed for reference in file.references(number))
    return edited(text)


def _with_parts(ours: set[int], file: StepFile) -> set[int]:
    parts = {number for kind in _PARTS for number in file.numbers(kind)}
    found, new = set(ours), ours
    while new:
        new = parts.intersection(reference for number in new for reference in file.references(number)) - found
        found |= new
    return found


def _replaced(text: str, changes: dict[Span, str]) -> str:
    kept, position = [], 0
    for (start, end), new in sorted(changes.items()):
        kept += [text[position:start], new]
        rest = _REST_OF_LINE.match(text, end)
        position = rest.end() if rest and not new and text[start - 1] in "\r\n" else end
    return "".join(kept) + text[position:]
