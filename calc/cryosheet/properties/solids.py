"""The solids that have a conductivity, a specific heat or a thermal contraction, by name."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from cryosheet.core.cautions import Caution, Level
from cryosheet.core.numeric import Array
from cryosheet.properties.data_sets import DataSet
from cryosheet.properties.designations import SolidRegistry
from cryosheet.properties.expansion import CoefficientExpansion, Expansion, QuarticExpansion
from cryosheet.properties.fits import EXTRAPOLATION_FLOOR, SolidProperty, SpecificHeat
from cryosheet.properties.tables import Row, aliases, grouped, read_rows

# In a data file, `name<4` is that set up to 4 K, and `name>4` from 4 K.
_USE = re.compile(r"(?P<name>\w+)(?:>(?P<low>[\d.]+))?(?:<(?P<high>[\d.]+))?")


def tabulated_solid(temperatures: Array, conductivities: Array) -> SolidProperty:
    """Return a user's own table of conductivity against temperature, which is never extrapolated."""
    return SolidProperty(
        name="your table", source="your table", main=(DataSet.of_points(temperatures, conductivities),)
    )


def _fits(table: str) -> dict[str, list[Row]]:
    return grouped(read_rows(table), "material_id")


def _conductivity_sets() -> dict[str, list[Row]]:
    return _fits("conductivity_fits") | grouped(read_rows("conductivity_sets"), "set_id")


def _name_fields(row: Row) -> dict[str, Any]:
    description = row["name"].removesuffix(", low branch")
    return {"name": row["material_id"], "aliases": aliases(row), "description": description}


def _data_sets(uses: str, known: dict[str, list[Row]], rrr: float) -> tuple[DataSet, ...]:
    """Return the data sets that a cell of a data file names, each cut to the range that the cell gives."""
    sets = []
    for use in _USE.finditer(uses):
        *lower, top = (DataSet.of_row(row, rrr) for row in known[use["name"]])
        # If two branches of a fit do not meet, end the lower one early by the ratio of their values, to join them.
        for branch in lower:
            miss = abs(math.log(branch.function(top.t_min) / top.function(top.t_min)))
            sets.append(branch.within(0, top.t_min / math.exp(miss)))
        sets.append(top.within(float(use["low"] or 0), float(use["high"] or math.inf)))
    return tuple(sets)


def _property_fields(row: Row, known: dict[str, list[Row]]) -> dict[str, Any]:
    """Return the fields of a SolidProperty from a row that names its data sets. A NIST fit is its own main set."""
    rrr = float(row.get("RRR") or 0)
    main, colder, warmer = (
        _data_sets(uses, known, rrr)
        for uses in (row.get("main", row["material_id"]), row.get("colder", ""), row["warmer"])
    )
    remark = row.get("remark")
    caution = Caution("near-grade", remark, "Check that this is near enough.", level=Level.NOTE) if remark else None
    return _name_fields(row) | {
        "source": "; ".join(dict.fromkeys(each.source for each in (*main, *colder, *warmer))),
        "caution": caution,
        "main": main,
        "colder": colder,
        "warmer": warmer,
        "family": row["family"],
        "floor": float(row.get("T_lowest_K") or EXTRAPOLATION_FLOOR),
        "rrr": rrr,
    }


def _conductivities() -> Iterator[SolidProperty]:
    known = _conductivity_sets()
    nist_rows = [rows[0] for rows in _fits("conductivity_fits").values()]
    for row in nist_rows + read_rows("conductivity_materials"):
        yield SolidProperty(**_property_fields(row, known))


@lru_cache(maxsize=256)
def _pure_metal(metal: str, rrr: float) -> SolidProperty:
    (main,) = _data_sets(f"{metal}_hust", _conductivity_sets(), rrr)
    is_copper = metal == "copper"
    return SolidProperty(
        name=f"{'cu' if is_copper else 'al'}_rrr{rrr:g}",
        description=f"{metal.capitalize()} RRR {rrr:g}",
        source=main.source,
        main=(main,),
        family="metal" if is_copper else "superconductor",
        floor=EXTRAPOLATION_FLOOR if is_copper else main.t_min,
        rrr=rrr,
    )


def _specific_heats() -> Iterator[SpecificHeat]:
    fits = _fits("specific_heat_fits")
    return (SpecificHeat(**_property_fields(rows[0], fits)) for rows in fits.values())


def _expansions() -> Iterator[Expansion]:
    for rows in _fits("expansion_fits").values():
        first = rows[0]
        fields = _name_fields(first) | {
            "source": first["primary_reference"],
            "t_min": float(first["T_min_K"]),
            "t_max": float(rows[-1]["T_max_K"]),
        }
        if first["form"] != "quartic":
            yield CoefficientExpansion(row=first, **fields)
            continue
        low, high = (tuple(float(row[letter] or 0) for letter in "abcde") for row in (first, rows[-1]))
        yield QuarticExpansion(
            t_level=float(first["T_low_K"] or 0),
            level=float(first["value_below_T_low"] or 0),
            t_joint=float(first["T_max_K"]),
            low=low,
            high=high,
            **fields,
        )


MATERIALS = SolidRegistry("material", _conductivities, _pure_metal)
SPECIFIC_HEATS = SolidRegistry("material with specific-heat data", _specific_heats)
EXPANSIONS = SolidRegistry("material with expansion data", _expansions)
