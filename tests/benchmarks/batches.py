"""A summary of many cases that differ only in numbers, as a whole process, beside the last release."""

import random
import shutil

from tests.benchmarks import released
from tests.benchmarks.timing import side_by_side
from tests.support import ROOT

# Each sample of hydrogen_tank solves a blanket layer by layer, so 5,000 of its cases would take half an hour.
CASES = {"nitrogen_sphere": 5000, "storage_dewar": 5000, "transfer_line": 5000, "hydrogen_tank": 20}
COLUMNS = {
    "nitrogen_sphere": {"powder.k [mW/mK]": (0.5, 2), "room.temperature": (280, 300), "legs.length [mm]": (300, 500)},
    "storage_dewar": {
        "outer blanket.degradation": (1, 3),
        "room.temperature": (280, 300),
        "upper neck.length [mm]": (200, 500),
    },
    "transfer_line": {"wrap.length": (20, 40), "air.temperature": (280, 300), "bayonets.length [mm]": (150, 300)},
    "hydrogen_tank": {"blanket.length": (2, 3), "blanket.seam_length": (15, 35), "straps.length [mm]": (300, 600)},
}


def summary_only(name):
    def measure(folder):
        old, chance, spans = released.unpack(folder), random.Random(1), COLUMNS[name].values()
        rows = ([f"case {n}", *(f"{chance.uniform(*span):.5g}" for span in spans)] for n in range(CASES[name]))
        (folder / "cases.csv").write_text("".join(",".join(row) + "\n" for row in (["case", *COLUMNS[name]], *rows)))
        design = old / "workbooks" / "examples" / f"{name}.toml"

        def run(root):
            shutil.rmtree(folder / "out", ignore_errors=True)
            batch = ("batch", design, "cases.csv", "-o", "out", "--summary-only", "--jobs", 1)
            released.python_of(root, folder, "-m", "cryosheet_addin", *batch)

        return side_by_side(lambda _: run(ROOT), lambda _: run(old), 2)

    return measure
