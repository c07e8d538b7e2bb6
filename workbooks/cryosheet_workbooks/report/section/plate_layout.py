"""Where the plates and cans of a dry cryostat lie on the page. Sizes are in points, and y runs down the page."""

from collections.abc import Sequence, Set
from itertools import pairwise
from typing import NamedTuple

from cryosheet.design.parts.wall_role import WallPath
from cryosheet_workbooks.report.section.captions import Captions
from cryosheet_workbooks.report.section.cold_heads import HEADROOM, DrawnCooler
from cryosheet_workbooks.report.section.connectors import Connector
from cryosheet_workbooks.report.section.fillings import gap_width
from cryosheet_workbooks.report.section.nest import DrawnWall, Gap, Nest
from cryosheet_workbooks.report.section.view import AMBIENT, WIDEST
from cryosheet_workbooks.sheets.drawing.contour import Contour

PLATE_THICKNESS, BATH_THICKNESS = 5.0, 26.0
_TOP_MARGIN = 24.0
_LEAST_PITCH, _MOST_PITCH = 40.0, 95.0  # from one plate to the next
_LEAST_DEPTH = 44.0  # from the last plate to the bottom of its can
_LEAST_GAP, _USUAL_GAP = 5.0, 18.0  # between two cans
_LEAST_CAN_RADIUS = 0.6 * WIDEST
_PLATE_INSET = 9.0  # from the edge of a plate to the can around it
_WARMEST_ROOM = 330.0  # K


class Can(NamedTuple):
    """A wall that hangs from a stage's plate: the lower half of `contour`, whose centre is on the plate.

    `wall` is None for a can that the design implies and gives no shape.
    """

    stage: str
    contour: Contour
    wall: DrawnWall | None


class CanGap(NamedTuple):
    """A gap of the nest, with the contours of its two cans. Both contours are centred on the inner can's plate."""

    gap: Gap
    inner: Contour
    outer: Contour

    @property
    def width(self) -> float:
        return gap_width(self.inner, self.outer)

    @property
    def scale(self) -> float:
        """The points for each metre that give a blanket its true share of the gap."""
        true_width = gap_width(self.gap.inner.contour, self.gap.outer.contour)
        return self.width / max(true_width, 1e-9)


class PlateLayout:
    """Stacks the stages of a nest, and the `plates` that have no wall, from warm to cold in about `height` points.

    `lid` is the stage at room temperature from which the others hang, if there is one. `tops` and `bottoms` give the y
    of each plate's faces. `spacing` is the clear height between two plates, and `depth` is that below the last plate.
    `cans` run from the outside in. `scale` is the points for each metre of their widths, or None if not to scale.
    """

    def __init__(
        self,
        captions: Captions,
        nest: Nest,
        plates: Set[str],
        coolers: Sequence[DrawnCooler],
        connectors: Sequence[Connector],
        height: float,
    ) -> None:
        design, temperatures = captions.solution.design, captions.temperatures
        self._nest, self._baths = nest, design.baths
        stages = [stage for stage in design.stages if stage in plates or nest.places(stage)]
        cooled = {stage for cooler in coolers for stage in cooler.stages}
        rooms = [stage for stage in stages if AMBIENT < temperatures[stage] < _WARMEST_ROOM and stage not in cooled]
        self.lid = max(rooms, key=nest.places, default=None)  # the room with the outermost wall
        self.stages = sorted(stages, key=lambda stage: (stage != self.lid, -temperatures[stage]))

        height_for_plates = height - HEADROOM - 2 * _LEAST_DEPTH
        pitch = _clamp(height_for_plates / max(len(stages) - 1, 1), _LEAST_PITCH, _MOST_PITCH)
        self.spacing = pitch - PLATE_THICKNESS
        self.tops: dict[str, float] = {}
        self.bottoms: dict[str, float] = {}
        y = self._top_of_first_plate(has_coolers=bool(coolers))
        for stage in self.stages:
            self.tops[stage] = y
            self.bottoms[stage] = y + (BATH_THICKNESS if stage in self._baths else PLATE_THICKNESS)
            y = self.bottoms[stage] + pitch - PLATE_THICKNESS
        self.depth = _clamp(height - 2 * _USUAL_GAP - max(self.bottoms.values()), _LEAST_DEPTH, _MOST_PITCH)

        walls = self._walls(implied=self._stages_with_implied_cans(connectors) if coolers else set())
        radii, self.scale = _can_radii([wall for _, wall in walls])
        self.cans = self._hang_cans(walls, radii)
        self.half_widths = {stage: self._half_width(stage) for stage in self.stages}

    def cans_of(self, stage: str) -> list[Can]:
        return [can for can in self.cans if can.stage == stage]

    def stages_between(self, upper: float, lower: float) -> list[str]:
        """Return the stages whose plates lie strictly between two heights."""
        return [stage for stage in self.stages if upper < self.tops[stage] < lower]

    def gap_within(self, can: Can) -> CanGap | None:
        """Return the gap between a can and the next can inwards, or None if no path fills that gap."""
        gap = next((gap for gap in self._nest.gaps if gap.outer is can.wall), None)
        if gap is None:
            return None
        inner = next(each for each in self.cans if each.wall is gap.inner)
        drop = self.tops[inner.stage] - self.tops[can.stage]
        return CanGap(gap, inner.contour, can.contour.with_length(can.contour.length - 2 * drop))

    def _top_of_first_plate(self, has_coolers: bool) -> float:
        """Leave room for the coolers' motors, and with no lid for their first stages too."""
        if not has_coolers:
            return _TOP_MARGIN
        return HEADROOM + _LEAST_PITCH if self.lid is None else HEADROOM

    def _stages_with_implied_cans(self, connectors: Sequence[Connector]) -> set[str | None]:
        """Return the stages that must have a can in a cryostat with coolers: the lid, and each insulated warm side."""
        paths = [leg.path for connector in connectors for leg in connector.legs]
        return {self.lid, *(path.warm_end for path in paths if WallPath in path.roles)}

    def _walls(self, implied: Set[str | None]) -> list[tuple[str, DrawnWall | None]]:
        """Return each can's stage and wall, from the outside in. No implied can is put among the nest's walls."""
        levels = [self.tops[wall.stage] for wall in self._nest.walls]
        walls: list[tuple[str, DrawnWall | None]] = []
        for stage in self.stages:
            walls += [(stage, wall) for wall in reversed(self._nest.walls) if wall.stage == stage]
            is_in_the_nest = levels and min(levels) <= self.tops[stage] <= max(levels)
            if stage in implied and not is_in_the_nest and stage not in self._baths:
                walls.append((stage, None))
        return walls

    def _hang_cans(self, walls: Sequence[tuple[str, DrawnWall | None]], radii: Sequence[float]) -> list[Can]:
        """Give each can its length, working outwards so that each clears the can within it."""
        cans: list[Can] = []
        floor = side_end = max(self.bottoms.values()) + self.depth  # the y of a can's lowest point, and of its corner
        for (stage, wall), radius in zip(reversed(walls), reversed(radii), strict=True):
            head = wall.contour.head if wall else 0.0
            if cans:  # the gap under the can within is at least the gap beside it
                floor = floor + radius - cans[-1].contour.radius
            floor = max(floor, side_end + head * radius)
            side_end = floor - head * radius
            cans.append(Can(stage, Contour(radius, 2 * (side_end - self.tops[stage]), head), wall))
        return cans[::-1]

    def _half_width(self, stage: str) -> float:
        """Return half the width of a plate: that of its own can, or a little less than that of the can around it."""
        if own := self.cans_of(stage):
            return max(can.contour.radius for can in own)
        around = [can for can in self.cans if self.tops[can.stage] < self.tops[stage]]
        return min([WIDEST, *(can.contour.radius - _PLATE_INSET for can in around)])


def _can_radii(walls: Sequence[DrawnWall | None]) -> tuple[list[float], float | None]:
    """Return the drawn radii, from the outside in, and their scale in points for each metre.

    If a size is not known, or the cans would be too narrow or too close, the radii are evenly spaced and have no scale.
    """
    metres = [wall.contour.radius for wall in walls if wall]
    if metres and len(metres) == len(walls):
        scale = WIDEST / metres[0]
        radii = [scale * radius for radius in metres]
        if radii[-1] >= _LEAST_CAN_RADIUS and all(outer - inner >= _LEAST_GAP for outer, inner in pairwise(radii)):
            return radii, scale
    gap = min(_USUAL_GAP, (WIDEST - _LEAST_CAN_RADIUS) / max(len(walls) - 1, 1))
    return [WIDEST - gap * index for index in range(len(walls))], None


def _clamp(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)
