"""A bath with a relief pressure: how long it stays shut once it is sealed."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.numeric import Real, where
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.liquid_role import LiquidStage, SealedHeat
from cryosheet.design.parts.path_roles import stated_walls
from cryosheet.design.parts.results import Better, Figures, declare_results
from cryosheet.design.parts.stages.bath.fields import BathFields
from cryosheet.design.parts.variability import Adjustment
from cryosheet.errors import shown
from cryosheet.physics import sealed, stratified
from cryosheet.validity import sealed as sealed_limits

declare_results(
    Better.MORE,
    sealed_days_to_vent=("Sealed time to vent, well mixed", "days"),
    stratified_days_to_vent=("Sealed time to vent, best estimate", "days"),
    safe_days_to_vent=("Sealed time to vent, safe bound", "days"),
)
_MASSLESS = Caution(
    "sealed-without-mass",
    "A sealed bath vents nothing, so {} loses its cooling. With no mass given, that stage is taken to warm at once,"
    " so the real sealed times are longer than shown.",
    "Give that stage its material and mass.",
)
_SEALED_AS_PURE = Caution(
    "sealed-as-pure",
    "The sealed times and any relief size are those of pure {}: the given {} counts only while the bath is vented.",
    "Allow a wider margin if the liquid is far from the pure fluid.",
)
_WALL_CANNOT_FOLLOW = Caution(
    "sealed-with-fixed-wall",
    "Once the bath is sealed, {} loses its cooling and warms. The flux of {} stays as given, so the sealed times may "
    "be far too long.",
    'Give that wall as kind = "mli" with its flux and its hot stage, so that its heat follows the temperature.',
)


def check_volume(bath: BathFields) -> None:
    """Raise if the liquid does not fit in the tank. A bath that cannot be sealed only gets a warning for that."""
    if bath.volume is not None and bath.tank_volume is not None:
        message = "volume: {:.4g} L of liquid do not fit in a tank of {:.4g} L."
        require(bath.volume <= bath.tank_volume, message, *bath.litres)


def check_tank(bath: BathFields, tank: stratified.Tank) -> None:
    """Raise or warn where the models of a sealed tank do not hold. For numbers only."""
    relief = bath.relief_pressure
    sealed_limits.check_sealed_tank(bath.fluid, tank.fill, relief, tank.start_pressure, bath.pressure_field)
    sealed_limits.check_well_mixed(relief)
    sealed_limits.check_stratified_tank(tank, relief)


def times(bath: LiquidStage, heat: Real, balance: Balance, ledger: Ledger) -> Figures:
    """Return the three sealed times. The vented bath's `heat` in W goes on, unless its vapour cooled any part."""
    tank, relief = bath.tank, bath.relief_pressure
    loses_cooling = balance.uses_vapour_of(bath.name)
    # The ledger calls these functions only when it needs their values, which no formula can give.
    joules = cache(lambda: tank.mixed_energy(relief))

    @cache
    def once_sealed() -> SealedHeat:
        if loses_cooling and balance.when_sealed:
            return balance.when_sealed(bath.name, joules())
        steady = balance.heat_taken_in(bath.name)
        return SealedHeat(lambda energy: energy / steady, bath.share_from_above(balance))

    def stratified_share() -> Real:
        clock, heated = once_sealed().clock, bath.tank_heated_from_above(once_sealed().share_from_above)
        return clock(stratified.stratified_energy(heated, relief, clock)) / clock(joules())

    label, equation = "Energy to reach relief", "ρ·(u(p_relief, ρ) − u(p_start, ρ))"
    energy = ledger.solved(label, lambda: joules() / tank.volume, "J/m³", equation, bath.fluid.source)
    mean_heat = heat
    if loses_cooling:
        label, equation = "Mean heat while sealed", "no vapour cooling; shields warm on their own mass"
        mean_heat = ledger.solved(label, lambda: joules() / once_sealed().clock(joules()), "W", equation)
    label = "Share that stratification leaves"
    share = ledger.solved(label, stratified_share, "", "two zones", "Adler and Martins 2024")
    mixed = sealed.sealed_days(energy, tank.volume, mean_heat)
    steps = {
        "sealed_days_to_vent": (mixed, "energy × tank volume/Q"),
        "stratified_days_to_vent": (share * mixed, "share × well-mixed time"),
        "safe_days_to_vent": (stratified.SAFE_SHARE * share * mixed, "half the best estimate"),
    }
    return {key: ledger.result(key, where(heat > 0, days, np.inf), how) for key, (days, how) in steps.items()}


def advise(bath: BathFields, balance: Balance) -> None:
    """Warn of what makes the sealed times doubtful."""
    ignored = [field for field in ("composition", "latent_heat", "density") if bath.given(field)]
    warn_if(bool(ignored), _SEALED_AS_PURE, bath.fluid.table, " or ".join(ignored))
    figures = balance.figures[bath.name]
    sealed_limits.check_stratified_ratio(figures["stratified_days_to_vent"], figures["sealed_days_to_vent"])
    cooled = dict.fromkeys(passage.enters for passage in balance.routes.get(bath.name, ()))
    warming = [name for name in cooled if balance.is_solved(name)]
    for name in warming:
        warn_if(balance.design.stages[name].thermal_mass.total is None, _MASSLESS, shown(name))
    level = Level.MISSING_HEAT if bath.given("min_sealed_time") else Level.ADVICE
    for wall in stated_walls(balance.design.paths):
        if warming and wall.cold == bath.name and wall.warm_end is None and wall.wall_area is not None:
            warn_if(True, replace(_WALL_CANNOT_FOLLOW, level=level), shown(warming[0]), shown(wall.name))


def adjustments(bath: BathFields) -> Iterator[Adjustment]:
    """Yield the changes that may lengthen the sealed times."""
    text = "with a relief pressure of {}, if the vessel is rated for it"
    yield Adjustment("relief_pressure", bath.relief_pressure, 2 * bath.relief_pressure, text)
    if bath.given("fill") and bath.given("tank_volume"):
        yield Adjustment("fill", bath.fill, bath.fill / 2, "with a fill of {}")
