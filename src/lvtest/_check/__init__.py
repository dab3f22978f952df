"""Judges a table of results, which `_tables` reads.

`checking` judges the rows, `baseline` holds two files against each other, and `api` makes the `report`.
"""
