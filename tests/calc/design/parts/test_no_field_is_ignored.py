"""Every number that a design takes moves a result, or is refused, or raises a finding that says why it does not."""

import copy
from functools import cache

import numpy as np
import pytest

from cryosheet import InputError
from cryosheet.design import parse_design, solve
from cryosheet.design.addresses import Address
from cryosheet.design.parts.sections import PART_TYPES
from cryosheet.design.scenarios import simulate
from cryosheet.inputs.specs import number_spec
from tests.calc.design.builders import ROOM, linear, path

COLD = {"name": "bath", "temperature": 80}
MASS = {"material": "copper", "mass": 1}
LIMITS = {"max_temperature": 280, "max_heat": 50}
GAS = {"pressure": 0.005, "t_gauge": 290}
SHELL = {"film": 5, "degradation": 2, "count": 2}
SHAPES = {
    "slab": {"area": 2, "thickness": 0.1},
    "radii": {"shape": "cylinder", "inner_radius": 0.4, "outer_radius": 0.5, "length": 2},
    "diameters": {"shape": "sphere", "inner_diameter": 0.8, "outer_diameter": 1},
    "box": {"shape": "box", "length": 2, "width": 1, "height": 0.8, "thickness": 0.1},
    "cone": {"shape": "cone", "inner_diameter": 0.8, "tip_diameter": 0.2, "length": 1, "thickness": 0.1},
    "thickness": {"shape": "vessel", "heads": "flat", "inner_radius": 0.4, "thickness": 0.1, "length": 2},
}
WALLS = {"e_hot": 0.1, "e_cold": 0.1}
SEAMS = {"seam_length": 2, "seam_heat": 0.1, "penetrations": 2, "penetration_heat": 0.1}
MLI = SEAMS | {"spacer_mass": 0.01, "foil_density": 1400, "foil_thickness": 1e-5, "layer_density": 20}
LAYERED = {"blanket": "layered", "emissivity": 0.04}
FILLINGS = {
    "bulk": ("bulk", GAS | {"k": 0.002, "k_ambient": 0.03, "half_pressure": 50}),
    "vacuum": ("vacuum", GAS | WALLS | {"shields": 2, "e_shield": 0.05, "a_hot": 0.8, "a_cold": 0.9}),
    "blanket": ("mli", MLI | GAS | {"scatter": 1.1, "blanket": "dam-silk", "layers": 20, "emissivity": 0.04}),
    "layered": ("mli", MLI | GAS | LAYERED | {"scatter": 1.1, "layers": 5, "spacer_fraction": 0.05}),
    "filled": ("mli", MLI | GAS | {"scatter": 1.1, "emissivity": 0.04, "solid_conductance": 0.08}),
    "tested": ("mli", MLI | {"effective_emittance": 0.01, "layers": 20}),
}  # fmt: skip
ROD = {"material": "ss304", "length": 0.3}
TUBE = ROD | {"outer_diameter": 0.05, "wall": 0.0005}
ANCHORED = {"intercept": "shield", "intercept_at": 0.5, "scatter": 1.1, "count": 2, "degradation": 2}
BAFFLED = {"baffles": 2, "e_hot": 0.5, "e_wall": 0.2, "e_baffle": 0.2, "baffle_gap": 0.2}
TANK = {"name": "bath", "fluid": "LN2", "tank_volume": 100, "fill": 0.8, "relief_pressure": 3e5}
SHELL_WALLS = {"material": "ss304", "mass": 500, "wall": 0.005, "head_wall": 0.004}
LOST_VACUUM = {"lost_vacuum_flux": 1000, "wall_area": 1, "discharge_coefficient": 0.7, "back_pressure": 2.5e5}
REQUIREMENTS = {
    "max_heat": 50,
    "max_boiloff": 50,
    "max_boiloff_mass": 50,
    "max_boiloff_percent": 50,
    "min_hold_time": 1,
    "min_sealed_time": 1,
}
LIFE = {"volume": 1, "pressure_limit": 0.1, "leak_rate": 1e-8, "outgassing": 1e-9, "area": 2, "getter_capacity": 1}
LOADED = {"carried_mass": 50, "strength": 2e8, "modulus": 1.9e11, "min_safety_factor": 2, "min_frequency": 5}
GAP = WALLS | {"area": 1}
COOLER = {"name": "c", "model": "CryoTel GT", "first": "shield"}
LEAK = linear("room", "bath", 0.05)


def alone(kind, **fields):
    return {"stage": [COLD] if kind == "fixed" else [ROOM, COLD], "path": [path(kind, **fields)]}


def in_helium(kind, **fields):
    stages = [ROOM, {"name": "bath", "fluid": "LHe"}, *[COLD | {"name": "shield"}] * ("intercept" in fields)]
    return {"stage": stages, "path": [path(kind, **fields), path("fixed", heat=0.05)]}


def cooled(stage, **more):
    return {"stage": [ROOM, {"name": "bath"} | stage], "path": [LEAK]} | more


def shielded(stage):
    paths = [linear("room", "shield", 0.1), linear("shield", "bath", 0.05)]
    return {
        "stage": [ROOM, {"name": "shield"} | stage, {"name": "bath", "fluid": "LN2", "volume": 1, "mass": 0}],
        "path": paths,
    }


def on_stream(tube, **stream):
    supply = {"name": "s", "fluid": "LN2", "mass_flow": 500, "inlet_pressure": 4e5, "through": ["bath"]}
    return cooled(tube, stream=[supply | stream])


def along_a_line(stage, **more):
    """A stage inside a pipe, with limits on its heat per length and per area."""
    limits = {"max_heat_per_length": 50, "max_heat_per_area": 50}
    return cooled(stage | limits, **more) | {
        "path": [path("bulk", k=1e-8 if "dilution" in stage else 0.001, **SHAPES["radii"])]
    }


DILUTION = {"dilution": "19 uW at 20 mK; 540 uW at 100 mK"}
PIPE = {"bore": 0.01, "length": 5, "rise": 1, "fittings": 2, "roughness": 1e-5}
STREAM_LIMITS = {"max_quality": 0.5, "max_outlet_temperature": 100, "max_pressure_drop": 1e5}
DESIGNS = {
    **{
        f"{name}, {shape}": alone(kind, **fields, **sizes, **SHELL)
        for name, (kind, fields) in FILLINGS.items()
        for shape, sizes in SHAPES.items()
    },
    "named powder": alone("bulk", material="fine-perlite", **SHAPES["slab"]),
    "foam": alone("bulk", material="polyurethane_32", **SHAPES["slab"]),
    "bare gap": alone("vacuum", **GAP),
    "lhc": alone("mli", area=1, blanket="lhc", layers=10),
    "flux": alone("mli", area=1, flux=1),
    "zones": alone("mli", area=1, blanket="layered", emissivity=0.04, zone_layers=[2, 3], zone_densities=[10, 20]),
    "bar": alone("support", area=1e-4, **ROD),
    "strip": alone("support", width=0.01, thickness=0.002, **ROD),
    "rod": alone("support", diameter=0.005, current=1, resistivity=7e-7, **ROD),
    "wire": alone("support", awg=30, **ROD),
    "coax": alone("support", coax="UT-085-SS-SS", length=0.3),
    "cooled tube": in_helium("support", cooled_by="bath", effectiveness=0.5, **TUBE, **ANCHORED),
    "bored tube": alone("support", outer_diameter=0.05, inner_diameter=0.04, **ROD),
    "neck": in_helium("neck", **TUBE, **ANCHORED, **BAFFLED),
    "open neck": in_helium("neck", inner_diameter=0.02, wall=0.0005, **ROD),
    "lead": alone("lead", current=10, design_current=20, count=2, degradation=2),
    "cooled lead": in_helium("lead", current=10, cooling="vapour"),
    "aperture": alone(
        "aperture", diameter=0.1, cold_diameter=0.05, distance=0.1, transmission=0.5, e_hot=0.5, count=2, degradation=2
    ),
    "hole": alone("aperture", diameter=0.1),
    "heater": alone("fixed", heat=1, count=2, degradation=2),
    "line": alone("fixed", heat_per_length=1, length=2),
    "wall": alone("fixed", flux=1, area=2),
    "strap": alone("conductance", conductance=0.1, count=2, degradation=2),
    "resistance": alone("conductance", resistance=10),
    "u": alone("conductance", u=0.1, area=2),
    "joint": alone("conductance", joint="grease", area=1e-4, scatter=1.1),
    "space": alone("vacuum", vacuum="jacket", **GAP) | {"vacuum": [{"name": "jacket"} | GAS | LIFE]},
    "perfect space": alone("vacuum", vacuum="jacket", **GAP) | {"vacuum": [{"name": "jacket"}]},
    "held": cooled({"temperature": 80, "max_heat": 50, "efficiency": 0.1}, ambient=295),
    "passive": cooled({"temperature": 80, "passive": True}),
    "load curve": cooled({"load_curve": [[20, 0], [300, 100]], "efficiency": 0.1} | LIMITS | MASS),
    "cooler": cooled(LIMITS | MASS, cooler=[COOLER | {"first": "bath", "count": 2, "power": 240}]),
    "tank": cooled(TANK | REQUIREMENTS | {"pressure": 1.5e5, "dry_share": 0.2, "efficiency": 0.1}),
    "walls": {
        "stage": [ROOM | SHELL_WALLS | {"collapse_factor": 2}, TANK | SHELL_WALLS | {"weld_efficiency": 0.7}],
        "path": [path("bulk", k=0.001, **SHAPES["thickness"] | {"heads": "elliptical"})],
    },
    "relief": cooled(TANK | LOST_VACUUM),
    "textbook bath": cooled({"fluid": "LN2", "temperature": 80, "latent_heat": 2e5, "density": 800, "volume": 10}),
    "filled bath": cooled({"fluid": "LN2", "volume": 10, "transfer_rate": 500} | MASS),
    "floating shield": shielded({"max_temperature": 280} | MASS),
    "held shield": shielded({"temperature": 150} | MASS),
    "cooled shield": shielded({"cooled_by": "bath", "effectiveness": 0.8} | LIMITS | MASS) | {"cooler": [COOLER]},
    "strut": alone("support", **TUBE, **LOADED, cold_diameter=0.04) | {"acceleration": 2},
    "loaded neck": in_helium("neck", **TUBE, **LOADED),
    "measured powder": alone("bulk", material="fine-perlite", scatter=1.1, **SHAPES["slab"]),
    "dilution": {
        "stage": [{"name": "bath", "efficiency": 0.1} | DILUTION | LIMITS | MASS],
        "path": [path("fixed", heat=1e-4)],
    },
    "room": cooled({"fluid": "LN2", "volume": 10}, room_volume=100, air_changes=2, min_oxygen=19.5),
    "tube on a stream": on_stream(PIPE | LIMITS | MASS, inlet_temperature=80, efficiency=0.1, **STREAM_LIMITS),
    "exchanger on a stream": on_stream({}),
    "line of liquid": along_a_line({"fluid": "LN2"}),
    "line held": along_a_line({"temperature": 80}),
    "line on a curve": along_a_line({"load_curve": [[20, 0], [300, 100]]}),
    "line on a dilution unit": along_a_line(DILUTION),
    "line on a cooler": along_a_line({}, cooler=[COOLER | {"first": "bath"}]),
    "line on a stream": along_a_line(PIPE, stream=on_stream({})["stream"]),
    "line in vapour": along_a_line({"cooled_by": "pot"}, cooler=[COOLER | {"first": "bath"}]),
    "twice cooled shield": shielded({"cooled_by": "bath", "effectiveness": 0.8, "load_curve": [[20, 0], [300, 5]]}),
}  # fmt: skip
DESIGNS["line in vapour"]["stage"].append({"name": "pot", "fluid": "LHe"})
DESIGNS["line in vapour"]["path"].append(path("fixed", heat=0.05) | {"name": "heater", "cold": "pot"})

# These move no steady result, but this simulation.
SIMULATED = {"mass": "warmup", "transfer_rate": "cooldown"} | dict.fromkeys(LOST_VACUUM, "lost-vacuum")
NOT_PHYSICAL = {"format_version"}
# Room that something must fit in moves nothing while it does fit. Each has a value that is too small.
ROOM_TO_FIT = {"thickness": 1e-4, "tank_volume": 1e-4, "head_wall": 1e-4, "mass": 1e-4}
# In these settings they have nothing to act on, short of a lost vacuum or a refrigerator.
AT_REST = {
    ("bare gap", "thickness"),
    ("perfect space", "thickness"),
    ("lhc", "thickness"),
    ("flux", "thickness"),
    ("passive", "ambient"),
}


def numeric_fields(kind):
    return [field for field, spec in kind.specs().items() if number_spec(spec) and field not in NOT_PHYSICAL]


@cache
def parsed(name):
    return parse_design(DESIGNS[name])


def with_value(name, address, value):
    """`value` is in SI. The design is typed afresh, so that it meets every check that a user's would."""
    document = copy.deepcopy(DESIGNS[name])
    table = document if address.section == "design" else document[address.section][address.item]
    table[address.field] = value / parsed(name).number_spec(address).kind.scale
    return solve(parse_design(document))


def outputs(solution, scenario=None):
    if scenario:
        run = simulate(solution, scenario)
        return [run.hours, *(value for figures in run.figures.values() for value in figures.values())]
    return [*solution.results.values(), *(requirement.limit for requirement in solution.budget.requirements)]


def differ(one, other):
    return len(one) != len(other) or not np.allclose(one, other, rtol=1e-8, atol=0)


def moved(design, address, value):
    return value + 1 if design.is_whole(address) else 0.95 * value


@cache
def typical_values():
    """For each kind and field, a value that one of the designs gives it."""
    parts = (part for name in DESIGNS for _, _, part in parsed(name).every_part())
    return {(type(p), field): value for p in parts for field, value in p.values.items() if type(value) is float}


def is_remarked_on(name, address, value):
    return not set(with_value(name, address, value).findings) <= set(solve(parsed(name)).findings)


def must_fit(name, address):
    return address.field in ROOM_TO_FIT and is_remarked_on(name, address, ROOM_TO_FIT[address.field])


def is_always_refused(kind, field):
    parts = [part for name in DESIGNS for _, _, part in parsed(name).every_part() if type(part) is kind]
    return parts and all(field in dict(part.changed(**{field: 1.0}).faults()) for part in parts)


@pytest.mark.parametrize("kind", [kind for kinds in PART_TYPES.values() for kind in kinds], ids=lambda kind: kind.title)
def test_each_number_of_each_kind_is_in_one_of_the_designs(kind):
    unused = [field for field in numeric_fields(kind) if (kind, field) not in typical_values()]
    assert [field for field in unused if not is_always_refused(kind, field)] == []


@pytest.mark.parametrize("name", DESIGNS)
def test_each_number_that_is_given_moves_a_result(name):
    design, idle = parsed(name), []
    before = cache(lambda scenario: outputs(solve(design), scenario))
    for section, item, part in design.every_part():
        for field in filter(part.values.get, numeric_fields(type(part))):
            address, scenario = Address(section, item, field), SIMULATED.get(field)
            after = with_value(name, address, moved(design, address, design.value(address)))
            if not differ(before(scenario), outputs(after, scenario)) and not must_fit(name, address):
                idle.append(design.label(address))
    assert idle == []


@pytest.mark.parametrize("name", [name for name in DESIGNS if name.partition(", ")[2] in ("", "diameters")])
def test_each_number_that_is_added_moves_a_result_or_is_refused_or_remarked_on(name):
    design, idle = parsed(name), []
    before = outputs(solve(design))
    for section, item, part in design.every_part():
        for field in numeric_fields(type(part)):
            address, value = Address(section, item, field), typical_values().get((type(part), field))
            if value is None or part.given(field) or field in SIMULATED or (name, field) in AT_REST:
                continue
            try:
                is_idle = not differ(before, outputs(with_value(name, address, value)))
            except InputError:
                continue
            if is_idle and not is_remarked_on(name, address, value) and not must_fit(name, address):
                idle.append(design.label(address))
    assert idle == []


@pytest.mark.parametrize("name", [name for name, design in DESIGNS.items() if design["stage"] == [ROOM, COLD]])
def test_heat_rises_with_the_temperature_difference(name):
    base = solve(parsed(name))
    (key,) = (result for result in base.results if str(result) == "bath.net_heat_W")
    warm, cold = (Address("stage", item, "temperature") for item in (0, 1))
    falling = [base.varied({warm: t, cold: 80.0}).results[key] for t in (300.0, 200.0, 100.0, 80.2)]
    falling_too = [base.varied({cold: t}).results[key] for t in (80.0, 150.0, 250.0, 299.5)]
    for heats in (falling, falling_too):
        assert heats == sorted(heats, reverse=True)
        assert heats[-1] < heats[0] / 2
