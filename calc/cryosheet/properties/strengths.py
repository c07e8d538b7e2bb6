"""Strength, stiffness and density of structural materials at room temperature.

Room temperature governs a design: a support is weakest at its warm end, and everything is warm in transport.
"""

from dataclasses import dataclass, replace

from cryosheet.core.names import Named, Registry, name_key
from cryosheet.properties.designations import read_grade
from cryosheet.properties.solids import MATERIALS
from cryosheet.properties.tables import Row, aliases, read_rows

_USUAL_POISSON = 0.3  # our assumption, where the data have none
# Typical densities in kg/m³ of solids that are not among the structural materials. An alloy borrows its relative's.
_OTHER_DENSITIES = {"cu_ofhc": 8960, "ss310": 7900, "al3003_f": 2700, "al5083_o": 2700, "ptfe": 2160, "nylon": 1140}


@dataclass(frozen=True, eq=False, kw_only=True)
class StructuralMaterial(Named):
    """A material's strengths and moduli in Pa, with 0 where we have no figure.

    `in_tension` and `in_compression` are the stresses that count as failure: yield for a metal, ultimate otherwise. The
    flags are 1 or 0, so that a formula can look them up.
    """

    yield_strength: float
    ultimate: float
    in_tension: float
    in_compression: float
    welded_yield: float
    welded_ultimate: float
    modulus: float
    shear_over_modulus: float
    poisson: float
    density: float
    is_laminate: float
    is_cord: float


def _material(row: Row) -> StructuralMaterial:
    def pascals(column: str) -> float:
        return float(row[column] or 0) * (1e9 if column.endswith("GPa") else 1e6)

    yield_strength, ultimate, modulus = pascals("yield_MPa"), pascals("ultimate_MPa"), pascals("modulus_GPa")
    in_tension, poisson = yield_strength or ultimate, float(row["poisson"] or _USUAL_POISSON)
    # Fibres buckle, so their strength in tension says nothing of compression.
    like_tension = in_tension if row["form"] in ("metal", "plastic") else 0.0
    shear_modulus = pascals("shear_modulus_GPa")
    return StructuralMaterial(
        name=row["name"],
        aliases=aliases(row),
        description=row["description"],
        source=row["source"],
        yield_strength=yield_strength,
        ultimate=ultimate,
        in_tension=in_tension,
        in_compression=pascals("compressive_MPa") or like_tension,
        welded_yield=pascals("welded_yield_MPa") or yield_strength,
        welded_ultimate=pascals("welded_ultimate_MPa") or ultimate,
        modulus=modulus,
        shear_over_modulus=shear_modulus / modulus if shear_modulus else 1 / (2 * (1 + poisson)),
        poisson=poisson,
        density=float(row["density_kg_m3"] or 0),
        is_laminate=float(row["form"] == "laminate"),
        is_cord=float(row["form"] == "cord"),
    )


class _StructuralMaterials(Registry[StructuralMaterial]):
    """A registry that accepts every name that the conductivities have.

    Grades differ too much in strength for one to borrow from another. So a material that is not listed comes with no
    figures, and the user gives them.
    """

    longest_name = MATERIALS.longest_name

    def _find(self, typed: str) -> StructuralMaterial | None:
        if listed := self.by_key.get(name_key(typed)):
            return listed
        if solid := MATERIALS.get(typed):
            return self.for_name(solid.name)
        return self.for_name(grade[0]["grade"]) if (grade := read_grade(typed)) else None

    def for_name(self, name: str) -> StructuralMaterial:
        """Return the figures for a material, given the name that it has in `MATERIALS`."""
        return self.by_key.get(name_key(name)) or replace(self.by_key["other"], name=name, description=name)


STRUCTURAL_MATERIALS = _StructuralMaterials("structural material", lambda: map(_material, read_rows("strengths")))


def density_of(name: str) -> float:
    """Return the density of a solid at room temperature in kg/m³, or 0 if we have none."""
    structural = STRUCTURAL_MATERIALS.get(name)
    return (structural and structural.density) or _OTHER_DENSITIES.get(name, 0)
