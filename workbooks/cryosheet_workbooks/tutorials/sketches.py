"""The vessels and plates of the tutorials' problems. Sizes are in points."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from cryosheet.core.numeric import Real
from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.cells import value_of
from cryosheet_workbooks.sheets.drawing.canvas import Callout, Drawing
from cryosheet_workbooks.sheets.drawing.contour import Contour, Point
from cryosheet_workbooks.sheets.drawing.shapes import (
    BLANKET,
    LIQUID,
    METAL,
    VACUUM,
    VAPOUR,
    Paint,
    Shape,
    arrow,
    disc,
    line,
    rectangle,
)

_WIDTH = 370.0
_LABELS_LEFT, _LABELS_WIDTH = 192.0, 176.0
_RADIUS, _CENTRE = 72.0, (100.0, 80.0)
_LEFT, _SPAN, _PLATE = 20.0, 150.0, 7.0
_MOST_FOILS = 10


class Piece(NamedTuple):
    """One labelled part of a sketch. A vessel's wall has a `radius`, in any unit."""

    title: str
    text: str = ""
    paint: Paint = METAL
    radius: Real = 0.0

    def at(self, target: Point, y: float | None = None) -> Callout:
        """Return the piece's label, pointing at the target from the height `y` or else from the target's height."""
        return Callout(self.title, self.text.split("\n"), target, y=y)


def amount(value: Real, unit: str = "", scale: float = 1.0) -> str:
    """Write a cell's value, multiplied by `scale`, with its unit."""
    return f"{value_of(value) * scale:.4g} {unit}".strip()


def kelvin(value: Real) -> str:
    return amount(value, "K")


def _drawing(description: str, shapes: Sequence[Shape], callouts: Sequence[Callout]) -> Drawing:
    drawing = Drawing(description, _WIDTH)
    drawing.add(*shapes)
    drawing.call_out(callouts, _LABELS_LEFT, _LABELS_WIDTH)
    return drawing


def _heat_arrow(start: Point, end: Point) -> Shape:
    return arrow(start, end, weight=2)


def _on_circle(centre: Point, radius: float, angle: float) -> Point:
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)


def _end_plates(top: float, bottom: float) -> list[Shape]:
    """Return a warm plate that ends at the height `top`, and a cold plate that starts at `bottom`."""
    return [rectangle(_LEFT, top - _PLATE, _SPAN, _PLATE), rectangle(_LEFT, bottom, _SPAN, _PLATE, LIQUID)]


def nested(description: str, pieces: Sequence[Piece]) -> Drawing:
    """Draw concentric walls to scale. `pieces` run from the outside in, and a piece with no radius labels a gap."""
    scale = _RADIUS / value_of(pieces[0].radius)
    walls = [value_of(part.radius) * scale for part in pieces]
    x, y = _CENTRE
    shapes, callouts = [], []
    for n, piece in enumerate(pieces):
        if walls[n]:
            shapes.append(disc(_CENTRE, walls[n], piece.paint))
        radius, angle = walls[n] or (walls[n - 1] + walls[n + 1]) / 2, -0.9 + 1.8 * n / (len(pieces) - 1)
        label_y = y + 0.8 * _RADIUS * math.sin(angle) / math.sin(0.9)
        callouts.append(piece.at(_on_circle(_CENTRE, radius, angle), label_y))
    second_wall = [radius for radius in walls if radius][1]
    shapes.append(_heat_arrow((x - _RADIUS - 22, y), (x - second_wall, y)))
    return _drawing(description, shapes, callouts)


def plates(description: str, hot: Real, cold: Real, between: Piece, foils: Real = 0, faces: str = "") -> Drawing:
    """Draw a warm plate over a cold plate. `between` labels the gap, and fills it if it has a paint of its own."""
    top, bottom, right = 12.0, 96.0, _LEFT + _SPAN
    shapes = [] if between.paint is METAL else [rectangle(_LEFT, top, _SPAN, bottom - top, between.paint)]
    count = min(round(value_of(foils)), _MOST_FOILS)
    heights = [top + (bottom - top) * n / (count + 1) for n in range(1, count + 1)]
    shapes += [line((_LEFT, y), (right, y), ink=styles.GREY, weight=2.5 if count == 1 else 0.75) for y in heights]
    shapes += [*_end_plates(top, bottom), _heat_arrow((_LEFT + 40, top), (_LEFT + 40, bottom))]
    callouts = [
        Piece("Warm plate", kelvin(hot) + faces).at((right, top - _PLATE / 2)),
        between.at((right - 8, heights[count // 2] if count else (top + bottom) / 2)),
        Piece("Cold plate", kelvin(cold) + faces).at((right, bottom + _PLATE / 2)),
    ]
    return _drawing(description, shapes, callouts)


def blanket(hot: Real, cold: Real, *facts: str) -> Drawing:
    between = Piece("MLI: foils and spacers", "\n".join(facts), BLANKET)
    return plates("A blanket between two plates", hot, cold, between, _MOST_FOILS)


def baths(heat: Real, liquids: Sequence[Piece]) -> Drawing:
    """Draw open baths, one over another, with the same heat into each."""
    shapes, callouts, cup = [], [], Contour(34, 22, 0.4)
    for number, liquid in enumerate(liquids):
        x, y = centre = (120.0, 42.0 + 72 * number)
        shapes += [Shape(cup.points(centre), VAPOUR), Shape(cup.below(-6, centre), LIQUID)]
        shapes += [_heat_arrow((x - 80, y + 6), (x - 34, y + 6)), arrow((x, y - 8), (x, y - 40), styles.SERIES[1])]
        callouts.append(liquid.at((x + 20, y + 4)))
    drawing = _drawing("One heat leak into each bath", shapes, callouts)
    for number in range(len(liquids)):
        drawing.write(amount(heat, "W"), 30, 31.0 + 72 * number, 54, "ctr")
    return drawing


def cooled_sheet(sheet: Piece, tubes: Piece, middle: Piece) -> Drawing:
    """Draw a section through a shield and two of its tubes."""
    y, ends = 56.0, (_LEFT + 18, _LEFT + _SPAN - 18)
    shapes = [rectangle(_LEFT, y, _SPAN, 5), *(disc((x, y + 14), 9, LIQUID) for x in ends)]
    shapes += [_heat_arrow((x, y - 46), (x, y - 26)) for x in (_LEFT + 15 + 30 * n for n in range(5))]
    centre = sum(ends) / 2
    shapes += [arrow((centre, y + 36), (x, y + 36), styles.INK, 0.75) for x in ends]
    callouts = [middle.at((centre, y), 36), sheet.at((_LEFT + _SPAN, y + 2)), tubes.at((ends[1], y + 16))]
    drawing = _drawing("A shield and its cooling tubes", shapes, callouts)
    drawing.write("spacing, 2·L", ends[0], y + 40, ends[1] - ends[0], "ctr")
    return drawing


def support(ends: Sequence[Real], rod: Piece, place: Real) -> Drawing:
    """Draw a rod with an intercept. `ends` are the temperatures of the warm end, the intercept and the cold end."""
    top, bottom, middle, right = 12.0, 140.0, _LEFT + _SPAN / 2, _LEFT + _SPAN
    y = bottom - value_of(place) * (bottom - top)
    shapes = [rectangle(middle - 5, top, 10, bottom - top), rectangle(middle - 9, y - 2, _SPAN / 2 + 9, 4, VAPOUR)]
    shapes += [*_end_plates(top, bottom), _heat_arrow((middle - 24, top + 10), (middle - 24, bottom - 10))]
    callouts = [
        Piece("Warm end", kelvin(ends[0])).at((right, top - _PLATE / 2)),
        rod.at((middle + 5, (top + y) / 2)),
        Piece("Intercept", f"{kelvin(ends[1])}, {amount(place, '%', 100)} of the way up").at((right, y)),
        Piece("Cold end", kelvin(ends[2])).at((right, bottom + _PLATE / 2)),
    ]
    return _drawing("A support with a heat intercept", shapes, callouts)


def post(ends: Sequence[Real], spans: Sequence[Real], tube: Piece) -> Drawing:
    """Draw a section through a hanging tube. `ends` are the temperatures of its plates, from the warm one down."""
    top, height, right = 12.0, 128.0, _LEFT + _SPAN
    lengths = [value_of(span) for span in spans]
    levels = [top + height * sum(lengths[:count]) / sum(lengths) for count in range(len(ends))]
    shapes = [rectangle(x, top, 4, height) for x in (_LEFT + 24, right - 28)]
    shapes += [rectangle(_LEFT, y - 2, _SPAN, 4, VAPOUR) for y in levels[1:-1]]
    shapes += _end_plates(top, levels[-1])
    titles = ("Warm end", *["Intercept"] * (len(ends) - 2), "Cold mass")
    callouts = [Piece(title, kelvin(t)).at((right, y)) for title, t, y in zip(titles, ends, levels, strict=True)]
    callouts.insert(1, tube.at((right - 24, (levels[0] + levels[1]) / 2)))
    return _drawing("A post with two heat intercepts", shapes, callouts)


def sphere_and_cylinder(ends: Sequence[Real], ball: Real, can: Contour, gap: Real, layers: Real) -> Drawing:
    """Draw both vessels to one scale, with layers on the sphere's inner wall and on the cylinder's outer wall."""
    scale, space, radius = 19.0, value_of(gap), value_of(ball)
    vessels = ((Contour(radius), (100.0, 54.0), 0.0), (can, (100.0, 164.0), 1.0))
    shapes, edges = [], []
    for vessel, centre, layers_at in vessels:
        # The gap is drawn wider than it is, so that the layers show.
        outer, foils, inner = (
            Contour(vessel.radius * scale - inset, max(vessel.length * scale - 2 * inset, 0), vessel.head)
            for inset in (0, 6.5 - 4 * layers_at, 9)
        )
        shapes += [Shape(outer.points(centre), VACUUM), Shape(inner.points(centre), LIQUID)]
        shapes.append(line(*foils.points(centre), ink=BLANKET.ink, weight=2))
        edges.append([(centre[0] + wall.radius, centre[1]) for wall in (outer, foils, inner)])
    callouts = [
        Piece("Sphere", f"r = {amount(radius, 'm')}, {kelvin(ends[1])}").at((120, 30)),
        Piece(f"{amount(layers)} layers", "on the inner wall, or the outer").at(edges[0][1]),
        Piece("Jacket", f"{kelvin(ends[0])}, gap {amount(space, 'm')} (drawn wider)").at((edges[1][0][0], 130)),
        Piece("Cylinder", f"r = {amount(can.radius, 'm')}, {amount(can.length, 'm')} long").at((115, 175)),
    ]
    return _drawing("A sphere and a cylinder of one volume", shapes, callouts)


def dewar(room: Piece, bath: Piece, wrap: Piece | None, neck: Piece | None, shield: Piece | None) -> Drawing:
    """Draw a sphere in its jacket. The blanket, neck and shield are each drawn if they are given."""
    x, y = centre = (100.0, 112.0)
    jacket, vessel, lid = 70.0, 46.0, 6.0
    wrapped, on = vessel + 9 if shield else vessel, partial(_on_circle, centre)
    shapes = [Shape(Contour(jacket).points(centre, (14, lid - y) if neck else None), VACUUM)]
    callouts = [room.at(on(jacket, -0.7)), bath.at(on(vessel - 12, 0.95), y + 55)]
    if wrap:
        shapes.append(disc(centre, wrapped + 8, BLANKET))
        callouts.append(wrap.at(on(wrapped + 4, -0.25)))
    if shield:
        shapes.append(disc(centre, wrapped, VACUUM._replace(ink=styles.SERIES[2], weight=2)))
        callouts.append(shield.at(on(wrapped, 0.25)))
    inner = Contour(vessel)
    shapes += [Shape(inner.points(centre, (7, lid - y) if neck else None), VAPOUR)]
    shapes += [Shape(inner.below(-vessel / 2, centre), LIQUID), _heat_arrow((x - jacket - 22, y), (x - vessel, y))]
    if neck:
        shapes += [line((x - 5, h), (x + 5, h), weight=1.2) for h in (lid + 8 + 8 * n for n in range(6))]
        callouts.append(neck.at((x + 7, 16)))
    return _drawing("The dewar at this step", shapes, callouts)
