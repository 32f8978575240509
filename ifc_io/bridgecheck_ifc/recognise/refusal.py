"""Why no girder deck was found, in words that name what the model is instead."""

import math
import re
from collections import Counter

import numpy as np

from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.units import M
from bridgecheck_ifc.read.scene import Scene
from bridgecheck_ifc.recognise.bodies import Body
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.forms import form_around, form_of
from bridgecheck_ifc.recognise.labels import Substance
from bridgecheck_ifc.recognise.locate import Search, Site

_COVERED = (
    "Only girder bridges of steel I-girders, boxes or troughs, with a concrete slab or a steel deck, are covered."
)
_HANGERS = re.compile(r"suspen|hanger|\bstay|main cable|tragseil|hänger|hauban", re.IGNORECASE)
_UNITS = (1.0, 10.0, 25.4, 304.8, 1000.0)
_THICKEST_UNNAMED_STEEL = 45.0
_SHORTEST_MEMBER = 4 * M


class NoDeck(InputError):
    """`likely_units` are other length units, in mm, in which the model has the sizes of a steel bridge."""

    def __init__(self, message: str, likely_units: list[float]) -> None:
        super().__init__(message)
        self.likely_units = likely_units


def refusal(scene: Scene, bodies: list[Body], search: Search) -> NoDeck:
    return NoDeck(f"{scene.names}: {_cause(scene, bodies, search)}", _likely_units(scene, bodies))


def refuse_other_forms(scene: Scene, deck: Deck, site: Site, criteria: Criteria) -> None:
    """Raises InputError if a truss, a Vierendeel girder, an arch or cables carry the deck that was found."""
    if form := form_around(deck, site, scene.rods, criteria):
        raise InputError(
            f"{scene.names}: this is {form}, whose deck cannot be verified by itself. {_COVERED}"
            ' If those members carry nothing, give them role = "equipment" or "ignore" in the criteria.'
        )


def _likely_units(scene: Scene, bodies: list[Body]) -> list[float]:
    if not bodies:
        return []
    plate, longest = np.quantile([body.thickness for body in bodies], 0.25), max(body.size for body in bodies)

    def fits(unit: float) -> bool:
        factor = unit / scene.models[0].length_unit
        return bool(2 < plate * factor < 50 and longest * factor > _SHORTEST_MEMBER)

    if fits(scene.models[0].length_unit):
        return []
    return sorted(filter(fits, _UNITS), key=lambda unit: abs(math.log(plate * unit / scene.models[0].length_unit / 14)))


def _cause(scene: Scene, bodies: list[Body], search: Search) -> str:
    if bodies:
        longest = max(body.size for body in bodies)
        if longest < 0.5 * M or np.median([body.thickness for body in bodies]) > 3 * M:
            return (
                f"its largest element is {longest / M:,.2f} m long, so its length unit is probably wrong."
                " Set model.length_unit in the criteria."
            )
    if form := form_of(bodies, scene.rods):
        return f"this is {form}. {_COVERED}"
    hangers = [e.ifc_class for e in scene.elements if _HANGERS.search(" ".join((e.name, *e.labels)))]
    if "IfcTendon" in hangers or hangers.count("IfcMember") >= 4:
        return f"this is a suspension or cable-stayed bridge. {_COVERED}"
    unread = [each for each in scene.unread if each.has_body]
    if len(unread) > 0.25 * len(scene.elements):
        kinds = Counter(re.sub(r"#\d+", "", each.reason) for each in unread)
        example = max(unread, key=lambda each: kinds[re.sub(r"#\d+", "", each.reason)])
        return (
            f"no bridge deck was found, and {len(unread)} of its {len(scene.elements)} elements cannot be read, such"
            f" as {example.element.ifc_class} {example.element.name!r}: {example.reason}."
            " Export it as IFC4 or IFC 4.3 with plain solids."
        )
    if not bodies:
        return "it holds no solid geometry, and so no bridge deck. Export the girders and the slab with their bodies."
    return _structure(bodies, search)


def _structure(bodies: list[Body], search: Search) -> str:
    if search.box_girder:
        return (
            "its webs stand on wide or shared plates, like those of a box girder or a trough, but no slab or deck plate"
            " was found that they carry. If it is in another file, give both files."
        )
    if search.girders_under_slab:
        return f"its slab lies on a single steel girder. {_COVERED}"
    if search.bare_girders > 1:
        return (
            "it has steel beams, but no concrete slab or steel plate on them and so no bridge deck."
            " If the slab is in another file, give both files."
        )
    volumes = _volumes(bodies)
    steel, concrete = volumes[Substance.STEEL], volumes[Substance.CONCRETE]
    if steel > 0.03 * concrete and search.bare_girders:
        return f"it has a single steel beam, and no bridge deck. {_COVERED}"
    if steel > 0.03 * concrete and search.longest_web > _SHORTEST_MEMBER:
        return f"its steel plates form no I-girders, box girder or trough that carries a deck. {_COVERED}"
    if volumes[Substance.TIMBER]:
        return f"it has no steel girders; its members are of timber or masonry. {_COVERED}"
    if concrete and steel <= 0.03 * concrete:
        return (
            f"it has no steel girders; its members are of concrete. {_COVERED}"
            " If the steel is in another file, give both files."
        )
    return f"no bridge deck was found in it. {_COVERED}"


def _volumes(bodies: list[Body]) -> dict[Substance, float]:
    """Of what could be the members of a deck. Where no material is named, its thickness tells."""
    volumes = dict.fromkeys(Substance, 0.0)
    for body in bodies:
        thin = body.thickness < _THICKEST_UNNAMED_STEEL
        guessed = Substance.STEEL if thin else Substance.CONCRETE
        substance = guessed if body.substance is Substance.UNKNOWN else body.substance
        low = np.ptp(body.solid.vertices[:, 2]) < 3 * M + 0.05 * body.size
        if low and not body.labels.label and (body.size > 1.5 * _SHORTEST_MEMBER or substance is body.substance):
            volumes[substance] += body.volume
    return volumes
