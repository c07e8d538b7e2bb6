"""The other words that engineers use for fields, kinds of path, sections and headings. Every layout shares them.

Each list is one string, with commas between its phrases. `synonyms.py` matches typed text against the lists.
A word may be listed under several fields. The section, the kind of part and the unit then decide between those
fields, in `interpreting.py`.
"""

ABBREVIATIONS = {
    "diameter": "dia, diam, ø, ⌀, φ",
    "outer": "outside, external, ext, out",
    "inner": "inside, internal",
    "thickness": "thk, thick, thkns",
    "temperature": "temp",
    "length": "len, lg, lgth, lngth",
    "number": "no, nr, num, nos, nb, #",
    "count": "qty, quantity",
    "material": "mat, matl, mtl",
    "emissivity": "emittance, emiss, eps, epsilon, ε",
    "hot": "warm",
    "max": "maximum, allowed, allowable, limit",
    "min": "minimum, required, reqd, req",
    "volume": "vol",
    "pressure": "press",
    "description": "desc, descr",
    "centre": "center",
    "layers": "layer",
    "": "of, the, each, nominal, nom, operating, approx",
}

FIELD_WORDS = {
    # Any part
    "name": "part, part name, component, component name, item name",
    "material": "alloy, made of, material grade, material type, insulation, insulation material, insulation type, "
    "conductor, wire material, tube material",
    "count": "n, number, number off, pcs, pieces, off, how many, number of items, number of pieces, number of parts, "
    "number of wires, number of rods, number of supports, number of leads, number of cables, number of lines, "
    "number of tubes, number of struts, number of conductors, count required, number required, count off, ea, "
    "amount, total count, multiplicity, count per assembly, number per assembly",
    "pressure": "p, vacuum, vacuum level, vacuum pressure, residual pressure, gas pressure, residual gas pressure, "
    "bath pressure, tank pressure, working pressure, absolute pressure",
    # Stages
    "temperature": "t, stage temperature, fixed temperature, set point",
    "fluid": "cryogen, liquid, coolant, medium, contents, product",
    "volume": "v, capacity, liquid volume, liquid capacity, net capacity, net volume, inventory",
    "mass": "weight, cold mass, vessel mass, empty mass, dry mass, tare, vessel weight, empty weight, tare weight",
    "fill": "fill level, fill fraction, filling ratio, level",
    "cooler": "cryocooler, cold head, refrigerator, cooler stage, cooler model",
    "fed_by": "fed from, supplied by, supply, filled from",
    "cooled_by": "vapour cooled by, gas cooled by",
    "max_heat": "capacity, cooling power, cooling capacity, max load, max heat load, max heat leak, budget, "
    "heat budget, available cooling, lift",
    "max_heat_per_length": "max_heat, max load, max heat load, max heat leak, budget, heat budget",
    "max_heat_per_area": "max_heat, max load, max heat load, max heat leak, budget, heat budget, max flux",
    "ratings": "rating, rated capacity",
    "max_boiloff": "max boil off, max boil off rate, max boiloff rate, max loss, max loss rate, max evaporation, "
    "max evaporation rate, max ner, max bor",
    "max_boiloff_percent": "max_boiloff, max boil off, max boil off rate, max boiloff rate, max loss, max loss rate, "
    "max evaporation, max evaporation rate, max static evaporation rate, max ner, max bor",
    "max_boiloff_mass": "max_boiloff, max boil off, max boil off rate, max boiloff rate, max loss, max loss rate, "
    "max evaporation, max evaporation rate",
    "max_temperature": "t max, tmax",
    "min_hold_time": "hold time, min holding time",
    "relief_pressure": "relief, set pressure, relief set pressure, vent pressure",
    # Coolers
    "model": "type, cooler model, cold head",
    "first": "first stage, 1st stage, stage 1",
    "second": "second stage, 2nd stage, stage 2",
    "power": "input power, wall power, compressor power",
    # Streams and their stages
    "mass_flow": "flow, flow rate, mass flow rate, mdot, m dot",
    "inlet_pressure": "pressure, supply pressure, pressure in, p in",
    "inlet_temperature": "temperature, supply temperature, temperature in, t in",
    "through": "stages, route, passes, cools",
    "bore": "inner diameter, tube id, pipe id, tube bore",
    "rise": "elevation, elevation change, height change",
    "fittings": "sum k, k factor, loss coefficient",
    # Paths
    "kind": "type, path type, path kind, mode, mechanism, category, load type, heat transfer mode, transfer mode",
    "hot": "from, warm, warm end, warm side, warm stage, from stage, warm boundary, warm end stage, t hot, "
    "warm temperature, warm end temperature, th, upper stage, high temperature end",
    "cold": "to, into, cold end, cold side, cold stage, to stage, cold boundary, cold end stage, stage, sink, t cold, "
    "cold temperature, cold end temperature, tc, lower stage, low temperature end",
    "shape": "geometry",
    "heads": "head, ends, head type, head shape, end caps",
    "length": "l, span, path length, free length, effective length, thermal length, straight length, shell length, "
    "tube length, unsupported length",
    "outer_diameter": "od, o d, do, tube od, outer d, tube diameter",
    "inner_diameter": "id, i d, di, bore, tube id, inner d",
    "diameter": "d, aperture",
    "inner_radius": "inner r, ri",
    "outer_radius": "outer r, ro",
    "wall": "wall thickness, tube wall, wt, w t",
    "thickness": "t, gap, insulation thickness, gap width",
    "width": "w",
    "area": "a, surface area, cross section, cross section area, cross sectional area, section area, csa",
    "coax": "cable, cable type, coax type, coax size",
    "awg": "gauge, wire gauge, gage, wire gage",
    "k": "conductivity, thermal conductivity, λ, lambda, k value, k eff, effective conductivity, apparent conductivity",
    "u": "u value, htc, heat transfer coefficient, conductance",
    "conductance": "g, thermal conductance",
    "resistance": "thermal resistance",
    "gas": "residual gas, fluid",
    "layers": "number of layers, layer count, mli layers, n layers, number of mli layers",
    "layer_density": "density, packing density, mli density, layers cm, layers per cm",
    "blanket": "mli, mli type, blanket type",
    "emissivity": "e, surface emissivity",
    "e_hot": "warm emissivity, warm side emissivity, warm surface emissivity, warm wall emissivity, warm surface, "
    "e warm",
    "e_cold": "cold emissivity, cold side emissivity, cold surface emissivity, cold wall emissivity, cold surface",
    "e_shield": "shield emissivity",
    "shields": "number of shields",
    "baffles": "number of baffles",
    "intercept": "anchor, anchored at, anchored to, thermal anchor, heat station, intercept stage, heat intercept, "
    "thermal intercept, heat sink, heat sunk at, via",
    "intercept_at": "intercept position, anchor position, intercept location",
    "current": "i, amps, current per lead, current per wire",
    "heat": "q, load, heat load, heat leak, heat input, power, dissipation, power dissipation, thermal load, "
    "heat per item, load per item, unit load",
    "flux": "heat flux, heat, q, load, heat load, heat leak",
    "heat_per_length": "heat, q, load, heat load, heat leak",
    "carried_mass": "supported mass, suspended mass",
    "degradation": "degradation factor, installation factor",
    # The design
    "revision": "rev",
    "author": "by, prepared by, engineer",
    "air_changes": "ach, air changes per hour, air change rate, ventilation rate",
    "ambient": "ambient temperature, room temperature",
}
SIZE_WORDS = {"radius": "r", "height": "h"}
"""Sizes that a kind may lack as a field, but can read as another field."""
QUALIFIERS = (
    "rod, strut, support, wire, leg, post, bar, bolt, screw, spoke, strip, neck, window, hole, overall, clear, "
    "spec, specification"
)
"""Words that leave the meaning of a heading as it is: "Strut diameter" is the diameter."""

KIND_WORDS = {
    "support": "conduction, solid conduction, conductive, solid, rod, tube, pipe, strut, wire, wiring, cable, coax, "
    "coaxial cable, harness, loom, leg, post, bar, bolt, screw, spoke, tie rod, support rod, support tube, "
    "capillary, strip, standoff, suspension, instrumentation wire, instrumentation wiring, structure, structural",
    "vacuum": "radiation, radiative, rad, thermal radiation, gap, vacuum gap, residual gas, gas conduction, shield, "
    "radiation shield",
    "bulk": "foam, powder, perlite, aerogel, insulation, bulk insulation",
    "mli": "blanket, mli blanket, superinsulation, multilayer insulation, multilayer, insulation, radiation, "
    "radiative, rad, thermal radiation, shield, radiation shield",
    "neck": "neck tube, vent, vent tube",
    "lead": "current lead, power lead, magnet lead",
    "aperture": "window, hole, opening, viewport, optical window, port",
    "fixed": "load, heat load, fixed load, heater, dissipation, power, heat, active load, electronics, constant",
    "conductance": "strap, thermal strap, braid, link, thermal link, contact, joint, resistance, convection, u value",
}
"""Where a word is under several kinds, the first kind that fits the part's fields is taken."""
ALSO_SUPPORTS = "strap, thermal strap, braid, link, thermal link"
"""These words mean a support where the part's fields are not those of a conductance."""
SOLID_WORDS = "rod, wire, wiring, bar, bolt, screw, spoke, tie rod, support rod, instrumentation wire"
HOLLOW_WORDS = "tube, pipe, support tube, capillary"

SECTION_WORDS = {
    "stage": "temperature stage, thermal stage, node, temperature level",
    "path": "heat path, thermal path, heat load, heat leak, thermal load",
    "cooler": "cryocooler, cold head",
}

NAME_HEADINGS = (
    "heat path, item, element, designation, node, label, heat source, load, description, item description, source, "
    "tag, id, ref"
)
"""Headings for the parts' names, the likeliest first. They are used where no column is headed as the name."""
SERIAL_HEADINGS = "no, item, id, pos, line, row, sn, s n, sl no, sr no, index"
SWITCH_HEADINGS = "include, included, active, enabled, use, used, in use, fitted, installed"
UNIT_HEADINGS = "unit, uom"
GROUP_HEADINGS = "dimension, size, geometry"
CORNER_HEADINGS = "field, parameter, property, input, variable, quantity"
"""Headings for the fields' names, in a table that has a column for each part."""
REMARK_WORDS = (
    "note, remark, comment, description, ref, reference, source, supplier, vendor, manufacturer, maker, drawing, "
    "dwg, drg, cost, price, rev, revision, date, checked, approved, status, owner, responsible, location, tag, "
    "function, purpose, datasheet, url, pn, sku, catalogue, catalog, order, serial, wbs, subsystem, assembly, basis, "
    "part no, p n, item no, line no, stock no, model no, lead time"
)
"""A heading with one of these words marks a column of remarks, which takes no part in a calculation."""
TOTAL_WORDS = "total, subtotal, sum, overall, all loads, σ, ∑, summe, gesamt, totale, итого, 合計, 合计, 小計, 小计"
RETIRED_WORDS = (
    "old, obsolete, superseded, previous, deleted, removed, cancelled, unused, not used, not in use, not fitted, "
    "not installed, do not use, no longer used, ignore, archive, archived, excluded, not included, not counted, "
    "former design, former value"
)
"""Rows under a label with one of these words are not counted."""
RETIRED_PHRASES = "was removed, been removed, was deleted, been deleted, obsolete, superseded, no longer, not fitted"
"""In a whole sentence only these phrases say that a part is gone: "heat removed by the cooler" does not."""
OPTIONAL_WORDS = (
    "option, optional, alternative, alternate, variant, spare, future, backup, proposed, rev, revision, original, "
    "earlier, for reference, reference only, for comparison"
)
"""Rows under a label with one of these words are counted, with a finding."""
MARGIN_WORDS = "safety factor, safety margin, contingency, design margin, margin on, uncertainty factor"

LABEL_WORDS = ("number", "id", "type", "hot", "cold", "gap")
"""Beside a qualifier, these words are likelier part of a name than a field: "Strut no.", "Cold window" or "Rod A"."""
