"""Workbooks in and out: reports, tutorials, design input and batches."""
