"""Text that only looks like a grade, and grades that stand for another."""

from dataclasses import replace

import pytest

from bridgecheck_core.model.grades import parse_grade
from bridgecheck_core.model.materials import BarSteel, Steel
from bridgecheck_core.model.remarks import Fact
from sample_models import Kind, Part, box, parts_of, simple_bridge
from tests.recognise.support import facts, recognised

DESIGN = simple_bridge()
PLAIN = simple_bridge(spans=(12_000,), bars=False, studs=False, stiffeners=False, bracing="none")


@pytest.mark.parametrize(
    ("text", "grade"),
    [
        ("S355 M20 holes", Steel(355)),
        ("S355 M 20", Steel(355)),
        ("S460 N/mm2", Steel(460)),
        ("S460N/mm²", Steel(460)),
        ("S355 MPa", Steel(355)),
        ("S355 N/NL", Steel(355, "N")),
        ("S355M 40 mm", Steel(355, "M")),
        ("S 460 M", Steel(460, "M")),
        ("HE-B 500", None),
        ("HE B 450", None),
        ("B 500x20", None),
        ("S460x81.4", None),
        ("HE-B 500 S235JR", Steel(235, "JR")),
        ("Rebar type B500B", BarSteel(500, "B")),
    ],
)
def test_sizes_and_units_are_no_part_of_a_grade(text, grade):
    assert parse_grade(text) == grade


def of_steel(material, **criteria):
    parts = [replace(part, material=material) if part.segment else part for part in parts_of(DESIGN)]
    return recognised(DESIGN, parts=parts, **criteria)


@pytest.mark.parametrize(("old", "new"), [("St 52-3", "S355J0"), ("Fe 430", "S275")])
def test_a_superseded_grade_is_stated_as_what_it_is_taken_for(old, new):
    (assumption,) = of_steel(f"STEEL/{old}").assumptions
    assert assumption.text.startswith(f"{old} is taken as {new},") and assumption.fact is None and assumption.guids
    assert not of_steel(old, steel=Steel(235)).assumptions


def test_of_two_grades_in_one_name_the_weaker_is_assumed():
    bridge = of_steel("S460 / S355")
    assert bridge.girders[0].segments[0].sections[0].web.grade == Steel(355, assumed=True)
    assert facts(bridge) == {Fact.STEEL_GRADE}


@pytest.mark.parametrize(("web", "grade"), [("S355J2", Steel(355, "JR")), ("S235J2", Steel(235, "J2", assumed=True))])
def test_a_cross_beam_is_no_tougher_than_its_flanges(web, grade):
    plates = [(6, (-780, -420), web), (90, (-800, -780), "S355JR"), (90, (-420, -400), "S355JR")]
    beam = [
        Part(f"Plate {z}", Kind.OTHER, box((6000 - half, 6000 + half), (-2493, 2493), z), material)
        for half, z, material in plates
    ]
    (member,) = recognised(PLAIN, parts=[*parts_of(PLAIN), *beam]).cross_members
    assert [strut.grade for strut in member.struts] == [grade]


def test_a_flange_of_two_strips_is_as_tough_as_the_worse():
    parts = [part for part in parts_of(PLAIN) if part.name != "G1 segment 1 bottom flange"]
    for y, material in (((-2750, -2500), "S355J2"), ((-2500, -2250), "S355JR")):
        parts.append(Part(f"Strip {y}", Kind.OTHER, box((-400, 12_400), y, (-1200, -1160)), material))
    assert recognised(PLAIN, parts=parts).girders[0].segments[0].sections[0].plates[2].grade == Steel(355, "JR")
