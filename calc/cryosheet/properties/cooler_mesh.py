"""The mesh of a two-stage cooler's map: triangles between its points, and unbounded pieces around them."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, Indices

_Edges = dict[tuple[int, int], int]
"""The third corner of the triangle to the left of each directed edge. Corners are indices of points."""

_OUTWARD = np.array([(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)])  # from each side, anticlockwise
_SLIVER = math.cos(math.radians(165))  # loads that are meant to lie on one edge, and were measured a little off it
_FLAT = 1e-12  # an area that is only rounding, for points that span about 1
# Either diagonal of a rectangle is a Delaunay edge. A slight shear picks the same one on every machine.
_SHEAR = np.array([[1, 1e-7], [0, 1]])


class Pieces(NamedTuple):
    """Triangles, strips and wedges, with a row for each.

    Each has three corners: a point of the map, moved by a step outward where the piece is unbounded. With u and v
    measured along its two sides, a piece is the region where u, v and 1 − closed·(u, v) are positive.
    """

    points: Indices
    steps: Array
    closed: Array


def covering_pieces(loads: Array, temperatures: Array) -> Pieces:
    """Return pieces that cover the plane of loads, the map's own triangles first. Both planes must span 1."""

    def is_folded(*corners: int) -> bool:
        return bool(signed_areas(temperatures[list(corners)]) <= 0)

    def is_unwanted(a: int, b: int, c: int) -> bool:
        u, v = loads[a] - loads[c], loads[b] - loads[c]
        return bool(u @ v < (0 if is_folded(a, b, c) else _SLIVER) * math.hypot(*u) * math.hypot(*v) - _FLAT)

    def unfolds(a: int, b: int, c: int, d: int) -> bool:
        return (is_folded(a, b, c) or is_folded(b, a, d)) and not (is_folded(a, d, c) or is_folded(b, c, d))

    edges = _delaunay(loads)
    _trim_outline(edges, is_unwanted)
    _flip_edges(edges, loads, unfolds)
    no_step = np.zeros(2)
    triangles = sorted((a, b, c) for (a, b), c in edges.items() if a < b and a < c)
    pieces = [(corners, (no_step, no_step, no_step), (1, 1)) for corners in triangles]
    for side, corners in enumerate(_sides(_outline(edges), loads, temperatures)):
        step = _OUTWARD[side]
        pieces.append(((corners[0],) * 3, (no_step, _OUTWARD[side - 1], step), (0, 0)))
        for a, b in pairwise(corners):
            if signed_areas(np.array([loads[a], loads[a] + step, loads[b]])) > _FLAT:
                pieces.append(((a, a, b), (no_step, step, no_step), (0, 1)))
    return Pieces(*(np.array(column) for column in zip(*pieces, strict=True)))


def signed_areas(corners: Array) -> Array:
    """Return twice the area of each triangle, positive if anticlockwise. The last two axes are corner and x or y."""
    a, b = (corners[..., corner, :] - corners[..., 0, :] for corner in (1, 2))
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def _add_triangle(edges: _Edges, a: int, b: int, c: int) -> None:
    edges[a, b], edges[b, c], edges[c, a] = c, a, b


def _delaunay(points: Array) -> _Edges:
    from scipy.spatial import Delaunay

    edges: _Edges = {}
    for corners in Delaunay(points @ _SHEAR).simplices.tolist():  # anticlockwise, as SciPy documents
        if signed_areas(points[corners]) > _FLAT:
            _add_triangle(edges, *corners)
    return edges


def _flip_edges(edges: _Edges, points: Array, is_better: Callable[[int, int, int, int], bool]) -> None:
    """Cut each pair of triangles a, b, c and b, a, d along c to d instead, wherever `is_better` says so."""
    waiting = sorted(edges)
    while waiting:
        a, b = waiting.pop()
        if (a, b) in edges and (b, a) in edges:
            c, d = edges[a, b], edges[b, a]
            if is_better(a, b, c, d) and signed_areas(points[[[a, d, c], [b, c, d]]]).min() > _FLAT:
                del edges[a, b], edges[b, a]
                _add_triangle(edges, a, d, c)
                _add_triangle(edges, b, c, d)
                waiting += [(a, d), (d, b), (b, c), (c, a)]


def _trim_outline(edges: _Edges, is_unwanted: Callable[[int, int, int], bool]) -> None:
    """Remove each unwanted triangle a, b, c whose edge a to b is on the outline, unless the mesh would split."""
    outer = set(_outline(edges))
    waiting = sorted((a, b) for a, b in edges if (b, a) not in edges)
    while waiting:
        a, b = waiting.pop()
        c = edges[a, b]
        if c not in outer and is_unwanted(a, b, c):
            del edges[a, b], edges[b, c], edges[c, a]
            outer.add(c)
            waiting += [(a, c), (c, b)]


def _outline(edges: _Edges) -> list[int]:
    """Return the corners on the outside of the mesh, anticlockwise."""
    following = {a: b for a, b in edges if (b, a) not in edges}
    corners = [min(following)]
    while len(corners) < len(following):
        corners.append(following[corners[-1]])
    return corners


def _sides(outline: list[int], loads: Array, temperatures: Array) -> list[list[int]]:
    """Cut the outline into its bottom, right, top and left sides. Along each, one load and its temperature change."""
    count = len(outline)
    furthest = (loads[outline] @ _OUTWARD.T).argmax(0)
    along = np.roll(_OUTWARD, -1, axis=0).T
    # How far each edge runs in each side's direction, in whichever plane it runs less far. Going backwards costs extra.
    load_runs, temperature_runs = (
        (np.roll(plane[outline], -1, axis=0) - plane[outline]) @ along for plane in (loads, temperatures)
    )
    runs = np.minimum(load_runs, temperature_runs)
    runs = np.where(runs > 0, runs, runs - 1)
    cuts = []
    for side in range(4):
        edges = (furthest[side - 1] + np.arange((furthest[side] - furthest[side - 1]) % count)) % count
        gain = np.cumsum([0, *(runs[edges, side - 1] - runs[edges, side])])
        cuts.append(int(furthest[side - 1] + gain.argmax()))
    return [
        [outline[(start + step) % count] for step in range((end - start) % count + 1)]
        for start, end in zip(cuts, cuts[1:] + cuts[:1], strict=True)
    ]
