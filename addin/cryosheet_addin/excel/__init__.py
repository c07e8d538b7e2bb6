"""The functions in Excel for Windows: VBA wrappers in an .xlam call xlwings' COM server, which calls `udfs`.

Only `udfs`, `actions` and `server` import xlwings. On Windows that import arranges to end every windowless Excel when
Python exits, which a command such as `install` has no business doing.
"""
