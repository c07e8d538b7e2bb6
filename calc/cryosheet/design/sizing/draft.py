"""A sized dewar written out as an ordinary design, with the reason for each assumed value."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cryosheet.core.constants import ATMOSPHERE, GRAVITY, LITRES_PER_M3
from cryosheet.design.documents import Document
from cryosheet.design.sizing import hardware as sizes
from cryosheet.design.sizing.hardware import Hardware, InsulatedGap, RodSet, VesselShell
from cryosheet.inputs.units import kinds
from cryosheet.physics import vessel_walls as walls

JACKET, LIQUID, HANGERS = "jacket", "liquid", "hangers"
# By the number of shields: their names, and where each is tied to the neck and rods, from the cold end.
_SHIELDS = ((), ("shield",), ("inner shield", "outer shield"), ("inner shield", "middle shield", "outer shield"))
_INTERCEPT_POSITIONS = ((), (0.6,), (0.45, 0.75), (0.4, 0.62, 0.82))


class DraftField(NamedTuple):
    name: str
    value: Any
    reason: str = ""


class DraftPart(NamedTuple):
    """The fields of one part. The section "design" holds the fields of the design as a whole."""

    section: str
    fields: list[DraftField]


def as_document(parts: list[DraftPart]) -> Document:
    document: Document = {}
    for section, fields in parts:
        values = {field.name: field.value for field in fields}
        if section == "design":
            document |= values
        else:
            document.setdefault(section, []).append(values)
    return document


def draft(hardware: Hardware) -> list[DraftPart]:
    """Return the parts of the design, with stages and gaps from the outside in."""
    duty, shields = hardware.duty, _SHIELDS[hardware.construction.shields]
    litres = duty.volume * LITRES_PER_M3
    size = f"{litres:.6g} L" if litres < 10_000 else f"{duty.volume:.6g} m³"
    heading = [
        DraftField("name", f"{size} {duty.fluid.name} dewar"),
        DraftField("acceleration", f"{duty.acceleration / GRAVITY:.10g} g", "on the supports, with gravity"),
    ]
    stages = [_jacket(hardware.jacket), *map(_shield, shields[::-1], hardware.shields[::-1]), _bath(hardware)]
    ends = [LIQUID, *shields, JACKET]
    gaps = [_gap(hardware, gap, ends[place + 1], ends[place]) for place, gap in enumerate(hardware.gaps)]
    paths = [*gaps[::-1], _neck(hardware), *_supports(hardware)]
    return [
        DraftPart("design", heading),
        *(DraftPart("stage", fields) for fields in stages),
        *(DraftPart("path", fields) for fields in paths),
    ]


def _millimetres(metres: float) -> str:
    return f"{round(metres * 1000, 2):g} mm"


def _metal(shell: VesselShell, reason: str) -> list[DraftField]:
    return [DraftField("material", shell.metal), DraftField("mass", f"{shell.mass:.10g} kg", reason)]


def _pressure_shell(shell: VesselShell) -> list[DraftField]:
    return [
        *_metal(shell, "of the walls below; change it with them"),
        DraftField("wall", _millimetres(shell.wall), "a stock plate; the report checks it"),
        DraftField("head_wall", _millimetres(shell.head_wall)),
    ]


def _jacket(shell: VesselShell) -> list[DraftField]:
    return [
        DraftField("name", JACKET),
        DraftField("temperature", "295 K", "assumed: indoors"),
        *_pressure_shell(shell),
        DraftField("collapse_factor", walls.USUAL_COLLAPSE_FACTOR, "assumed: its collapse pressure over 1 atm"),
    ]


def _shield(name: str, shell: VesselShell) -> list[DraftField]:
    return [
        DraftField("name", name),
        DraftField("cooled_by", LIQUID),
        DraftField("effectiveness", 0.9, "assumed: how nearly the vapour reaches the shield's temperature"),
        *_metal(shell, f"assumed: sheet of {_millimetres(shell.wall)}"),
    ]


def _bath(hardware: Hardware) -> list[DraftField]:
    duty = hardware.duty
    tank_litres, gauge_bar = hardware.vessel.volume * LITRES_PER_M3, (duty.relief_pressure - ATMOSPHERE) / 1e5
    return [
        DraftField("name", LIQUID),
        DraftField("fluid", duty.fluid.name, "vented at 1 atm"),
        DraftField("volume", f"{duty.volume * LITRES_PER_M3:.10g} L"),
        DraftField("tank_volume", f"{tank_litres:.1f} L", "leaves room for the liquid to swell"),
        DraftField("relief_pressure", f"{gauge_bar:.8g} barg", "what the wall must hold"),
        DraftField("max_boiloff_percent", f"{duty.max_loss / kinds.LOSS_RATE.scale:.10g} %/day"),
        *_pressure_shell(hardware.vessel),
        DraftField("weld_efficiency", walls.USUAL_WELD_EFFICIENCY, "assumed: a weld's strength over the plate's"),
    ]


def _ends(name: str, kind: str, hot: str = JACKET, cold: str = LIQUID) -> list[DraftField]:
    return [DraftField("name", name), DraftField("kind", kind), DraftField("hot", hot), DraftField("cold", cold)]


def _gap(hardware: Hardware, gap: InsulatedGap, hot: str, cold: str) -> list[DraftField]:
    shape = [
        DraftField("shape", "vessel"),
        DraftField("heads", "elliptical"),
        DraftField("inner_radius", _millimetres(gap.inner_radius)),
        DraftField("outer_radius", _millimetres(gap.outer_radius)),
        DraftField("length", _millimetres(gap.length), "the straight side"),
    ]
    if not gap.layers:
        foil = [DraftField(side, 0.03, "assumed: bright aluminium") for side in ("e_hot", "e_cold")]
        return [*_ends("inner gap", "vacuum", hot, cold), *shape, *foil]
    blanket = (
        DraftField("blanket", "dam-dacron", "aluminised Mylar with polyester net")
        if hot == JACKET
        else DraftField("blanket", "dam-silk", "aluminised Mylar with net; this model holds in the cold")
    )
    vacuum = DraftField("pressure", "1e-5 mbar", "assumed: a sealed vacuum with a getter")
    return [
        *_ends("blanket" if cold == LIQUID else f"{cold} blanket", "mli", hot, cold),
        *shape,
        blanket,
        DraftField("layers", gap.layers),
        DraftField("layer_density", f"{sizes.LAYERS_PER_CM} layers/cm", "assumed: loosely wrapped"),
        DraftField("degradation", 2, "assumed: seams and penetrations"),
        *([] if hardware.duty.condenses_air else [vacuum]),
        DraftField("spacer_mass", "6 g/m²", "assumed"),
        DraftField("foil_density", "1390 kg/m³"),
        DraftField("foil_thickness", "6 µm", "assumed"),
    ]


def _intercepts(hardware: Hardware) -> list[DraftField]:
    shields = hardware.construction.shields
    if not shields:
        return []
    return [
        DraftField("intercepts", list(_SHIELDS[shields])),
        DraftField(
            "intercepts_at", list(_INTERCEPT_POSITIONS[shields]), "assumed: shares of the length, from the cold end"
        ),
    ]


def _neck(hardware: Hardware) -> list[DraftField]:
    neck = hardware.neck
    return [
        *_ends("neck", "neck"),
        DraftField("material", sizes.VESSEL_METAL),
        DraftField("outer_diameter", _millimetres(neck.outer_diameter), "assumed: it fills and vents the dewar"),
        DraftField("wall", _millimetres(neck.wall)),
        DraftField("length", _millimetres(neck.length), "assumed"),
        *_intercepts(hardware),
        DraftField("baffles", 4, "assumed: discs on the stopper"),
        DraftField("e_hot", 0.3, "assumed: a steel lid with ports in it"),
    ]


def _supports(hardware: Hardware) -> Iterator[list[DraftField]]:
    load = DraftField("carries", LIQUID, "the vessel with its liquid")
    if hardware.shields:
        load = DraftField("carried_mass", f"{hardware.hanging_mass:.2f} kg", "the vessel, its liquid and the shields")

    def rods(name: str, rods: RodSet, reason: str) -> list[DraftField]:
        return [
            *_ends(name, "support"),
            DraftField("material", rods.material),
            DraftField("count", rods.count),
            DraftField("diameter", _millimetres(rods.diameter), "at the root of any thread"),
            DraftField("length", _millimetres(rods.length), "assumed"),
            *_intercepts(hardware),
            load,
            DraftField("loading", "tension"),
            DraftField("min_safety_factor", rods.safety_factor, reason),
        ]

    hangers = rods(HANGERS, hardware.hangers, "assumed: on the yield strength")
    if hardware.duty.is_moved:
        frequency = f"{sizes.TRANSPORT_FREQUENCY:g} Hz"
        hangers.append(DraftField("min_frequency", frequency, "assumed: above a truck's bounce"))
    yield hangers
    if hardware.stays:
        reason = "assumed: a quarter of them take half the load sideways, with a safety factor of 2"
        yield rods("side stays", hardware.stays, reason)
