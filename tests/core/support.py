"""Bridges built straight from the model's dataclasses, in N and mm, and ways to read their results."""

from dataclasses import replace
from functools import cache
from itertools import accumulate, pairwise

import numpy as np
from shapely import Polygon, box

from bridgecheck_core.actions.basis import design_basis
from bridgecheck_core.analysis.line import lines_of
from bridgecheck_core.model.axis import Axis
from bridgecheck_core.model.bridge import Bridge, Role, Weight
from bridgecheck_core.model.criteria import Criteria, Superimposed
from bridgecheck_core.model.cross_members import CrossMember, Strut
from bridgecheck_core.model.girder import Girder, Restraint, Segment, Stiffener, StudRow, Support
from bridgecheck_core.model.materials import BarSteel, Concrete, Steel
from bridgecheck_core.model.section import Part, Plate, SteelSection, i_section
from bridgecheck_core.model.slab import Bar, BarLayer, Slab, SlabZone
from bridgecheck_core.rating import verified_for_rating
from bridgecheck_core.sections.composite import cross_sections
from bridgecheck_core.sections.outline import faces_at
from bridgecheck_core.verify import analysed
from bridgecheck_core.verify import verify as verify_everything

S355, S460, C35, B500B = Steel(355, "N"), Steel(460, "N"), Concrete(35, 45), BarSteel(500, "B")
LINE = Criteria(analysis_model="line", cracking="15-percent")
GIRDER_CHECKS = ("girder.bending", "girder.shear", "girder.interaction")


def verify(bridge, criteria):
    """The girders' sections, uplift and launching, without the other families of checks."""
    return verify_everything(bridge, criteria, families=())


def plate_girder(depth=1400, top=(500, 30), web=16, bottom=(600, 40), grade=S355):
    return i_section(depth=depth, top=top, web=web, bottom=bottom, grade=grade)


def rolled_beam(depth, width, web, flange, radius, grade=S355):
    return replace(plate_girder(depth, (width, flange), web, (width, flange), grade), root_radius=radius)


def with_doubler(section, width, thickness):
    z = -section.depth - thickness / 2
    plate = Plate(Part.BOTTOM_FLANGE, (-width / 2, z), (width / 2, z), thickness, section.web.grade)
    return replace(section, plates=(*section.plates, plate))


def with_web_grade(section, grade):
    return replace(section, plates=tuple(replace(p, grade=grade) if p.part is Part.WEB else p for p in section.plates))


def segment(start, end, sections):
    """`sections` is one section, or those at both ends."""
    pair = (sections, sections) if isinstance(sections, SteelSection) else tuple(sections)
    return Segment(start, end, pair, guids=(f"steel from {start:g}",))


def stiffener(x, outstands=(220, 220), thickness=25):
    return Stiffener(x, outstands, thickness)


def stud_rows(start, end, pitch=200, row_width=300):
    return tuple(StudRow(x, 3, (-row_width / 2, row_width / 2), 22, 150) for x in np.arange(start, end + 1, pitch))


def bar_layer(start, end, diameter=20, spacing=125, depth=60, face="top", width=7000, grade=B500B, **bar):
    """Longitudinal bars over the whole slab. `depth` is a number, or a function of y."""
    half = np.arange(spacing / 2, width / 2, spacing)
    bars = tuple(
        Bar(start, end, y, depth(y) if callable(depth) else depth, end - start, **bar) for y in np.r_[-half[::-1], half]
    )
    return BarLayer("longitudinal", face, diameter, bars, grade)


def deck(
    spans=(20_000,),
    section=None,
    *,
    lengths=None,
    offsets=(-2000, 2000),
    width=7000,
    thickness=250,
    outline=None,
    concrete=C35,
    overhangs=(400, 400),
    stiffeners=None,
    layers=None,
    studs=None,
    **facts,
):
    """A straight deck that passes as it stands. `lengths` maps the start of each later segment to its sections."""
    supports = [0.0, *map(float, accumulate(spans))]
    start, end = -overhangs[0], supports[-1] + overhangs[1]
    sections = {start: section or plate_girder(), **(lengths or {})}
    segments = tuple(segment(a, b, sections[a]) for a, b in pairwise([*sections, end]))
    if stiffeners is None:
        stiffeners = [stiffener(x) for x in np.unique([np.linspace(a, b, 6) for a, b in pairwise(supports)])]
    if layers is None:
        layers = [bar_layer(start, end, width=width), bar_layer(start, end, 20, 125, thickness - 60, "bottom", width)]
    girders = tuple(
        Girder(
            f"G{number}",
            offset,
            segments,
            tuple(map(Support, supports)),
            tuple(stiffeners),
            stud_rows=stud_rows(start, end) if studs is None else studs,
        )
        for number, offset in enumerate(offsets, 1)
    )
    zone = SlabZone(start, end, outline or box(-width / 2, 0, width / 2, thickness), (0.0,) * len(offsets), concrete)
    axis = Axis(np.array([[0, 0, 0], [supports[-1], 0, 0]], float))
    facts.setdefault("carriageway", (500 - width / 2, width / 2 - 500))
    return Bridge("test deck", axis, girders, Slab((zone,), tuple(layers)), **facts)


def with_girders(bridge, **changes):
    return replace(bridge, girders=tuple(replace(girder, **changes) for girder in bridge.girders))


def broken_at_pier(span=20_000, gap=100, bearing=150, stiffeners=None):
    """Two simple spans under one slab. Their bearings stand `bearing` from the ends of the steel on the pier."""
    left, right = span + bearing, span + bearing + gap
    supports = (0.0, float(span), float(right + bearing), float(right + bearing + span))
    return with_girders(
        deck((supports[-1],), overhangs=(bearing, bearing)),
        segments=(segment(-bearing, left, plate_girder()), segment(right, supports[-1] + bearing, plate_girder())),
        supports=tuple(map(Support, supports)),
        stiffeners=tuple(map(stiffener, supports if stiffeners is None else stiffeners)),
    )


def framed(bridge, bays=5, radius=None):
    """With cross-beams that cut each span into `bays`, and on a circle if it has a radius."""
    places = np.unique([np.linspace(a, b, bays + 1) for a, b in bridge.girders[0].spans]).tolist()
    outline = box(-150, -300, 150, 300) - box(6, -280, 150, 280) - box(-150, -280, -6, 280)
    members = tuple(
        CrossMember(bay, (x, x), (Strut((right.offset, -700), (left.offset, -700), outline, S355),))
        for bay, (right, left) in enumerate(pairwise(bridge.girders))
        for x in places
    )
    bridge = replace(with_girders(bridge, restraints=tuple(map(Restraint, places))), cross_members=members)
    return curved(bridge, radius) if radius else bridge


def curved(bridge, radius, reverses_at=np.inf):
    x = np.arange(-10_000, bridge.slab.extent[1] + 10_000, 250.0)
    headings = np.minimum(x, 2 * reverses_at - x) / radius
    points = np.cumsum(250 * np.column_stack([np.cos(headings), np.sin(headings), 0 * x]), axis=0)
    return replace(bridge, axis=Axis(points, x[0] + 125), radius=radius)


JRC_CRITERIA = replace(
    LINE,
    carriageway=(-5500, 5500),
    superimposed=(
        Superimposed("asphalt", 2e-3, (-5500, 5500), upper=1.4, lower=0.8),
        Superimposed("waterproofing", 0.75e-3, (-5600, 5600), upper=1.2, lower=0.8),
        Superimposed("kerb, barrier and cornice", 3.383, offsets=(-5750, 5750)),
    ),
    relative_humidity=80,
    age_at_superimposed_load=88,
    slab_difference=10,
)


@cache
def jrc_bridge():
    """Bridge Design to Eurocodes, Worked Examples (JRC, EUR 25193 EN), with the plate layout of the sample model."""
    starts = (-500, 7500, 35_000, 40_000, 50_000, 68_000, 76_000, 86_000)
    plates = ((40, 22), (40, 18), (55, 18), (80, 26), (120, 26), (80, 26), (55, 22), (40, 18))
    half = [plate_girder(2800, (1000, flange), web, (1200, flange)) for flange, web in plates]
    later = zip([*starts[1:], *(200_000 - x for x in starts[:0:-1])], half[1:] + half[-2::-1], strict=True)
    left = [(1880, 180), (3000, 0), (4000, 0), (6000, 87.5), (6000, 337.5)]
    outline = Polygon([*left, (0, 487.5), *((-y, z) for y, z in left[::-1])])
    frames = (*range(0, 60_000, 7500), *range(60_000, 140_000, 8000), *range(140_000, 200_001, 7500))
    posts = (-400, 0, 60_000, 140_000, 200_000, 200_400)

    def above_soffit(y):
        bottom, top = faces_at(outline, y)
        return float(top[0] - bottom[0]) - 42  # which puts the layer's centroid where 6.2.3.2 has it

    tops = zip(pairwise((-500, 47_000, 77_000, 123_000, 153_000, 200_500)), (16, 20, 16, 20, 16), strict=True)
    return deck(
        (60_000, 80_000, 60_000),
        half[0],
        lengths=dict(later),
        offsets=(-3500, 3500),
        width=12_000,
        outline=outline,
        overhangs=(500, 500),
        stiffeners=[stiffener(x, (350, 350) if x in posts else (0, 300), 35) for x in sorted({*frames, *posts})],
        layers=[
            *(bar_layer(a, b, d, 130, width=12_000, continued=(True, True)) for (a, b), d in tops),
            bar_layer(-500, 200_500, 16, 130, above_soffit, "bottom", 12_000),
        ],
        studs=stud_rows(-500, 200_500, 250, 750),
        weights=(Weight(Role.BRACING, 2 * 1.5 * 200_000, (0, 200_000), (-3500, 3500)),),  # 4.5.1
    )


@cache
def jrc_results():
    return verify(jrc_bridge(), JRC_CRITERIA)


def sections_at(bridge, *x, girder=0):
    girder = bridge.girders[girder]
    return cross_sections(bridge, girder, [support.x for support in girder.supports], np.array(x, float))


def analysed_deck(bridge, criteria=LINE):
    return analysed(bridge, design_basis(bridge, criteria))


def line_and_basis(bridge, criteria=LINE, girder=0):
    return lines_of(bridge, bridge.girders[girder])[0], design_basis(bridge, criteria)


def checks_of(results, check_id=None, member="G1"):
    wanted = (check_id,) if check_id else GIRDER_CHECKS
    return [check for check in results.checks if check.id in wanted and check.member == member]


def worst(results, check_id, member="G1"):
    return max(checks_of(results, check_id, member), key=lambda check: check.utilisation)


def statuses(results, check_id=None, member="G1"):
    return {check.status for check in checks_of(results, check_id, member)}


def working(check):
    return {line.symbol: line.value for line in check.working}


def stated(results, words):
    return [assumption for assumption in results.assumptions if words in assumption.text]


def verify_and_rate(bridge, criteria, progress=None):
    return verified_for_rating(bridge, criteria, progress)[1]()
