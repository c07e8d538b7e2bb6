"""The equations, with one module for each phenomenon. They take SI values and do not check them.

A closed-form equation uses only arithmetic, NumPy ufuncs and `cryosheet.core.numeric`, so it runs on floats, arrays and
spreadsheet formulas. Th and Tc are the hot and cold temperatures in K. `docs/models/sources.md` gives the sources that
are cited as Atrey 34, Atrey 35, Weisend and Singh. Their numbers are lectures for Atrey, and equations or sections for
Singh.
"""
