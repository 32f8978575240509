"""A stored results.json, read back. It may be of any earlier release, or damaged."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bridgecheck._digest.plated import FORMS
from bridgecheck._digest.results import STATUS_WORDS, VERDICTS
from bridgecheck._record.numbers import Record
from bridgecheck._version import RESULTS_FORMAT
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.results import Found

_REMEDY = "Give a results.json that bridgecheck check wrote."
_MAYBE = (float, None)
_PAIR = (float, float)
_RIBS = [{"shape": str, "at_mm": [float], "depth_mm": float, "thickness_mm": float, "flange_mm": _PAIR}]
_DIAPHRAGM = {
    "x_m": _PAIR,
    "kind": str,
    "thickness_mm": float,
    "top_flange_mm": _PAIR,
    "openings": [{"edges_m": _PAIR, "levels_mm": _PAIR}],
    "stiffeners": [{"outstands_mm": _PAIR, "thickness_mm": float}],
    "struts": [{"size_mm": _PAIR}],
    "grade": str,
}
_BOX = {
    "girders": (str, str),
    "closed": bool,
    "widths_mm": _PAIR,
    "diaphragms": [_DIAPHRAGM],
    "top_bracing": [{"from_m": float, "area_mm2": float, "crossed": bool}],
}
_STEEL_DECK = {
    "part": (str, None),
    "plates": [{"from_m": float, "to_m": float, "size_mm": _PAIR, "grade": str, "ribs": _RIBS}],
    "beams": [
        dict.fromkeys(("x_m", "edges_m", "depth_mm", "flange_mm"), _PAIR) | {"thickness_mm": float, "grade": str}
    ],
}
_SEGMENT = {
    "from_m": float,
    "to_m": float,
    "depth_mm": (float, float),
    "top_flange_mm": (float, float),
    "web_thickness_mm": float,
    "bottom_flange_mm": (float, float),
    "web_lean_deg?": float,
    "plates": [{"grade": str, "ribs?": _RIBS}],
}
_TEXT = (str, None)
_RATING = {"live_load_factor": _MAYBE, "live_load_factor_is": set(Found), "status": str, "x_m": _MAYBE}
_SITE = {"member": str, "kind": str, "part": _TEXT, "plate": _MAYBE, "from_m": float, "to_m": float, "source": str}
_CONDITION = {
    "losses": [_SITE | {"loss_mm": _MAYBE, "future_mm": float}],
    "bows": [_SITE | {"bow_mm": float, "gauge_mm": float}],
    "out_of_flatness": [_SITE | {"out_of_flatness_mm": float, "gauge_mm": float}],
    "head_losses": [_SITE | {"head_loss_percent": float}],
    "factors": [_SITE | {"condition_factor": float}],
}
_SHAPE = {  # earlier releases lack the keys that end in ?
    "version": str,
    "status": set(VERDICTS),
    "code": str,
    "annex": str,
    "bridge": {
        "name": str,
        "spans_m": [float],
        "skew_deg": float,
        "radius_m": _MAYBE,
        "slab": {"width_m": float, "area_m2": float, "grade": str, "reinforcement_kg": float},
        "girders": [
            {
                "name": str,
                "offset_m": float,
                "stud_count": float,
                "restraints_m": [float],
                "stiffeners": [{"x_m": float, "outstands_mm": (float, float), "thickness_mm": float}],
                "segments": [_SEGMENT],
            }
        ],
        "findings": [{"text": str}],
        "condition?": _CONDITION,
        "form?": set(FORMS),
        "boxes?": [_BOX],
        "steel_deck?": (_STEEL_DECK, None),
    },
    "checks": [
        {"id": str, "member": str, "status": set(STATUS_WORDS), "x_m": _MAYBE, "utilisation": _MAYBE}
        | {"extent_m": ((float, float), None)}
    ],
    "assumptions": [{"text": str}],
    "out_of_scope": [str],
    "rating?": (_RATING | dict.fromkeys(("check", "member", "weight_class"), _TEXT), None),
}


def stored_results(path: Path) -> Record:
    """Raises InputError."""
    try:
        record = json.loads(path.read_bytes())  # bytes, so that UTF-16 and a byte order mark are recognised
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. {_REMEDY}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path.name} is not JSON, or is cut short ({error}). {_REMEDY}") from None
    version = record.get("format") if isinstance(record, dict) else None
    if type(version) is not int:
        raise InputError(f'{path.name} has no key "format". {_REMEDY}')
    if version > RESULTS_FORMAT:
        raise InputError(
            f"{path.name} has format {version}, which is newer than this version reads. Upgrade bridgecheck."
        )
    for key in _misfits(record, _SHAPE, ""):
        raise InputError(f"{path.name}: {key.removeprefix('.')} is missing or of the wrong kind. {_REMEDY}")
    return record


def _misfits(value: Any, shape: Any, key: str) -> Iterator[str]:
    """In a shape, a list stands for any number of its one item, a set for a choice, and (x, None) for x or null."""
    match shape, value:
        case dict(), dict():
            for marked, inner in shape.items():
                if (name := marked.removesuffix("?")) in value:
                    yield from _misfits(value[name], inner, f"{key}.{name}")
                elif name == marked:
                    yield f"{key}.{name}"
        case list(), list():
            for number, item in enumerate(value):
                yield from _misfits(item, shape[0], f"{key}[{number}]")
        case (inner, None), _:
            yield from () if value is None else _misfits(value, inner, key)
        case (first, second), [one, other]:
            yield from (*_misfits(one, first, key), *_misfits(other, second, key))
        case set(), str() if value in shape:
            pass
        case _, str() | bool() if shape is type(value):
            pass
        case _, int() | float() if shape is float and abs(value) < 1e308:
            pass
        case _:
            yield key
