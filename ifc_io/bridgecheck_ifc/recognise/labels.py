"""What the model and the criteria say an element is. Only the criteria are believed against the geometry."""

import re
from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace
from enum import Enum, auto
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import TypeVar

from bridgecheck_core.clauses.en1993_1_10 import ALIKE, impact_quality
from bridgecheck_core.model.criteria import Criteria, ElementRule, Label
from bridgecheck_core.model.grades import concrete_of_strength, grades_in, superseded_steel
from bridgecheck_core.model.materials import CAST_IRON, UNIDENTIFIED_STEEL, BarSteel, Concrete, Grade, Steel
from bridgecheck_ifc.read import properties
from bridgecheck_ifc.read.scene import Element

G = TypeVar("G", Steel, Concrete, BarSteel)
_Properties = tuple[tuple[str, str | float], ...]

ASSUMED_STEEL = Steel(355, assumed=True)


class Substance(Enum):
    STEEL = auto()
    CONCRETE = auto()
    ASPHALT = auto()
    TIMBER = auto()
    OTHER = auto()
    UNKNOWN = auto()


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


# In order: "STEEL/NEOPRENE" is no steel, "asphalt concrete" no concrete and "Stahlbeton" no steel.
_SUBSTANCES = {
    Substance.OTHER: _words(
        r"elastom|neopren|rubber|gummi|ptfe|plastic|pvc|glass|alumin|masonry|stone|brick|soil|earth|gravel|ballast"
    ),
    Substance.ASPHALT: _words(r"asph?alt|asfalt|bitum|enrob|tarmac|waterproof|abdicht|[ée]tanch"),
    Substance.TIMBER: _words(r"timber|wood|glulam|holz|\bbois\b|legno|madera|\bhout"),
    Substance.CONCRETE: _words(r"concret|b[ée]ton|hormig|calcestruzzo|bet[ãa]o|\bcls\b|grout|mortar"),
    Substance.STEEL: _words(r"steel|stahl|acier|acciaio|acero|staal|st[åa]l\b|\baço|\bocel|teräs|metal|\bA709"),
}
_HINTS: dict[Label, re.Pattern[str]] = {
    "bearing": _words(
        r"IfcBearing|(?<!load.)(?<!load)bearing(?!.*(stiff|beam|girder))|(?<!wider)(?<!auf)lager\b"
        r"|appareil d.appui|apoyo|appoggio|oplegging|elastom|neopren"
    ),
    "equipment": _words(
        r"Ifc(Railing|Pipe|Duct|Flow|Cable|Light|Sign|Waste|Distribution|Furni)|railing|parapet|barrier|gel[äa]nder"
    ),
    "kerb": _words(r"IfcKerb|\bkerb|\bcurb|\bkappe|bordure|footway|sidewalk|trottoir"),
    "surfacing": _words(r"IfcCourse|IfcPavement|surfacing|wearing|\bbelag"),
}
_SERVICES = _words(r"Ifc(Pipe|Duct|Flow|Cable|Distribution)|\bpipe|\bduct|conduit|\bdrain|\bcable|rohr\b|fourreau")
_TENDONS = _words(r"tendon|pre-?stress|post-?tension|spannglied|spannstahl|pr[ée]contraint|\bY ?1[5-8]\d0")
_GRADE_KEYS = _words(r"grade|g[üu]te|material|mat[ée]riau|strengthclass|strength class|quality|nuance|festigkeit|sorte")
_NOT_ITS_OWN_GRADE = _words(r"bolt|weld|stud")
_STRENGTH_KEYS = ("YieldStress", "CompressiveStrength")
_BY_TOUGHNESS = ("JR", "J0", "J2", "Q", "N", "QL", "NL", "QL1")
_STEEL_STRENGTHS = (235, 275, 355, 420, 460)
_SUBSTANCE_OF_LABEL: dict[Label, Substance] = {"steel": Substance.STEEL, "slab": Substance.CONCRETE}


@dataclass(frozen=True)
class Labels:
    substance: Substance
    grades: tuple[Grade, ...]  # the first of each kind counts
    hint: Label | None  # from its class or name
    given: Label | None  # by the criteria
    unit_weight: float | None
    superseded_steel: str | None  # the St or Fe grade that its steel grade stands for
    is_service: bool  # a pipe, duct or cable
    is_tendon: bool
    names_asphalt: bool  # among its materials, as one of the layers of a floor may

    def grade(self, kind: type[G]) -> G | None:
        return next((grade for grade in self.grades if isinstance(grade, kind)), None)

    @property
    def label(self) -> Label | None:
        return self.given or self.hint


def labels_of(element: Element, material: str, criteria: Criteria) -> Labels:
    """`material` is that of one of its solids, where the model gives one."""
    return _labels(
        element.ifc_class,
        (element.name, *element.labels),
        (material,) if material else element.materials,
        tuple(properties.named(element.properties, _may_give_grade)),
        tuple(rule for rule in reversed(criteria.elements) if matches(rule, element)),
        tuple(grade for grade in (criteria.steel, criteria.concrete, criteria.reinforcement) if grade),
    )


@lru_cache(maxsize=4096)
def _labels(
    ifc_class: str,
    names: tuple[str, ...],
    materials: tuple[str, ...],
    of_grade: _Properties,
    rules: tuple[ElementRule, ...],
    general: tuple[Grade, ...],
) -> Labels:
    given = next((rule.role for rule in rules if rule.role), None)
    stated = (*materials, *_grade_texts(of_grade))
    own = _doubted([*(grade for text in stated for grade in grades_in(text)), *_grades_by_strength(of_grade)])
    ruled = [rule.grade for rule in rules if rule.grade]
    named = _doubted([grade for text in names for grade in grades_in(text) if not isinstance(grade, BarSteel)])
    if metal := next((grade for grade in (*own, *named) if isinstance(grade, Steel)), None):
        # A grade for all the steel does not turn iron into steel. A rule for the element may.
        general = tuple(grade for grade in general if not (metal.is_iron and isinstance(grade, Steel)))
    one_material = len(set(map(_substance_named, materials)) - {None}) < 2 and not own
    text = " | ".join((ifc_class, *names, *(materials if one_material else ())))
    overridden = any(isinstance(grade, Steel) for grade in (*ruled, *general))
    return Labels(
        substance=_SUBSTANCE_OF_LABEL.get(given or "ignore") or _substance(materials, own or named or ruled),
        grades=(*ruled, *general, *own, *named),
        hint=_hint(text),
        given=given,
        names_asphalt=any(_substance_named(each) is Substance.ASPHALT for each in materials),
        is_service=bool(_SERVICES.search(text)),
        is_tendon=not given and bool(_TENDONS.search(text)),
        unit_weight=next((rule.unit_weight for rule in rules if rule.unit_weight is not None), None),
        superseded_steel=None
        if overridden
        else next(filter(None, map(superseded_steel, stated if own else names)), None),
    )


def toughness(grade: Steel) -> int:
    """The rank of its subgrade; one that is not known comes lowest."""
    quality = ALIKE.get(own := impact_quality(grade), own)
    return _BY_TOUGHNESS.index(quality) if quality in _BY_TOUGHNESS else -1


def matches(rule: ElementRule, element: Element) -> bool:
    name = rule.name and rule.name.casefold().replace("[", "[[]")
    return (
        (not rule.guids or element.guid in rule.guids)
        and (name is None or fnmatchcase(element.name.casefold(), name))
        and (rule.ifc_class is None or rule.ifc_class.casefold() == element.ifc_class.casefold())
    )


@lru_cache(maxsize=4096)
def _hint(text: str) -> Label | None:
    return next((label for label, pattern in _HINTS.items() if pattern.search(text)), None)


@lru_cache(maxsize=4096)
def _substance_named(text: str) -> Substance | None:
    return next((kind for kind, words in _SUBSTANCES.items() if words.search(text)), None)


def _substance(materials: tuple[str, ...], grades: list[Grade]) -> Substance:
    """Unknown where the element is said to be of both steel and concrete."""
    found = {kind for text in materials if (kind := _substance_named(text))}
    found |= {Substance.STEEL for grade in grades if isinstance(grade, Steel)}
    found |= {Substance.CONCRETE for grade in grades if isinstance(grade, Concrete)}
    if structural := found & {Substance.STEEL, Substance.CONCRETE}:
        return structural.pop() if len(structural) == 1 else Substance.UNKNOWN
    return next((kind for kind in _SUBSTANCES if kind in found), Substance.UNKNOWN)


def _doubted(grades: list[Grade]) -> list[Grade]:
    """Of several strengths of one material, the least is assumed. A historic metal outweighs them all."""
    doubts = []
    if historic := [
        grade for grade in grades if isinstance(grade, Steel) and grade.historic not in ("", UNIDENTIFIED_STEEL)
    ]:
        worst = min(historic, key=lambda grade: (grade.name != CAST_IRON, not grade.is_iron))
        grades = [worst, *(grade for grade in grades if not isinstance(grade, Steel))]
    elif any(isinstance(grade, Steel) and not grade.historic for grade in grades):
        grades = [grade for grade in grades if grade.name != UNIDENTIFIED_STEEL]  # "mild steel" beside its grade
    for kind in (Steel, Concrete, BarSteel) if len(set(grades)) > 1 else ():
        by_strength = {astuple(grade)[0]: grade for grade in grades if isinstance(grade, kind)}
        if len(by_strength) > 1:
            doubts.append(replace(by_strength[min(by_strength)], assumed=True))
    return [*doubts, *grades]


@lru_cache(maxsize=4096)
def _may_give_grade(key: str) -> bool:
    return key in _STRENGTH_KEYS or bool(_GRADE_KEYS.search(key) and not _NOT_ITS_OWN_GRADE.search(key))


def _grade_texts(of_grade: _Properties) -> list[str]:
    return [value for key, value in of_grade if isinstance(value, str) and key not in _STRENGTH_KEYS]


def _grades_by_strength(of_grade: _Properties) -> Iterator[Grade]:
    for key, value in of_grade:
        if isinstance(value, str):
            continue
        if key == "YieldStress" and round(value) in _STEEL_STRENGTHS:
            yield Steel(round(value))
        elif key == "CompressiveStrength" and (concrete := concrete_of_strength(value)):
            yield concrete
