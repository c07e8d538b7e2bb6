"""Page coordinates for a section.

A "place" counts the walls from the inside: 0 is the innermost wall, and 1.5 is midway between walls 1 and 2.
"""

import math
from collections.abc import Iterable, Mapping

from cryosheet_workbooks.report.section.nest import DrawnWall, Nest
from cryosheet_workbooks.report.section.view import AXIS, WIDEST
from cryosheet_workbooks.sheets.drawing.contour import Point

_TOP, _PLATE_PITCH = 12.0, 10.0
_PLATE_SPAN = 0.8  # of the innermost radius


class Frame:
    """Scales a nest to the page, and gives a place to each of the `plates`, which are stages with no wall.

    A plate lies between the two walls whose temperatures are on either side of its own. The walls are at most `height`
    points tall, with `headroom` points clear above the outer wall. `last` is the place of the outer wall, and `scale`
    is in points for each metre.
    """

    def __init__(
        self, nest: Nest, plates: Iterable[str], temperatures: Mapping[str, float], height: float, headroom: float
    ) -> None:
        self.nest, self.last = nest, len(nest.walls) - 1
        walls = [temperatures[wall.stage] for wall in nest.walls]
        groups: dict[int, list[str]] = {}  # the plates, by the place of the wall just inside them
        for kelvin, name in sorted((temperatures[name], name) for name in plates):
            between = (n for n in reversed(range(self.last)) if walls[n] < kelvin <= walls[n + 1])
            groups.setdefault(next(between, -1 if kelvin <= walls[-1] else self.last), []).append(name)
        self.plates = {
            name: below + (index + 1) / (len(names) + 1)
            for below, names in groups.items()
            for index, name in enumerate(names)
        }
        self.outside = _PLATE_PITCH * len(groups.get(self.last, ()))  # the room for plates outside the outer wall
        contour, turret = nest.walls[-1].contour, nest.walls[-1].turret
        top = min(-contour.half_height, turret[1] if turret else 0.0)
        widest = max(wall.contour.radius for wall in nest.walls)
        self.scale = min((WIDEST - self.outside) / widest, height / (contour.half_height - top))
        above = max(-top * self.scale, contour.half_height * self.scale + headroom)
        self.centre = AXIS, _TOP + self.outside + above
        self.innermost, self.outermost = nest.walls[0].contour.scaled(self.scale), contour.scaled(self.scale)
        narrowing = 0.75 * self.innermost.slope * self.innermost.length
        self.plate_half_width = _PLATE_SPAN * (self.innermost.radius - narrowing)

    def points(self, wall: DrawnWall) -> list[Point]:
        """Return a wall's outline on the page."""
        turret = wall.turret and (wall.turret[0] * self.scale, wall.turret[1] * self.scale)
        return wall.contour.scaled(self.scale).points(self.centre, turret)

    def place(self, stage: str, facing: str | None = None) -> float:
        """Return a stage's place. If the stage has two walls, choose the wall nearer to the stage `facing`."""
        places: list[float] = [*self.nest.places(stage)] or [self.plates[stage]]
        return min(places, key=lambda place: abs(place - self.place(facing))) if facing else places[0]

    def on_ray(self, place: float, angle: float) -> Point:
        """Return the point at this place on a ray from the centre. Place -1 is the centre."""
        reach = self._interpolate(place, [0.0, *(wall.contour.reach(angle) for wall in self.nest.walls)])
        return self.centre[0] + reach * math.cos(angle), self.centre[1] + reach * math.sin(angle)

    def on_upright(self, place: float, x: float) -> Point:
        """Return the point at this place on a vertical line, x right of the axis. Place -1 is the innermost floor."""
        off_axis = (x if place >= 0 else self.plate_half_width) / self.scale
        heights = [-wall.contour.top(off_axis) for wall in self.nest.walls]
        return self.centre[0] + x, self.centre[1] - self._interpolate(place, [-heights[0], *heights])

    def angles(self, count: int) -> list[float]:
        """Return the angles of rays that meet the outer wall at even steps of height, from the top down."""
        step = self.outermost.half_height * min(0.45, 1.7 / max(count, 1))
        heights = (step * (index - (count - 1) / 2) for index in range(count))
        return [math.atan2(y, self.outermost.half_width(y)) for y in heights]

    def label_height(self, angle: float) -> float:
        """Return the y at which a ray leaves the outer wall."""
        return self.on_ray(self.last, angle)[1]

    def _interpolate(self, place: float, metres: list[float]) -> float:
        """Interpolate, in points, between distances that are given for place -1 and for each wall."""
        steps, below = [self.scale * each for each in metres], math.floor(place)
        steps.append(steps[-1] + self.outside + _PLATE_PITCH)
        return steps[below + 1] + (place - below) * (steps[below + 2] - steps[below + 1])
