"""A batch's summary.csv and summary.xlsx. Both are written row by row, so 100,000 cases need little memory."""
