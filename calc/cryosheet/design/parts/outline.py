"""How to draw a part, whatever its kind. Sizes are in metres, and None where the design gives none."""

from typing import Literal, NamedTuple

Filling = Literal["nothing", "blanket", "packing", "foils"]
Stroke = Literal["solid", "wire", "ray"]


class Wall(NamedTuple):
    """A wall in section: a straight side between two heads, each `head` radii deep. A sphere has no side.

    A cone narrows from `radius` to `tip_radius`. A box is cut along its length: `radius` is half that length, `length`
    is its height, and `box_width` is its size across the section.
    """

    radius: float
    length: float
    head: float
    tip_radius: float | None = None
    box_width: float | None = None


class Layer(NamedTuple):
    """The space between the walls of two stages. At least one of the two walls is known.

    Its `filling` lies on the cold wall, `depth` deep, or is so many `foils`. An open layer has a side and no heads.
    """

    inner_stage: str
    outer_stage: str
    inner: Wall | None
    outer: Wall | None
    is_open: bool = False
    filling: Filling = "nothing"
    depth: float | None = None
    foils: int = 0
    in_still_air: bool = False


class Outline(NamedTuple):
    """How to draw a part. By default a path is a line between its stages or a spot on one, and a stage is a plate.

    `note` is a few words, the same in SI and US units. A tube has a `bore`. A stage that holds liquid gives its
    `liquid_volume` in m³, or the share that is its `fill`. A taper gives its outer `end_diameters`, the warm end first.
    A stage with a cooler of its own labels that cooler with `own_cooler`, such as "load curve".
    """

    note: str = ""
    layer: Layer | None = None
    stroke: Stroke = "solid"
    length: float | None = None
    bore: float | None = None
    baffles: int = 0
    liquid_volume: float | None = None
    fill: float | None = None
    end_diameters: tuple[float, float] | None = None
    own_cooler: str = ""
