"""The kit that every workbook is built with: cells that carry formulas, layout, charts and saving."""
