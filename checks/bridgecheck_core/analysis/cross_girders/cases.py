"""Every action of the deck, at the stations of its cross-girders."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from bridgecheck_core.actions.finishes import Finish
from bridgecheck_core.analysis.cross_girders.spans import FRACTIONS, IS_HELD, Span, determinant_length, spans_of
from bridgecheck_core.analysis.cross_girders.surfaces import surfaces_along
from bridgecheck_core.analysis.deck import AnalysedDeck
from bridgecheck_core.analysis.effects import HEADINGS, Action, AtAge, LoadCases, Permanent, Pouring, worst_of
from bridgecheck_core.analysis.placing import Sweep
from bridgecheck_core.analysis.traffic import Road, place_traffic
from bridgecheck_core.clauses import en1991_2
from bridgecheck_core.clauses.en1993_1_1 import E
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.materials import STEEL_WEIGHT
from bridgecheck_core.model.slab import SlabZone
from bridgecheck_core.model.units import Array
from bridgecheck_core.sections.composite import CrossSections
from bridgecheck_core.sections.outline import faces_at
from bridgecheck_core.sections.strain import curvature_of

_HEADINGS = HEADINGS[::2]
_PIECES = (np.arange(40) + 0.5) / 40  # the middles of those into which a spread load is cut
_CONTINUITY = 1.5  # the moment over the middle of two equal bays, in fixed-end moments


def zone_over(bridge: Bridge, span: Span) -> SlabZone:
    return bridge.slab.zone_near(span.x - bridge.skew * sum(span.y) / 2)


class CrossGirderCases:
    """Columns are the stations of each span in turn, and so are those of `sections`."""

    def __init__(self, deck: AnalysedDeck, spans: Sequence[Span], sections: CrossSections) -> None:
        self._deck, self._spans, self._sections = deck, spans, sections
        bridge, count = deck.bridge, len(FRACTIONS)
        carrying = [next((own for own in spans if own.index == each.index), each) for each in spans_of(bridge)]
        self._surfaces = list(surfaces_along(deck.analysis.short_term, spans, carrying))
        self._ends = np.repeat([deck.model.readout.bracing.start + 2 * span.index for span in spans], count)
        self._along = np.concatenate([FRACTIONS * span.length for span in spans])
        self._is_held = np.tile(IS_HELD, len(spans))
        origins = np.repeat([bridge.girders[span.member.bay].origin - span.x for span in spans], count)
        L_phi = np.repeat([determinant_length(bridge, span.member) for span in spans], count)
        traffic = place_traffic(self._surfaces, bridge, deck.basis, _HEADINGS, origins, L_phi=L_phi)
        self._aims, cases = traffic.aims, deck.cases

        self._volume = self._each(self._of_slab)
        self._area = self._each(lambda span: self._on_bare_steel(span, np.ones_like))
        self._steel = sections.gross.steel.whole.moments.area * STEEL_WEIGHT * self._each(self._of_own_weight)
        self._finishes = [self._each(lambda span: self._of_finish(span, each)) for each in deck.basis.finishes]  # noqa: B023
        n_0, crew = cases.ages[0].age.n_0, self._construction_loads()
        others = {
            name: self._action(each, n_0) for name, each in cases.variables.items() if name not in traffic.actions
        }
        self.cases = LoadCases(
            traffic.aims,
            tuple(map(self._at_age, cases.ages)),
            others | traffic.actions,
            cases.steel and self._permanent(cases.steel, steel=self._steel),
            tuple(self._pouring(each, crew) for each in cases.pourings),
            cases.wind_on_steel and self._action(cases.wind_on_steel, n_0),
        )

    @cached_property
    def lorry(self) -> tuple[Array, Array]:
        """The offsets of Fatigue Load Model 3, and its (greatest and least, 2, columns, offsets).

        It runs in the slow lanes, which come first, and then anywhere on the carriageway. EN 1991-2 4.6.1(4).
        """
        basis = self._deck.basis
        offsets = np.r_[basis.slow_lanes, Road(self._deck.bridge, basis).lanes.centres]
        found = [Sweep(part, en1991_2.FATIGUE_MODEL_3, offsets).extremes for part in self._surfaces]
        return offsets, np.concatenate(found, axis=2).astype(float)

    def _each(self, of_span: Callable[[Span], Array]) -> Array:
        return np.concatenate([of_span(span) for span in self._spans], axis=-1)

    def _from_deck(self, effects: Array, end: int = 0) -> Array:
        """(..., 2, columns) from the grillage's forces at one end."""
        M, V = effects[..., 0, self._ends + end], effects[..., 1, self._ends + end]
        lengths = np.repeat([span.length for span in self._spans], len(FRACTIONS))
        return np.stack([M + V * (self._along - end * lengths), V], axis=-2) * self._is_held

    def _permanent(self, action: Permanent, **local: Array) -> Permanent:
        parts = {stage: self._from_deck(effect) + local.get(stage, 0) for stage, effect in action.parts.items()}
        return replace(action, parts=parts, lifting=np.zeros(len(self._ends)))

    def _action(self, action: Action, n: float) -> Action:
        if len(action.effects) > 1:
            options = np.concatenate([self._from_deck(action.effects, end) for end in (0, 1)])
            return Action(worst_of(options, self._aims), action.strain)
        effects = self._from_deck(action.effects)
        if action.strain:
            # The next bay keeps the end from turning.
            free = curvature_of(self._sections, action.strain, n, np.zeros(len(self._ends), bool))
            fixed = -(E * self._sections.uncracked(n).inertia * free).reshape(len(self._spans), -1).mean(1)
            unit = self._each(lambda span: span.from_ends(_CONTINUITY * np.array(span.continues)))
            effects = effects + np.repeat(fixed, len(FRACTIONS)) * unit
        return Action(effects, action.strain)

    def _at_age(self, at: AtAge) -> AtAge:
        (steel, slab), formwork = at.self_weight, self._area * (self._deck.basis.formwork or 0)
        concrete = self._deck.rules.concrete_weight * self._volume
        return AtAge(
            at.age,
            (
                self._permanent(steel, steel=self._steel),
                self._permanent(slab, steel=concrete + formwork, concreting=-formwork),
            ),
            tuple(self._permanent(each, permanent=own) for each, own in zip(at.finishes, self._finishes, strict=True)),
            self._action(at.shrinkage, at.age.n_shrinkage),
            at.settlement and self._action(at.settlement, at.age.n_settlement),
        )

    def _pouring(self, pouring: Pouring, crew: Array) -> Pouring:
        """Whatever the rest of the deck has, each cross-girder is bare under its own fresh concrete."""
        return Pouring(
            pouring.description,
            np.zeros(len(self._ends), bool),
            self._permanent(pouring.earlier),
            self._permanent(pouring.fresh, steel=self._deck.rules.fresh_concrete_weight * self._volume),
            self._permanent(pouring.construction_loads, steel=crew),
        )

    def _construction_loads(self) -> Array:
        """The working area's pressure is taken over the whole bay."""
        slab = self._deck.bridge.slab
        weight = self._deck.rules.concrete_weight * slab.typical.outline.area / (slab.edges[1] - slab.edges[0])
        crew = self._deck.rules.working_area_pressure(slab_pressure=weight)
        return self._area * (crew + self._deck.basis.formwork_while_casting)

    def _of_slab(self, span: Span) -> Array:
        outline = zone_over(self._deck.bridge, span).outline
        return self._on_bare_steel(span, lambda y: np.nan_to_num(np.ptp(faces_at(outline, y), axis=0)))

    def _on_bare_steel(self, span: Span, pressure: Callable[[Array], Array]) -> Array:
        """The grillage takes these by the lever rule, so the moments at the ends are added here.

        Brackets hand the moment of an overhang to the end beside it.
        """
        y = span.y[0] + span.width * _PIECES
        overhangs = np.zeros(2)
        for side, edge in enumerate(self._deck.bridge.slab.edges):
            arms = (edge - span.y[side]) * _PIECES
            overhangs[side] = pressure(span.y[side] + arms) @ np.abs(arms) * abs(edge - span.y[side]) / len(arms)
        from_brackets = span.from_ends(-overhangs * span.is_outer * span.length / span.width)
        return span.tributary * (_continuous(span, y, pressure(y) * span.width / len(y)) + from_brackets)

    @staticmethod
    def _of_own_weight(span: Span) -> Array:
        return _continuous(span, span.y[0] + span.width * _PIECES, np.full(len(_PIECES), span.length / len(_PIECES)))

    def _of_finish(self, span: Span, finish: Finish) -> Array:
        """With fixed ends, which the grillage then lets go."""
        bridge, found = self._deck.bridge, np.zeros((2, len(FRACTIONS)))
        x = span.x - bridge.skew * sum(span.y) / 2
        for weight in finish.weights:
            (start, end), (right, left) = weight.x, weight.y
            if start > x + span.reach[1] or end < x - span.reach[0] or left < span.y[0] or right > span.y[1]:
                continue
            # Of the patch, only the part within reach of the beam and between the webs.
            first, last = max(start, x - span.reach[0]), min(end, x + span.reach[1])
            along = span.share(first - x + (last - first) * _PIECES).mean() * _part(last - first, end - start)
            a, b = max(right, span.y[0]), min(left, span.y[1])
            y = a + (b - a) * _PIECES
            lines = span.simple(y).mean(0) + span.from_ends(span.fixed_ends(y).mean(0))
            found += weight.force * along * _part(b - a, left - right) * lines
        return found


def _part(length: float, whole: float) -> float:
    return length / whole if whole > 0 else 1.0


def _continuous(span: Span, y: Array, loads: Array) -> Array:
    ends = _CONTINUITY * (loads @ span.fixed_ends(y)) * span.continues
    return np.tensordot(loads, span.simple(y), 1) + span.from_ends(ends)
