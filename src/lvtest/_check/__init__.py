"""Judges a table of results, which `_tables` reads.

`checking` judges the rows, `baseline` holds two files against each other, `published` holds one against a paper's
results, and `api` makes the `report`. `rows` turns the results into a benchmark's, which `storing` writes.
"""
