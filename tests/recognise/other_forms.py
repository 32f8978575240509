"""Trusses, arches, cables and street furniture to add to a deck of 30 m. Their names say nothing."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from sample_models import Kind, Part, box
from sample_models.shapes import Bars, Loft, along, rectangle

SPAN, EDGE = 30_000.0, 4200.0
SIDES = (-EDGE, EDGE)


def member(start, end, size=(200, 200)):
    """A solid bar between two points; the second size is its depth."""
    start, end = np.array([start, end], float)
    way = (end - start) / np.linalg.norm(end - start)
    aside = np.cross(way, (0, 0, 1)) if abs(way[2]) < 0.999 else np.array([0.0, 1, 0])
    aside /= np.linalg.norm(aside)
    ring = rectangle((-0.5, 0.5), (-0.5, 0.5)) * size @ np.array([aside, np.cross(aside, way)])
    return Loft(np.array([start + ring, end + ring]))


def chain(points, size=(200, 200)):
    return [member(a, b, size) for a, b in pairwise(points)]


def cable(*points):
    return Bars(np.array([points], float), 50)


def parts(shapes, material="S355J2"):
    return [Part(f"Object {material} {n}", Kind.OTHER, shape, material) for n, shape in enumerate(shapes)]


def warren(near, far, offsets=SIDES, panels=6):
    """Between two levels; it stands on the chord at `near`."""
    x = np.linspace(0, SPAN, 2 * panels + 1)
    shapes = []
    for y in offsets:
        nodes = [(at, y, (near, far)[n % 2]) for n, at in enumerate(x)]
        shapes += [*chain(nodes, (150, 150)), member(nodes[0], nodes[-1]), member(nodes[1], nodes[-2])]
    return shapes


def pratt(near, far):
    x = np.linspace(0, SPAN, 7)
    shapes = []
    for y in SIDES:
        shapes += [member((0, y, near), (SPAN, y, near)), member((x[1], y, far), (x[-2], y, far))]
        shapes += [member((at, y, near), (at, y, far)) for at in x[1:-1]]
        ends = ((0, 1), (2, 1), (3, 2), (3, 4), (4, 5), (6, 5))
        shapes += [member((x[foot], y, near), (x[head], y, far), (150, 60)) for foot, head in ends]
    return shapes


def vierendeel(near, far):
    """Its chords are too short to be taken for members one by one."""
    x, shapes = np.linspace(0, SPAN, 9), []
    for y in SIDES:
        shapes += [member((at, y, near), (at, y, far)) for at in x]
        shapes += [piece for z in (near, far) for piece in chain([(at, y, z) for at in x])]
    return shapes


def legs(top):
    ends = product(((2000, 9000), (SPAN - 2000, SPAN - 9000)), (-2500, 2500))
    return [member((foot, y, -7000), (head, y, top), (400, 400)) for (foot, head), y in ends]


def curve(y, ends, middle, pieces=12):
    x = np.linspace(0, SPAN, pieces + 1)
    return np.column_stack([x, 0 * x + y, ends + (middle - ends) * 4 * x * (SPAN - x) / SPAN**2])


def in_one_piece(points, size=(500, 500)):
    """A rib that is a single solid."""
    aside, up = np.array([(0, size[0], 0), (0, 0, size[1])]) / 2
    outline = np.concatenate([points + up, points[::-1] - up])
    return Loft(np.array([outline - aside, outline + aside]))


def arch(springing, crown, deck, offsets=SIDES, *, whole=False):
    shapes = []
    for y in offsets:
        points = curve(y, springing, crown)
        shapes += [in_one_piece(points)] if whole else chain(points, (400, 500))
        shapes += [member((x, y, deck), (x, y, z), (80, 80)) for x, _, z in points[2:-2:2] if abs(z - deck) > 400]
    return shapes


def network_arch():
    ribs = [curve(y, -600, 5500) for y in SIDES]
    hangers = (
        cable(p, (p[0] + way * 0.5 * (p[2] + 600), p[1], -600)) for r in ribs for p in r[2:-2] for way in (-1, 1)
    )
    return [*map(in_one_piece, ribs), *hangers]


def stays(offsets=SIDES, height=10_000, *, harp=False, tubes=False):
    shapes = []
    for y in offsets:
        shapes.append(member((SPAN / 2, y, -1000), (SPAN / 2, y, height + 500), (600, 600)))
        for way, part in product((-1, 1), (0.4, 0.7, 1.0)):
            ends = (SPAN / 2 + way * part * 14_000, y, 0), (SPAN / 2, y, height * (part if harp else 1))
            shapes.append(member(*ends, (120, 120)) if tubes else cable(*ends))
    return shapes


def suspension():
    shapes = []
    for y in SIDES:
        points = curve(y, 5000, 1200)
        shapes += [member((x, y, -1000), (x, y, 5000), (500, 500)) for x in (0, SPAN)]
        shapes += [cable((-9000, y, 0), *points, (SPAN + 9000, y, 0))]
        shapes += [cable(point, (*point[:2], 0)) for point in points[1:-1]]
    return shapes


def from_one_tower():
    """Half of a suspension bridge, with slanting hangers."""
    points = curve(0, 9000, 800)[:7] * (2, 1, 1)
    return [cable(*points), *(cable(point, (point[0] + 1500, 0, 0)) for point in points[1:-1])]


def beside(shapes, y):
    return [replace(shape, points=shape.points + np.array([0, y, 0])) for shape in shapes]


def lamp_posts():
    """With arms that sweep along and across the road."""
    turn = np.linspace(0, np.pi / 2, 7)
    shapes = []
    for x, y in product(np.arange(2000, SPAN, 6500), (-3800, 3800)):
        shapes.append(member((x, y, 250), (x, y, 8000), (120, 120)))
        for way in ((1, 0), (-1, 0), (0, -np.sign(y))):
            arm = [(*((x, y) + 2500 * (1 - np.cos(a)) * np.array(way)), 8000 + 2500 * np.sin(a)) for a in turn]
            shapes += chain(arm, (80, 80))
    return shapes


def lattice_parapets():
    return warren(400, 1650, (-3900, 3900), panels=12)


def gantry():
    """A truss across the road, on legs that are splayed along it."""
    top = [(15_000, y, 6500 + 1500 * (n % 2)) for n, y in enumerate(np.linspace(-3900, 3900, 7))]
    legs = [member((15_000 + way * 1200, y, 250), (15_000, y, 6500)) for way in (-1, 1) for y in (-3900, 3900)]
    return [*chain(top), member(top[0], top[-1]), member(top[1], top[-2]), *legs]


def noise_barrier():
    """It ramps down at both ends, and every other bay is braced."""
    x = np.linspace(0, SPAN, 11)
    tops = [(at, 3900, 250 + min(4500, 1000 + 0.5 * min(at, SPAN - at))) for at in x]
    shapes = [*chain(tops, (100, 100)), *(member((top[0], 3900, 250), top, (160, 160)) for top in tops)]
    shapes += [member((x[n], 3900, 300), tops[n + 1], (80, 80)) for n in range(0, 10, 2)]
    panels = zip(x, x[1:], tops, tops[1:], strict=False)
    return shapes + [box((a, b), (3800, 3812), (300, min(p[2], q[2]))) for a, b, p, q in panels]


def v_piers(spread=5000):
    feet = product((0, SPAN / 2, SPAN), (-2500, 2500), (-1, 1))
    return [member((x, y, -8000), (x + way * spread, y, -1400), (500, 500)) for x, y, way in feet]


def trestle():
    nodes = [(13_000 + 4000 * (n % 2), -1500 - 3000 * n) for n in range(5)]
    return [
        m
        for y in (-2500, 2500)
        for way in (1, -1)
        for m in chain([(15_000 + way * (x - 15_000), y, z) for x, z in nodes])
    ]


def wing_walls():
    outline = rectangle((-200, 200), (-6000, 500)), rectangle((-200, 200), (0, 500))
    ends = product(((0, -9000), (SPAN, SPAN + 9000)), SIDES)
    return [along(x, outline[0] + (y, 0), outline[1] + (y, 0)) for x, y in ends]
