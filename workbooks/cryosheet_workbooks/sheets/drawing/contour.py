"""The geometry of a vessel's outline, with y running down the page."""

import math
from typing import NamedTuple

Point = tuple[float, float]
_STEPS_IN_A_HEAD, _SLICES = 48, 400


class Contour(NamedTuple):
    """The outline of an upright vessel centred on the origin: a straight side between two heads, `head` radii deep.

    A cone has no heads, and narrows from `radius` at its top to `tip` at its bottom.

    >>> Contour(2, length=3, head=0.5).half_height, round(Contour(2).reach(0.3), 6)
    (2.5, 2.0)
    """

    radius: float
    length: float = 0.0
    head: float = 1.0
    tip: float | None = None

    @property
    def half_height(self) -> float:
        return self.length / 2 + self.head * self.radius

    @property
    def slope(self) -> float:
        """The radius that a cone loses for each unit of its length."""
        return 0.0 if self.tip is None else (self.radius - self.tip) / self.length

    def scaled(self, factor: float) -> "Contour":
        return Contour(self.radius * factor, self.length * factor, self.head, self.tip and self.tip * factor)

    def with_length(self, length: float) -> "Contour":
        """Return the contour with a longer or shorter side. A cone keeps its slope, until its tip closes."""
        more = self.slope * (length - self.length) / 2
        return Contour(self.radius + more, length, self.head, None if self.tip is None else max(self.tip - more, 0.0))

    def offset(self, by: float) -> "Contour":
        """Return the contour that lies `by` further out, both at the side and over the heads."""
        tip = None if self.tip is None else max(self.tip + by, 0.0)
        wider = self._replace(radius=max(self.radius + by, self.radius / 20), tip=tip)
        longer = 2 * (1 - self.head) * by / (1 + self.slope**2)  # less for a shallow cone, which widens as it lengthens
        return wider.with_length(max(self.length + longer, self.length / 20))

    def half_width(self, y: float) -> float:
        """Return the distance from the axis to the wall, at a height within the vessel."""
        if self.tip is not None:
            return max(self.radius - self.slope * (y + self.length / 2), self.tip)
        into = abs(y) - self.length / 2
        if into <= 0 or not self.head:
            return self.radius
        return self.radius * math.sqrt(max(1 - (into / (self.head * self.radius)) ** 2, 0))

    def top(self, x: float) -> float:
        """Return the y of the upper head, at a distance x from the axis."""
        return -self.length / 2 - self.head * math.sqrt(max(self.radius**2 - x**2, 0))

    def reach(self, angle: float) -> float:
        """Return the distance from the origin to the wall, along a ray at this angle below the horizontal."""
        across, up = abs(math.cos(angle)), abs(math.sin(angle))
        if self.tip is not None:
            return 1 / max((across + self.slope * math.sin(angle)) / self.half_width(0), up / self.half_height)
        if up * self.radius <= across * self.length / 2:
            return self.radius / across
        # The ray meets the ellipse of a head, at the larger root of a·r² − 2·b·r + c = 0.
        a, b = (self.head * across) ** 2 + up**2, up * self.length / 2
        c = (self.length / 2) ** 2 - (self.head * self.radius) ** 2
        return (b + math.sqrt(max(b * b - a * c, 0))) / a

    def points(self, centre: Point = (0, 0), turret: Point | None = None) -> list[Point]:
        """Return the outline as a polygon. `turret` is the top right corner of a neck on the upper head."""
        start = math.asin(min(turret[0] / self.radius, 1)) if turret else 0.0
        right = [turret] if turret else []
        for first, last, side in ((start, math.pi / 2, -1), (math.pi / 2, math.pi, 1)):
            steps = _STEPS_IN_A_HEAD // 2 if self.head else 1
            radius = self.half_width(side * self.length / 2)
            for angle in (first + (last - first) * step / steps for step in range(steps + 1)):
                y = side * self.length / 2 - self.head * self.radius * math.cos(angle)
                right.append((radius * math.sin(angle), y))
        left = [(-x, y) for x, y in reversed(right)]
        return [(centre[0] + x, centre[1] + y) for x, y in right + left]

    def below(self, level: float, centre: Point = (0, 0)) -> list[Point]:
        """Return the part of the outline below this y, such as a liquid with its surface there."""
        edge = self.half_width(level)
        wet = [(edge, level), *(point for point in self.points() if point[1] > level), (-edge, level)]
        return [(centre[0] + x, centre[1] + y) for x, y in wet]

    def level(self, fill: float, around: "Contour | None" = None) -> float:
        """Return the y of the surface when liquid fills this share of the volume, outside the vessel `around`.

        >>> round(Contour(1).level(5 / 32), 2)
        0.5
        """
        heights = [self.half_height * (1 - (2 * n + 1) / _SLICES) for n in range(_SLICES)]
        areas = [
            self.half_width(y) ** 2 - (around.half_width(y) ** 2 if around and abs(y) < around.half_height else 0)
            for y in heights
        ]
        wanted = fill * sum(areas)
        for y, area in zip(heights, areas, strict=True):
            wanted -= area
            if wanted <= 0:
                return y
        return -self.half_height
