"""The mesh of a two-stage cooler's map: triangles between its points, and unbounded pieces around them.

      wedge | strip | strip | wedge
    --------+-------+-------+--------
      strip |   triangles   | strip
    --------+-------+-------+--------
      wedge | strip | strip | wedge

The mesh is drawn in the plane of the two loads. The same triangles join the points in the plane of the two
temperatures, where a triangle is "folded" if it has turned over. A corner is the index of one of the map's points.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, Indices

# The directions out of the bottom, right, top and left sides, and the directions along them, going anticlockwise.
_OUTWARD = np.array([(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)])
_ALONG = np.roll(_OUTWARD, -1, axis=0)
_SLIVER_ANGLE = math.radians(165)  # a wider angle joins loads that are meant to lie on one edge, but were a little off
_FLAT = 1e-12  # an area that is only rounding, for points that span about 1
# Either diagonal of a rectangle is a Delaunay edge. A slight shear picks the same one on every machine.
_SHEAR = np.array([[1, 1e-7], [0, 1]])


class Pieces(NamedTuple):
    """Triangles, strips and wedges, with a row for each.

    A piece has three corners a, b and c. Each is one of the map's `points`, moved by one of the `steps` where the piece
    is unbounded. A place in the piece is a + u·(b − a) + v·(c − a), with u and v positive. `is_bounded` holds a 1 or a
    0 for each of u and v, and the sum of those that are bounded is under 1. So a triangle has (1, 1), a strip has
    (0, 1), and a wedge has (0, 0).
    """

    points: Indices
    steps: Array
    is_bounded: Array


def covering_pieces(loads: Array, temperatures: Array) -> Pieces:
    """Return pieces that cover the plane of loads, the map's own triangles first. Both planes must span 1."""
    mesh = _Mesh(loads, temperatures)
    mesh.trim_outline()
    mesh.flip_folded_pairs()
    no_step = np.zeros(2)
    pieces = [(corners, (no_step, no_step, no_step), (1, 1)) for corners in mesh.triangles()]
    for side, corners in enumerate(_sides(mesh.outline(), loads, temperatures)):
        first, step = corners[0], _OUTWARD[side]
        pieces.append(((first, first, first), (no_step, _OUTWARD[side - 1], step), (0, 0)))  # a wedge
        for a, b in pairwise(corners):
            if signed_areas(np.array([loads[a], loads[a] + step, loads[b]])) > _FLAT:
                pieces.append(((a, a, b), (no_step, step, no_step), (0, 1)))  # a strip
    return Pieces(*(np.array(column) for column in zip(*pieces, strict=True)))


def signed_areas(corners: Array) -> Array:
    """Return twice the area of each triangle, positive if anticlockwise. The last two axes are corner and x or y."""
    a, b = (corners[..., corner, :] - corners[..., 0, :] for corner in (1, 2))
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


class _Mesh:
    """The Delaunay triangles of the loads, which can then be edited. Each triangle's corners run anticlockwise."""

    def __init__(self, loads: Array, temperatures: Array) -> None:
        from scipy.spatial import Delaunay

        self._loads, self._temperatures = loads, temperatures
        # For each directed edge (a, b), the third corner of the triangle on its left.
        self._third: dict[tuple[int, int], int] = {}
        for corners in Delaunay(loads @ _SHEAR).simplices.tolist():  # anticlockwise, as SciPy documents
            if self._has_area(*corners):
                self._add(*corners)

    def triangles(self) -> list[tuple[int, int, int]]:
        return sorted((a, b, c) for (a, b), c in self._third.items() if a < b and a < c)

    def outline(self) -> list[int]:
        """Return the corners on the outside of the mesh, anticlockwise."""
        following = dict(self._outer_edges())
        corners = [min(following)]
        while len(corners) < len(following):
            corners.append(following[corners[-1]])
        return corners

    def trim_outline(self) -> None:
        """Remove from the outside each sliver, and each folded triangle that is obtuse, unless the mesh would split."""
        outer, waiting = set(self.outline()), sorted(self._outer_edges())
        while waiting:
            a, b = waiting.pop()
            c = self._third[a, b]
            widest = math.pi / 2 if self._is_folded(a, b, c) else _SLIVER_ANGLE
            if c not in outer and self._angle_exceeds(a, b, c, widest):
                self._remove(a, b, c)
                outer.add(c)
                waiting += [(a, c), (c, b)]

    def flip_folded_pairs(self) -> None:
        """Cut the triangles a, b, c and b, a, d along c to d instead, wherever that removes a fold."""
        waiting = sorted(self._third)
        while waiting:
            a, b = waiting.pop()
            if (a, b) not in self._third or (b, a) not in self._third:
                continue
            c, d = self._third[a, b], self._third[b, a]
            old, new = [(a, b, c), (b, a, d)], [(a, d, c), (b, c, d)]
            has_fold = any(self._is_folded(*triangle) for triangle in old)
            if has_fold and all(self._has_area(*triangle) and not self._is_folded(*triangle) for triangle in new):
                for triangle in old:
                    self._remove(*triangle)
                for triangle in new:
                    self._add(*triangle)
                waiting += [(a, d), (d, b), (b, c), (c, a)]

    def _add(self, a: int, b: int, c: int) -> None:
        self._third[a, b], self._third[b, c], self._third[c, a] = c, a, b

    def _remove(self, a: int, b: int, c: int) -> None:
        del self._third[a, b], self._third[b, c], self._third[c, a]

    def _outer_edges(self) -> list[tuple[int, int]]:
        return [(a, b) for a, b in self._third if (b, a) not in self._third]

    def _has_area(self, *corners: int) -> bool:
        return bool(signed_areas(self._loads[list(corners)]) > _FLAT)

    def _is_folded(self, *corners: int) -> bool:
        return bool(signed_areas(self._temperatures[list(corners)]) <= 0)

    def _angle_exceeds(self, a: int, b: int, c: int, angle: float) -> bool:
        """Whether a triangle's angle at c is wider than so many radians, by more than rounding."""
        to_a, to_b = self._loads[a] - self._loads[c], self._loads[b] - self._loads[c]
        return bool(to_a @ to_b < math.cos(angle) * math.hypot(*to_a) * math.hypot(*to_b) - _FLAT)


def _sides(outline: list[int], loads: Array, temperatures: Array) -> list[list[int]]:
    """Cut the outline into its bottom, right, top and left sides. Along each, one load and its temperature change."""
    count = len(outline)

    def places(start: int, end: int) -> list[int]:
        """Return the places on the outline from `start` to `end` inclusive, going anticlockwise."""
        return [(start + step) % count for step in range((end - start) % count + 1)]

    def advances(plane: Array) -> Array:
        """Return how far each edge of the outline (a row) runs in the direction of each side (a column)."""
        return (np.roll(plane[outline], -1, axis=0) - plane[outline]) @ _ALONG.T

    # An edge suits a side as well as it advances along that side in both planes. Going backwards costs extra.
    advance = np.minimum(advances(loads), advances(temperatures))
    score = np.where(advance > 0, advance, advance - 1)
    # A side starts between the outermost points of the side before and of itself, where the total score is highest.
    outermost = (loads[outline] @ _OUTWARD.T).argmax(0).tolist()
    starts = []
    for side in range(4):
        candidates = places(outermost[side - 1], outermost[side])
        edges = candidates[:-1]
        gain_by_starting_later = np.cumsum([0, *(score[edges, side - 1] - score[edges, side])])
        starts.append(candidates[gain_by_starting_later.argmax()])
    return [[outline[place] for place in places(start, end)] for start, end in pairwise([*starts, starts[0]])]
