"""Ratings against bridges that are verified afresh under traffic that is really heavier or lighter."""

import json
import xml.etree.ElementTree as ET
import zipfile
from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element
import pytest

import bridgecheck
from bridgecheck._inputs import load_inputs
from bridgecheck_core.clauses.sci import loads as sci_loads
from bridgecheck_core.model.criteria import GivenVehicle
from bridgecheck_core.model.details.rating import WeightClass
from bridgecheck_core.model.remarks import Assumption, Fact
from bridgecheck_core.model.results import Found, Standing
from bridgecheck_core.model.vehicles import Vehicle
from bridgecheck_core.rating.curves import is_fatigue
from bridgecheck_core.rating.search import Search
from bridgecheck_core.rule_sets import rule_set
from bridgecheck_core.rules import FIRST_GENERATION
from bridgecheck_core.verify import Run, verify
from sample_models import simple_bridge, write
from tests.core.support import LINE, deck, plate_girder, verify_and_rate
from tests.plugin.conftest import run  # noqa: F401

BARE = replace(LINE, cracking="two-pass")


@pytest.fixture
def girders_only(monkeypatch):
    monkeypatch.setattr("bridgecheck_core.verify.rule_set", lambda code: replace(rule_set(code), families=()))


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return write(tmp_path_factory.mktemp("rated"), simple_bridge(spans=(14_000,), kerbs=True))[0]


def under_traffic_times(k, bridge, criteria, tmp_path, monkeypatch):
    """By the adjustment factors of an annex. SCI's loads have none, so they are replaced."""
    if criteria.code == "sci-simplified":
        for name in ("_AXLE_LOAD", "_LANE_PRESSURE"):
            monkeypatch.setattr(sci_loads, name, k * getattr(sci_loads, name))
        return verify(bridge, criteria)
    values = {"alpha_Q": [k] * 3, "alpha_q": [k] * 3, "alpha_q_other": k}
    (tmp_path / "annex.toml").write_text("\n".join(f"{key} = {value}" for key, value in values.items()))
    return verify(bridge, replace(criteria, annex=tmp_path / "annex.toml"))


def most_used(results):
    return max((each for each in results.checks if not is_fatigue(each.id)), key=lambda each: each.utilisation or 0)


@pytest.mark.parametrize("code", bridgecheck.CODES)
def test_traffic_times_the_rating_uses_a_continuous_girder_fully(code, tmp_path, monkeypatch):
    """Its cracked length changes with the traffic, and moves the factor for uplift by a tenth."""
    quick = replace(rule_set(code), families=(), rates_in_full=False)
    monkeypatch.setattr("bridgecheck_core.verify.rule_set", lambda code: quick)
    bridge, criteria = deck((20_000, 20_000)), replace(BARE, code=code)
    rating = verify_and_rate(bridge, criteria).rating
    assert abs(rating.factor.value - 1) > 0.1
    worst = most_used(under_traffic_times(rating.factor.value, bridge, criteria, tmp_path, monkeypatch))
    assert 0.995 <= worst.utilisation <= 1.002
    assert worst.id == rating.governing.id


def test_traffic_times_the_rating_uses_a_whole_bridge_fully(model, tmp_path, monkeypatch):
    inputs = load_inputs(model, None)
    results = verify_and_rate(inputs.bridge, inputs.criteria)
    factor = results.rating.factor.value
    assert factor == min(each.factor.value for each in results.checks if each.factor.value is not None)
    assert results.rating.standing is Standing.CONDITIONAL and "studs.fatigue" in results.rating.reservations[0]
    scaled = under_traffic_times(factor, inputs.bridge, inputs.criteria, tmp_path, monkeypatch)
    assert most_used(scaled).utilisation == pytest.approx(1, abs=0.003)
    # And so for every other check, such as those of wheels that stand right on a member.
    search = Search(Run(inputs.bridge, inputs.criteria))
    ours = [check for curves in search.curves.values() for check in curves.at(factor).values()]
    for own, real in zip(ours, scaled.checks, strict=True):
        assert is_fatigue(own.id) or own.utilisation == pytest.approx(real.utilisation, rel=1e-3), own.id


def test_on_request_a_check_that_does_not_govern_is_solved_too(girders_only, tmp_path, monkeypatch):
    def bending(results):
        return next(each for each in results.checks if each.id == "girder.bending")

    bridge = deck(section=plate_girder(web=10))
    assert bending(verify_and_rate(bridge, LINE)).factor.found is not Found.EXACT
    results = verify_and_rate(bridge, replace(LINE, rate_every_check=True))
    factor = bending(results).factor
    assert factor.found is Found.EXACT and factor.value > 1.1 * results.rating.factor.value
    used = bending(under_traffic_times(factor.value, bridge, LINE, tmp_path, monkeypatch)).utilisation
    assert used == pytest.approx(1, abs=0.005)


def test_a_girder_that_cannot_carry_itself_is_rated_nil(girders_only):
    rating = verify_and_rate(deck((40_000,), plate_girder(700)), BARE).rating
    assert (rating.factor, rating.governing.id) == ((0, Found.EXACT), "girder.bending")


@pytest.mark.parametrize(("assumed", "expected"), [(False, ("verified", "fair")), (True, ("provisional", None))])
def test_only_a_rating_on_known_facts_is_given_a_weight_class(assumed, expected, girders_only):
    classes = WeightClass("light", 0.1), WeightClass("fair", 0.5), WeightClass("beyond it", 4.9)
    bridge = deck(assumptions=(Assumption("C35/45 is assumed.", fact=Fact.CONCRETE_GRADE),) * assumed)
    rating = verify_and_rate(bridge, replace(BARE, weight_classes=classes)).rating
    assert (rating.standing, rating.weight_class) == expected


def test_without_a_strength_there_is_no_rating(girders_only):
    steel = replace(plate_girder().web.grade, assumed=True)
    rating = verify_and_rate(deck(section=plate_girder(grade=steel)), replace(BARE, code="assessment")).rating
    assert (rating.factor, rating.standing) == ((None, Found.NOT_CHECKED), Standing.INCOMPLETE)
    assert rating.measurements[0].id.startswith("yield.") and rating.measurements[0].is_needed


def topics(folder):
    with zipfile.ZipFile(folder / "issues.bcf") as archive:
        found = (ET.fromstring(archive.read(name)).find("Topic") for name in archive.namelist() if "markup" in name)
        return {
            each.findtext("Title"): each.get("TopicStatus") for each in found if "Measure" in each.findtext("Title")
        }


def test_what_to_measure_is_ranked_and_closes_only_when_it_is_supplied(model, girders_only, tmp_path, monkeypatch):
    def checked(**more):
        previous = tmp_path / "issues.bcf" if (tmp_path / "issues.bcf").exists() else None
        overrides = {"analysis.model": "line", **more.pop("overrides", {})}
        return bridgecheck.check(model, code="assessment", overrides=overrides, previous=previous, out=tmp_path, **more)

    rating = checked().to_dict()["rating"]
    ranges = {each["id"]: each["live_load_factors"] for each in rating["measure_next"]}
    effects = [each["live_load_factors"][1] - each["live_load_factors"][0] for each in rating["measure_next"]]
    assert effects == pytest.approx(sorted(effects, reverse=True), abs=2e-4)
    (name,) = (each for each in ranges if each.startswith("yield."))
    assert ranges[name][0] < rating["live_load_factor"] < ranges[name][1]
    assert ranges["loss.girder"][0] < rating["live_load_factor"] == ranges["loss.girder"][1]
    assert set(topics(tmp_path).values()) == {"Open"}

    checked(rating=False)
    assert set(topics(tmp_path).values()) == {"Open"}
    tests = {"grade": name.removeprefix("yield."), "yield_tests_MPa": [380, 385, 390, 395, 400]}
    monkeypatch.setattr("bridgecheck_core.rating.survey._MOST_ANALYSES", 0)  # so that all the others leave the list
    checked(overrides={"assessed_steel": [tests]})
    closed = [title for title, status in topics(tmp_path).items() if status == "Closed"]
    assert closed == [f"Measure the yield strength of {tests['grade']}"]


def test_rating_and_condition_reach_every_output(model, girders_only, run, tmp_path):  # noqa: F811
    (tmp_path / "found.csv").write_text("member,part,from_m,to_m,loss_mm\nG1,web,0,3,4\n")
    run("check", model, "--no-remedies", "--out", "before")
    _, out, _ = run("check", model, "--no-remedies", "--inspection", "found.csv", "--out", "after")
    old, new = (json.loads((tmp_path / each / "results.json").read_bytes())["rating"] for each in ("before", "after"))
    assert new["live_load_factor"] < old["live_load_factor"]
    assert (new["check"], new["member"]) in [("girder.shear", "G1"), ("girder.interaction", "G1")]
    shown = f"{int(100 * new['live_load_factor']) / 100:.2f} (verified)"
    difference = run("diff", "before/results.json", "after/results.json")[1]
    for text in (out, difference, (tmp_path / "after/report.html").read_text("utf-8")):
        assert shown in text and "4 mm lost" in text
    checked = ifcopenshell.open(next((tmp_path / "after").glob("*.ifc")))
    sets = [each for one in checked.by_type("IfcObject") for each in ifcopenshell.util.element.get_psets(one).values()]
    (bridge,) = (each for each in sets if "RatingStatus" in each)
    assert bridge["LiveLoadFactor"] == pytest.approx(new["live_load_factor"], abs=1e-3)
    assert {each["Defects"] for each in sets if "Defects" in each} == {"Web, 0.0 to 3.0 m: 4 mm lost."}


def lorry(name, axle, more=""):
    axles = f"axle_loads_kN = {[axle] * 4}\naxle_spacings_m = [1.5, 1.5, 1.5]"
    return f'[[special_vehicles]]\nname = "{name}"\n{axles}\n{more}\n'


def test_vehicles_are_ranked_with_the_lanes_that_they_may_take(model, girders_only, run, tmp_path):  # noqa: F811
    wide = "wheel_offsets_m = [-5, 5]\nwidth_m = 11"
    text = (
        lorry("heavy", 2000, "alone = true\noffset_m = 0")
        + lorry("wide", 50, wide)
        + lorry("fair", 500, "alone = true")
    )
    (tmp_path / "v.toml").write_text(text)
    code, out, error = run("rate", model, "--vehicle", "v.toml", "--out", ".")
    vehicles = json.loads((tmp_path / "rating.json").read_bytes())["vehicles"]
    assert (code, error) == (1, "")
    assert [(each["name"], each["status"]) for each in vehicles] == [
        ("fair", "pass"),
        ("heavy", "fail"),
        ("wide", "fail"),
    ]
    assert "fair: may cross, keeping to the middle" in out and "heavy: may not cross." in out
    fair, heavy = (each["lanes"][0]["rating"]["live_load_factor"] for each in vehicles[:2])
    assert fair == pytest.approx(4 * heavy, rel=3e-3)

    inputs, kerb = load_inputs(model, None), vehicles[0]["lanes"][-1]
    assert kerb["rating"]["live_load_factor"] < 0.9 * fair
    vehicle = Vehicle("scaled", (0, 1500, 3000, 4500), (500e3 * kerb["rating"]["live_load_factor"],) * 4)
    given = GivenVehicle(vehicle, offset=1000 * kerb["offset_m"], alone=True)
    results = verify(inputs.bridge, replace(inputs.criteria, special_vehicles=(given,)))
    assert most_used(results).utilisation == pytest.approx(1, abs=0.003)


def test_a_light_vehicle_alone_is_not_held_back_by_the_wheels_of_normal_traffic(model, tmp_path):
    (tmp_path / "v.toml").write_text(lorry("light", 20, "alone = true\noffset_m = 0"))
    found = bridgecheck.rate(model, vehicle=tmp_path / "v.toml")
    punching = {each["live_load_factor"] for each in found["vehicles"][0]["checks"] if each["id"] == "slab.punching"}
    assert (found["status"], punching) == ("pass", {5})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "there is no vehicle"),
        ('models = ["1/1"]', "no special vehicle"),
        (lorry("a", 9, "offset_m = 9"), "off the"),
    ],
)
def test_a_faulty_vehicle_file_is_refused_by_its_name(model, text, words, tmp_path):
    (tmp_path / "v.toml").write_text(text)
    with pytest.raises(bridgecheck.InputError, match=f"^v.toml.*{words}"):
        bridgecheck.rate(model, vehicle=tmp_path / "v.toml")


def test_the_weight_of_the_surfacing_is_ranked_until_it_is_given(girders_only):
    def ranked(**criteria):
        rating = verify_and_rate(deck(), replace(LINE, code="assessment", **criteria)).rating
        return rating.factor.value, {each.id: each.ratings for each in rating.measurements}

    factor, ranges = ranked()
    heavier, without = ranked(surfacing_thickness=1.3 * FIRST_GENERATION.usual_surfacing)
    assert ranges["surfacing"][0] == pytest.approx(heavier, abs=5e-3) and heavier < factor < ranges["surfacing"][1]
    assert "surfacing" not in without
