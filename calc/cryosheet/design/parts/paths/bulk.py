"""Powders, foams and fibres that fill a gap."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import OXYGEN_BOILS, TORR
from cryosheet.core.names import Named
from cryosheet.core.numeric import Array, Real, where
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.fields import Flag
from cryosheet.design.parts.heat_flow import HeatFlow, Leg
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.paths.base import Scatter, degraded
from cryosheet.design.parts.paths.film import COLDEST_AIR
from cryosheet.design.parts.paths.mli.base import SOFT_MLI
from cryosheet.design.parts.paths.shell import CHART_FACTORS, Shell
from cryosheet.design.parts.variability import Adjustment, UncertainInput
from cryosheet.design.parts.wall_role import AirLayer, Variation
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Choice
from cryosheet.physics import bulk, conduction
from cryosheet.properties.fits import SolidProperty
from cryosheet.properties.insulations import INSULATIONS, SPREADS, Insulation, in_state, other_state
from cryosheet.validity import bulk as bulk_limits
from cryosheet.validity import gas as gas_limits
from cryosheet.validity import mli as mli_limits

_GAS_FILLED: Any = INSULATIONS["perlite"]
_EVACUATED_BELOW = 0.003  # W/(m·K); our assumption for a k that is given as a number
_NEEDS_A_FILM = 5.0  # W/(m²·K), our assumption: above this U value, a wall's outside film cannot be left out
_FILLED_ON_PURPOSE = 20  # our assumption: above this many times `half_pressure`, a powder is meant to be gas-filled
_SOFT_POWDER = Caution(
    "soft-vacuum-powder",
    "The tabulated conductivity holds below 1e-3 torr. Its rise at {:.3g} torr is our assumption.",
    "Pump below 1e-3 torr, or give k_ambient and half_pressure from a test.",
)
_FLAKES = Caution(
    "aluminium-beside-oxygen",
    "Aluminium flakes burn fiercely if liquid oxygen leaks into them.",
    "Use copper flakes, as in cu-santocel.",
    level=Level.HAZARD,
)
_SHAKEN = Caution(
    "opacified-vibration",
    "Vibration packs the flakes of an opacified powder together, and they then conduct.",
    "Use a plain evacuated powder, or MLI.",
    level=Level.LIKELY_FAULT,
)
_TAKEN_IN_AIR = Caution(
    "evacuated-or-not",
    "This fibreglass is taken to be in air, since no pressure is given. Evacuated, it conducts 21 times less.",
    'Write "fibreglass in air" or "evacuated fibreglass".',
    level=Level.LIKELY_FAULT,
)
_TAKEN_EVACUATED = Caution(
    "evacuated-or-not",
    "{} is taken as evacuated. In air it would bring about {:.3g} W.",
    'Give its pressure, or write "evacuated" or "in air" with its name.',
    level=Level.MISSING_HEAT,
)
_NO_FILM = Caution(
    "no-film",
    "Its outside is taken to be at {:.4g} K, but it passes {:.3g} W/(m²·K), and still air supplies only about 10.",
    'If air touches this wall, give film = "still air". Check k too: a bare number is in W/(m·K).',
    level=Level.LIKELY_FAULT,
)


class BulkPath(Shell):
    """Foam, powder or fibre that fills the gap between two walls.

    [[path]]
    name = "foam"
    kind = "bulk"
    hot = "room"
    cold = "tank"
    area = "2 m2"
    thickness = "100 mm"
    material = "polyurethane foam"
    """

    kind_name = "bulk"
    title = "bulk path"
    fills_gap = True
    k: Annotated[Real, q.conductivity("Conductivity, in high vacuum if a pressure is given")] = None
    material: Annotated[Any, Choice("Insulation, in place of k", INSULATIONS, None, q.K_TABLE)] = None
    k_ambient: Annotated[Real, q.conductivity("Conductivity when gas-filled; we assume perlite's")] = _GAS_FILLED.k
    half_pressure: q.HalfPressure = q.ASSUMED_HALF_PRESSURE
    vapour_barrier: Annotated[bool, Flag("Whether a barrier keeps air out of a foam, fibre or powder")] = False
    scatter: Scatter = 1.0

    def __init__(self, **values: Any) -> None:
        """Take a material such as "perlite", which may or may not be evacuated, as evacuated if there is a pressure."""
        material = values.get("material")
        if isinstance(material, Insulation) and other_state(material):
            if "pressure" in values or "vacuum" in values:
                values["material"] = in_state(material, True)
            elif material.name == "fibreglass":  # the lecture's is evacuated, but air is the usual and the safer case
                in_air: Any = in_state(material, False)
                values["material"] = replace(in_air, caution=_TAKEN_IN_AIR)
        super().__init__(**values)

    @property
    def has_k_curve(self) -> bool:
        return isinstance(self.material, SolidProperty)

    @property
    def skin_is_solved(self) -> bool:
        return self.film is not None and self.has_k_curve

    @property
    def is_evacuated(self) -> bool:
        if self.material is None:
            return self.has_pressure or self.k < _EVACUATED_BELOW
        return not self.has_k_curve and self.material.evacuated

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.given("material"):
            yield from self.refuses("beside material", "k")
            if not self.is_evacuated:
                yield from self.refuses(f"for {self.material.name}, which is not evacuated", "pressure", "vacuum")
        else:
            yield from self.needs("unless material is given", "k")
            yield from self.refuses("without material", "scatter")
        yield from self.refuses("in a bulk path, where k_ambient stands for the gas", "gas")
        if not (self.has_pressure or self.given("vacuum")):
            yield from self.refuses("without a pressure", "k_ambient", "half_pressure")

    def check_values(self) -> None:
        super().check_values()
        if self.has_pressure:
            k = self.material.k if self.k is None else self.k
            require(self.k_ambient >= k, "k_ambient: {:g} is below the k in vacuum, {:g} W/(m·K).", self.k_ambient, k)

    def flow(self, t_hot: Real, t_cold: Real, ledger: Ledger) -> HeatFlow:
        gap = self.gap_step(ledger)
        walls = self.walls(gap, ledger)
        if self.has_k_curve:
            integral = self.material.between(t_hot, t_cold)
            integral = ledger.step("Conductivity integral", integral, "W/m", "∫k dT", self.material.source)
            heat = conduction.support_heat(integral * self.scatter, walls.mean, gap)
            return degraded({"solid": heat}, self.degradation, ledger)
        k = self.k
        if k is None:
            k = ledger.step("Conductivity", self.material.k, "W/(m·K)", self.material.name, self.material.source)
            k = k * self.scatter
        if self.has_pressure:
            # The default for a gas-filled powder is no surer than the material's own figure.
            k_ambient = self.k_ambient if self.given("k_ambient") else self.k_ambient * self.scatter
            k = bulk.conductivity_at_pressure(k, k_ambient, self.room_pressure, self.half_pressure)
            equation = "k + (k_amb − k)/(1 + p_half/p)"
            k = ledger.step("Conductivity at pressure", k, "W/(m·K)", equation, "our assumption")
        resistance = bulk.conduction_resistance(k * self.degradation, walls.mean, gap)
        resistance = ledger.step("Resistance", resistance, "K/W", "Δx/(k·Am·degradation)", "Atrey 34")
        outside = 0
        if self.film is not None:
            film = self.film_in_series(resistance, walls.hot, t_hot, t_cold, ledger)
            outside = ledger.step("Film resistance", bulk.film_resistance(film, walls.hot), "K/W", "1/(h·Ah)")
        heat = ledger.step("Heat", bulk.heat_through(resistance + outside, t_hot, t_cold), "W", "ΔT/R", "Atrey 34")
        figures = {}
        if self.film is not None:
            skin = bulk.skin_temperature(t_hot, heat, outside)
            figures["skin_temperature_K"] = ledger.step("Skin temperature", skin, "K", "Th − Q/(h·Ah)")
        return HeatFlow(heat, heat, {"solid": heat}, figures)

    def check_ends(self, t_hot: Real, t_cold: Real) -> None:
        if self.has_k_curve:
            self.material.check(t_hot, "material")
            self.material.check(t_cold, "material")
        elif isinstance(self.material, Insulation):
            bulk_limits.check_tabulated_k(self.material, t_hot, t_cold)

    def advise_on(self, leg: Leg, balance: Balance) -> None:
        material, design, pressure = self.material, balance.design, self.room_pressure
        is_tabulated = isinstance(material, Insulation)
        is_unintended = pressure < _FILLED_ON_PURPOSE * self.half_pressure
        if is_tabulated and material.form == "layered":
            warn_if(is_unintended & (pressure > mli_limits.MLI_VACUUM), SOFT_MLI, pressure / TORR)
        elif not (self.given("k_ambient") and self.given("half_pressure")):
            warn_if(is_unintended & (pressure > gas_limits.SOFT_VACUUM), _SOFT_POWDER, pressure / TORR)
        if is_tabulated:
            baths = (design.baths[end] for end in (self.hot, self.cold) if end in design.baths)
            has_oxygen = any(bath.fluid.name == "oxygen" for bath in baths)
            warn_if(material.opacifier == "aluminium" and has_oxygen, _FLAKES)
            warn_if(bool(material.opacifier) and design.heading.vibration, _SHAKEN)
            if material.evacuated and (in_air := other_state(material)):
                warn_if(True, _TAKEN_EVACUATED, material.name, leg.flow.heat * in_air.k / material.k)
        is_open = self.has_k_curve or (is_tabulated and material.form != "layered" and not material.evacuated)
        if is_open and not self.vapour_barrier:  # with a cold outside too, there is no air to let in
            bulk_limits.check_open_to_air(where(leg.t_hot > OXYGEN_BOILS, leg.t_cold, np.inf))
        if self.film is None and self.hot not in design.baths and not balance.is_solved(self.hot):
            u_value = leg.flow.heat / (self.count * self.warm_area() * np.maximum(leg.t_hot - leg.t_cold, 1e-9))
            warn_if((u_value > _NEEDS_A_FILM) & (leg.t_hot > COLDEST_AIR), _NO_FILM, leg.t_hot, u_value)
        super().advise_on(leg, balance)

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        found = super().own_uncertainties(balance)
        form = self.material and (self.material.family if self.has_k_curve else self.material.form)
        if form in SPREADS and not self.given("scatter"):  # a user's own k or table has only its tolerance
            cause = f"the data for {form} insulation"
            found["scatter"] = UncertainInput(cause, 1.0, 1 / SPREADS[form], SPREADS[form], logarithmic=True)
        return found

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        """Yield thicker insulation, which grows outward so that the vessel inside keeps its size."""
        if not self.given("thickness"):
            field, now = self.typed_as("outer_radius")
            most = now * (3 - 2 * self.inner_radius / self.outer_radius)
            yield Adjustment(field, now, most, f"with an {field.replace('_', ' ')} of {{}} for {shown(self.name)}")
        elif not (self.given("outer_radius") or self.given("outer_diameter")):
            yield Adjustment("thickness", self.thickness, 3 * self.thickness, f"with {shown(self.name)} {{}} thick")
        yield from super().adjustments(balance)

    def records(self) -> dict[str, Named]:
        return {field: record for field, record in super().records().items() if field != "gas"}

    def ranked_fields(self) -> Sequence[str]:
        return ("k", *super().ranked_fields())

    def at_pressure(self, pressure: Array, leg: Leg) -> dict[str, Any]:
        return super().at_pressure(pressure, leg) if self.is_evacuated else {}

    def stand_in_gas(self, leg: Leg) -> None:
        """Return None, because `k_ambient` stands for the gas."""

    def outline(self) -> Outline:
        return self.outline_filled_with(self.material.name if self.material else "", "packing", self.gap)

    def air_layer(self) -> AirLayer | None:
        return AirLayer(self.gap, self.k_ambient) if self.is_evacuated else None

    def variation(self) -> Variation:
        gaps = self.gap * CHART_FACTORS
        walls = {"inner_radius": self.inner_radius, "outer_radius": None, "outer_diameter": None}
        size = {"thickness": gaps} | ({} if self.is_flat else walls)
        return Variation("thickness", "m", gaps, self.gap, size)
