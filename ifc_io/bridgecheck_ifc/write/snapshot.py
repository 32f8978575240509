"""Pictures of the model as a viewer shows it from a viewpoint. No screen or graphics card is needed."""

import io
import math

import numpy as np
from numpy.typing import NDArray

from bridgecheck_core.model.bridge import Role
from bridgecheck_core.model.units import Array, Indices, Mask
from bridgecheck_ifc.write.camera import FIELD_OF_VIEW, Camera
from bridgecheck_ifc.write.raster import Lines, nearest_triangles
from bridgecheck_ifc.write.sight import Sight
from bridgecheck_ifc.write.stage import STEELWORK, Stage, area_normals, dot

WIDTH, HEIGHT = 720, 450
HIGHLIGHT = (213, 94, 0)

_STEEL, _CONCRETE = (178, 190, 205), (226, 225, 221)
_SKY, _INK, _WHITE = (247, 250, 253), (25, 28, 33), (255, 255, 255)
_SHADES = 16
_PALETTE = [
    *(
        tuple(round(channel * light) for channel in colour)
        for colour in (_CONCRETE, _STEEL, HIGHLIGHT)
        for light in (0.42, *np.linspace(0.62, 1, _SHADES - 1))
    ),
    _SKY,
    _INK,
    _WHITE,
]
_BACKGROUND, _DARK, _LIGHT = range(3 * _SHADES, 3 * _SHADES + 3)
_STEEL_ROLES = (*STEELWORK, Role.BARS, Role.STUDS)
_FOCAL = HEIGHT / 2 / math.tan(math.radians(FIELD_OF_VIEW / 2))
_HALF_DIAGONAL = math.atan(math.hypot(WIDTH, HEIGHT) / 2 / _FOCAL)
_MOST_TRIANGLES = 60_000
_THINNEST_ROD = 0.3  # pixels
_NEAR = 100.0


def snapshot(stage: Stage, sight: Sight, chosen: Mask, marked: bool) -> bytes:
    """A PNG with the chosen in colour. `marked` puts a ring on the point that the camera looks at."""
    from PIL import Image, ImageDraw  # only a run with topics pays for the import

    image = Image.frombytes("P", (WIDTH, HEIGHT), _colours(stage, sight, chosen).tobytes())
    image.putpalette([channel for colour in _PALETTE for channel in colour])
    if marked:
        draw = ImageDraw.Draw(image)
        for radius, width, colour in ((17, 7, _LIGHT), (15, 3, _DARK)):
            box = (WIDTH // 2 - radius, HEIGHT // 2 - radius, WIDTH // 2 + radius, HEIGHT // 2 + radius)
            draw.ellipse(box, outline=colour, width=width)
    data = io.BytesIO()
    image.save(data, "PNG", compress_level=2)
    return data.getvalue()


def _colours(stage: Stage, sight: Sight, chosen: Mask) -> NDArray[np.uint8]:
    camera, plane = sight.camera, sight.plane
    shown = ~sight.hidden
    if plane is None and not (sight.hidden & stage.having(Role.SLAB)).any():
        shown &= chosen | ~stage.only(Role.BARS, Role.STUDS)  # the others lie in the concrete
    corners, solid = stage.faces(_in_view(stage, camera, chosen, shown))
    normals = area_normals(corners)
    towards = ((camera.eye[:, None] - corners[:, 0]) * normals).sum(0)
    # A cut solid shows its inside.
    faces = np.flatnonzero((towards > 0) | ~stage.is_closed[solid] if plane is None else plane.kept(corners).max(0) > 0)
    corners, solid, normals = corners.take(faces, -1), solid[faces], (normals * np.sign(towards)).take(faces, -1)
    light = 0.55 * camera.up - 0.8 * camera.direction + 0.25 * camera.right
    brightness = dot(light, normals) / np.maximum(np.linalg.norm(normals, axis=0), 1e-12)
    shade = 1 + np.round(brightness.clip(0, 1) * (_SHADES - 2)).astype(np.intp)

    lines, rod_owners = _rods(stage, sight, shown)
    kept = plane.kept(corners).T if plane else None
    seen = nearest_triangles(_projected(corners, camera).T, WIDTH, HEIGHT, kept, lines)
    hues = _SHADES * np.where(chosen, 2, stage.having(*_STEEL_ROLES))
    of_rods = hues[rod_owners] + np.where(chosen[rod_owners], _SHADES - 1, 1)
    # Each pixel has its solid above its colour, or nothing there for a rod, which is too thin for an outline.
    of_faces = (solid + 2) << 8 | hues[stage.solid_owners[solid]] + shade
    pixels = np.concatenate([of_faces, of_rods, [1 << 8 | _BACKGROUND]]).astype(np.int32).take(seen.ravel())
    colours, bodies = pixels.astype(np.uint8), pixels >> 8
    for step in (1, WIDTH):
        edge = np.flatnonzero(bodies[:-step] != bodies[step:])
        edge = edge[(bodies[edge] > 0) & (bodies[edge + step] > 0) & ((edge + 1) % WIDTH > 0)]
        colours[edge] = colours[edge] // _SHADES % 3 * _SHADES  # the darkest shade of its colour
    return colours


def _in_view(stage: Stage, camera: Camera, chosen: Mask, shown: Mask) -> Indices:
    """The solids to draw. In a heavy model the chosen come first, then those that look largest for their mesh."""
    low, high = stage.solid_boxes
    offsets, radii = (low + high) / 2 - camera.eye[:, None], np.linalg.norm(high - low, axis=0) / 2
    distances = np.maximum(np.linalg.norm(offsets, axis=0), _NEAR)
    spread = np.arcsin(np.minimum(radii / distances, 1))
    aside = np.arccos(np.clip(dot(camera.direction, offsets) / distances, -1, 1))
    seen = np.flatnonzero(((aside - spread < _HALF_DIAGONAL) | (distances <= radii)) & shown[stage.solid_owners])
    is_chosen = chosen[stage.solid_owners]
    ordered = seen[np.lexsort((-(spread**2 / stage.sizes)[seen], ~is_chosen[seen]))]
    drawn = ordered[np.cumsum(stage.sizes[ordered]) <= _MOST_TRIANGLES * np.where(is_chosen[ordered], 5, 1)]
    return drawn[::-1]  # where two faces coincide, the later is seen


def _rods(stage: Stage, sight: Sight, shown: Mask) -> tuple[Lines, Indices]:
    rods = np.flatnonzero((shown & _within_depth(stage, sight.camera))[stage.rod_owners])
    ends = stage.rod_ends.take(rods, axis=-1)
    if sight.plane:
        kept = sight.plane.kept(ends)
        cut = np.minimum(kept, 0) / np.minimum(kept - kept[::-1], -1e-9)
        stays = kept.max(0) > 0
        rods, ends = rods[stays], (ends + (ends[:, ::-1] - ends) * cut)[..., stays]
    ends, widths = _projected(ends, sight.camera), stage.rod_diameters[rods] * _FOCAL
    visible = widths > _THINNEST_ROD * ends[2].min(0)
    return Lines(ends[..., visible].T, widths[visible]), stage.rod_owners[rods[visible]]


def _within_depth(stage: Stage, camera: Camera) -> Mask:
    """The components that are neither behind the camera nor too far ahead for the thickest rod to show."""
    low, high = np.where(np.isfinite(stage.boxes), stage.boxes, 0) - camera.eye[:, None]
    depth, reach = dot(camera.direction, low + high) / 2, dot(np.abs(camera.direction), high - low) / 2
    return (depth + reach > 0) & (_THINNEST_ROD * (depth - reach) < stage.thickest_rod * _FOCAL)


def _projected(points: Array, camera: Camera) -> Array:
    right, ahead = camera.right, camera.direction
    rows = _FOCAL * right + WIDTH / 2 * ahead, HEIGHT / 2 * ahead - _FOCAL * camera.up, ahead
    offsets = points - camera.eye[:, None, None]
    return np.array([dot(row, offsets) for row in rows])
