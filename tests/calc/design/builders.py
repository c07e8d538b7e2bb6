"""Small designs for tests."""

from cryosheet.design import parse_design, solve

ROOM = {"name": "room", "temperature": 300}
NITROGEN = {"name": "bath", "fluid": "LN2"}
HELIUM = {"name": "bath", "fluid": "LHe"}
SLAB = {"shape": "slab", "area": 1, "thickness": 0.1}
BLANKET = {"shape": "slab", "area": 1, "blanket": "dam-silk", "layers": 30, "layer_density": 18, "degradation": 2}


def path(kind, hot="room", cold="bath", **fields):
    ends = {"cold": cold} if kind == "fixed" else {"hot": hot, "cold": cold}
    return {"name": f"{kind} {hot} {cold}", "kind": kind} | ends | fields


def linear(hot, cold, conductance):
    return path("bulk", hot, cold, shape="slab", area=1, thickness=1, k=conductance)


def solved(stages, paths, **heading):
    return solve(parse_design({"stage": stages, "path": paths} | heading))


def figures(solution):
    return {str(result): value for result, value in solution.results.items()}
