"""An annex as an immutable value, from a built-in file or the user's."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, Literal, NamedTuple

from bridgecheck_core.annexes.keys import KEYS
from bridgecheck_core.annexes.members.fatigue import FatigueChoices
from bridgecheck_core.annexes.members.joints import JointsChoices
from bridgecheck_core.annexes.members.railway import RailwayChoices
from bridgecheck_core.annexes.members.slab import SlabChoices
from bridgecheck_core.annexes.members.studs import StudsChoices
from bridgecheck_core.annexes.members.webs import WebsChoices
from bridgecheck_core.model.criteria import ANNEXES
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.toml_table import Key, Table, choice, read_table, read_toml, shown


@dataclass(frozen=True)
class Annex(WebsChoices, FatigueChoices, StudsChoices, SlabChoices, JointsChoices, RailwayChoices):
    """In N, mm and K. `keys` says what each value means."""

    name: str
    expression: Literal["6.10", "6.10a/b"]
    xi: float
    gamma_G_sup: float
    gamma_G_steel: float
    gamma_G_surfacing: float
    gamma_G_superimposed: float
    gamma_G_inf: float
    gamma_settlement: float
    gamma_shrinkage: float
    gamma_Q_traffic: float
    gamma_Q_temperature: float
    gamma_Q_wind: float
    gamma_Q_construction: float
    gamma_EQU_sup: float
    gamma_EQU_inf: float
    gamma_EQU_construction: float
    psi_0_tandem: float
    psi_0_udl: float
    psi_0_footway: float
    psi_0_wind: float
    psi_0_temperature: float
    psi_1_tandem: float
    psi_1_udl: float
    psi_1_footway: float
    psi_1_single_axle: float
    psi_1_pedestrians: float
    psi_1_crowd: float
    psi_1_wind: float
    psi_1_temperature: float
    psi_2_temperature: float
    surfacing_upper: float
    surfacing_lower: float
    alpha_Q: tuple[float, float, float]
    alpha_q: tuple[float, float, float]
    alpha_q_other: float
    beta_Q: float
    footway_pressure: float
    footway_combination_pressure: float
    braking_limit: float
    temperature_difference: Literal["simplified", "linear", "nonlinear"]
    linear_heating_K: float
    linear_cooling_K: float
    above_least_shade_K: float
    above_greatest_shade_K: float
    steel_deck_heating_K: float
    steel_deck_cooling_K: float
    steel_deck_above_least_K: float
    steel_deck_above_greatest_K: float
    bearing_allowance_K: float
    omega_N: float
    omega_M: float
    hydration_K: float
    air_density: float  # kg/m³
    wind_turbulence_factor: float
    wind_velocity_with_traffic: float  # m/s
    wind_vertical_coefficient: float
    wind_longitudinal_share: float
    gamma_M0: float
    gamma_M1: float
    gamma_C: float
    gamma_S: float
    eta: float
    unconfirmed: frozenset[str] = frozenset()  # the keys whose values neither a source nor the user gave

    def for_steel_deck(self) -> "Annex":
        """With the temperatures of a deck of type 1 in place of a composite one's."""
        own: dict[str, Any] = {
            "linear_heating_K": self.steel_deck_heating_K,
            "linear_cooling_K": self.steel_deck_cooling_K,
            "above_least_shade_K": self.steel_deck_above_least_K,
            "above_greatest_shade_K": self.steel_deck_above_greatest_K,
        }
        return replace(self, **own, unconfirmed=self.unconfirmed.difference(own))


class Entry(NamedTuple):
    """One value of a built-in annex, in the unit of its key."""

    value: Any = None
    seen_in: str = ""  # the publication that confirms it
    note: str = ""
    follows: str = ""  # the key whose value, or first value, it takes


@cache
def _parsed(path: str) -> dict[str, Any]:
    return tomllib.loads((files(__package__) / path).read_text("utf-8"))


def entries(name: str) -> dict[str, Entry]:
    """A national annex takes the recommended values that it does not state, unconfirmed."""
    stated = _parsed(f"{name}.toml")
    for file in (files(__package__) / "members").iterdir():
        if file.name.endswith(".toml"):
            stated = stated | _parsed(f"members/{file.name}")[name]
    inherited = {} if name == "recommended" else entries("recommended")
    return {
        key: Entry(**stated[key]) if key in stated else inherited[key]._replace(seen_in="", note="") for key in KEYS
    }


_FILE = Table(
    {"base": Key("base", choice(*ANNEXES)), **{name: Key(key.field or name, key.kind) for name, key in KEYS.items()}}
)


def _annex(name: str, base: str, given: dict[str, Any]) -> Annex:
    built_in = entries(base)
    values = {key: entry.value for key, entry in built_in.items()} | given
    known = {key for key, entry in built_in.items() if entry.seen_in} | set(given)
    for key, entry in built_in.items():
        if entry.follows and key not in given:
            leader = values[entry.follows]
            values[key] = leader[0] if isinstance(leader, list) else leader
    fields = read_table(values, _FILE, name)
    fields.pop("base", None)
    return Annex(name=name, **fields, unconfirmed=frozenset(KEYS.keys() - known))


_BUILT_IN = {name: _annex(name, name, {}) for name in ANNEXES}
RECOMMENDED = _BUILT_IN["recommended"]


def load_annex(chosen: str | Path | None) -> Annex:
    """The user's file overrides the values of its `base` that it names."""
    if isinstance(chosen, Path):
        if not (given := read_toml(chosen)):
            raise InputError(f"{chosen.name} gives no values. Write them in it, or choose a built-in annex.")
        return _annex(chosen.name, read_table(given, _FILE, chosen.name).get("base", RECOMMENDED.name), given)
    if chosen is not None and chosen not in _BUILT_IN:
        names = ", ".join(f'"{name}"' for name in ANNEXES)
        raise InputError(f'There is no annex "{shown(chosen)}". Use {names}, or the path of your own .toml file.')
    return _BUILT_IN[chosen or RECOMMENDED.name]
