"""The placing of traffic, against a search by brute force and against direct solutions."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from bridgecheck_core.actions import combinations as names
from bridgecheck_core.analysis.effects import HEADINGS
from bridgecheck_core.analysis.placing import Sweep
from bridgecheck_core.analysis.surfaces import surfaces_of
from bridgecheck_core.analysis.traffic import place_traffic
from bridgecheck_core.clauses import en1991_2
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.vehicles import SpecialVehicle, Vehicle
from tests.grillage.brute_force import STEP, Search, best_arrangement, centres
from tests.grillage.support import FOUR, THREE, N, bridge_of, model_of, wheel

M_MAX, V_MAX, M_MIN, V_MIN = range(0, 16, 4)
TANDEM = Vehicle("tandem", (0, 1200), (1, 1))
CRANE = Vehicle("crane", (0, 1500, 6000), (300e3, 250e3, 120e3), (-1200, 200, 900), 3000)
SPECIALS = (SpecialVehicle(CRANE, alone=True), SpecialVehicle(replace(CRANE, name="escorted"), clearance=9000))
SIX = (-6250, -3750, -1250, 1250, 3750, 6250)
TWO_SPANS = {"spans": (18_000, 24_000), "bays": 3}
DECKS = {
    "square": ({**TWO_SPANS, "offsets": FOUR, "cantilever": 1800}, {}),
    "skew, with footways": (
        {"spans": (16_000,), "offsets": FOUR, "skew": 45, "bracing": "square", "bays": 2},
        {"carriageway": (-3200, 4700), "footways": ((-5000, -3200),)},
    ),
    "curved, two narrow lanes": ({**TWO_SPANS, "radius": 90_000}, {"carriageway": (-2400, 3200)}),
    "two carriageways, UK": (
        {"spans": (20_000,), "offsets": SIX, "skew": -20, "bays": 2},
        {"reservations": ((-1500, 200),), "annex": "uk"},
    ),
    "one lane, broken": ({**TWO_SPANS, "offsets": THREE, "broken": True, "skew": 15}, {"carriageway": (-1500, 3000)}),
}
CASES = [*((name, "grillage") for name in DECKS), *((name, "line") for name in list(DECKS)[::3])]


class Loaded:
    def __init__(self, name, analysis):
        deck, criteria = DECKS[name]
        model = model_of(bridge_of(**deck), Criteria(crowd=True, **criteria), model=analysis, special_vehicles=SPECIALS)
        self.model, self.basis, self.grillage = model, model.basis, model.finished(N, ())
        # A few columns around each of those that are tested.
        whole, self.parts = list(surfaces_of(self.grillage, model.sharing)), []
        for _, column, _ in self.targets():
            part = next(part for part in whole if part.columns.start <= column < part.columns.stop)
            first, start = max(column - 2, part.columns.start), part.columns.start
            lines = part.lines[first - start : column + 1 - start]
            self.parts.append(replace(part, columns=slice(first, column + 1), lines=lines))
        lorries = model.basis.rules.fatigue_lorries
        self.traffic = place_traffic(self.parts, model.bridge, model.basis, HEADINGS, model.origins, lorries=lorries)
        self.radius = model.bridge.radius if analysis == "grillage" else None
        ways = self.basis.carriageways
        widths = [left - right for right, left in ways]
        self.count = min(sum(2 if 5400 <= w < 6000 else int(w // 3000) for w in widths), 3)
        self.y, self.widths = centres(ways, [w / 2 if 5400 <= w < 6000 else 3000 for w in widths])

    def targets(self):
        """Headings, columns, and the x of any jump in their surfaces."""
        readout = self.model.readout
        for line, heading in ((readout.lines[0], 2), (readout.lines[len(readout.lines) // 2], 13)):
            x, (first, second, *_) = line.chain.line.stations.x, line.chain.line.supports
            for way, at in ((M_MAX, 0.6 * first + 0.4 * second), (V_MAX, first + 1), (heading, second - 2000)):
                # A support has two stations, and the first is on its overhang.
                station = len(x) - 1 - np.abs(x[::-1] - at).argmin()
                yield way, line.stations.start + station, x[station]
            yield V_MAX, line.supports.start, first
            yield V_MIN, line.supports.start, first
            yield V_MAX, line.supports.stop - 1, line.chain.line.supports[-1]
            if len(line.chain.line.supports) > 2:
                yield M_MIN, line.stations.start + np.abs(x - second).argmin(), second
        yield V_MAX, readout.lines[0].marks.start + 5, 0
        if self.model.mesh.cross_members:
            yield M_MAX, readout.bracing.start + 3, 0

    def part_of(self, column):
        return next(part for part in self.parts if part.columns.start <= column < part.columns.stop)

    def search(self, column, aim, x):
        return Search(part := self.part_of(column), column - part.columns.start, aim, x)

    def by_brute_force(self, search, nearer=0):
        annex, ways = self.basis.annex, self.basis.carriageways
        axles = np.multiply(annex.alpha_Q, (300e3, 200e3, 100e3))
        other = annex.alpha_q_other * 2.5e-3
        pressures = np.maximum(np.multiply(annex.alpha_q, (9e-3, 2.5e-3, 2.5e-3)), other)
        road, footways, whole = (
            search.adverse(strips, self.radius).sum() for strips in (ways, self.basis.footways, self.basis.carriageway)
        )
        tandems = search.vehicle(TANDEM, self.y).max(1)
        spread = search.adverse(np.column_stack([self.y - self.widths / 2, self.y + self.widths / 2]), self.radius)

        def lanes(on_tandem, on_udl):
            return [
                (self.y, self.widths, on_tandem * Q * tandems + on_udl * (q - other) * spread.sum(1))
                for Q, q in zip(axles[: self.count], pressures, strict=False)
            ]

        axle = Vehicle("axle", (0,), (annex.beta_Q * 400e3,))
        one_wheel = Vehicle("wheel", (0,), (annex.beta_Q * 200e3,), (0,))
        y, widths = centres(ways, [CRANE.width] * len(ways))
        crane = np.maximum(search.vehicle(CRANE, y, 1), search.vehicle(CRANE, y, -1))

        def outside(accumulate, values, clear):
            """Over all that lies before the clear length around each place, and over all that lies after it."""
            gap = 2 * round(clear / STEP)
            padded = np.pad(values, ((0, 0), (gap, gap)))
            return accumulate(padded, 1)[:, : -2 * gap], accumulate(padded[:, ::-1], 1)[:, ::-1][:, 2 * gap :]

        in_lane = search.adverse(np.column_stack([y - self.widths.max() / 2, y + self.widths.max() / 2]), self.radius)
        clear = CRANE.axles[-1] / 2 + SPECIALS[1].clearance - nearer
        tandem = np.maximum(*outside(np.maximum.accumulate, search.vehicle(TANDEM, y), clear + 600))
        udl = pressures[0] * np.add(*outside(np.add.accumulate, in_lane, clear)) - other * in_lane.sum(1)[:, None]
        escorted = (crane + annex.psi_1_tandem * axles[0] * tandem + annex.psi_1_udl * udl).max(1)
        absent = annex.psi_1_tandem * axles[0] * tandem.max(1) + annex.psi_1_udl * (pressures[0] - other) * in_lane.sum(
            1
        )
        escorted = np.maximum(escorted, absent)
        frequent = [(y, widths, escorted), *lanes(annex.psi_1_tandem, annex.psi_1_udl)[1:]]
        return {
            (names.TANDEM, names.UDL): other * road + best_arrangement(lanes(1, 1)),
            (names.SINGLE_AXLE,): max(
                search.vehicle(each, centres(ways, [width] * len(ways))[0]).max()
                for each, width in ((axle, 2600), (one_wheel, 600))
            ),
            (names.CROWD,): 5e-3 * whole + annex.footway_pressure * footways,
            (f"{names.SPECIAL_VEHICLE} crane",): crane.max(),
            (f"{names.SPECIAL_VEHICLE} escorted",): annex.psi_1_udl * other * road + best_arrangement(frequent),
            **({(names.PEDESTRIANS,): annex.footway_pressure * footways} if self.basis.footways else {}),
        }

    def misfits(self):
        """By load model, as fractions of the effect, or of its opposite where that is greater."""
        for heading, column, x in self.targets():
            aim = self.traffic.aims[heading, :, column]
            search = self.search(column, aim, x)
            # Traffic may come half a step nearer to a special vehicle than its clearance, which is on the safe side.
            nearest = self.by_brute_force(search, np.diff(search.surfaces.grid).min() / 2)
            for models, least in self.by_brute_force(search).items():
                found = sum(self.traffic.actions[name].effects[:, :, column] for name in models) @ aim
                expected = np.clip(found[heading], least, nearest[models])
                yield (found[heading] - expected) / max(expected, -found[heading - 8], 1e-9), models, heading, x

    def directly(self, vehicle, x, y, way, column):
        """(nudges, 2). Positions are reported to a centimetre, which hides the side of a jump."""
        model, part = self.model, self.part_of(column)
        shift, found = part.deck[0] - model.bridge.slab.extent[0], []
        for nudge in (-6, 6):
            loading = model.loader.nothing
            for behind, load in zip(vehicle.axles, vehicle.loads, strict=True):
                for beside in vehicle.wheels:
                    across = y + way * beside
                    along = x + nudge - way * (behind - vehicle.axles[-1] / 2) - shift - part.skew * across
                    if model.bridge.slab.extent[0] <= along <= model.bridge.slab.extent[1]:
                        loading += wheel(model, along + model.bridge.skew * across, across, load / len(vehicle.wheels))
            found.append(loading)
        return self.grillage.under(found)[..., column]


loaded = cache(Loaded)


@pytest.mark.parametrize(("name", "analysis"), CASES)
def test_envelopes_against_brute_force(name, analysis):
    for misfit, models, *where in loaded(name, analysis).misfits():
        # With a special vehicle, the steps of three searches add up.
        assert abs(misfit) < (0.015 if "escorted" in models[0] else 0.01), (models, where)


@pytest.mark.parametrize(("name", "analysis"), CASES)
def test_fatigue_lorries_against_brute_force(name, analysis):
    deck = loaded(name, analysis)
    lorries = {lorry.name: lorry for lorry in (en1991_2.FATIGUE_MODEL_3, *en1991_2.FATIGUE_MODEL_4)}
    assert len(deck.traffic.fatigue) == 6 * len(deck.basis.slow_lanes)
    for heading, column, x in list(deck.targets())[:2]:
        value = int(heading == V_MAX)
        search = deck.search(column, np.eye(2)[value], x)
        search.x = np.add.outer(search.x, np.arange(0, STEP, 10)).ravel()  # a skew end cuts a surface where it is steep
        for crossing in deck.traffic.fatigue:
            history = [search.vehicle(lorries[crossing.vehicle], np.array([crossing.lane]), way) for way in (1, -1)]
            found = crossing.greatest[value, column], crossing.least[value, column]
            assert found == approx((np.max(history), np.min(history)), abs=0.01 * np.ptp(history))


@pytest.mark.parametrize(("name", "analysis"), CASES)
def test_the_reported_position_gives_the_reported_effect_and_the_one_that_coexists(name, analysis):
    deck = loaded(name, analysis)
    annex, actions = deck.basis.annex, deck.traffic.actions
    axles = np.multiply(annex.alpha_Q, (300e3, 200e3, 100e3))
    vehicles = {f"lane {lane}": replace(TANDEM, loads=(Q, Q)) for lane, Q in enumerate(axles, 1)} | {
        "single axle": Vehicle("", (0,), (annex.beta_Q * 400e3,)),
        "one wheel": Vehicle("", (0,), (annex.beta_Q * 200e3,), (0,)),
        "special vehicle": CRANE,
    }
    for heading, column, _ in list(deck.targets())[1:4]:
        aim, origin = deck.traffic.aims[heading, :, column], deck.model.origins[column]
        for action in (actions[each] for each in (names.TANDEM, names.SINGLE_AXLE, f"{names.SPECIAL_VEHICLE} crane")):
            total = np.zeros(2)
            for words in action.position(heading, column).split("; "):
                if found := re.match(r"(.+) at offset (\S+) m, .*at x = (\S+) m(.*)", words):
                    y, x, way = float(found[2]) * 1e3, float(found[3]) * 1e3 + origin, -1 if "back" in found[4] else 1
                    options = deck.directly(vehicles[found[1]], x, y, way, column)
                    total += options[(options @ aim).argmax()]
            sizes = np.abs(action.effects[:, :, column]).max(0)
            assert (np.abs(total - action.effects[heading, :, column]) <= 0.015 * sizes + 1e-6).all(), (heading, column)


@pytest.mark.parametrize("name", ["skew, with footways", "two carriageways, UK"])
def test_a_long_vehicle_at_skew_ends_against_brute_force(name):
    """Only its outer axles are tried just on and just off the deck. The misfit is of its effect in any lane."""
    axles = (0, 1500, 3000, 4500, 8000, 9500, 11_000, 12_500, 14_000)
    trailer = Vehicle("trailer", axles, (120e3, *[200e3] * 4, *[240e3] * 4), (-1500, -500, 500, 1500))
    deck, y = loaded(name, "grillage"), np.array([-3000.0, 0.0, 3000.0])
    for heading, column, x in deck.targets():
        part, aim = deck.part_of(column), deck.traffic.aims[heading, :, column]
        stood = Sweep(part, trailer, y).worst(deck.traffic.aims[..., part.columns])
        search = deck.search(column, aim, x)
        gains = np.hstack([search.vehicle(trailer, y, way) for way in (1, -1)])
        found = aim @ stood.effects[heading, :, column - part.columns.start]
        assert found == approx(gains.max(1).clip(min=0), abs=0.005 * np.abs(gains).max()), (heading, column)


def test_the_history_of_a_crossing():
    deck = loaded("skew, with footways", "grillage")
    part, lorry = deck.parts[0], en1991_2.FATIGUE_MODEL_3
    sweep, search = Sweep(part, lorry, np.array([-1500.0])), Search(part, 1, (1, 0), 0)
    search.x = sweep.middles
    expected = search.vehicle(lorry, np.array([-1500.0]))[0]
    assert sweep.history[0, 1, 0] == approx(expected, abs=1e-4 * expected.max())


def in_line_model(spans, offsets, carriageway):
    bridge = bridge_of(spans, offsets, bays=10, overhangs=(0, 0), cantilever=1500)
    model = model_of(bridge, Criteria(carriageway=carriageway), model="line")
    line = model.readout.lines[0]
    traffic = place_traffic(surfaces_of(model.bare, model.sharing), bridge, model.basis, HEADINGS, model.origins)
    return traffic.actions, lambda x: line.stations.start + np.abs(line.chain.line.stations.x - x).argmin()


def test_only_the_adverse_parts_of_an_influence_line_are_loaded():
    """Near a pier the line changes sign within the span. Lane 1's 27 kN/m on its adverse parts gives 2129 kNm."""
    actions, column = in_line_model((60_000, 80_000, 60_000), (-3500, 3500), (-3500, 3500))
    line_load = 2.5 * 3.5 + 6.5 * 3 * 5.5 / 7
    assert actions[names.UDL].effects[M_MAX, 0, column(54_000)] == approx(2129e6 * line_load / 27, rel=0.01)


def test_the_moment_that_goes_with_the_greatest_shear():
    actions, column = in_line_model((20_000,), (-1500, 1500), (-3000, 0))
    moment, shear = actions[names.TANDEM].effects[V_MAX, :, column(10_000)]
    assert shear == approx(300e3 * (10_000 + 8800) / 20_000, rel=1e-5)
    assert moment == approx(shear * 10_000, rel=1e-5)
    assert "lane 1 at offset -1.50 m, tandem at x = 10.60 m" in actions[names.TANDEM].position(V_MAX, column(10_000))
