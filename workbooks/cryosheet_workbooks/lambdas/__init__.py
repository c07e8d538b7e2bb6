"""The no-install edition: the closed-form and table-based functions as named LAMBDAs.

To trace a function is to run its Python body on symbolic cells, which gives its formula. `definitions` traces the
catalog, and `starter` and `embedding` put the result into a workbook.
"""
