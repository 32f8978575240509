"""Remedies are found, and hold when a modeller carries them out."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from pytest import approx

from bridgecheck_core import remedies
from bridgecheck_core.analysis.plate.local import LocalAnalysis, Solved
from bridgecheck_core.members.families import Family
from bridgecheck_core.members.verification import Covered
from bridgecheck_core.model.criteria import GivenVehicle, Launch
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.results import Check, Status, Verdict
from bridgecheck_core.model.section import Part
from bridgecheck_core.remedies import search, trial, with_remedies
from bridgecheck_core.remedies.dial import Design
from bridgecheck_core.remedies.plates import Plates
from bridgecheck_core.remedies.slab import concrete_dial
from bridgecheck_core.rule_sets import first_generation
from bridgecheck_core.verify import Run, verify
from sample_models.designed import ladder_bridge
from tests.core.support import LINE, deck, plate_girder
from tests.remedies.support import changes, exported, failures, sound
from tests.samples.weakening import plates, stiffener

GROUPS = trial.Groups(LINE.code)


@cache
def with_web(thickness):
    design = exported(plates(1, web=thickness)(ladder_bridge()), web_weld_throat=8)
    return verify(*design), design.criteria


@cache
def thin_web():
    return with_remedies(*with_web(8))


@cache
def two_faults():
    """A stiffener that is too thin, and welds that are too small."""
    design = exported(stiffener(4, thickness=15)(ladder_bridge()), web_weld_throat=3)
    return verify(*design), design.criteria


def test_failures_from_a_thin_web_share_one_instruction():
    found = failures(thin_web())
    assert {"girder.shear", "girder.interaction", "girder.breathing"} <= {check.id for check in found}
    assert {check.remedy.text for check in found} == {"Thicken the web of G1 from 8 to 14 mm between -0.4 and 28.4 m."}


def test_the_remedied_model_passes_with_the_stated_utilisations():
    after, _ = with_web(changes(failures(thin_web())[0].remedy)["web_thickness_mm"][1])
    assert after.status is Verdict.PASS
    for check in failures(thin_web()):
        same = [each for each in after.checks if (each.id, each.guids) == (check.id, check.guids)]
        stated = [] if check.remedy.utilisation is None else [check.remedy.utilisation]
        assert [each.utilisation for each in same] == approx(stated, rel=2e-3), check.id


def test_one_stock_step_lower_fails():
    assert {check.id for check in failures(with_web(12)[0])} & {check.id for check in failures(thin_web())}


def test_the_added_weight_against_a_hand_calculation():
    assert failures(thin_web())[0].remedy.added_kg == approx(28.8 * (1.7 - 0.035 - 0.055) * 0.006 * 7850, rel=1e-3)


def test_nothing_but_the_remedies_changes():
    before, after = with_web(8)[0], thin_web()
    assert replace(after, checks=before.checks) == before
    assert tuple(replace(check, remedy=None) for check in after.checks) == before.checks
    assert all((check.remedy is not None) == (check.status is Status.FAIL) for check in after.checks)


def test_only_the_offices_stock_is_proposed_and_a_lack_is_told():
    results, criteria = with_web(8)
    found = with_remedies(results, replace(criteria, stock_plates=(9,)))
    (shear,) = (check.remedy for check in failures(found) if check.id == "girder.shear")
    assert (shear.changes, shear.utilisation, shear.added_kg) == ((), None, None)
    assert shear.text == "No remedy was found. Tried: a thicker web."


def test_separate_faults_have_separate_remedies_that_were_verified_together():
    found = {check.id: check.remedy for check in failures(with_remedies(*two_faults()))}
    # An outstand of 250 mm in S355 needs about 23.5 mm.
    assert changes(found["stiffener.shape"]) == {"stiffener_thickness_mm": (15, 25)}
    assert list(changes(found["weld.web"])) == ["welds.web_throat_mm"]
    assert found["weld.web"].added_kg is None
    assert {remedy.text.rpartition(". ")[2] for remedy in found.values()} == {
        "Alone it may not be enough: it was verified with the other remedies."
    }


def test_an_error_in_a_trial_costs_only_that_remedy(monkeypatch):
    def run(bridge, criteria, real=trial.Run, **options):
        if criteria.web_weld_throat > 3:
            raise InputError("no such weld")
        return real(bridge, criteria, **options)

    monkeypatch.setattr(trial, "Run", run)
    found = {check.id: check.remedy for check in failures(with_remedies(*two_faults()))}
    assert found["weld.web"].text.startswith("No remedy was found. Tried: larger welds (which could not be analysed)")
    assert found["stiffener.shape"].utilisation < 1


class Stubborn:
    """A bridge whose checks creep towards a pass and never reach it."""

    count, verifications = 0, ()

    def __init__(self, bridge, criteria, **_):
        Stubborn.count += 1
        self._checks = [replace(each, utilisation=1 + 0.5**Stubborn.count / 20) for each in failures(with_web(8)[0])]

    def group(self, group):
        return [each for each in self._checks if GROUPS.of(each) is group]


def test_the_number_of_analyses_is_bounded(monkeypatch):
    monkeypatch.setattr(trial, "Run", Stubborn)
    found = failures(with_remedies(*with_web(8)))
    assert 1 < Stubborn.count <= search.MOST_ANALYSES
    assert not any(check.remedy.changes for check in found)


def test_special_vehicles_a_launch_and_a_fine_mesh_each_cut_the_search_short(monkeypatch):
    monkeypatch.setattr(trial, "Run", Stubborn)
    results, criteria = with_web(8)

    def analyses(nodes=results.method.nodes, **given):
        Stubborn.count = 0
        with_remedies(replace(results, method=replace(results.method, nodes=nodes)), replace(criteria, **given))
        return Stubborn.count

    convoy = (GivenVehicle("3600/200", speed="normal"),) * 4
    assert analyses() > max(analyses(special_vehicles=convoy), analyses(2000))
    assert analyses(500) > analyses(500, launch=Launch())
    assert analyses(100_000) == 1


def test_the_dearest_bridge_still_gets_a_verified_remedy():
    results, criteria = with_web(8)
    found = failures(with_remedies(replace(results, method=replace(results.method, nodes=100_000)), criteria))
    (shear,) = (check.remedy for check in found if check.id == "girder.shear")
    assert shear.utilisation < 1


@pytest.mark.parametrize(("status", "words"), [(Status.FAIL, "fails"), (Status.NOT_CHECKED, "is not verified")])
def test_harm_to_another_check_is_told(monkeypatch, status, words):
    class Harmful(Stubborn):
        def __init__(self, bridge, criteria, **_):
            harmed = Check("slab.cover", "slab", (), status, x_m=3.0, utilisation=1.1)
            self._checks = [harmed, *(replace(each, status=Status.PASS) for each in failures(with_web(8)[0]))]

    monkeypatch.setattr(trial, "Run", Harmful)
    text = failures(with_remedies(*with_web(8)))[0].remedy.text
    assert text.endswith(f"On the changed bridge, slab.cover {words} for slab at 3.0 m.")


def test_a_check_that_was_open_and_now_fails_is_harmed(monkeypatch):
    results, criteria = with_web(8)
    doubt = Check("slab.cover", "slab", (), Status.NOT_CHECKED, x_m=3.0)

    class Harmful(Stubborn):
        def __init__(self, bridge, criteria, **_):
            cured = (replace(each, status=Status.PASS) for each in failures(results))
            self._checks = [replace(doubt, status=Status.FAIL, utilisation=1.1), *cured]

    monkeypatch.setattr(trial, "Run", Harmful)
    found = failures(with_remedies(replace(results, checks=(*failures(results), doubt)), criteria))
    assert found[0].remedy.text.endswith("slab.cover fails for slab at 3.0 m.")


def test_a_check_that_turns_provisional_is_not_chased_with_larger_sizes(monkeypatch):
    webs = []

    class Doubtful(Stubborn):
        def __init__(self, bridge, criteria, **_):
            webs.append(bridge.girders[0].segment_at(10_000).sections[0].web.thickness)
            doubt = {"status": Status.PROVISIONAL, "utilisation": 0.9, "reason": "G1 would lift off."}
            self._checks = [replace(each, **doubt) for each in failures(with_web(8)[0])]

    monkeypatch.setattr(trial, "Run", Doubtful)
    remedy = failures(with_remedies(*with_web(8)))[0].remedy
    assert max(webs) == webs[0] > 8
    assert not remedy.changes and remedy.text.endswith("The check is then provisional: G1 would lift off.")


def test_a_family_that_breaks_down_cures_nothing(monkeypatch):
    class Broken(Stubborn):
        def __init__(self, bridge, criteria, **_):
            self._checks = [Check(each.id, "deck", (), Status.NOT_CHECKED) for each in failures(with_web(8)[0])]

    monkeypatch.setattr(trial, "Run", Broken)
    assert not any(check.remedy.changes for check in failures(with_remedies(*with_web(8))))


def test_progress_may_cancel():
    def cancel(step):
        raise ValueError(step)

    with pytest.raises(ValueError, match="Trying remedies"):
        with_remedies(*with_web(8), cancel)


def test_no_search_is_made_without_a_failure_or_with_the_users_own_effects(monkeypatch):
    monkeypatch.setattr(remedies, "Search", None)
    passing, criteria = with_web(14)
    assert with_remedies(passing, criteria) is passing
    found = failures(with_remedies(with_web(8)[0], replace(criteria, effects=Path("effects.csv"))))
    assert all(check.remedy.text.startswith("No remedy was sought") and not check.remedy.changes for check in found)


def test_with_a_line_model_a_remedy_holds_for_a_rigid_cross_section_too():
    def results(web):
        design = Design(deck(section=plate_girder(web=web), offsets=(-2500, 0, 2500)), LINE)
        return verify(*design, families=())

    found = [each for each in failures(with_remedies(results(6), LINE)) if each.id == "girder.shear"]
    assert len(found) == 3
    for check in found:
        after = results(changes(check.remedy)["web_thickness_mm"][1]).checks
        assert {each.status for each in after if (each.id, each.member) == (check.id, check.member)} == {Status.PASS}


def test_a_family_that_only_the_rule_set_has_is_checked_again(monkeypatch):
    check = Check("weld.own", "G1", (), Status.FAIL, x_m=5.0, utilisation=1.2)
    family = Family("its own welds", lambda verification: [check], (Covered("weld.own", "", "", ""),))
    monkeypatch.setattr(first_generation, "RULE_SET", replace(first_generation.RULE_SET, families=(family,)))
    found = failures(with_remedies(verify(deck(), LINE), LINE))
    (remedy,) = (each.remedy for each in found if each.id == "weld.own")
    assert remedy.text.startswith("No remedy was found. Tried: larger welds")


def test_a_slab_is_solved_again_only_if_it_has_changed(monkeypatch):
    design, solved, plates_made, made = sound(), Solved(), [], LocalAnalysis.plate
    monkeypatch.setattr(LocalAnalysis, "plate", lambda *given: plates_made.append(1) or made(*given))
    (slab,) = (each for each in GROUPS.all if each and each.subject == "the slab")
    check = Check("slab.bending", "slab", (), Status.FAIL, extent_m=(10.0, 15.0))

    def tried(dial, solved):
        plates_made.clear()
        found = trial.Trial(design, {dial: 1}, trial.Checks([check]), solved)
        found.make([slab])
        return found.outcome(check).utilisation, len(plates_made)

    web, flange = (Plates(design, 0, 0).thickness(part) for part in (Part.WEB, Part.BOTTOM_FLANGE))
    assert tried(web, solved)[1] > 0
    assert tried(flange, solved) == (tried(flange, Solved())[0], 0)
    assert tried(concrete_dial(design), solved)[1] > 0


@pytest.mark.parametrize("method", ["lambda", "miner-flm4"])
def test_no_check_needs_the_lorries_that_a_trial_leaves_out(method):
    bridge, criteria = sound()
    whole, lean = (Run(bridge, replace(criteria, fatigue_method=method), for_diagrams=flag) for flag in (True, False))
    assert len(whole.deck.cases.fatigue) == 6 * len(lean.deck.cases.fatigue)
    assert [lean.group(each) for each in GROUPS.all] == [whole.group(each) for each in GROUPS.all]
