"""Many designs in one run: a workbook for each case, and a summary that compares them.

`cases` reads the input, with `tables`, `columns`, `rows` and `values` for a table of cases. `running` has them solved
by `solving`, records each outcome in the `journal`, and writes the `summary` from the journal.
"""
