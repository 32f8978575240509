"""What a viewer shows for a topic: a selection, a camera, what is hidden or cut away, and a picture of just that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.remarks import Guids, Place
from bridgecheck_core.model.units import Array
from bridgecheck_ifc.read.scene import Model, Scene
from bridgecheck_ifc.write.camera import Camera
from bridgecheck_ifc.write.identity import is_global_id
from bridgecheck_ifc.write.sight import MOST_COMPONENTS, nearest_components, sight_of
from bridgecheck_ifc.write.snapshot import snapshot
from bridgecheck_ifc.write.stage import Stage
from bridgecheck_ifc.write.subject import subject_of

Snapshots = dict[tuple[Guids, Place | None], bytes]


@dataclass(frozen=True, eq=False)
class Viewpoint:
    models: tuple[Model, ...]  # those that hold its elements; the camera is in the first one's coordinates
    selected: Guids
    hidden: Guids
    camera: Camera
    snapshot: bytes
    # Each plane's location in mm and its unit direction towards what is cut away, in the camera's coordinates.
    clipping: tuple[tuple[Array, Array], ...] = ()


class Viewpoints:
    def __init__(self, bridge: Bridge, scene: Scene, drawn: Snapshots | None = None) -> None:
        """`drawn` are snapshots of the same bridge, which are not drawn again."""
        self._bridge, self._scene, self._drawn = bridge, scene, drawn or {}
        self._known: dict[tuple[Guids, Place | None], Viewpoint] = {}

    def of(self, guids: Guids, place: Place | None) -> Viewpoint:
        if (guids, place) not in self._known:
            self._known[guids, place] = self._viewpoint(guids, place)
        return self._known[guids, place]

    def _viewpoint(self, guids: Guids, place: Place | None) -> Viewpoint:
        stage = self._stage
        named = stage.mask(guids)
        subject = subject_of(self._bridge, stage, named, place)
        chosen = nearest_components(stage, named, subject.target)
        sight = sight_of(self._bridge, stage, subject, chosen)
        too_many = {stage.guids[number] for number in np.flatnonzero(named & ~chosen)}
        selected = [guid for guid in dict.fromkeys(guids) if is_global_id(guid) and guid not in too_many]
        hidden = tuple(stage.guids[number] for number in np.flatnonzero(sight.hidden))
        models = tuple(dict.fromkeys((self._holders(guids) or self._scene.models) + self._holders(hidden)))
        to_viewer = _to_viewer(models[0])
        return Viewpoint(
            models=models,
            selected=tuple(selected[:MOST_COMPONENTS]),
            hidden=hidden,
            camera=sight.camera.transformed(to_viewer),
            snapshot=self._drawn.get((guids, place)) or snapshot(stage, sight, chosen, marked=place is not None),
            clipping=(sight.plane.transformed(to_viewer),) if sight.plane else (),
        )

    @cached_property
    def _stage(self) -> Stage:
        return Stage(self._bridge, self._scene)

    @cached_property
    def _contents(self) -> dict[Model, set[str]]:
        elements = self._scene.elements
        return {model: {each.guid for each in elements if each.model is model} for model in self._scene.models}

    def _holders(self, guids: Guids) -> tuple[Model, ...]:
        return tuple(model for model, held in self._contents.items() if not held.isdisjoint(guids))


def _to_viewer(model: Model) -> Array:
    """A viewer knows only the model's own coordinates and the unit that it declares."""
    return np.diag([*[model.drawn_scale] * 3, 1.0]) @ np.linalg.inv(model.to_scene).astype(float)
