"""From a caller's arguments to a recognised bridge."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bridgecheck._head_start import with_head_start
from bridgecheck._outputs.files import same_file
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.criteria_file import load_criteria
from bridgecheck_core.model.details.issues import BCF_VERSIONS
from bridgecheck_core.model.errors import InputError
from bridgecheck_ifc.read.scene import Scene

if TYPE_CHECKING:
    from bridgecheck_ifc.write.bcf.previous import Previous


@dataclass(frozen=True)
class Inputs:
    bridge: Bridge
    scene: Scene
    criteria: Criteria
    paths: tuple[Path, ...]  # of every file that was read, so that none is overwritten
    previous: "Previous | None"

    def __reduce__(self) -> tuple[Any, ...]:
        return Inputs, (self.bridge, _without_properties(self.scene), self.criteria, self.paths, self.previous)


def _without_properties(scene: Scene) -> Scene:
    """They are read on demand from the parsed model, which cannot be pickled. Only recognition needs them."""
    bare = {element: replace(element, properties={}) for element in scene.elements}

    def moved(pieces: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(replace(piece, element=bare[piece.element]) for piece in pieces)

    return Scene(scene.models, tuple(bare.values()), moved(scene.solids), moved(scene.rods), moved(scene.unread))


def load_inputs(
    models: object,
    criteria_file: str | os.PathLike[str] | None,
    *,
    overrides: Mapping[str, Any] | None = None,
    code: str | None = None,
    inspection: str | os.PathLike[str] | None = None,
    bridge: int | None = None,
    previous: str | os.PathLike[str] | None = None,
    bcf_version: str | None = None,
    progress: Callable[[str], None] | None = None,
    is_for_check: bool = False,
) -> Inputs:
    sources = _sources(models)
    if bridge is not None and (type(bridge) is not int or bridge < 1):
        raise InputError(f"There is no bridge {bridge!r}. Bridges are numbered from 1.")
    criteria_path = None if criteria_file is None else Path(criteria_file)
    criteria = load_criteria(criteria_path, overrides)
    criteria = replace(criteria, code=criteria.code if code is None else code, bridge=bridge or criteria.bridge)
    criteria = criteria if inspection is None else replace(criteria, inspection=Path(inspection))
    read = (*sources, criteria_path, *criteria.files.values())
    paths = tuple(each.absolute() for each in read if isinstance(each, Path))
    if bcf_version not in (None, *BCF_VERSIONS):
        raise InputError(f'There is no BCF version {bcf_version!r}. Use "2.1" or "3.0".')
    criteria = replace(criteria, bcf_version=bcf_version or criteria.bcf_version)
    earlier = None
    if previous is not None:
        from bridgecheck_ifc.write.bcf.previous import read_previous  # inspect does without XML and pictures

        earlier = read_previous(Path(previous), criteria.bcf_version)

    def loaded() -> Inputs:
        from bridgecheck_ifc.load import load_bridge

        return Inputs(*load_bridge(sources, criteria, progress), criteria, paths, earlier)

    return with_head_start(loaded, (*sources, *criteria.files.values())) if is_for_check else loaded()


def _sources(models: object) -> list[Any]:
    # Whoever has an open model has imported IfcOpenShell. A run on files is spared that.
    open_model = getattr(sys.modules.get("ifcopenshell"), "file", ())
    several = isinstance(models, Iterable) and not isinstance(models, (str, bytes, open_model))
    sources: list[Any] = []
    for model in models if several else [models]:  # type: ignore[attr-defined]
        if isinstance(model, str | os.PathLike):
            model = Path(model)
            if any(isinstance(other, Path) and same_file(model, other) for other in sources):
                raise InputError(f"{model} is given twice. Give each model once.")
        elif not isinstance(model, open_model):
            raise TypeError(f"A model must be a path or an open ifcopenshell file, not {type(model).__name__}.")
        elif any(model is other for other in sources):
            raise InputError("An open model is given twice. Give each model once.")
        sources.append(model)
    return sources
