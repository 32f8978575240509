"""Every action on the deck, analysed in the state that carries it."""

from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from bridgecheck_core.actions import combinations
from bridgecheck_core.actions.ageing import Age, ages
from bridgecheck_core.actions.basis import Basis
from bridgecheck_core.actions.temperature import Profile
from bridgecheck_core.actions.traffic_level import FULL_TRAFFIC, TrafficLevel
from bridgecheck_core.analysis.effects import ALL_HEADINGS, FIRST_AXIS, HEADINGS, Action, AtAge, LoadCases, Permanent
from bridgecheck_core.analysis.grillage import Grillage
from bridgecheck_core.analysis.lateral import Lateral
from bridgecheck_core.analysis.model import Cracks, Model
from bridgecheck_core.analysis.sharing import Sharing
from bridgecheck_core.analysis.situations import Combiner
from bridgecheck_core.analysis.stages import Stages
from bridgecheck_core.analysis.stations import cracked_lengths
from bridgecheck_core.analysis.surfaces import surfaces_of
from bridgecheck_core.analysis.traffic import place_traffic
from bridgecheck_core.clauses import en1991_1_5, en1992_1_1, en1994_2
from bridgecheck_core.model.units import Array
from bridgecheck_core.sections.composite import cantilevers
from bridgecheck_core.sections.elastic import uncracked_stress
from bridgecheck_core.sections.strain import FreeStrain, curvature_of

_MOMENTS_ONLY = HEADINGS[FIRST_AXIS]


def wind_limit(basis: Basis) -> float:
    return basis.wind.with_traffic.limited if basis.wind else 1.0


class Analysis:
    def __init__(self, model: Model, *, for_diagrams: bool = True) -> None:
        """Only diagrams show the extremes of the fatigue lorries after the first, which are dear."""
        self.model, self._basis = model, model.basis
        self._lorries = self._basis.rules.fatigue_lorries[: None if for_diagrams else 1]
        self._stages, self.lateral, self.ages = Stages(model), Lateral(model), ages(model.bridge, model.basis)
        self._crack(FULL_TRAFFIC)

    def cracked_by(self, level: TrafficLevel) -> "Analysis":
        """The same model and first pass, with the cracks of other traffic. It is not for diagrams."""
        analysis = copy(self)
        analysis._lorries = self._lorries[:1]
        analysis._crack(level)
        return analysis

    def _crack(self, level: TrafficLevel) -> None:
        self.cracks: Cracks = self.cracks_under(level)
        self.short_term: Grillage = self.model.finished(self.ages[0].n_0, self.cracks)

    def load_cases(self, sharing: Sharing | None = None) -> LoadCases:
        """`sharing` replaces the model's own for what the hardened slab distributes."""
        cases = self._in_service(self.short_term, sharing or self.model.sharing, self.ages, HEADINGS)
        wind = self.lateral.on_steel(self._basis.wind.on_steel, cases.aims) if self._basis.wind else None
        pourings = tuple(self._stages.pourings(self.ages[0].n_0, self.cracks))
        building = "erection" if self.model.bridge.steel_deck else cases.building
        return replace(cases, steel=self._stages.steel, pourings=pourings, wind_on_steel=wind, building=building)

    def cracks_under(self, level: TrafficLevel) -> Cracks:
        lines = self.model.lines
        if self.model.bridge.steel_deck:
            return ()
        if self._basis.cracking == "15-percent":
            return tuple(line.within(cracked_lengths(line.supports)) for line in lines)
        if not any(len(line.supports) > 2 or any(cantilevers(line.girder, line.supports)) for line in lines):
            return ()
        return self._first_pass(level)

    @cached_property
    def _uncracked_cases(self) -> LoadCases:
        """The heat of hydration counts here, and only here. EN 1994-2 7.4.1(6)."""
        opening, final = self.ages[0], self.ages[-1]
        basis, annex = self._basis, self._basis.annex
        early = replace(opening, shrinkage=opening.shrinkage + basis.rules.thermal_expansion * annex.hydration_K)
        uncracked = self.model.finished(opening.n_0, ())
        return self._in_service(uncracked, self.model.sharing, (early, final), _MOMENTS_ONLY)

    def _first_pass(self, level: TrafficLevel) -> Cracks:
        """Where the characteristic combination stretches the uncracked slab beyond 2 f_ctm. EN 1994-2 5.4.2.3(2)."""
        basis, annex, cases = self._basis, self._basis.annex, self._uncracked_cases
        rule = level.applied_to(basis.combinations(annex, cases.variables, wind_limit(basis))).characteristic
        cracks = []
        for columns in self.model.readout.lines:
            sections, count = columns.chain.line.sections.gross, len(columns.chain.line.stations.x)
            top = sections.concrete.top.max(-1)
            stress = np.max(
                [
                    uncracked_stress(sections, situation.stages(sections)).at(top).max(0)
                    for situation in Combiner(cases, annex, columns.stations, count, ALL_HEADINGS).in_service(rule)
                ],
                axis=0,
            )
            f_ctm = en1992_1_1.tensile_strength(f_ck=sections.concrete.strength[:, 0])
            cracks.append((stress > en1994_2.CRACKING_STRESS * f_ctm) & (sections.concrete.moments.area > 0))
        return tuple(cracks)

    def _in_service(self, short_term: Grillage, sharing: Sharing, life: tuple[Age, ...], headings: Array) -> LoadCases:
        model, is_complete = self.model, headings is HEADINGS
        surfaces = surfaces_of(short_term, sharing, stations_only=not is_complete)
        basis = self.lateral.for_trains(short_term)
        lorries = self._lorries if is_complete else ()
        traffic = place_traffic(surfaces, model.bridge, basis, headings, model.origins, lorries=lorries)
        variables = traffic.actions | dict(self.lateral.in_service(short_term, sharing, traffic.aims, life[0].n_0))
        alpha = en1991_1_5.STEEL_EXPANSION if model.bridge.steel_deck else self._basis.rules.thermal_expansion
        for name, profile in zip(combinations.TEMPERATURES, self._basis.temperature, strict=True):
            variables[name] = self._strained(short_term, _free_strain(profile, alpha))

        cracks, annex = short_term.state.cracked, self._basis.annex
        loadings = [model.loader.weights(finish.weights, sharing) for finish in self._basis.finishes]

        def at_age(age: Age) -> AtAge:
            lasting = model.finished(age.n_permanent, cracks)
            finishes = tuple(
                Permanent(
                    finish.name,
                    {"permanent": lasting.under([loading])[0]},
                    lasting.lifting(loading),
                    finish.gamma(annex),
                    finish.upper,
                    finish.lower,
                )
                for finish, loading in zip(self._basis.finishes, loadings, strict=True)
            )
            return AtAge(
                age,
                (self._stages.steel, self._stages.slab(age.n_concreting, cracks)),
                finishes,
                self._strained(model.finished(age.n_shrinkage, cracks), _shrinkage(age)),
                self._settled(model.finished(age.n_settlement, cracks), traffic.aims)
                if any(self._basis.settlements)
                else None,
            )

        return LoadCases(traffic.aims, tuple(map(at_age, life)), variables, fatigue=traffic.fatigue)

    def _strained(self, grillage: Grillage, strain: FreeStrain) -> Action:
        state = grillage.state
        curvatures = [
            curvature_of(line.sections.gross, strain, state.n, state.is_cracked(index, line))
            for index, line in enumerate(self.model.lines)
        ]
        return Action(grillage.under_curvature(curvatures)[None], strain)

    def _settled(self, grillage: Grillage, aims: Array) -> Action:
        """Each line of supports settles or not, whichever is worse."""
        amounts = self._basis.settlements
        nodes: list[list[int]] = [[] for _ in amounts]
        for chain in self.model.mesh.chains:
            for lowered, support in zip(nodes, chain.line.girder.supports, strict=False):
                lowered += chain.bearings[np.equal(chain.line.supports, support.x)].tolist()
        effects = grillage.under_settlement([np.array(each, int) for each in nodes]) * np.reshape(amounts, (-1, 1, 1))
        adverse = np.einsum("svc,hvc->shc", effects, aims) > 0

        def position(heading: int, column: int) -> str:
            settled = np.flatnonzero(adverse[:, heading, column])
            return ", ".join(f"support {index} settles by {amounts[index]:g} mm" for index in settled)

        return Action(np.einsum("svc,shc->hvc", effects, adverse), position=position)


def _shrinkage(age: Age) -> FreeStrain:
    return FreeStrain(slab=-age.shrinkage, bottom_slab=-age.shrinkage)


def _free_strain(profile: Profile, alpha: float) -> FreeStrain:
    points = tuple((depth, alpha * kelvin) for depth, kelvin in profile.points)
    return FreeStrain(alpha * profile.slab, alpha * profile.linear, points)
