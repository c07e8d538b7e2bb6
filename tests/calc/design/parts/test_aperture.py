import math

import pytest

from tests.calc.design.builders import HELIUM, NITROGEN, ROOM, path, solved

BLACK = 5.670374419e-8 * (300**4 - 4.2238**4) * math.pi * 0.025**2  # 902 mW through a 50 mm hole


def window(**fields):
    """Its heat, and the rules that it raises."""
    result = solved([ROOM, HELIUM], [path("aperture", diameter="50 mm", **fields)]).as_json()
    (own,) = result["paths"].values()
    assert own["radiation_W"] == own["heat_W"]
    return own["heat_W"], [finding["rule"] for finding in result["findings"]]


@pytest.mark.parametrize(
    ("fields", "heat", "rules"),
    [
        ({}, BLACK, []),
        ({"count": 4, "transmission": 0.9}, 3.6 * BLACK, []),
        ({"distance": "500 mm"}, 2.24e-3, ["aperture-line-of-sight"]),
        ({"distance": "25 mm"}, 0.38197 * BLACK, ["aperture-line-of-sight"]),
        ({"cold_diameter": "10 mm"}, BLACK / 25, ["aperture-line-of-sight"]),
        ({"cold_diameter": "1 m"}, BLACK, []),
        ({"transmission": "1%"}, BLACK / 100, ["aperture-filtered"]),
        ({"e_hot": "black paint"}, 0.94 * BLACK, []),
        ({"e_hot": 0.05}, 0.05 * BLACK, ["aperture-not-black"]),
    ],
)
def test_a_window_counts_all_that_passes_it_or_says_what_is_left_out(fields, heat, rules):
    assert window(**fields) == (pytest.approx(heat, rel=2e-3), rules)


def test_an_aperture_is_solved_beside_a_path_that_is_switched_off():
    solution = solved([ROOM, NITROGEN], [path("aperture", diameter=0.02), path("fixed", heat=1, count=0)])
    assert solution["bath.net_heat_W"] == pytest.approx(5.670e-8 * (300**4 - 77.35**4) * 3.1416e-4, rel=1e-3)
