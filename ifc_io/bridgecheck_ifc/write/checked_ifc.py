"""A model's own text, without the results of an earlier run, plus the new ones.

Nothing is parsed and written back, since that would drop comments and unknown entities, and reformat numbers.
"""

import re
from collections import defaultdict
from itertools import count

from bridgecheck_ifc.read.properties import BRIDGE_SET, RESULT_SET, has_results
from bridgecheck_ifc.read.scene import Model
from bridgecheck_ifc.read.schema import ifc_class
from bridgecheck_ifc.read.step import StepFile
from bridgecheck_ifc.read.syntax import STRING, without_comments
from bridgecheck_ifc.write.holder import holder_of
from bridgecheck_ifc.write.identity import stable_global_id
from bridgecheck_ifc.write.measures import SIUnit, Unit
from bridgecheck_ifc.write.old_results import without_results
from bridgecheck_ifc.write.property_sets import Properties, PropertySets
from bridgecheck_ifc.write.skimming import greatest_number, lines_with
from bridgecheck_ifc.write.step_text import listing, numbers_in, step_string
from bridgecheck_ifc.write.templates import Template, description, template_of

_LINE_END = re.compile(r"\r\n|\n|\r")
_DRAFTS = re.compile(r"\(\s*'IFC4X[12]", re.IGNORECASE)  # read as IFC 4.3, but with the units of IFC4
_STRUCTURE_KEYWORD = re.compile(
    r"=\s*+(IFC(?:PROJECT|OWNERHISTORY|RELAGGREGATES|RELCONTAINEDINSPATIALSTRUCTURE|SITE|SPACE|BUILDING(?:STOREY)?"
    r"|(?:BRIDGE|FACILITY|ROAD|RAILWAY|MARINE)(?:FACILITY|PART|PARTCOMMON)?))\s*+\(",
    re.IGNORECASE,
)
_STRUCTURE = re.compile(rf"{_STRUCTURE_KEYWORD.pattern}([^;]*+);", re.IGNORECASE)


def checked_ifc(model: Model, sets: PropertySets) -> bytes:
    data, taken = model.text, set()
    text = data.decode("latin-1")  # one character for each byte, whatever the encoding
    if has_results(model):
        text = without_results(text, StepFile(model.name, model.text))
        data, taken = text.encode("latin-1"), set(re.findall(r"'([\w$]{22})'", text))
    code = without_comments(text)
    lines = _Additions(model, code, taken).of(sets)
    if not lines:
        return data
    line_end = found[0] if (found := _LINE_END.search(text)) else "\n"
    cut = _end_of_data(code)
    while text[cut - 1] in " \t":
        cut -= 1
    opening = "" if text[cut - 1] in "\r\n" else line_end
    added = f"{opening}{line_end.join(lines)}{line_end}".encode("latin-1")
    del text, code  # which may be hundreds of MB
    return b"".join([memoryview(data)[:cut], added, data[cut:]])


class _Structure:
    """The few entities that the additions refer to. Indexing the whole file would take several times as long."""

    def __init__(self, code: str, schema: str) -> None:
        self.first: dict[str, int] = {}  # of each class
        self.parents: dict[int, int] = {}
        self.places: dict[int, str] = {}
        for lines in lines_with(_STRUCTURE_KEYWORD, code):
            self._add(re.sub(STRING, "", lines), schema)

    def _add(self, bare: str, schema: str) -> None:
        for found in _STRUCTURE.finditer(bare):
            number = int(bare[bare.rindex("#", 0, found.start()) + 1 : found.start()])
            kind = ifc_class(found[1], schema)
            self.first.setdefault(kind.name, number)
            if "IfcSpatialStructureElement" in kind.ancestors:
                self.places[number] = kind.name
            elif "IfcRelationship" in kind.ancestors:
                before, _, rest = found[2].split(",", 4)[-1].partition("(")
                held, _, after = rest.partition(")")
                for whole in numbers_in(before + after):
                    self.parents |= dict.fromkeys(numbers_in(held), whole)


class _Additions:
    def __init__(self, model: Model, code: str, taken: set[str]) -> None:
        """`code` is the model's text without comments, and `taken` the GlobalIds to avoid."""
        self._model, self._taken, self._structure = model, taken, _Structure(code, model.schema)
        self._numbers = count(greatest_number(code) + 1)
        self._lines: list[str] = []
        self._units: dict[Unit, str] = {}
        self._has_templates = model.schema != "IFC2X3"
        self._has_unit_names = model.schema == "IFC4X3" and not _DRAFTS.search(code, 0, code.find("ENDSEC"))
        # IFC2X3 wants an owner history on every property set.
        history = self._structure.first.get("IfcOwnerHistory") if model.schema == "IFC2X3" else None
        self._history = "$" if history is None else f"#{history}"

    def of(self, sets: PropertySets) -> list[str]:
        structure = self._structure
        project = structure.first.get("IfcProject")
        own = {
            name: {each.step_id: properties for each, properties in by_element.items() if each.model is self._model}
            for name, by_element in sets.of_elements.items()
        }
        holder = holder_of(own[RESULT_SET] or structure.parents, structure.parents, structure.places) or project
        if holder is not None:
            own[BRIDGE_SET] = {holder: sets.of_bridge}
        templates = []
        for name, by_number in own.items():
            alike: dict[Properties, list[int]] = defaultdict(list)
            for number, properties in by_number.items():
                alike[properties].append(number)
            written = [self._set(name, properties, numbers) for properties, numbers in alike.items()]
            if written and self._has_templates:
                applies_to = structure.places.get(holder or 0, "IfcProject") if name == BRIDGE_SET else "IfcProduct"
                templates.append(self._template(template_of(name, alike, applies_to)))
                self._rooted("IFCRELDEFINESBYTEMPLATE", name, f"$,$,({listing(written)}),#{templates[-1]}")
        if templates and project is not None:
            self._rooted("IFCRELDECLARES", "", f"$,$,#{project},({listing(templates)})")
        return self._lines

    def _add(self, keyword: str, attributes: str) -> int:
        number = next(self._numbers)
        self._lines.append(f"#{number}={keyword}({attributes});")
        return number

    def _rooted(self, keyword: str, key: object, attributes: str) -> int:
        ids = (stable_global_id(keyword, key, self._model.project_guid, attempt) for attempt in count())
        guid = next(each for each in ids if each not in self._taken)
        return self._add(keyword, f"'{guid}',{self._history},{attributes}")

    def _set(self, set_name: str, properties: Properties, objects: list[int]) -> int:
        members = []
        for name, kind, value, unit in properties:
            meaning = "$" if self._has_templates else step_string(description(set_name, name))
            written = step_string(value) if isinstance(value, str) else f"{value:.6f}".rstrip("0")
            attributes = f"{step_string(name)},{meaning},{kind.upper()}({written}),{self._unit(unit)}"
            members.append(self._add("IFCPROPERTYSINGLEVALUE", attributes))
        key = set_name, objects[0]
        number = self._rooted("IFCPROPERTYSET", key, f"'{set_name}',$,({listing(members)})")
        self._rooted("IFCRELDEFINESBYPROPERTIES", key, f"$,$,({listing(objects)}),#{number}")
        return number

    def _template(self, template: Template) -> int:
        members = []
        for name, meaning, kind, unit in template.properties:
            measure = f"{step_string(kind) if kind else '$'},$,$,{self._unit(unit)},$,$"
            attributes = f"{step_string(name)},{step_string(meaning)},.P_SINGLEVALUE.,{measure},.READONLY."
            members.append(self._rooted("IFCSIMPLEPROPERTYTEMPLATE", (template.name, name), attributes))
        named = f"'{template.name}',{step_string(template.description)}"
        attributes = f"{named},.PSET_OCCURRENCEDRIVEN.,'{template.applies_to}',({listing(members)})"
        return self._rooted("IFCPROPERTYSETTEMPLATE", template.name, attributes)

    def _unit(self, unit: Unit | None) -> str:
        if unit is None:
            return "$"
        if unit not in self._units:
            if isinstance(unit, SIUnit):
                prefix = f".{unit.prefix}." if unit.prefix else "$"
                number = self._add("IFCSIUNIT", f"*,.{unit.type}.,{prefix},.{unit.name}.")
            else:
                parts = [self._add("IFCDERIVEDUNITELEMENT", f"{self._unit(si)},{power}") for si, power in unit.elements]
                name = ",$" if self._has_unit_names else ""
                number = self._add("IFCDERIVEDUNIT", f"({listing(parts)}),.{unit.type}.,${name}")
            self._units[unit] = f"#{number}"
        return self._units[unit]


def _end_of_data(code: str) -> int:
    trailer = code.rindex("END-ISO-10303-21")
    section = code.rfind("ENDSEC", 0, trailer)
    return section if re.fullmatch(r"ENDSEC\s*;\s*", code[section:trailer]) else trailer
