"""Combinations of the load cases, kept apart by stage so that stresses can be summed."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial, reduce
from typing import Any

import numpy as np

from bridgecheck_core.actions.combinations import TEMPERATURES, WINDS, WINDS_ON_TRAFFIC, Recipe, Rule
from bridgecheck_core.analysis.effects import ALL_HEADINGS, Action, AtAge, LoadCases, Permanent
from bridgecheck_core.annexes.annex import Annex
from bridgecheck_core.model.units import Array, Flags, Indices, Mask
from bridgecheck_core.sections.composite import CrossSections
from bridgecheck_core.sections.elastic import LinearStress, Stage, Stresses, staged_stresses
from bridgecheck_core.sections.strain import FreeStrain, spread_over

Words = Callable[[int, int, int], str]  # by block, heading and column


def picked(values: Any, *place: int) -> Any:
    """One of the values, as if they were broadcast to as many axes as the place has."""
    values = np.asarray(values)
    return values[tuple([place[axis] if size > 1 else 0 for axis, size in enumerate(values.shape, -values.ndim)])]


@dataclass(frozen=True, eq=False)
class Term:
    """One action in every combination."""

    name: str
    stage: str
    factor: Array  # broadcasts to (blocks, headings, columns)
    effect: Array  # broadcasts to (headings, 2, columns)
    strain: FreeStrain | None = None
    flange_stress: Array | None = None


@dataclass(frozen=True, eq=False)
class Situation:
    """Every combination of one design situation: a block of headings for each way to combine the actions.

    Results are (combinations, columns). For a girder, the first columns are its stations.
    """

    name: str
    ratios: Mapping[str, float | None]  # the modular ratio of each stage; None for the steel alone
    terms: Sequence[Term]
    shape: tuple[int, int, int]  # blocks, headings, columns
    stations: int
    leading: Words = lambda block, heading, column: ""
    position: Words = lambda block, heading, column: ""
    applies: Flags = True  # at which stations
    is_young: bool = False  # whether the slab has only just hardened
    rule: Rule | None = None  # that combined it, in service
    is_ultimate: bool = True
    sums: dict[tuple[Term, ...], Array] = field(default_factory=dict)  # shared by situations that share terms

    @property
    def composite(self) -> bool:
        return any(self.ratios[term.stage] for term in self.terms)

    @property
    def is_in_service(self) -> bool:
        return "variable" in self.ratios

    @cached_property
    def by_stage(self) -> dict[str, Array]:
        """(2, combinations, columns) for each stage that has any action."""
        found = {stage: tuple(term for term in self.terms if term.stage == stage) for stage in self.ratios}
        return {stage: self.sum_of(terms) for stage, terms in found.items() if terms}

    def sum_of(self, terms: tuple[Term, ...]) -> Array:
        """(2, combinations, columns)."""
        if terms not in self.sums:
            parts = (term.factor * term.effect.swapaxes(0, -2).reshape(2, 1, -1, self.shape[2]) for term in terms)
            self.sums[terms] = reduce(np.add, parts)
        return self._flat(self.sums[terms], 2)

    @cached_property
    def effects(self) -> Array:
        """(2, combinations, columns)."""
        total = np.zeros((2, self.shape[0] * self.shape[1], self.shape[2]))
        for effects in self.by_stage.values():
            total += effects
        return total

    @property
    def M(self) -> Array:
        return self.effects[0, :, : self.stations]

    @property
    def V(self) -> Array:
        return self.effects[1, :, : self.stations]

    def factor_on(self, name: str) -> Array:
        return self._flat(next((term.factor for term in self.terms if term.name == name), np.zeros(1)))

    @cached_property
    def flange_stress(self) -> Array:
        """(2, combinations or 1, stations): at the tips of the top and the bottom flange, from wind."""
        total = np.zeros((2, 1, self.stations))
        for term in self.terms:
            if term.flange_stress is not None:
                total = total + (self._flat(term.factor) * term.flange_stress[:, None])[..., : self.stations]
        return total

    def stages(self, sections: CrossSections) -> list[Stage]:
        found = []
        for stage, effects in self.by_stage.items():
            strains = [
                (self._flat(term.factor)[:, : self.stations], term.strain)
                for term in self.terms
                if term.stage == stage and term.strain
            ]
            even = sum((factor * strain.slab for factor, strain in strains if strain.slab), 0.0)
            profiles = [
                (factor, *spread_over(sections, strain.profile)) for factor, strain in strains if strain.profile
            ]
            below = sum((factor * strain.bottom_slab for factor, strain in strains if strain.bottom_slab), 0.0)
            found.append(Stage(stage, self.ratios[stage], effects[0, :, : self.stations], even, profiles, below))
        return found

    def stresses(self, sections: CrossSections) -> Stresses:
        found = staged_stresses(sections, self.stages(sections))
        self._in_steel[sections] = found.steel
        return found

    def steel_stress(self, sections: CrossSections) -> LinearStress:
        """Many checks need it, and it is small enough to keep."""
        return self._in_steel.get(sections) or self.stresses(sections).steel

    @cached_property
    def _in_steel(self) -> dict[CrossSections, LinearStress]:
        return {}

    def release(self) -> None:
        """Frees what was summed. It is summed again if it is asked for."""
        self.sums.clear()
        for name in ("by_stage", "effects", "flange_stress", "_in_steel"):
            vars(self).pop(name, None)

    def describe(self, combination: int, column: int) -> str:
        place = (*divmod(combination, self.shape[1]), column)
        factors = ((float(picked(term.factor, *place)), term.name) for term in self.terms)
        text = " + ".join(dict.fromkeys(f"{factor:.5g} {name}" for factor, name in factors if factor))
        return f"{', '.join(filter(None, (self.name, self.leading(*place))))}: {text}"

    def load_position(self, combination: int, column: int) -> str:
        return self.position(*divmod(combination, self.shape[1]), column)

    def _flat(self, values: Array, *before: int) -> Array:
        return np.broadcast_to(values, (*before, *self.shape)).reshape(*before, -1, self.shape[2])


@dataclass(frozen=True)
class Combiner:
    """For some of the columns and headings of the load cases."""

    cases: LoadCases
    annex: Annex
    columns: slice
    stations: int
    headings: slice

    @cached_property
    def aims(self) -> Array:
        return self.cases.aims[self.headings, :, self.columns]

    def gain(self, effect: Array) -> Array:
        """(headings, columns)."""
        return self.aims[:, 0] * effect[..., 0, :] + self.aims[:, 1] * effect[..., 1, :]

    def effects_of(self, action: Action) -> Array:
        return action.effects[self.headings if len(action.effects) > 1 else ALL_HEADINGS, :, self.columns]

    def positions(self, actions: Iterable[Action | None], heading: int, column: int) -> list[str]:
        headings, _, columns = map(range, self.cases.aims.shape)
        place = headings[self.headings][heading], columns[self.columns][column]
        return [words for action in actions if action and action.position and (words := action.position(*place))]

    def in_service(self, rule: Rule, *, every_recipe: bool = False) -> list[Situation]:
        """At each age. Of recipes that differ only in their traffic, each column keeps the worst for each heading."""
        kinds: dict[object, list[Recipe]] = defaultdict(list)
        for recipe in rule.recipes:
            # Wind and temperature cause stresses that the moment and the shear do not show.
            winds = (sum(recipe.factors.get(name, 0) for name in names) for names in (WINDS, WINDS_ON_TRAFFIC))
            key = recipe.xi, *winds, *(recipe.factors.get(name) for name in TEMPERATURES)
            kinds[id(recipe) if every_recipe else key].append(recipe)
        names = [name for name in self.cases.variables if any(name in recipe.factors for recipe in rule.recipes)]
        effects = [self.effects_of(self.cases.variables[name]) for name in names]
        gains = np.array([self.gain(effect) for effect in effects])
        chosen, factors = [], []
        for recipes in kinds.values():
            table = np.array([[recipe.factors.get(name, 0) for name in names] for recipe in recipes])
            chosen.append(np.tensordot(table, gains, 1).argmax(0))
            factors.append(table.T.take(chosen[-1], 1))
        # Each block comes twice: with shrinkage, and without.
        by_name = np.stack(factors * 2, axis=1)
        variable = [
            self._term(name, "variable", factor, self.cases.variables[name])
            for name, factor in zip(names, by_name, strict=True)
        ]
        words = _Words(self, list(kinds.values()), chosen)
        xi = np.array([recipes[0].xi for recipes in kinds.values()] * 2)[:, None, None]
        sums: dict[tuple[Term, ...], Array] = {}
        return [
            Situation(
                f"{rule.name}, {at.age.name}",
                at.age.ratios,
                [*self._lasting(at, rule, xi), *variable],
                by_name.shape[1:],
                self.stations,
                words.leading,
                partial(words.position, at.settlement),
                rule=rule,
                is_ultimate=rule.is_ultimate,
                sums=sums,
            )
            for at in self.cases.ages
        ]

    def while_casting(self, *, is_ultimate: bool = True) -> list[Situation]:
        """For the stations that are still bare, and for those under hardened slab. Each takes its worst moment."""
        if is_ultimate not in self._cast:
            hardened = np.array([pouring.hardened[self.columns] for pouring in self.cases.pourings])
            chosen, factors = self._worst_pourings(hardened, is_ultimate)
            self._cast[is_ultimate] = [
                self._casting(applies, chosen[int(flag)], factors[int(flag)], flag, is_ultimate)
                for flag in (False, True)
                if (applies := (hardened == flag).any(0)).any()
            ]
        return list(self._cast[is_ultimate])

    @cached_property
    def _cast(self) -> dict[bool, list[Situation]]:
        return {}

    def _worst_pourings(self, hardened: Mask, is_ultimate: bool) -> tuple[Indices, Array]:
        """(bare and hardened, headings, columns), and the factors on its loads: (bare and hardened, loads, ...).

        One pouring at a time, since both they and the columns grow in number with the spans.
        """
        shape = len(self.aims), hardened.shape[1]
        most, chosen, factors = np.full((2, *shape), -np.inf), np.zeros((2, *shape), np.intp), np.zeros((2, 3, *shape))
        for index, pouring in enumerate(self.cases.pourings):
            gains = [self.gain(load.effect[:, self.columns]) for load in pouring.loads]
            own = [
                self._factor(load, gain, is_ultimate) if load.effect.any() else 0.0
                for load, gain in zip(pouring.loads, gains, strict=True)
            ]
            total = reduce(np.add, map(np.multiply, own, gains))
            is_worse = ((total > most) | np.isnan(total)) & np.array([~hardened[index], hardened[index]])[:, None]
            np.copyto(most, total, where=is_worse)
            chosen[is_worse] = index
            for load, factor in enumerate(own):
                np.copyto(factors[:, load], factor, where=is_worse if index else True)
        return chosen, factors

    def _casting(self, applies: Mask, chosen: Indices, factors: Array, is_hard: bool, is_ultimate: bool) -> Situation:
        pourings, annex = self.cases.pourings, self.annex
        column = np.arange(chosen.shape[1])
        terms = list(self._permanent(self.cases.steel, is_ultimate)) if self.cases.steel else []
        for factor, *same in zip(factors, *(each.loads for each in pourings), strict=True):
            for stage in ("steel", "concreting")[: 1 + is_hard]:
                effects = np.array([load.parts[stage][:, self.columns] for load in same])
                if effects.any():
                    terms.append(Term(same[0].name, stage, factor, np.moveaxis(effects[chosen, :, column], -1, 1)))
        if wind := self.cases.wind_on_steel:
            factor = np.array(annex.gamma_Q_wind if is_ultimate else 1.0)
            terms.append(self._term("wind", "concreting" if is_hard else "steel", factor, wind))

        def position(block: int, heading: int, column: int) -> str:
            return "; ".join([pourings[chosen[heading, column]].description, *self.positions([wind], heading, column)])

        return Situation(
            f"{'ULS' if is_ultimate else 'characteristic'}, {self.cases.building}",
            {"steel": None, "concreting": self.cases.ages[0].age.n_0},
            terms,
            (1, chosen.shape[0], chosen.shape[1]),
            self.stations,
            position=position,
            applies=applies[: self.stations],
            is_young=is_hard,
            is_ultimate=is_ultimate,
        )

    def _lasting(self, at: AtAge, rule: Rule, xi: Array) -> Iterator[Term]:
        reduction = xi if np.any(xi != 1) else 1.0
        for action in (*at.self_weight, *at.finishes):
            yield from self._permanent(action, rule.is_ultimate, reduction)
        on_or_off = np.repeat([1.0, 0.0], len(xi) // 2)[:, None, None]
        shrinkage, settlement = (
            (self.annex.gamma_shrinkage, self.annex.gamma_settlement) if rule.is_ultimate else (1, 1)
        )
        if at.age.shrinkage:
            yield self._term("shrinkage", "shrinkage", shrinkage * on_or_off, at.shrinkage)
        if at.settlement:
            yield self._term("settlement", "settlement", np.array(settlement, float), at.settlement)

    def _factor(self, action: Permanent, gain: Array, is_ultimate: bool, xi: Array | float = 1.0) -> Array:
        adverse, relieving = (xi * action.gamma, self.annex.gamma_G_inf) if is_ultimate else (1.0, 1.0)
        return np.where(gain > 0, adverse * action.upper, relieving * action.lower)

    def _permanent(self, action: Permanent, is_ultimate: bool, xi: Array | float = 1.0) -> Iterator[Term]:
        factor = self._factor(action, self.gain(action.effect[:, self.columns]), is_ultimate, xi)
        for stage, effect in action.parts.items():
            if stage == "steel" or effect.any():
                yield Term(action.name, stage, factor, effect[:, self.columns])

    def _term(self, name: str, stage: str, factor: Array, action: Action) -> Term:
        stress = None if action.flange_stress is None else action.flange_stress[:, self.columns]
        return Term(name, stage, factor, self.effects_of(action), action.strain, stress)


@dataclass(frozen=True)
class _Words:
    combiner: Combiner
    kinds: list[list[Recipe]]
    chosen: list[Indices]

    def _recipe(self, block: int, heading: int, column: int) -> Recipe:
        kind = block % len(self.kinds)
        return self.kinds[kind][self.chosen[kind][heading, column]]

    def leading(self, block: int, heading: int, column: int) -> str:
        name = self._recipe(block, heading, column).name
        return f"{name} leading" if name and not name.endswith(")") else name

    def position(self, settlement: Action | None, block: int, heading: int, column: int) -> str:
        actions = (self.combiner.cases.variables.get(name) for name in self._recipe(block, heading, column).factors)
        return "; ".join(self.combiner.positions([*actions, settlement], heading, column))
