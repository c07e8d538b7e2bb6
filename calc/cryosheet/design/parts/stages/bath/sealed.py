"""A bath with a relief pressure: how long it stays shut once it is sealed."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property
from typing import Annotated

import numpy as np

from cryosheet.core.cautions import Caution, Level, require, warn_if
from cryosheet.core.constants import ATMOSPHERE
from cryosheet.core.numeric import Real, Symbolic, at_least, where
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.liquid_role import SealedHeat
from cryosheet.design.parts.part import Fault
from cryosheet.design.parts.path_roles import enters_above_liquid, stated_walls
from cryosheet.design.parts.results import Better, Figures, Requirement, declare_results
from cryosheet.design.parts.stages.bath.feed import FedBath
from cryosheet.design.parts.stages.pressure_shell import PressureVessel
from cryosheet.design.parts.variability import Adjustment
from cryosheet.errors import shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.pressures import AbsolutePressure
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds
from cryosheet.physics import sealed, stratified
from cryosheet.validity import condensing_air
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
MinSealedTime = Annotated[Real, Number("Requirement: least time to vent once sealed", kinds.DAYS, above=True)]
_SAFE_BOUND = "the safe bound, half the best estimate, does not meet it"


class SealableBath(FedBath, PressureVessel):
    """The fields and results of a bath that may be sealed, or may lose its vacuum."""

    relief_pressure: q.ReliefPressure = None
    min_sealed_time: MinSealedTime = None
    dry_share: Annotated[
        Real,
        Number("Share of the heat that enters the vapour once sealed; by default that of necks and a dry wall", high=1),
    ] = None
    lost_vacuum_flux: Annotated[
        Real, Number("Heat flux through its wall once the vacuum is lost", kinds.FLUX, 1, 1e7)
    ] = None
    wall_area: Annotated[Real, q.area("Area that lost_vacuum_flux acts on, in place of that of its paths")] = None
    discharge_coefficient: Annotated[Real, Number("Of its relief device; we assume 0.62", low=0.01, high=1)] = 0.62
    back_pressure: Annotated[
        Real, AbsolutePressure("Absolute pressure after its relief device", kinds.PRESSURE, 0, 1e8)
    ] = float(ATMOSPHERE)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        has_tank_volume = self.given("tank_volume")
        if self.given("relief_pressure"):
            if not has_tank_volume:
                yield from self.needs("with relief_pressure", "fill", "volume")
        else:
            if self.given("fill") and not has_tank_volume:
                yield from self.needs("with fill, unless tank_volume is given", "relief_pressure")
            elif self.given("min_sealed_time"):
                yield from self.needs("with min_sealed_time", "relief_pressure")
            yield from self.refuses("without relief_pressure", "dry_share", "discharge_coefficient", "back_pressure")
            if self.given("lost_vacuum_flux") and not has_tank_volume:
                yield from self.needs("with lost_vacuum_flux, for the time to empty", "volume")
        if not self.given("lost_vacuum_flux"):
            yield from self.refuses("without lost_vacuum_flux", "wall_area")

    def check_values(self) -> None:
        super().check_values()
        if self.relief_pressure is None:
            return
        if self.volume is not None and self.tank_volume is not None:
            message = "volume: {:.4g} L of liquid do not fit in a tank of {:.4g} L."
            require(self.volume <= self.tank_volume, message, *self._litres)
        if not isinstance(self.relief_pressure, Symbolic):
            tank = self.tank
            sealed_limits.check_sealed_tank(
                self.fluid, tank.fill, self.relief_pressure, tank.start_pressure, self.pressure_field
            )
            sealed_limits.check_well_mixed(self.relief_pressure)
            sealed_limits.check_stratified_tank(tank, self.relief_pressure)

    @cached_property
    def tank(self) -> stratified.Tank:
        """The tank of a bath that has a relief pressure, at the moment of sealing."""
        volume = self.volume / self.fill if self.tank_volume is None else self.tank_volume
        fill = self.volume / self.tank_volume if self.fill is None else self.fill
        return stratified.Tank(self.fluid, volume, fill, self.saturation.pressure, self.dry_share)

    def tank_heated_from_above(self, share_from_above: Real) -> stratified.Tank:
        """Return the tank with this share of its heat in the vapour, besides the heat through its dry wall."""
        if self.dry_share is not None:
            return self.tank
        wetted = stratified.wetted_share(np.minimum(self.tank.fill, stratified.FULLEST))
        dry_share = 1 - wetted * (1 - share_from_above)
        return self.tank._replace(dry_share=dry_share if np.ndim(dry_share) else float(dry_share))

    def share_from_above(self, balance: Balance) -> Real:
        """Return the share of the incoming heat that necks and leads bring through the vapour. For numbers only."""
        legs = [leg for legs in balance.legs.values() for leg in legs if leg.path.cold == self.name]
        from_above = sum(at_least(leg.flow.heat, 0.0) for leg in legs if enters_above_liquid(leg.path))
        return from_above / at_least(sum((at_least(leg.flow.heat, 0.0) for leg in legs), 0.0), 1e-30)

    def sealed_times(self, heat: Real, balance: Balance, ledger: Ledger) -> Figures:
        """Return the three sealed times. The vented bath's `heat` in W goes on, unless its vapour cooled any part."""
        if self.relief_pressure is None or (balance.for_margins and not self.given("min_sealed_time")):
            return {}
        tank, relief = self.tank, self.relief_pressure
        loses_cooling = balance.uses_vapour_of(self.name)
        joules = cache(lambda: tank.mixed_energy(relief))

        @cache
        def once_sealed() -> SealedHeat:
            if loses_cooling and balance.when_sealed:
                return balance.when_sealed(self.name, joules())
            steady = balance.heat_taken_in(self.name)
            return SealedHeat(lambda energy: energy / steady, self.share_from_above(balance))

        def stratified_share() -> Real:
            clock, heated = once_sealed().clock, self.tank_heated_from_above(once_sealed().share_from_above)
            return clock(stratified.stratified_energy(heated, relief, clock)) / clock(joules())

        label, equation = "Energy to reach relief", "ρ·(u(p_relief, ρ) − u(p_start, ρ))"
        energy = ledger.solved(label, lambda: joules() / tank.volume, "J/m³", equation, self.fluid.source)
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

    def requirements(self, figures: Figures) -> Iterator[Requirement]:
        for requirement in super().requirements(figures):
            if requirement.field == "min_sealed_time":
                requirement = requirement._replace(bound=figures["safe_days_to_vent"], doubt=_SAFE_BOUND)
            yield requirement

    def advise(self, balance: Balance) -> None:
        super().advise(balance)
        if self.lost_vacuum_flux is not None:
            condensing_air.check_given_flux(self.lost_vacuum_flux, self.saturation.temperature)
        if self.relief_pressure is None:
            return
        ignored = [field for field in ("composition", "latent_heat", "density") if self.given(field)]
        warn_if(bool(ignored), _SEALED_AS_PURE, self.fluid.table, " or ".join(ignored))
        figures = balance.figures[self.name]
        sealed_limits.check_stratified_ratio(figures["stratified_days_to_vent"], figures["sealed_days_to_vent"])
        cooled = dict.fromkeys(passage.enters for passage in balance.routes.get(self.name, ()))
        warming = [name for name in cooled if balance.is_solved(name)]
        for name in warming:
            warn_if(balance.design.stages[name].thermal_mass.total is None, _MASSLESS, shown(name))
        level = Level.MISSING_HEAT if self.given("min_sealed_time") else Level.ADVICE
        for wall in stated_walls(balance.design.paths):
            if warming and wall.cold == self.name and wall.warm_end is None and wall.wall_area is not None:
                warn_if(True, replace(_WALL_CANNOT_FOLLOW, level=level), shown(warming[0]), shown(wall.name))

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        if self.given("min_sealed_time"):
            text = "with a relief pressure of {}, if the vessel is rated for it"
            yield Adjustment("relief_pressure", self.relief_pressure, 2 * self.relief_pressure, text)
            if self.given("fill") and self.given("tank_volume"):
                yield Adjustment("fill", self.fill, self.fill / 2, "with a fill of {}")

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        if self.relief_pressure is not None:
            yield (
                "A sealed tank stands still, and passes no liquid or gas, so it cools nothing. It stratifies as a "
                "sphere would, with the heat of its necks and leads in the vapour. Its wall holds no heat, and its "
                "paths see its first temperature."
            )
