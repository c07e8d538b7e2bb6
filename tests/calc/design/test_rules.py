"""Each design rule is raised by a design that breaks it, and not by the same design mended."""

import pytest

from tests.calc.design.builders import BLANKET, HELIUM, NITROGEN, ROOM, SLAB, path, solved

POWDER = SLAB | {"material": "fine-perlite"}
GAP = SLAB | {"e_hot": 0.1, "e_cold": 0.1, "gas": "He"}
FOAM = SLAB | {"material": "pu_foam_32_freon"}
POST = {"area": 1e-4, "length": 0.5}


def findings(kind, fields, room=ROOM, bath=NITROGEN, **heading):
    return {finding.rule: finding for finding in solved([room, bath], [path(kind, **fields)], **heading).findings}


@pytest.mark.parametrize(
    ("rule", "kind", "fields", "breach", "setting"),
    [
        ("soft-vacuum-mli", "mli", BLANKET | {"pressure": "1e-5 torr"}, {"pressure": "2e-5 torr"}, {}),
        ("soft-vacuum", "mli", BLANKET | {"pressure": "1e-3 torr"}, {"pressure": "2e-3 torr"}, {}),
        ("soft-vacuum-powder", "bulk", POWDER | {"pressure": "1e-3 torr"}, {"pressure": "0.01 torr"}, {}),
        ("not-free-molecular", "vacuum", GAP | {"pressure": 1e-3}, {"pressure": 1}, {}),
        ("convection", "vacuum", GAP | {"pressure": 1}, {"pressure": "1 atm"}, {}),
        ("cryopumped", "vacuum", GAP | {"pressure": 1e-3}, {"gas": "air"}, {"bath": HELIUM}),
        ("aluminium-beside-oxygen", "bulk", POWDER, {"material": "al-santocel"}, {"bath": NITROGEN | {"fluid": "LOX"}}),
        ("opacified-vibration", "bulk", POWDER, {"material": "cu-santocel"}, {"vibration": True}),
        ("no-vapour-barrier", "bulk", FOAM | {"vapour_barrier": True}, {"vapour_barrier": "no"}, {}),
        (
            "cold-powder",
            "bulk",
            SLAB | {"material": "mli-nrc2"},
            POWDER,
            {"room": ROOM | {"temperature": 77}, "bath": HELIUM},
        ),
        ("k-far-from-test", "bulk", POWDER, {"material": "cellular-glass"}, {}),
        ("density-off-optimum", "mli", BLANKET, {"layer_density": 50}, {}),
        ("many-layers", "mli", BLANKET, {"layers": 300}, {}),
        ("blanket-thicker-than-gap", "mli", BLANKET | {"thickness": 0.02}, {"thickness": 0.01}, {}),
        ("no-seam-allowance", "mli", BLANKET, {"degradation": 1}, {}),
        ("fit-extrapolated", "support", POST | {"material": "ss304"}, {"material": "g10_warp"}, {"bath": HELIUM}),
        ("skin-sweats", "bulk", SLAB | {"k": 0.001, "film": 5}, {"k": 0.04}, {}),
        ("skin-frosts", "bulk", SLAB | {"k": 0.04, "film": 5}, {"k": 0.4}, {}),
        ("skin-liquefies-air", "bulk", SLAB | {"k": 0.4, "film": 5}, {"k": 40}, {}),
    ],
)
def test_rule(rule, kind, fields, breach, setting):
    assert rule not in findings(kind, fields, **setting)
    finding = findings(kind, fields | breach, **setting)[rule]
    assert finding.place == f'path "{kind} room bath"'
    assert finding.reason and finding.remedy and "{" not in str(finding)


@pytest.mark.parametrize(("load", "is_raised"), [(0, False), (1, True)])
def test_a_neck_whose_heat_the_model_all_but_removes(load, is_raised):
    neck = path("support", material="ss304", cooled_by="bath", **POST)
    rules = [finding.rule for finding in solved([ROOM, HELIUM], [neck, path("fixed", heat=load)]).findings]
    assert ("neck-ideally-cooled" in rules) is is_raised
