"""Fit the stratified tank's three constants to the NASA tests: `python calc/tools/fit_stratified_tank.py`.

It prints the constants for `physics/stratified.py`, and how far each tank is missed when the fit leaves it out.
"""

import csv
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from cryosheet.core.numeric import Array
from cryosheet.physics.stratified import FITTED, FittedConstants, Tank, stratified_energy, wetted_share
from cryosheet.properties.fluids import FLUIDS
from cryosheet.properties.tables import column

MEASURED = Path(__file__).parents[2] / "tests" / "cases" / "sealed_tanks_measured.csv"
FIRST_GUESS = FittedConstants(vapour=0.27, liquid=0.0135, rising=0.1)

with MEASURED.open(encoding="utf-8", newline="") as file:
    TESTS = list(csv.DictReader(file))
TANKS = np.array([test["id"].split("-")[0] for test in TESTS])


def predicted_over_measured(constants: FittedConstants) -> Array:
    """Return the predicted time over the measured time, for each test."""
    fill, heat, reported = column(TESTS, "fill"), column(TESTS, "heat_W"), column(TESTS, "dry_share")
    dry_share = np.where(np.isnan(reported), 1 - wetted_share(fill), reported)
    tank = Tank(FLUIDS["LH2"], column(TESTS, "volume_L") / 1000, fill, column(TESTS, "p_start_Pa"), dry_share)
    first, last = (
        stratified_energy(tank, column(TESTS, pressure), lambda joules: joules / heat, constants)
        for pressure in ("p_from_Pa", "p_to_Pa")
    )
    return (last - first) / heat / column(TESTS, "seconds")


def fit(used: NDArray[np.bool_]) -> FittedConstants:
    """Fit the constants to the `used` tests, by least squares on the logarithm of the time."""

    def constants(x: Array) -> FittedConstants:
        return FittedConstants(float(np.exp(x[0])), float(np.exp(x[1])), float(x[2]))

    def residuals(x: Array) -> Array:
        return np.log(predicted_over_measured(constants(x))[used])

    start = [np.log(FIRST_GUESS.vapour), np.log(FIRST_GUESS.liquid), FIRST_GUESS.rising]
    bounds = ([-np.inf, -np.inf, 0], [np.inf, np.inf, 1])
    return constants(least_squares(residuals, start, bounds=bounds, diff_step=1e-3).x)


def cross_validate() -> Array:
    """Return `predicted_over_measured` for each test, with constants that were fitted to the other tanks."""
    ratios = np.empty(len(TESTS))
    for tank in dict.fromkeys(TANKS):
        own = np.equal(TANKS, tank)
        ratios[own] = predicted_over_measured(fit(~own))[own]
    return ratios


def main() -> None:
    print("Fitted to all:", ", ".join(f"{k} = {v:.3g}" for k, v in fit(np.full(len(TESTS), True))._asdict().items()))
    print("Predicted over measured time:")
    shipped, unseen = predicted_over_measured(FITTED), cross_validate()
    for tank in dict.fromkeys(TANKS):
        own = np.equal(TANKS, tank)
        spans = (f"{ratios[own].min():.2f} to {ratios[own].max():.2f}" for ratios in (shipped, unseen))
        print("  {}, {} tests: {} as shipped, {} when left out of the fit".format(tank, own.sum(), *spans))


if __name__ == "__main__":
    main()
