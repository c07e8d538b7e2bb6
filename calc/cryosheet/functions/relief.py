"""RELIEF_: a first size for the relief device of a heated vessel."""

from typing import Annotated

from cryosheet.core.constants import ATMOSPHERE
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import quantities as q
from cryosheet.inputs.pressures import AbsolutePressure
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import relief
from cryosheet.validity import relief as relief_limits

SOURCE = "Energy balance at a steady pressure, and an isentropic nozzle; CoolProp"
Heat = Annotated[float, q.power("Heat into the fluid while it relieves")]
Pressure = Annotated[float, AbsolutePressure("Absolute pressure while relieving", kinds.PRESSURE, 1, 1e8)]
DischargeCoefficient = Annotated[float, Number("The device's coefficient of discharge", low=0.01, high=1)]
BackPressure = Annotated[float, AbsolutePressure("Absolute pressure at the device's outlet", kinds.PRESSURE, 0, 1e8)]


@worksheet("kg/s", SOURCE, (6000, "LHe", 500000), 0.2454, closed_form=False, samples=512)
def relief_flow(heat: Heat, fluid: q.FluidName, pressure: Pressure) -> float:
    """Flow that a heated vessel must vent: a first sizing, and no code calculation.

    Below the critical pressure the liquid boils. Above it, the fluid is at the temperature that needs the most area.
    """
    relief_limits.check_relief_pressure(fluid, pressure)
    return relief.relief_flow(heat, fluid, pressure)


@worksheet("m²", SOURCE, (6000, "LHe", 500000, 0.62), 9.13e-5, closed_form=False, samples=128)
def relief_area(
    heat: Heat,
    fluid: q.FluidName,
    pressure: Pressure,
    kd: DischargeCoefficient,
    back_pressure: BackPressure = float(ATMOSPHERE),
) -> float:
    """Flow area of a relief device: a first sizing, and no code calculation.

    There is no inlet or vent line, and no liquid is vented. The first call takes some seconds, to load CoolProp.
    """
    relief_limits.check_relief_pressure(fluid, pressure)
    relief_limits.check_back_pressure(fluid, pressure, back_pressure)
    return relief.relief_area(heat, fluid, pressure, kd, back_pressure)
