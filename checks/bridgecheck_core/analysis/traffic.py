"""Road traffic on influence surfaces: the load models, and the lanes that they stand in."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from bridgecheck_core.actions.basis import Basis
from bridgecheck_core.actions.combinations import (
    CROWD,
    FOOTWAYS,
    PEDESTRIANS,
    SINGLE_AXLE,
    SPECIAL_VEHICLE,
    TANDEM,
    UDL,
)
from bridgecheck_core.actions.lanes import Slots, best_lanes, lane_slots
from bridgecheck_core.analysis.convoy import place_convoy
from bridgecheck_core.analysis.effects import Action, Crossing, Position
from bridgecheck_core.analysis.placing import Cover, Stood, Sweep, gains_of
from bridgecheck_core.analysis.surfaces import Surfaces
from bridgecheck_core.analysis.trains import place_trains
from bridgecheck_core.clauses import en1991_2
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.units import Array, Indices, M, Range
from bridgecheck_core.model.vehicles import SpecialVehicle, Vehicle

_BAND = 250.0
_MOST_WHEELS_FAVOURED = 4
_TYRE_WIDTH = 600.0
_BACKWARDS = ", driving back towards the start"
TANDEM_AXLES = Vehicle("tandem", (0.0, en1991_2.AXLE_SPACING), (1.0, 1.0))


@dataclass(frozen=True)
class Traffic:
    aims: Array
    actions: dict[str, Action]
    fatigue: tuple[Crossing, ...]


@dataclass(frozen=True)
class _Placed:
    """Arrays start with the headings and end with the columns."""

    effects: Array
    labels: Sequence[str] = ()  # of each lane or vehicle
    stands: Array | None = None  # (headings, labels, y and x and way, columns); NaN where there is none
    remark: str = ""


def place_traffic(
    surfaces: Iterable[Surfaces],
    bridge: Bridge,
    basis: Basis,
    headings: Array,
    origins: Array,
    *,
    lorries: Sequence[Vehicle] = (),
    L_phi: Array | None = None,
) -> Traffic:
    """Positions along the deck are described from each column's origin. Columns without a surface get no traffic.

    Trains take the dynamic factor of each column's determinant length `L_phi`, or else that of the main girders.
    """
    if basis.railway:
        return Traffic(*place_trains(surfaces, basis.railway, basis.annex, headings, origins, L_phi), ())
    road, count = Road(bridge, basis), len(origins)
    aims, whole = np.zeros((len(headings), 2, count)), dict[str, _Placed]()
    extremes = np.zeros((len(lorries), len(basis.slow_lanes), 2, 2, count))
    for part in surfaces:
        placer = Placer(part, road, headings)
        aims[..., part.columns] = placer.aims
        for name, placed in placer.everything().items():
            if name not in whole:
                stands = None if placed.stands is None else np.full((*placed.stands.shape[:-1], count), np.nan)
                whole[name] = replace(placed, effects=np.zeros_like(aims), stands=stands)
            whole[name].effects[..., part.columns] = placed.effects
            if (stands := whole[name].stands) is not None:
                stands[..., part.columns] = placed.stands
        for found, lorry in zip(extremes, lorries, strict=True):
            found[..., part.columns] = Sweep(part, lorry, np.array(basis.slow_lanes)).extremes.transpose(3, 0, 1, 2)
    actions = {name: Action(placed.effects, position=_in_words(placed, origins)) for name, placed in whole.items()}
    crossings = (
        Crossing(lorry.name, lane, *found)
        for lorry, by_lane in zip(lorries, extremes, strict=True)
        for lane, found in zip(basis.slow_lanes, by_lane, strict=True)
    )
    return Traffic(aims, actions, tuple(crossings))


def _in_words(placed: _Placed, origins: Array) -> Position | None:
    def words(heading: int, column: int) -> str:
        stands = () if placed.stands is None else placed.stands[heading, ..., column].tolist()
        found = [
            label.format(
                f"at offset {y / M:.2f} m",
                f"at x = {(x - origins[column]) / M:.2f} m{_BACKWARDS * bool(way < 0)}"
                if math.isfinite(x)
                else "left out",
            )
            for label, (y, x, way) in zip(placed.labels, stands, strict=True)
            if math.isfinite(y)
        ]
        return "; ".join(filter(None, [*found, placed.remark]))

    return words if placed.labels or placed.remark else None


class Road:
    """Where traffic may stand."""

    def __init__(self, bridge: Bridge, basis: Basis) -> None:
        self.basis, ways = basis, basis.carriageways
        counts, widths = zip(*(basis.rules.notional_lanes(w=left - right) for right, left in ways), strict=True)
        # All carriageways on one deck share one numbering of the lanes. EN 1991-2 4.2.4(4).
        self.model = basis.rules.load_model_1(w=3 * M * sum(counts), annex=basis.annex)
        self._offsets = np.array([girder.offset for girder in bridge.girders])
        self._lane_width = max(widths)
        beside_specials = [
            self._beside(self._key_places(special), special.vehicle.width)
            for special in basis.special_vehicles
            if not special.alone
        ]
        self.lanes = lane_slots(ways, widths, np.concatenate([self._favoured(TANDEM_AXLES), *beside_specials]))
        limits = np.unique([*ways, *basis.footways])
        beside_kerbs = np.ravel(
            [(right + width, left - width) for (right, left), width in zip(ways, widths, strict=True)]
        )
        cuts = np.unique(np.r_[limits, beside_kerbs, self._offsets.clip(limits[0], limits[-1])].round(3))
        self.edges = np.unique(np.concatenate([np.linspace(a, b, int((b - a) / _BAND) + 2) for a, b in pairwise(cuts)]))
        self.bands = np.column_stack([self.edges[:-1], self.edges[1:]])
        self.in_lanes = self.fractions(np.column_stack([self.lanes.right, self.lanes.left]))

        self.single_axles: list[tuple[Vehicle, Array]] = []
        if axle := basis.rules.load_model_2(annex=basis.annex):
            wheel = replace(axle, name="one wheel", loads=(axle.loads[0] / 2,), wheels=(0.0,))
            for each, width in ((axle, en1991_2.WHEEL_TRACK + _TYRE_WIDTH), (wheel, _TYRE_WIDTH)):
                self.single_axles.append((each, self.slots(each, width).centres))
        self.special_slots = [self._special_slots(special) for special in basis.special_vehicles]

    def slots(self, vehicle: Vehicle, width: float, more: Array | tuple[()] = ()) -> Slots:
        ways = self.basis.carriageways
        return lane_slots(ways, [width] * len(ways), np.r_[self._favoured(vehicle), more], packed=False)

    def fractions(self, strips: Sequence[Range] | Array) -> Array:
        """(bands, strips): how much of each band lies in each strip."""
        return np.diff(self.edges[:, None].clip(*np.reshape(strips, (-1, 2)).T), axis=0) / np.diff(self.edges)[:, None]

    def _favoured(self, vehicle: Vehicle) -> Array:
        """With its middle or a wheel over a girder, whichever way it drives. Of many wheels, the outer ones."""
        wheels = vehicle.wheels
        if len(wheels) > _MOST_WHEELS_FAVOURED:
            wheels = min(wheels), max(wheels)
        return np.subtract.outer(self._offsets, np.outer((1, -1), (0, *wheels))).ravel()

    def _at_kerbs(self, width: float) -> Array:
        return np.add(self.basis.carriageways, (width / 2, -width / 2)).ravel()

    def _key_places(self, special: SpecialVehicle) -> Array:
        if special.offset is not None:
            return np.array([special.offset])
        return np.r_[self._at_kerbs(special.vehicle.width), self._offsets]

    def _beside(self, places: Array, width: float) -> Array:
        """The middles at which a lane and a vehicle of this width touch, with either of them at the places."""
        return np.add.outer(places, np.array([-1, 1]) * (width + self._lane_width) / 2).ravel()

    def _special_slots(self, special: SpecialVehicle) -> Slots:
        vehicle = special.vehicle
        if special.offset is not None:
            return Slots(np.array([special.offset]), np.array([vehicle.width]))
        at_kerbs = np.r_[self._at_kerbs(self._lane_width), self._at_kerbs(3 * self._lane_width)]
        beside_lanes = () if special.alone else self._beside(at_kerbs, vehicle.width)
        if not len((slots := self.slots(vehicle, vehicle.width, more=beside_lanes)).centres):
            raise InputError(
                f"The special vehicle {vehicle.name!r} needs {vehicle.width / M:g} m of road, more than any carriageway"
                " has. Give the offset of the line that it follows."
            )
        return slots


class Placer:
    """Every load model on one set of surfaces."""

    def __init__(self, surfaces: Surfaces, road: Road, headings: Array) -> None:
        self._surfaces, self._road = surfaces, road
        cover = Cover(surfaces, road.bands)
        self.aims: Array = headings[:, :, None] / np.maximum(cover.peaks, 1e-20)
        self._in_bands = cover.adverse(self.aims)
        self._in_lanes = self._in_bands @ road.in_lanes
        self._tandems = Sweep(surfaces, TANDEM_AXLES, road.lanes.centres).worst(self.aims)
        model = road.model
        # Every carriageway has the least pressure all over, and each lane what it has beyond that.
        self._background = model.other_pressure * self._over(road.basis.carriageways)
        self._pressures = (np.array(model.pressures) - model.other_pressure).clip(min=0)

    def everything(self) -> dict[str, _Placed]:
        basis, annex = self._road.basis, self._road.basis.annex
        found = self.load_model_1()
        if self._road.single_axles:
            found[SINGLE_AXLE] = self._single_axle()
        footways = self._over(basis.footways)
        if basis.footways:
            found[FOOTWAYS] = _Placed(annex.footway_combination_pressure * footways)
            found[PEDESTRIANS] = _Placed(annex.footway_pressure * footways, remark="the adverse parts of the footways")
        if basis.crowd:
            crowd = en1991_2.CROWD_PRESSURE * self._over([basis.carriageway]) + annex.footway_pressure * footways
            found[CROWD] = _Placed(crowd, remark="the adverse parts of the whole deck")
        for special, slots in zip(basis.special_vehicles, self._road.special_slots, strict=True):
            name = f"{SPECIAL_VEHICLE} {special.vehicle.name}"
            while name in found:
                name += "'"
            found[name] = self._special_vehicle(special, slots)
        return found

    def load_model_1(self) -> dict[str, _Placed]:
        lanes = range(len(self._pressures))
        chosen = self._best([self._road.lanes] * len(lanes), self._lane_gains(lanes, 1, 1))
        tandems, spread, stands = self._in_chosen_lanes(lanes, chosen)
        labels = [f"lane {lane + 1} {{}}, tandem {{}}" for lane in lanes]
        remark = "distributed load on the adverse parts of the influence surface"
        return {TANDEM: _Placed(tandems, labels, np.stack(stands, axis=1), remark), UDL: _Placed(spread)}

    def _single_axle(self) -> _Placed:
        options = self._road.single_axles
        found = [self._alone(vehicle, offsets) for vehicle, offsets in options]
        best = np.argmax([(effects * self.aims).sum(1) for effects, _ in found], axis=0)[:, None]
        stands = [np.where(best == index, stand, np.nan) for index, (_, stand) in enumerate(found)]
        effects = np.choose(best, [effects for effects, _ in found])
        return _Placed(effects, ["single axle {}, {}", "one wheel {}, {}"], np.stack(stands, axis=1))

    def _alone(self, vehicle: Vehicle, offsets: Array) -> tuple[Array, Array]:
        stood = Sweep(self._surfaces, vehicle, offsets).worst(self.aims)
        chosen = self._gains(stood.effects).argmax(-1)
        return _pick(stood.effects, chosen), _stand(offsets, stood, chosen)

    def _special_vehicle(self, special: SpecialVehicle, slots: Slots) -> _Placed:
        """It takes lane 1, whose frequent traffic keeps its distance; the other lanes have theirs. EN 1991-2 A.3."""
        vehicle, annex, model = special.vehicle, self._road.basis.annex, self._road.model
        label = "special vehicle {}, its middle {}"
        if special.alone:
            effects, stand = self._alone(vehicle, slots.centres)
            return _Placed(effects, [label], stand[:, None])
        frequent = replace(TANDEM_AXLES, loads=(annex.psi_1_tandem * model.axle_loads[0],) * 2)
        half = np.minimum(slots.widths, model.lane_width) / 2
        lane = Cover(self._surfaces, np.column_stack([slots.centres - half, slots.centres + half]), may_share=False)
        # Traffic is tried in steps, so on average it would keep half a step too far away.
        clear = vehicle.axles[-1] / 2 + special.clearance - np.diff(self._surfaces.grid).min() / 2
        convoy = place_convoy(
            Sweep(self._surfaces, vehicle, slots.centres, may_share=False),
            Sweep(self._surfaces, frequent, slots.centres, may_share=False),
            lane,
            self.aims,
            pressure=annex.psi_1_udl * model.pressures[0],
            to_tandem=clear + TANDEM_AXLES.axles[-1] / 2,
            to_pressure=clear,
        )
        # The least pressure is added all over later. A wider vehicle keeps it at its sides, on the safe side.
        replaced = annex.psi_1_udl * min(model.other_pressure, model.pressures[0]) * lane.adverse(self.aims)
        effects = convoy.vehicle.effects + convoy.tandem.effects + convoy.spread - replaced

        lanes = range(1, len(self._pressures))
        gains = [self._gains(effects).clip(min=0), *self._lane_gains(lanes, annex.psi_1_tandem, annex.psi_1_udl)]
        chosen = self._best([slots, *[self._road.lanes] * len(lanes)], gains)
        tandems, spread, stands = self._in_chosen_lanes(lanes, chosen[1:])
        total = _pick(effects, chosen[0]) + annex.psi_1_tandem * tandems + annex.psi_1_udl * spread
        tandem = "frequent tandem" if annex.psi_1_tandem < 1 else "tandem"
        labels = [label, *(f"lane {lane + 1} {{}}, {tandem} {{}}" for lane in (0, *lanes))]
        in_lane_1 = [_stand(slots.centres, stood, chosen[0]) for stood in (convoy.vehicle, convoy.tandem)]
        return _Placed(total, labels, np.stack([*in_lane_1, *stands], axis=1))

    def _over(self, strips: Sequence[Range]) -> Array:
        return self._in_bands @ self._road.fractions(strips).sum(1)

    def _gains(self, effects: Array) -> Array:
        return gains_of(effects, self.aims)

    def _lane_gains(self, lanes: range, on_tandem: float, on_udl: float) -> list[Array]:
        tandem, spread = self._gains(self._tandems.effects), self._gains(self._in_lanes)
        axles = self._road.model.axle_loads
        return [
            (on_tandem * axles[lane] * tandem + on_udl * self._pressures[lane] * spread).clip(min=0) for lane in lanes
        ]

    def _best(self, slots: Sequence[Slots], gains: Sequence[Array]) -> Indices:
        by_position: list[Any] = [
            np.ascontiguousarray(each.reshape(-1, each.shape[-1]).T, np.float32) for each in gains
        ]
        return best_lanes(slots, by_position).reshape(len(slots), len(self.aims), -1)

    def _in_chosen_lanes(self, lanes: range, chosen: Indices) -> tuple[Array, Array, list[Array]]:
        tandems, spread, stands = np.zeros_like(self.aims), self._background, []
        for lane, places in zip(lanes, chosen, strict=True):
            tandems = tandems + self._road.model.axle_loads[lane] * _pick(self._tandems.effects, places)
            spread = spread + self._pressures[lane] * _pick(self._in_lanes, places)
            stands.append(_stand(self._road.lanes.centres, self._tandems, places))
        return tandems, spread, stands


def _pick(effects: Array, chosen: Indices) -> Array:
    """(headings, 2, columns) at the chosen offsets; nothing where that is -1."""
    return np.take_along_axis(effects, chosen[:, None, :, None], axis=-1)[..., 0] * (chosen >= 0)[:, None]


def _stand(offsets: Array, stood: Stood, chosen: Indices) -> Array:
    y = np.where(chosen >= 0, offsets[chosen], np.nan)
    along = (np.take_along_axis(values, chosen[..., None], axis=-1)[..., 0] for values in (stood.x, stood.way))
    return np.stack([y, *along], axis=1)
