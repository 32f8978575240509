"""What must not overstate a rating, and what a fault in the rating must not cost."""

from dataclasses import replace

import numpy as np
import pytest

from bridgecheck._record.rating import passages_record
from bridgecheck._terminal.passages import print_passages
from bridgecheck_core.members.families import Family
from bridgecheck_core.model.criteria import GivenVehicle
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.remarks import Assumption, Fact, Finding
from bridgecheck_core.model.results import Check, Found, Status
from bridgecheck_core.model.vehicles import Vehicle
from bridgecheck_core.rating.curves import used
from bridgecheck_core.rating.vehicles import passages
from bridgecheck_core.rule_sets import rule_set
from bridgecheck_core.verify import _enveloped, verify
from tests.core.support import LINE, deck, plate_girder, verify_and_rate

ASSUMED = (Assumption("C35/45 is assumed.", fact=Fact.CONCRETE_GRADE),)


@pytest.fixture(autouse=True)
def families(monkeypatch):
    """None, but those that a test adds."""
    added = []
    monkeypatch.setattr("bridgecheck_core.verify.rule_set", lambda code: replace(rule_set(code), families=added))
    return added


def made_up(function):
    """A family of one check, whose utilisation is a function of the factor on traffic and of the analysis."""

    def checks(verification):
        ratio = function(verification.annex.gamma_Q_traffic / verification.basis.annex.gamma_Q_traffic, verification)
        yield Check("weld.web", "G1", (), Status.PASS if ratio <= 1 else Status.FAIL, utilisation=ratio)

    return Family("made up", checks, ())


def raising(error):
    def function(*_, **__):
        raise error

    return function


@pytest.mark.parametrize("status", [Status.PASS, Status.PROVISIONAL, Status.NOT_CHECKED])
def test_the_bound_of_a_rigid_cross_section_counts_whatever_the_status(status):
    by_lever = Check("girder.bending", "G1", (), status, utilisation=0.6)
    (check,) = _enveloped([by_lever], [replace(by_lever, utilisation=0.9)])
    assert (check.status, check.utilisation, used(check)) == (status, 0.6, 0.9)


def test_the_rating_changes_no_verdict():
    bridge = deck(section=plate_girder(1000), findings=(Finding("opening", "A hole.", "Fill it.", blocking=True),))
    rated, plain = verify_and_rate(bridge, LINE), verify(bridge, LINE)
    assert tuple(replace(each, factor=None) for each in rated.checks) == plain.checks
    assert rated.assumptions == plain.assumptions


@pytest.mark.parametrize("error", [TypeError("odd"), InputError("odd"), MemoryError("odd")])
def test_an_error_under_other_traffic_costs_only_the_rating(error, monkeypatch):
    monkeypatch.setattr("bridgecheck_core.verify.Run.at", raising(error))
    results = verify_and_rate(deck(), LINE)
    assert (results.rating, results.checks) == (None, verify(deck(), LINE).checks)
    assert "stopped the rating" in results.assumptions[0].text and "odd" in results.assumptions[0].text


def test_a_trial_that_cannot_be_analysed_leaves_the_rating_and_the_value_open(monkeypatch):
    monkeypatch.setattr("bridgecheck_core.rating.survey.Run", raising(InputError("nothing is left of the web")))
    rating = verify_and_rate(deck(), replace(LINE, code="assessment")).rating
    assert rating.factor.value and rating.measurements
    assert not any(each.ratings for each in rating.measurements)


@pytest.mark.parametrize("step", ["Rating", "Ranking"])
def test_the_rating_can_be_cancelled(step):
    def progress(words):
        if words.startswith(step):
            raise RuntimeError(step)

    with pytest.raises(RuntimeError, match=step):
        verify_and_rate(deck(), replace(LINE, code="assessment"), progress)


def test_a_search_that_does_not_converge_is_not_called_exact(monkeypatch):
    monkeypatch.setattr("bridgecheck_core.rating.curves._MOST_TRIALS", 1)
    found = verify_and_rate(deck(), LINE).rating.factor
    assert found == (1, Found.AT_LEAST)


@pytest.fixture
def other_cracks(monkeypatch):
    """Tells whether a verification has the cracks of the rated traffic. They settle at once."""
    analyses = []

    def has_them(verification):
        analyses.append(verification.deck.analysis)
        return analyses[-1] is not analyses[0]

    def cracks_under(self, level):
        return tuple(np.arange(len(line.stations.x)) < (level.factor != 1) for line in self.model.lines)

    monkeypatch.setattr("bridgecheck_core.analysis.cases.Analysis.cracks_under", cracks_under)
    return has_them


def test_a_rating_that_other_cracks_raise_is_borne_by_every_family(families, other_cracks):
    families.append(made_up(lambda k, each: k / (1.2 if other_cracks(each) else 1.1)))
    families.append(made_up(lambda k, _: 0.1 * k if k < 1.15 else 1.5))
    assert verify_and_rate(deck(), LINE).rating.factor.value == pytest.approx(1.148, abs=0.002)


def test_a_rating_that_other_cracks_raise_has_the_doubts_of_that_level(families, other_cracks):
    def unverified_when_high(verification):
        (check,) = made_up(lambda k, _: 0.1 * k).checks(verification)
        yield replace(check, status=Status.NOT_CHECKED) if check.utilisation > 0.115 else check

    families.append(made_up(lambda k, each: k / (1.2 if other_cracks(each) else 1.1)))
    families.append(Family("doubtful", unverified_when_high, ()))
    rating = verify_and_rate(deck(), LINE).rating
    assert rating.factor.value > 1.15 and rating.standing == "incomplete"


def test_other_cracks_do_not_rate_a_failing_bridge_above_one(families, other_cracks):
    families.append(made_up(lambda k, each: k / (1.05 if other_cracks(each) else 0.98)))
    results = verify_and_rate(deck(), LINE)
    assert results.status == "fail" and results.rating.factor.value < 1


def crossing(bridge):
    given = GivenVehicle(Vehicle("lorry", (0, 1500), (50e3, 50e3)), offset=0.0, alone=True)
    return passages_record(passages(bridge, LINE, [given], "v.toml", lambda step: None), bridge, LINE.code, ())


def test_a_vehicle_is_told_the_faults_and_the_assumed_facts_that_hold_it_back():
    fault = Finding("opening", "A hole.", "Fill it.", blocking=True)
    (vehicle,) = crossing(deck(findings=(fault,), assumptions=ASSUMED))["vehicles"]
    assert vehicle["status"] == "incomplete"
    assert ("model.opening", "A hole. Fill it.") in [(each["id"], each["reason"]) for each in vehicle["checks"]]
    assert ASSUMED[0].text in [each["text"] for each in vehicle["assumptions"]]


def test_leave_to_cross_is_for_one_line_and_says_what_it_leaves_out(capsys):
    print_passages(crossing(deck()), [])
    out = " ".join(capsys.readouterr().out.split())
    assert "lorry: may cross" in out and "only with the vehicle's centre at the offset given" in out
    assert "braking" in out
