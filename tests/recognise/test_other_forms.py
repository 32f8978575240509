"""Bridges that are no girder bridges are refused by name, and what only stands on or under one is not."""

import sys

import pytest

from bridgecheck.cli import main
from bridgecheck_core.model.criteria import ElementRule
from bridgecheck_core.model.errors import InputError
from sample_models import Kind, Part, Style, box, parts_of, simple_bridge, write
from sample_models.boxes import box_bridge, steel_deck_bridge
from tests.recognise import other_forms as forms
from tests.recognise.other_forms import SPAN, parts
from tests.recognise.support import findings, recognised

BARE = {"spans": (SPAN,), "bars": False, "studs": False}
DECK = simple_bridge(**BARE, bracing="X")
PLAIN = simple_bridge(**BARE, bracing="none", stiffeners=False)
ANONYMOUS = Style(elements="proxies", grades="none", turn_deg=57)

FORMS = {
    "warren": (forms.warren(-900, 6000), "a through truss"),
    "pratt": (forms.pratt(-900, 5500), "a through truss"),
    "pony": (forms.warren(-900, 1300, panels=8), "a half-through truss"),
    "deck truss": (forms.warren(-1400, -4500, (-2500, 2500)), "a deck truss"),
    "vierendeel": (forms.vierendeel(-900, 1500), "a Vierendeel girder"),
    "tied arch": (forms.arch(-600, 5000, -600), "a tied or through arch"),
    "one central rib": (forms.arch(0, 4000, 0, (0,), whole=True), "a tied or through arch"),
    "network arch": (forms.network_arch(), "a tied or through arch"),
    "deck arch": (forms.arch(-7000, -1800, -1200, (-2500, 2500)), "a deck arch"),
    "fan": (forms.stays(), "a cable-stayed"),
    "central harp": (forms.stays((0,), harp=True, tubes=True), "a cable-stayed"),
    "suspension": (forms.suspension(), "a suspension"),
    "one tower": (forms.from_one_tower(), "a suspension"),
}


@pytest.mark.parametrize("name", FORMS)
def test_it_is_named_though_its_deck_alone_is_a_girder_bridge(name):
    shapes, form = FORMS[name]
    with pytest.raises(InputError, match=f"^bridge.ifc: this is {form} bridge, whose deck"):
        recognised(DECK, ANONYMOUS, [*parts_of(DECK), *parts(shapes)])


@pytest.mark.parametrize(
    ("name", "form"),
    [("pratt", "a truss"), ("tied arch", "an arch"), ("fan", "a cable-stayed"), ("suspension", "a suspension")],
)
def test_it_is_named_without_girders(name, form):
    slab = [part for part in parts_of(DECK) if part.kind is Kind.SLAB]
    with pytest.raises(InputError, match=rf"this is {form} bridge\. Only"):
        recognised(DECK, Style(elements="proxies", turn_deg=57), [*slab, *parts(FORMS[name][0])])


def test_a_concrete_arch_under_steel_girders():
    ribs = parts(forms.arch(-6000, -1800, -1200, (-2500, 2500), whole=True), "C40/50")
    with pytest.raises(InputError, match="a deck arch bridge"):
        recognised(DECK, parts=[*parts_of(DECK), *ribs])


def test_stays_on_a_curved_steel_box():
    design = steel_deck_bridge(box_bridge(**BARE, bays=2, radius=300_000), rib=None, bays=2)
    with pytest.raises(InputError, match="a cable-stayed bridge"):
        recognised(design, ANONYMOUS, [*parts_of(design), *parts(forms.stays((0,)))])


def test_the_command_exits_with_2(tmp_path, monkeypatch, capsys):
    (model,) = write(tmp_path, DECK, parts=[*parts_of(DECK), *parts(FORMS["tied arch"][0])])
    monkeypatch.setattr(sys, "argv", ["bridgecheck", "check", str(model), "--out", str(tmp_path)])
    with pytest.raises(SystemExit) as stop:
        main()
    assert stop.value.code == 2
    assert "tied or through arch bridge" in " ".join(capsys.readouterr().err.split())


def test_the_criteria_may_say_that_an_arch_carries_nothing():
    rule = ElementRule(name="Object S355J2 *", role="equipment")
    bridge = recognised(DECK, parts=[*parts_of(DECK), *parts(FORMS["tied arch"][0])], elements=(rule,))
    assert len(bridge.girders) == 2


def test_a_strut_frame_cannot_pass():
    found = findings(recognised(PLAIN, parts=[*parts_of(PLAIN), *parts(forms.legs(-1200))]))["strut_frame"]
    assert found.blocking and len(found.guids) == 4


def test_inclined_piers_with_bearings_are_no_strut_frame():
    bearings = [
        Part(f"Bearing {x} {y}", Kind.BEARING, box((x - 200, x + 200), (y - 200, y + 200), (-1260, -1200)), "S355J2")
        for x in (9000, SPAN - 9000)
        for y in (-2500, 2500)
    ]
    assert recognised(PLAIN, parts=[*parts_of(PLAIN), *bearings, *parts(forms.legs(-1400))]).findings == ()


HARMLESS = {
    "lamp posts": forms.lamp_posts(),
    "lattice parapets": forms.lattice_parapets(),
    "gantry": forms.gantry(),
    "noise barrier": forms.noise_barrier(),
    "V-piers": forms.v_piers(),
    "trestle": forms.trestle(),
    "wing walls": forms.wing_walls(),
    "a truss bridge beside it": forms.beside(forms.warren(-900, 6000), 10_500),
    "an arch bridge beside it": forms.beside(forms.arch(-600, 5000, -600), 10_500),
}


@pytest.mark.parametrize("name", HARMLESS)
def test_no_refusal_for(name):
    bridge = recognised(DECK, Style(elements="proxies"), [*parts_of(DECK), *parts(HARMLESS[name])])
    assert [girder.offset for girder in bridge.girders] == pytest.approx([-2500, 2500], abs=5)
