"""Cryosheet beside its peers, in one run: `python -m tests.benchmarks.run [PART OF A ROW'S NAME ...]`.

It needs the `benchmark` extra, and prints the table of the manual's page on speed. To check a change against the last
release, ask for the rows named `release`.
"""

import io
import os
import platform
import shutil
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import cryosheet
from cryosheet.design import parse_design, solve
from cryosheet.design.review.assessment import Assessment
from cryosheet.design.review.sampling import SamplingOptions
from cryosheet_workbooks import jobs, shipped
from tests.benchmarks import batches, cooldown, designs, dll, flow, neck, released, sealed_tank, sizing, what_if
from tests.benchmarks.timing import PEAK, duration, python, side_by_side
from tests.support import example

SPHERE = shipped.EXAMPLES / "nitrogen_sphere.toml"
COMMAND = ("-m", "cryosheet_addin")


def warm(number):
    return 250.0 + number * 0.37 % 45


def integral(_):
    import cryoheatflow

    return side_by_side(
        lambda n: cryosheet.cond_integral("ss304", warm(n), 4.2),
        lambda n: cryoheatflow.thermal.thermal_conductivity_integral(cryoheatflow.k_ss, 4.2, warm(n)),
        *(9, (2000, 5)),
    )


def layered(_):
    import cryoheatflow

    return side_by_side(
        lambda n: cryosheet.mli_layered(warm(n), 77.0, 100, 20.0, 0.03, 0.072, 1e-3, "N2"),
        lambda n: cryoheatflow.solve_multilayer_insulation(77.0, warm(n), 100, 0.03, 0.03, 0.03, 1.0),
        *(9, (100, 2)),
    )


def boiloff(_):
    from CoolProp.CoolProp import PropsSI

    return side_by_side(
        lambda n: cryosheet.boiloff_lpd(4.41, "LN2", 500 * warm(n)),
        lambda n: PropsSI("D", "P", 500 * warm(n), "Q", 0, "Nitrogen"),
        *(9, (2000, 500)),
    )


def million_rows(_):
    spans = ((200, 300), (4, 100), (10, 40), (0.02, 0.1), (0.05, 0.1))
    hot, cold, density, e, contact = (np.random.default_rng(0).uniform(*span, 1_000_000) for span in spans)
    return side_by_side(
        lambda _: cryosheet.mli_ka(hot, cold, density, e, contact),
        lambda _: (contact + 5.670374419e-8 * e / (2 - e) * (hot**2 + cold**2) * (hot + cold)) / (density * 100),
        15,
    )


def whole_process(_):
    return side_by_side(
        lambda n: python(*COMMAND, "eval", "MLI_KA", warm(n), 77, 24, 0.05, 0.0851),
        lambda _: python("-c", "import CoolProp.CoolProp"),
        7,
    )


def unit_text(_):
    from tests.addin.excel.fake_windows import fake_windows

    with fake_windows() as windows:
        plain = [[warm(cell) + cell * 1e-6 + n * 1e-8 for cell in range(10_000)] for n in range(13)]
        typed = [[f"{t - 273.15:.8f} °C" for t in cells] for cells in plain]

        def work(cells):
            windows.call("MLI_KA", tuple((cell,) for cell in cells), 77.0, 24.0, 0.05, 0.0851)

        return side_by_side(lambda n: work(typed[n]), lambda n: work(plain[n]), 5)


def report(name):
    def measure(folder):
        import openpyxl

        output = folder / "report.xlsx"
        return side_by_side(
            lambda n: jobs.report(shipped.EXAMPLES / f"{name}.toml", output, seed=n),
            lambda _: openpyxl.load_workbook(output).save(io.BytesIO()),
            7,
        )

    return measure


def samples(_):
    document = example("storage_dewar")
    design = parse_design(document)
    document["path"][0]["degradation"] = "1.6 to 4"
    document["path"][1] |= {"e_hot": "0.03 ± 30%", "e_cold": "0.02 ± 30%"}
    document["path"][2]["wall"] = document["path"][3]["wall"] = "0.4 mm ± 10%"
    toleranced, room = parse_design(document), design.address("room.temperature")
    return side_by_side(
        lambda n: Assessment(solve(toleranced), SamplingOptions(10_000, n)).uncertainty,
        lambda n: solve(design.with_values({room: warm(n) + 20})),
        *(7, (1, 20)),
    )


def batch(folder, cases, *options):
    """Seconds, and the peak memory of the largest process in MB."""
    rows = (f"case {n},{0.3 + n * 1e-4},{1.3 + n % 50 / 100}\n" for n in range(cases))
    (folder / "cases.csv").write_text("case,powder.k [mW/mK],powder.outer_radius [m]\n" + "".join(rows))
    shutil.rmtree(folder / "out", ignore_errors=True)
    start = time.perf_counter()
    printed = python("-c", PEAK, *COMMAND, "batch", SPHERE, folder / "cases.csv", "-o", folder / "out", *options)
    return time.perf_counter() - start, int(printed.split()[-1]) / 1e6


def two_cores(folder):
    return side_by_side(lambda _: batch(folder, 100, "--jobs", 2), lambda _: batch(folder, 100, "--jobs", 1), 1)


def more_layers(_):
    many, few = (
        lambda n, layers=layers: cryosheet.mli_layered(warm(n), 77.0, layers, 20.0, 0.03, 0.072, 1e-3)
        for layers in (10_000, 1000)
    )
    return side_by_side(many, few, 9, (3, 20))


def more_paths(folder):
    head, _, paths = (shipped.EXAMPLES / "storage_dewar.toml").read_text(encoding="utf-8").partition("[[path]]")
    for copies in (200, 20):
        blocks = (f"[[path]]{paths}".replace('name = "', f'name = "{n} ') for n in range(copies))
        (folder / f"{copies}.toml").write_text(head + "".join(blocks), encoding="utf-8")
    return side_by_side(lambda _: jobs.report(folder / "200.toml"), lambda _: jobs.report(folder / "20.toml"), 3)


def more_cases(folder):
    (many, peak), (few, _) = (batch(folder, cases, "--summary-only") for cases in (100_000, 10_000))
    return many, few, f"; {peak:.0f} MB at most"


def slowest_study(_):
    studies = (what_if.uncertainty, what_if.sweep)
    times = [what_if.cpu_seconds(study, *each) for each in what_if.studied_functions() for study in studies]
    return max(times), what_if.report_seconds()


ROWS = [
    ("`cond_integral`, one call", "cryoheatflow's `thermal_conductivity_integral`", integral),
    ("`mli_layered`, 100 layers, three modes", "cryoheatflow's solver, radiation alone", layered),
    ("`boiloff_lpd` at a given pressure", "one CoolProp `PropsSI` saturation call", boiloff),
    ("`boiloff_stratified_days`", "500 such calls", sealed_tank.stratified),
    ("`mli_ka` on a million rows", "the bare NumPy expression", million_rows),
    ("`cryosheet eval`, whole process", "importing CoolProp", whole_process),
    ("`MLI_KA` through the real DLL, under Wine", "a do-nothing UDF on stock xlwings", dll.single_call),
    ("10,000 cells of unit text through xlwings, one range", "plain numbers", unit_text),
    *flow.BENCHMARKS,
    ("the slowest `CRYO_UNCERTAINTY` or `CRYO_SWEEP` of any example", "report of lab_helium_dewar", slowest_study),
    *(
        (f"read and solve {name}", "storage_dewar", designs.beside_storage_dewar(name))
        for name in ("dilution_refrigerator", "pulse_tube_cryostat", "superfluid_bath", "lab_helium_dewar")
    ),
    ("100 `DESIGN_RESULT` cells after an edit", "one cell", designs.many_cells),
    ("10,000 uncertainty samples of storage_dewar", "one solve of it", samples),
    *(
        (f"report of {name}", "openpyxl loading and saving it", report(name))
        for name in ("storage_dewar", "lab_helium_dewar", "dilution_refrigerator")
    ),
    *(
        (f"report of {name}, with remedies", "the same without", designs.report_with_remedies(name))
        for name in ("transfer_line", "nitrogen_dewar", "lab_helium_dewar")
    ),
    *(
        (f"`cryosheet size`: {', '.join(duty)}", "that design's report", lambda _, d=duty: sizing.size_and_report(*d))
        for duty in sizing.DUTIES
    ),
    ("cool-down of pulse_tube_cryostat", "its report", cooldown.cooldown),
    ("batch of 100 reports on two cores", "one core", two_cores),
    ("growth: `mli_layered`, 10,000 layers", "1,000 layers", more_layers),
    ("growth: report with 1,000 paths", "100 paths", more_paths),
    ("growth: summary of 100,000 cases", "10,000 cases", more_cases),
]
RELEASE = f"release {released.COMMIT}"
RELEASE_ROWS = [
    ("release: read and solve storage_dewar, one value edited", RELEASE, designs.beside_the_release("one")),
    ("release: read and solve storage_dewar, every part edited", RELEASE, designs.beside_the_release("all")),
    ("release: solve a neck with baffles", RELEASE, neck.beside_the_release),
    *(
        (f"release: summary of {count:,} cases of {name}", RELEASE, batches.summary_only(name))
        for name, count in batches.CASES.items()
    ),
]


def main(wanted):
    warnings.simplefilter("ignore")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Time | Beside | Time | Ratio |\n|---|---|---|---|---|")
    for work, peer, measure in [*ROWS, *RELEASE_ROWS] if wanted else ROWS:
        if not wanted or any(part in work for part in wanted):
            with tempfile.TemporaryDirectory() as folder:
                ours, theirs, *remark = measure(Path(folder))
            ratio, sense = (theirs / ours, "faster") if ours < theirs else (ours / theirs, "its time")
            cells = [work, duration(ours), peer, duration(theirs), f"{float(f'{ratio:.3g}'):g}× {sense}"]
            print(f"| {' | '.join(cells)}{''.join(remark)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
